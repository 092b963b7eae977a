#include "tests/harness/songs.h"

#include <stdio.h>

enum { HEADER = 14, CHUNK_HEAD = 8, TICKS_A_BEAT = 480, TEXT_SIZE = 400 };

typedef struct {
    char text[TEXT_SIZE]; // "tick:+key" for a note on, "-" for off, "p" for a program, or a marker
    char levels[TEXT_SIZE]; // "tick:v" and a velocity, or a controller and its value
    uint32_t tempos;
    uint32_t tempo;
    uint8_t channel;
    double seconds; // by its own tempos
} heard_track;

static uint32_t read_number(byte_view track, size_t *at) {
    uint32_t number = 0;
    do
        number = number << 7 | (view_u8(track, *at) & 0x7f);
    while (view_u8(track, (*at)++) & 0x80);
    return number;
}

static heard_track read_track(const ctq_buffer *file, uint32_t index) {
    byte_view rest = view_part(buffer_view(file), HEADER, SIZE_MAX);
    for (; index > 0; index--)
        rest = view_part(rest, CHUNK_HEAD + view_be32(rest, 4), SIZE_MAX);
    CHECK(view_matches(rest, 0, "MTrk"));
    byte_view track = view_part(rest, CHUNK_HEAD, view_be32(rest, 4));
    heard_track heard = {0};
    size_t at = 0;
    for (uint32_t tick = 0, tempo = 0; at < track.size;) {
        uint32_t wait = read_number(track, &at);
        tick += wait;
        heard.seconds += (double)wait * tempo / TICKS_A_BEAT / 1e6;
        uint8_t status = view_u8(track, at++);
        uint8_t data = view_u8(track, at++);
        size_t used = strlen(heard.text);
        if (status != 0xff) {
            snprintf(heard.text + used, TEXT_SIZE - used, "%u:%c%u ", tick,
                     "-+?cp???"[status >> 4 & 7], data);
            used = strlen(heard.levels);
            if (status >> 4 == 9)
                snprintf(heard.levels + used, TEXT_SIZE - used, "%u:v%u ", tick,
                         view_u8(track, at));
            if (status >> 4 == 0xb)
                snprintf(heard.levels + used, TEXT_SIZE - used, "%u:%u=%u ", tick, data,
                         view_u8(track, at));
            heard.channel = status & 15;
            at += status >> 4 != 0xc;
            continue;
        }
        uint32_t size = read_number(track, &at);
        heard.tempos += data == 0x51;
        if (data == 0x51)
            heard.tempo = tempo = view_be32(track, at) >> 8;
        if (data == 0x06)
            snprintf(heard.text + used, TEXT_SIZE - used, "%u:%.*s ", tick, (int)size,
                     (const char *)track.bytes + at);
        at += size;
    }
    CHECK(at == track.size && view_be16(track, at - 3) == 0xff2f);
    return heard;
}

TEST(midi_has_a_track_for_each_voice_with_its_transposed_notes) {
    ctq_file song = test_song(
        "rows 8\nchip 2a03\nsong\norder loop 01\n00 | 01 00 00 02 00\n01 | 01+12 00 00 00 00\n"
        "pattern A 01\n00 A-4 03\n02 C-4\n05 OFF\npattern D 02\n04 $03 00\n06 OFF\n");
    ctq_buffer midi = test_save(&song, "mid");
    CHECK_EQ(view_be16(buffer_view(&midi), 10), 6);
    CHECK_TEXT(read_track(&midi, 0).text, "960:loopStart 1920:loopEnd ");
    CHECK_TEXT(read_track(&midi, 1).text,
               "0:p3 0:+69 240:-69 240:+60 600:-60 960:+81 1200:-81 1200:+72 1560:-72 ");
    CHECK_TEXT(read_track(&midi, 2).text, "");
    CHECK_TEXT(read_track(&midi, 4).text, "480:+38 720:-38 ");
    CHECK_EQ(read_track(&midi, 4).channel, 9);
    ctq_buffer_free(&midi);
    ctq_file_free(&song);
}

TEST(shuffle_and_delay_put_midi_notes_off_the_grid) {
    ctq_file song = test_song(
        "rows 4\nchip 2a03\nspeeds\n00 07 01\n01 03 00\nsong\norder stop\n00 | 01 00 00 00 00\n"
        "pattern A 01\n01 A-4\n02 OFF .. W02\n");
    ctq_buffer midi = test_save(&song, "mid");
    CHECK_TEXT(read_track(&midi, 1).text, "80:+69 280:-69 ");
    ctq_buffer_free(&midi);
    ctq_file_free(&song);
}

TEST(a_standard_song_has_velocities_and_its_exact_tempo) {
    ctq_file song =
        test_song("rows 10\nchip vrc6\nsong tempo 140\norder stop\n00 | 01 00 00\npattern P1 01\n"
                  "00 A-4 .. F\n01 C-4 .. 6\n02 --- .. 3\n03 REL\n04 ^-1\n08 D-4 .. . 047 S09\n");
    ctq_buffer midi = test_save(&song, "mid");
    CHECK_EQ(read_track(&midi, 0).tempos, 1);
    CHECK_NEAR(read_track(&midi, 0).tempo, 60e6 / 140, 1);
    CHECK_CONTAINS(read_track(&midi, 1).text,
                   "0:+69 120:-69 120:+60 240:c11 360:-60 480:c11 480:+69 960:-69 960:+62 11");
    CHECK_TEXT(read_track(&midi, 1).levels, "0:v127 120:v51 240:11=62 480:11=127 480:v25 960:v25 ");
    ctq_buffer_free(&midi);
    ctq_file_free(&song);
}

TEST(a_mods_volume_comes_back_with_the_next_sample_number) {
    ctq_file song = test_song("rows 4\nchip paula\nsong\norder stop\n00 | 01 00 00 00\n"
                              "pattern L1 01\n00 C-3 01\n01 --- .. C00\n02 C-3 01\n");
    ctq_buffer midi = test_save(&song, "mid");
    CHECK_TEXT(read_track(&midi, 1).levels, "0:v100 120:7=0 240:7=127 240:v100 ");
    ctq_buffer_free(&midi);
    ctq_file_free(&song);
}

// Less the row that the 2A03's driver waits before its first.
TEST(midi_lasts_as_long_as_the_song) {
    const char *const paths[] = {"examples/2a03.ctq", "examples/paula.ctq"};
    for (size_t i = 0; i < 2; i++) {
        ctq_file song = test_load_path(paths[i]);
        ctq_buffer midi = test_save(&song, "mid");
        CHECK_NEAR(read_track(&midi, 0).seconds, (double)test_length(&song, 0).time / CTQ_SECOND,
                   0.11);
        ctq_buffer_free(&midi);
        ctq_file_free(&song);
    }
}
