// Tracks and instruments that go to a standard chip.

#include "chiptrq/edit.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <math.h>

// Moves track 0, and checks that the module's text then has each line.
static void check_move(const char *song, uint32_t to, const char *const *lines) {
    ctq_file file = test_song("%s", song);
    ctq_report report = {0};
    CHECK_THAT(ctq_move_track(file.module, 0, to, &report), "%s", report.error);
    ctq_buffer text = test_save(&file, "ctq");
    buffer_u8(&text, 0);
    for (; *lines; lines++)
        CHECK_THAT(strstr((const char *)text.bytes, *lines), "no '%s' in\n%s", *lines, text.bytes);
    ctq_buffer_free(&text);
    ctq_file_free(&file);
}

TEST(a_moved_slide_keeps_its_speed_and_ends_with_its_note) {
    // 4/16 of a semitone is 8/32; 6 dB down is half of 15; 3/16 is a peak of 6/32.
    check_move("rows 4\nchip sn76489\nchip mmc5\nsong\norder\n00 1 0 0 0 0 0\n"
               "pattern T1 01\n00 A-4 00 V0C\n01 --- .. U04\n02 C-5 .. B63\n03 OFF",
               4,
               (const char *[]){"00  A-4 01 8 ... ...", "01  --- .. . 108 ...",
                                "02  C-5 01 . 100 465", "03  OFF", NULL});
}

TEST(an_effect_of_one_row_is_stopped_after_a_break_and_round_the_loop) {
    check_move("rows 4\nchip paula\nchip paula-std\nsong\norder\n00 1 1 0 0 0 0 0 0\n"
               "01 2 0 0 0 0 0 0 0\npattern L1 01\n00 C-4 01\n01 --- .. 047\npattern R1 01\n"
               "01 --- .. D00\npattern L1 02\n00 E-4 .. C40\n03 --- .. A04\n"
               "table paula samples\n01 20 0 0 0 \"bell\"\nsample paula samples 01\n01020304",
               4,
               (const char *[]){"00  C-4 01 8 A00", "01  --- .. . 047", "00  E-4 .. F 000",
                                "03  --- .. . A06", "sample paula-std instruments 01", NULL});
}

TEST(a_sid_track_keeps_its_envelope_and_its_key_off_releases) {
    check_move("rows 2\nchip sid\nchip sid-std\nsong\norder\n00 1 0 0 0 0 0\n"
               "pattern 1 01\n00 C-4 02 U10\n01 OFF\ntable sid instruments\n02 19 A8\n"
               "table sid wave\n00 00 21\n01 7F 00",
               3, (const char *[]){"00  C-4 01 . 108", "01  REL", "1     9       A       8", NULL});
}

TEST(a_track_keeps_all_between_standard_chips) {
    check_move("rows 2\nchip mmc5\nchip sn76489-std\nsong\norder\n00 1 0 0 0 0 0\n"
               "pattern P1 01\n00 A-4 05 C Q32 P83 L04 464\n01 ^-1\n"
               "table mmc5 instruments\n05 03 02\ntable mmc5 volume\n03 = 15..13 | 8*2 / 0\n"
               "table mmc5 arpeggio\n02 = fixed 24 12",
               2,
               (const char *[]){"00  A-4 01 C Q32 P83 L04 464", "01  ^-1",
                                "sn76489-std volume\n  01 = 15 14 13 | 8 8 / 0",
                                "sn76489-std arpeggio\n  01 = fixed 24 12", NULL});
}

TEST(an_instrument_goes_through_a_file_to_another_chip_and_is_shared_on_request) {
    ctq_file song = test_song("chip mmc5\ntable mmc5 instruments\n07 09 \"pluck\"\n"
                              "table mmc5 volume\n09 = 15 / 4 0");
    ctq_module *alone = ctq_extract_instrument(song.module, 0, 7, NULL);
    CHECK_TEXT(alone->title, "pluck");
    ctq_module *other = ctq_module_new(ctq_chip_kind_find("sid-std"));
    CHECK(ctq_copy_instrument(other, 0, 2, alone, 0, NULL));
    ctq_sequence volume = ctq_instrument_sequence(other, 0, 2, 0);
    CHECK(volume.length == 3 && volume.release == 1 && volume.values[1] == 4);

    CHECK(ctq_set_instrument_sequence(other, 0, 3, 0, &volume, CTQ_SHARE, NULL));
    volume.values[1] = 5;
    CHECK(ctq_set_instrument_sequence(other, 0, 3, 0, &volume, CTQ_KEEP_SHARING, NULL));
    volume.values[1] = 6;
    CHECK(ctq_set_instrument_sequence(other, 0, 3, 0, &volume, CTQ_UNSHARE, NULL));
    CHECK_EQ(ctq_instrument_sequence(other, 0, 2, 0).values[1], 5);
    CHECK_EQ(ctq_sequence_sharers(other, 0, 2, 0), 0);
    ctq_module_free(other);
    ctq_module_free(alone);
    ctq_file_free(&song);
}

// The judge is the older driver: what it played, the standard one must.

enum { RATE = 44100, SECONDS = 2 };

static signal_buffer sound_of(const ctq_file *file) {
    float *pairs = test_render(file, 0, (size_t)SECONDS * RATE);
    signal_buffer sound = signal_from_floats(pairs, (size_t)SECONDS * RATE, RATE, SIDE_MID);
    free(pairs);
    return sound;
}

// `pitched` is the least share of the time for which the two must be within half a semitone.
static void check_sound(const char *song, uint32_t from, uint32_t to, double pitched) {
    ctq_file file = test_song("%s", song);
    signal_buffer before = sound_of(&file);
    ctq_report report = {0};
    CHECK_THAT(ctq_move_track(file.module, from, to, &report), "%s", report.error);
    for (uint32_t i = 0; i < report.note_count; i++)
        CHECK_THAT(!strstr(report.notes[i], "not carry"), "%s", report.notes[i]);
    signal_buffer after = sound_of(&file);
    double match = measure_loudness_match(before, after, 0.06);
    double gain = measure_db(measure_rms(after) / measure_rms(before));
    uint32_t heard = 0;
    uint32_t in_tune = 0;
    for (uint32_t i = 0; i < 20 * SECONDS; i++) {
        signal_buffer one = signal_part(before, i * 0.05, (i + 1) * 0.05);
        signal_buffer other = signal_part(after, i * 0.05, (i + 1) * 0.05);
        if (measure_rms(one) < measure_rms(before) / 4)
            continue;
        heard++;
        in_tune += fabs(12 * log2(measure_pitch(one) / measure_pitch(other))) < 0.5;
    }
    CHECK_THAT(heard > 3 && match > 0.9 && fabs(gain) < 1 && in_tune >= pitched * heard,
               "loudness matches by %.2f at %+.1f dB; %u of %u parts are in tune", match, gain,
               in_tune, heard);
    signal_free(&before);
    signal_free(&after);
    ctq_file_free(&file);
}

TEST(an_ntrq_track_sounds_the_same_with_its_envelope_and_pitch_table) {
    check_sound("rows 10\nchip 2a03\nchip 2a03-std\nsong\norder\n00 1 0 0 0 0 0 0 0 0 0\n"
                "pattern A 01\n00 A-3 01\n04 OFF\n"
                "08 E-4 01 V08\n0C OFF\ntable 2a03 instruments\n01 24 86 00 01\n"
                "table 2a03 pitch\n01 0C FA\n02 07 F0\n03 FF 02",
                0, 5, 0.85);
}

TEST(ntrqs_samples_come_along_at_their_rates) {
    check_sound("rows 10\nchip 2a03\nchip 2a03-std\nsong\norder\n00 0 0 0 0 1 0 0 0 0 0\n"
                "pattern E 01\n00 $0F 00\n04 $1F\n08 $0C",
                4, 9, 0.8);
}

TEST(a_goattracker_track_sounds_the_same_with_its_slides_gate_and_funktempo) {
    check_sound(
        "rows 10\nchip sid-goat model 8580\nchip sid-std model 8580\npattern 1 01\n00 A-3 01 E02\n"
        "02 --- .. 101\n03 --- .. 101\n06 OFF\n0A E-4 02\n"
        "song\norder\n00 1 0 0 0 0 0\n"
        "table sid-goat instruments\n01 09 A9 01 00 00 00 00 02 09\n"
        "02 00 F9 03 00 00 00 00 02 09\n"
        "table sid-goat wave\n01 21 00\n02 FF 00\n03 11 0C\n04 04 0C\n05 10 0C\n06 FF 00\n"
        "table sid-goat speed\n01 00 28\n02 09 05",
        0, 3, 0.8);
}

TEST(a_newplayer_bass_that_only_a_transpose_brings_into_range_sounds_the_same) {
    check_sound("rows 10\nchip sid-21g5 model 8580\nchip sid-std model 8580\n"
                "song\norder\n00 1+48 0 0 0 0 0\npattern 1 01\n00 C-0 00\n08 G-1\n0C OFF\n"
                "table sid-21g5 instruments\n00 09 A8 80\n"
                "table sid-21g5 wave\n00 00 21\n01 7F 00",
                0, 3, 0.8);
}

TEST(a_command_that_takes_no_time_stays_on_the_old_track) {
    check_sound("rows 4\nchip sn76489\nchip sn76489-std\nsong\norder\n00 1 0 0 0 0 0 0 0\n"
                "pattern T1 01\n00 A-4 00\n02 OFF\n"
                "03 --- .. Z00",
                0, 4, 0.9);
}
