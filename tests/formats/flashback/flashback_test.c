// No dump of the game is public, so these build one from Phoenix's description of its memory.

#include "drivers/protracker/protracker.h"
#include "tests/harness/songs.h"
#include "tests/peers/openmpt.h"

enum {
    JINGLES = 0x14b20,
    SAMPLES = 0x24a80,
    STRING_SIZE = 2100,
    DRUM_SIZE = 600,
    STRING = 0, // rows of the sample table
    DRUM = 1,
};

static const uint32_t jingle_offsets[] = {0x44, 0xf5, 0x170, 0x359, 0x4ee, 0x686};
static const uint8_t event_counts[] = {27, 18, 79, 65, 65, 20};

static void put_block(ctq_buffer *dump, uint32_t offset, uint32_t size, uint32_t start,
                      uint32_t length) {
    buffer_le32(dump, offset);
    buffer_le32(dump, size);
    buffer_le32(dump, start);
    buffer_le32(dump, length);
}

// Voice 1 is the string, 2 the drum, and 3 the drum 32 steps softer and an octave lower.
static void put_jingle(uint8_t *at, uint8_t index) {
    const uint8_t head[] = {3,
                            (uint8_t)(4 + index),
                            event_counts[index],
                            1,
                            127,
                            4,
                            index == 0 ? 0 : 2,
                            127,
                            6,
                            2,
                            95,
                            0xf8};
    const uint8_t events[] = {1, 13, 2, 13, 0, 0, 0, 0, 3, 25, 0, 0, 0, 0, 3, 5, 2, 40};
    memcpy(at, head, sizeof head);
    memcpy(at + sizeof head, events, sizeof events);
    at[sizeof head + 6 * (size_t)(event_counts[index] - 1) + 2] = 2;
    at[sizeof head + 6 * (size_t)(event_counts[index] - 1) + 3] = 20;
}

static ctq_buffer make_dump(uint32_t base) {
    ctq_buffer dump = {0};
    uint8_t *memory = buffer_extend(&dump, SAMPLES - base);
    for (uint8_t index = 0; index < 6; index++)
        put_jingle(memory + (JINGLES - base + jingle_offsets[index]), index);
    put_block(&dump, 32, STRING_SIZE, 1800, 290);
    put_block(&dump, 32 + STRING_SIZE, DRUM_SIZE, 0, 0);
    for (int at = 0; at < STRING_SIZE + DRUM_SIZE; at++)
        buffer_u8(&dump, (uint8_t)(int)(100 * sin(at * 2 * M_PI / (at < STRING_SIZE ? 21 : 50))));
    return dump;
}

static ctq_file open_dump(uint32_t base, ctq_load_options options) {
    ctq_buffer dump = make_dump(base);
    ctq_file file;
    ctq_report report = {0};
    CHECK_THAT(ctq_file_load(&file, dump.bytes, dump.size, &options, &report), "%s", report.error);
    ctq_buffer_free(&dump);
    return file;
}

static ctq_file open_usual(void) {
    return open_dump(0x8000, (ctq_load_options){0});
}

static ctq_cell cell_at(const ctq_file *file, uint32_t song, uint32_t track, uint32_t row) {
    uint32_t pattern = file->module->songs[song]->orders[track].steps[0].pattern;
    return ctq_pattern_cell(&ctq_track_patterns(file->module, track)[pattern], row);
}

static const ctq_row *sample_row(const ctq_file *file, uint32_t index) {
    return &ctq_chip_table(file->module, 0, PAULA_SAMPLES)[index];
}

TEST(a_flashback_dump_opens_as_six_songs) {
    ctq_file file = open_usual();
    CHECK_TEXT(file.format, "flashback");
    CHECK_EQ(file.module->song_count, 6);
    for (uint32_t song = 0; song < 6; song++) {
        CHECK_EQ(test_length(&file, song).frames, event_counts[song] * (4 + song));
        CHECK_EQ(test_length(&file, song).ending, CTQ_STOPS);
    }
    CHECK_EQ(sample_row(&file, STRING)->sample_size, STRING_SIZE);
    CHECK_EQ(sample_row(&file, DRUM)->sample_size, DRUM_SIZE);
    ctq_file_free(&file);
}

TEST(jingle_notes_are_corrected_and_volumes_logarithmic) {
    ctq_file file = open_usual();
    CHECK_EQ(cell_at(&file, 1, 0, 0).note, PAULA_MIDDLE_C); // 12 + 4 + 13 - 16 is note 13
    CHECK_EQ(cell_at(&file, 1, 1, 0).note, PAULA_MIDDLE_C + 2);
    CHECK_EQ(cell_at(&file, 1, 1, 1).note, PAULA_MIDDLE_C);
    test_registers *trace = test_trace(&file, 1, 0, 6);
    CHECK_EQ(trace[0].value[PAULA_VOICE_REGISTERS + PAULA_VOLUME], 64);
    CHECK_EQ(trace[5].value[PAULA_VOICE_REGISTERS + PAULA_VOLUME], 16);
    free(trace);
    ctq_file_free(&file);
}

TEST(jingle_notes_out_of_range_get_a_sample_in_another_octave) {
    ctq_file file = open_usual();
    ctq_cell low = cell_at(&file, 1, 1, 2);  // note -7
    ctq_cell high = cell_at(&file, 1, 2, 2); // note 42
    CHECK_EQ(low.note, PAULA_FIRST_AMIGA_NOTE - 1 - 7 + 12);
    CHECK_EQ(high.note, PAULA_FIRST_AMIGA_NOTE - 1 + 42 - 12);
    CHECK_EQ(sample_row(&file, low.instrument)->sample_size, 2 * DRUM_SIZE);
    CHECK_EQ(sample_row(&file, high.instrument)->sample_size, DRUM_SIZE / 2);
    for (uint32_t at = 0; at < 2 * DRUM_SIZE; at++)
        CHECK_EQ(sample_row(&file, low.instrument)->sample[at],
                 sample_row(&file, DRUM)->sample[at / 2]);
    ctq_file_free(&file);
}

TEST(the_repeating_sample_fades_by_two_steps_a_repeat) {
    ctq_file file = open_usual();
    test_registers *trace = test_trace(&file, 0, 0, 108);
    for (uint32_t frame = 0; frame < 108; frame++) {
        double repeats = fmax(0, ((frame + 0.5) / 50 * PAULA_PAL_CLOCK / 428 - 1830) / 252 - 0.5);
        double expected = 64 * exp2(-2 * repeats / 16);
        CHECK_NEAR(trace[frame].value[PAULA_VOLUME], expected, 1.5 + expected / 8);
    }
    free(trace);
    ctq_file_free(&file);
}

TEST(the_drum_and_the_loop_are_repaired_unless_as_game) {
    for (int as_game = 0; as_game < 2; as_game++) {
        ctq_file file = open_dump(0x8000, (ctq_load_options){.as_game = as_game});
        CHECK_EQ(cell_at(&file, 0, 1, 0).instrument, as_game ? CTQ_NONE : DRUM);
        CHECK_EQ(2 * sample_row(&file, STRING)->values[SAMPLE_LOOP_START], as_game ? 1800 : 1830);
        CHECK_EQ(2 * sample_row(&file, STRING)->values[SAMPLE_LOOP_LENGTH], as_game ? 290 : 252);
        ctq_file_free(&file);
    }
}

TEST(a_dump_may_start_anywhere) {
    ctq_file files[] = {open_dump(0, (ctq_load_options){.has_base = true}),
                        open_dump(0x10000, (ctq_load_options){.base = 0x10000}),
                        open_dump(0x9001, (ctq_load_options){0})};
    for (int i = 0; i < 3; i++) {
        CHECK_EQ(sample_row(&files[i], DRUM)->sample_size, DRUM_SIZE);
        ctq_file_free(&files[i]);
    }
}

static void check_refused(const ctq_buffer *dump, uint32_t base, const char *cause) {
    ctq_file file;
    ctq_report report = {0};
    CHECK(
        !ctq_file_load(&file, dump->bytes, dump->size, &(ctq_load_options){.base = base}, &report));
    CHECK_CONTAINS(report.error, cause);
}

TEST(a_bad_dump_gets_a_clear_line) {
    ctq_buffer dump = make_dump(0x8000);
    check_refused(&dump, 0x9000, "starts at &8000, not at &9000");
    dump.bytes[SAMPLES - 0x8000 + 3] = 0x7f;
    check_refused(&dump, 0, "sample 1, listed at &24A80, lies outside the dump");
    dump.size = SAMPLES - 0x8000;
    check_refused(&dump, 0, "ends before Flashback's table of samples");
    dump.bytes[JINGLES - 0x8000 + jingle_offsets[0] + 1] = 0;
    check_refused(&dump, 0x8000, "no jingle at &14B64");
    ctq_buffer_free(&dump);
}

TEST(a_damaged_dump_is_refused_or_plays) {
    uint64_t seed = 6;
    uint32_t loaded = 0;
    for (int round = 0; round < 30; round++) {
        ctq_buffer dump = make_dump(JINGLES);
        ctq_file file;
        dump.bytes[SAMPLES - JINGLES + test_random(&seed, 32)] = (uint8_t)test_random(&seed, 256);
        dump.bytes[jingle_offsets[round % 6] + test_random(&seed, 30)] =
            (uint8_t)test_random(&seed, 256);
        if (ctq_file_load(&file, dump.bytes, dump.size, NULL, NULL)) {
            loaded++;
            free(test_render(&file, (uint32_t)round % 6, 4000));
            ctq_file_free(&file);
        }
        ctq_buffer_free(&dump);
    }
    CHECK(loaded > 5);
}

TEST(each_jingle_converts_to_a_mod_that_libopenmpt_plays_alike) {
    ctq_file file = open_usual();
    for (uint32_t song = 0; song < 6; song++) {
        ctq_buffer bytes = {0};
        ctq_report report = {0};
        openmpt_match match;
        CHECK(ctq_file_save(&file, "mod", &(ctq_save_options){.one_song = true, .song = song},
                            &bytes, &report));
        CHECK(report.note_count == 1 && strstr(report.notes[0], "the names of songs"));
        CHECK(view_matches(buffer_view(&bytes), 1080, "M.K."));
        ctq_file mod = test_load(buffer_view(&bytes));
        CHECK(openmpt_compare(&mod, buffer_view(&bytes), 24000, 3, &match));
        CHECK_EQ(test_length(&mod, 0).time, test_length(&file, song).time);
        CHECK_NEAR(match.our_seconds, match.peer_seconds, 0.001);
        CHECK(match.contour > 0.95);
        ctq_file_free(&mod);
        ctq_buffer_free(&bytes);
    }
    ctq_file_free(&file);
}
