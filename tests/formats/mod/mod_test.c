#include "formats/mod/mod.h"
#include "tests/harness/songs.h"
#include "tests/peers/openmpt.h"

#include <stdio.h>

enum { SAMPLE_SIZE = 64, LENGTH_AT = 950, CELLS_AT = 1084, OLD_CELLS_AT = 600, FIRST_NUMBERS = 42 };

static void put_be32(ctq_buffer *file, size_t at, uint32_t value) {
    for (size_t i = 0; i < 4; i++)
        file->bytes[at + i] = (uint8_t)(value >> (24 - 8 * i));
}

// Each pattern is played once, and has a note on every fourth row of its last channel.
// With no mark, it is a Soundtracker file.
static ctq_buffer make_mod(const char *mark, uint32_t channels, uint32_t patterns) {
    ctq_buffer file = {0};
    buffer_text(&file, "tune", MOD_TITLE_SIZE, 0);
    for (uint32_t index = 0; index < (mark ? 31U : 15U); index++) {
        buffer_text(&file, index == 0 ? "saw" : "", MOD_NAME_SIZE, 0);
        buffer_be16(&file, index == 0 ? SAMPLE_SIZE / 2 : 0);
        buffer_be16(&file, index == 0 ? 48 : 0);
        buffer_be16(&file, index == 0 ? 8 : 0);
        buffer_be16(&file, index == 0 ? 16 : 1);
    }
    buffer_u8(&file, patterns);
    buffer_u8(&file, mark ? 0x7f : 0x78);
    for (uint32_t step = 0; step < MOD_ORDERS; step++)
        buffer_u8(&file, step < patterns ? step : 0);
    buffer_printf(&file, "%s", mark ? mark : "");
    for (uint32_t cell = 0; cell < patterns * MOD_ROWS * channels; cell++)
        buffer_be32(&file, cell % (4 * channels) == channels - 1 ? 0x01ac1000 : 0);
    for (uint32_t at = 0; at < SAMPLE_SIZE; at++)
        buffer_u8(&file, 1 + at * 4);
    return file;
}

static void check_saves_as(const ctq_file *file, byte_view bytes) {
    ctq_buffer saved = test_save(file, "mod");
    CHECK_EQ(saved.size, bytes.size);
    CHECK(memcmp(saved.bytes, bytes.bytes, bytes.size) == 0);
    ctq_buffer_free(&saved);
}

static ctq_file by_way_of(const ctq_file *file, const char *extension) {
    ctq_buffer bytes = test_save(file, extension);
    ctq_file again = test_load(buffer_view(&bytes));
    ctq_buffer_free(&bytes);
    return again;
}

static void check_round_trip(const ctq_file *file, byte_view bytes) {
    ctq_file again = by_way_of(file, "ctq");
    check_saves_as(file, bytes);
    check_saves_as(&again, bytes);
    ctq_file_free(&again);
}

// Loads the bytes, checks that they are saved as they are, and frees them.
static ctq_file take(ctq_buffer *bytes) {
    ctq_file file = test_load(buffer_view(bytes));
    check_round_trip(&file, buffer_view(bytes));
    ctq_buffer_free(bytes);
    return file;
}

static void check_refused(ctq_buffer *bytes, const char *cause) {
    ctq_file file;
    ctq_report report = {0};
    CHECK(!ctq_file_load(&file, bytes->bytes, bytes->size, NULL, &report));
    CHECK_CONTAINS(report.error, cause);
    ctq_buffer_free(bytes);
}

static ctq_cell *cell_of(const ctq_file *file, uint32_t track, uint32_t row) {
    return &ctq_track_patterns(file->module, track)[0].cells[row];
}

static ctq_row *sample_of(const ctq_file *file, uint32_t index) {
    return &ctq_chip_table(file->module, 0, PAULA_SAMPLES)[index];
}

static uint16_t setting_of(const ctq_file *file, uint32_t which) {
    return ctq_chip_table(file->module, 0, PAULA_SETTINGS)->values[which];
}

TEST(every_mod_mark_loads_and_is_saved_as_it_came) {
    static const struct {
        const char *mark;
        uint32_t channels, patterns;
    } kinds[] = {{"M.K.", 4, 2}, {"M!K!", 4, 65}, {"FLT4", 4, 1}, {"6CHN", 6, 2}, {"8CHN", 8, 1},
                 {"2CHN", 2, 1}, {"32CH", 32, 1}, {NULL, 4, 2},   {"OKTA", 8, 1}, {"CD61", 6, 1},
                 {"TDZ3", 3, 1}, {"12CN", 12, 1}, {"PATT", 4, 1}, {"EXO4", 4, 1}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        ctq_buffer bytes = make_mod(kinds[i].mark, kinds[i].channels, kinds[i].patterns);
        ctq_file file = take(&bytes);
        CHECK_TEXT(file.format, kinds[i].mark ? "mod" : "soundtracker");
        CHECK_TEXT(file.module->title, "tune");
        CHECK_EQ(file.module->chip_count, (kinds[i].channels + 3) / 4);
        CHECK_EQ(cell_of(&file, kinds[i].channels - 1, 4)->note, PAULA_MIDDLE_C);
        CHECK_EQ(sample_of(&file, 0)->values[SAMPLE_LOOP_START], kinds[i].mark ? 8 : 4);
        CHECK_EQ(test_length(&file, 0).time, kinds[i].patterns * UINT64_C(7680000000));
        ctq_file_free(&file);
    }
}

TEST(rubbish_in_a_mod_survives_an_edit_elsewhere) {
    ctq_buffer bytes = make_mod("M.K.", 4, 2);
    memcpy(bytes.bytes + 10, "junk\x01", 5);
    bytes.bytes[FIRST_NUMBERS + 2] = 0xf3;      // finetune
    bytes.bytes[FIRST_NUMBERS + 3] = 0x90;      // volume
    bytes.bytes[LENGTH_AT + 50] = 0xee;         // an order past the end
    put_be32(&bytes, CELLS_AT, 0x01ad1c7f);     // a period between notes, and too loud
    put_be32(&bytes, CELLS_AT + 4, 0x21ac0000); // a sample past 31
    buffer_printf(&bytes, "greetings");
    ctq_file file = test_load(buffer_view(&bytes));
    check_round_trip(&file, buffer_view(&bytes));
    CHECK_EQ(cell_of(&file, 0, 0)->argument, PAULA_FULL_VOLUME);

    cell_of(&file, 1, 0)->note = PAULA_MIDDLE_C + 12;
    put_be32(&bytes, CELLS_AT + 4, 0x00d60000);
    check_round_trip(&file, buffer_view(&bytes));
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(a_truncated_sample_plays_with_a_warning) {
    ctq_buffer bytes = make_mod("M.K.", 4, 1);
    ctq_file file;
    ctq_report report = {0};
    bytes.size -= 21;
    CHECK(ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report));
    CHECK_CONTAINS(report.notes[0], "truncated in sample 01: 21 bytes");
    CHECK_EQ(sample_of(&file, 0)->sample[42], 169);
    CHECK_EQ(sample_of(&file, 0)->sample[43], 0);
    check_round_trip(&file, buffer_view(&bytes));
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(modplug_packed_samples_are_unpacked) {
    ctq_buffer bytes = make_mod("M.K.", 4, 1);
    bytes.size -= SAMPLE_SIZE;
    buffer_text(&bytes, "ADPCM\x01\x05", 5 + 16, 0);
    for (int at = 0; at < SAMPLE_SIZE / 2; at++)
        buffer_u8(&bytes, 0x10);
    ctq_file file = take(&bytes);
    CHECK(memcmp(sample_of(&file, 0)->sample, "\x01\x06\x07\x0c", 4) == 0);
    sample_of(&file, 0)->sample[1] = 9;
    ctq_file again = by_way_of(&file, "mod");
    CHECK(memcmp(sample_of(&again, 0)->sample, sample_of(&file, 0)->sample, SAMPLE_SIZE) == 0);
    ctq_file_free(&again);
    ctq_file_free(&file);
}

TEST(bad_orders_are_refused_by_place) {
    ctq_buffer bytes = make_mod("M.K.", 4, 2);
    bytes.bytes[LENGTH_AT + 3] = 9;
    check_refused(&bytes, "0x03B9: step 1 plays pattern 9, but the file ends");
    bytes = make_mod("M.K.", 4, 2);
    bytes.bytes[LENGTH_AT + 3] = 200;
    check_refused(&bytes, "at most 128");
    bytes = make_mod("M.K.", 4, 2);
    bytes.bytes[LENGTH_AT] = 0;
    check_refused(&bytes, "no steps");
}

TEST(unic_tracker_is_refused_by_name) {
    for (uint32_t spacing = 1; spacing < 40; spacing += 6) {
        ctq_buffer bytes = make_mod("M.K.", 4, 2);
        bytes.size = CELLS_AT;
        for (uint32_t cell = 0; cell < 2 * MOD_ROWS * 4; cell++) {
            bool plays = cell % spacing == 0;
            buffer_u8(&bytes, plays ? 1 + cell % 36 : 0);
            buffer_be16(&bytes, plays ? 0x1000 : 0);
        }
        buffer_extend(&bytes, SAMPLE_SIZE);
        check_refused(&bytes, "UNIC Tracker");
    }
}

TEST(eight_channels_under_the_mark_of_four_are_told_by_size) {
    ctq_buffer bytes = make_mod("M.K.", 8, 2);
    bytes.bytes[FIRST_NUMBERS + 3] = PAULA_FULL_VOLUME;
    bytes.bytes[LENGTH_AT + 1] = 0;
    ctq_file file = take(&bytes);
    CHECK_EQ(file.module->chip_count, 2);
    ctq_file_free(&file);
}

TEST(the_restart_byte_is_the_loop) {
    ctq_buffer bytes = make_mod("M.K.", 4, 3);
    bytes.bytes[LENGTH_AT + 1] = 2;
    ctq_file file = take(&bytes);
    CHECK_EQ(test_length(&file, 0).loop_frame, 2 * MOD_ROWS * 6);
    ctq_file_free(&file);
}

TEST(vblank_timing_is_chosen_when_a_tempo_would_drag) {
    for (uint32_t patterns = 10; patterns <= 20; patterns += 10) {
        ctq_buffer bytes = make_mod("M.K.", 4, patterns);
        put_be32(&bytes, CELLS_AT + 16, 0xf20);
        put_be32(&bytes, CELLS_AT + 32, 0xf06);
        ctq_file file = take(&bytes);
        CHECK_EQ(setting_of(&file, SETTING_TIMING), patterns == 20 ? TIMING_VBLANK : TIMING_CIA);
        ctq_file_free(&file);
    }
}

TEST(soundtracker_commands_are_read_by_dialect) {
    static const struct {
        uint32_t first, second;
        char command;
        uint8_t argument;
    } cases[] = {{0x137, 0, '0', 0x37},     {0x230, 0, '2', 0x03},  {0x204, 0x137, '1', 0x04},
                 {0x104, 0xc20, '1', 0x04}, {0xd04, 0xd04, 'A', 4}, {0xd04, 0, 'D', 0},
                 {0xf23, 0, 'F', 3}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ctq_buffer bytes = make_mod(NULL, 4, 1);
        put_be32(&bytes, OLD_CELLS_AT, cases[i].first);
        put_be32(&bytes, OLD_CELLS_AT + 16, cases[i].second);
        ctq_file file = take(&bytes);
        CHECK_EQ(cell_of(&file, 0, 0)->command, cases[i].command);
        CHECK_EQ(cell_of(&file, 0, 0)->argument, cases[i].argument);
        ctq_file_free(&file);
    }
}

TEST(a_soundtracker_song_that_outgrows_its_file_becomes_protrackers) {
    ctq_buffer bytes = make_mod(NULL, 4, 1);
    ctq_file file = take(&bytes);
    *cell_of(&file, 3, 1) = (ctq_cell){
        .note = CTQ_NONE, .instrument = CTQ_NONE, .command = COMMAND_EXTENDED, .argument = 0x93};
    ctq_file again = by_way_of(&file, "mod");
    CHECK_TEXT(again.format, "mod");
    CHECK_EQ(cell_of(&again, 3, 1)->argument, 0x93);
    CHECK_EQ(sample_of(&again, 0)->sample[0], sample_of(&file, 0)->sample[8]);
    ctq_file_free(&again);
    ctq_file_free(&file);
}

TEST(other_data_is_not_taken_for_soundtracker) {
    uint64_t seed = 3;
    ctq_buffer bytes = make_mod(NULL, 4, 2);
    CHECK(mod_is_soundtracker(buffer_view(&bytes)));
    for (int round = 0; round < 200; round++) {
        uint32_t limit = 2U << round % 8;
        for (size_t at = round < 100 ? OLD_CELLS_AT : 0; at < bytes.size; at++)
            bytes.bytes[at] = (uint8_t)(test_random(&seed, 4) ? 0 : test_random(&seed, limit));
        CHECK(!mod_is_soundtracker(buffer_view(&bytes)));
    }
    memset(bytes.bytes, 0, bytes.size);
    CHECK(!mod_is_soundtracker(buffer_view(&bytes)));
    ctq_buffer_free(&bytes);
}

TEST(any_damaged_mod_that_loads_plays_and_is_saved_as_it_came) {
    static const char *const marks[] = {"M.K.", "6CHN", NULL};
    uint64_t seed = 8;
    uint32_t loaded = 0;
    for (uint32_t round = 0; round < 60; round++) {
        ctq_buffer bytes = make_mod(marks[round % 3], round % 3 == 1 ? 6 : 4, 2);
        ctq_file file;
        for (uint32_t i = test_random(&seed, 40); i > 0; i--)
            bytes.bytes[test_random(&seed, (uint32_t)bytes.size)] =
                (uint8_t)test_random(&seed, test_random(&seed, 2) ? 256 : 16);
        bytes.size -= round % 4 == 0 ? test_random(&seed, 100) : 0;
        if (ctq_file_load(&file, bytes.bytes, bytes.size, NULL, NULL)) {
            loaded++;
            check_saves_as(&file, buffer_view(&bytes));
            if (round % 7 == 0) {
                check_round_trip(&file, buffer_view(&bytes));
                free(test_render(&file, 0, 2000));
            }
            ctq_file_free(&file);
        }
        ctq_buffer_free(&bytes);
    }
    CHECK(loaded > 30);
}

TEST(real_mods_match_libopenmpt_and_are_saved_as_they_came) {
    static const char *const paths[] = {"mod/ZONE-2A.mod", "mod/ode2ptk.mod", "mod/ponylips.mod"};
    for (size_t i = 0; i < 3; i++) {
        ctq_buffer bytes = test_corpus(paths[i]);
        ctq_file file = test_load(buffer_view(&bytes));
        openmpt_match match;
        check_round_trip(&file, buffer_view(&bytes));
        CHECK(openmpt_compare(&file, buffer_view(&bytes), 16000, 130, &match));
        CHECK_NEAR(match.our_seconds, match.peer_seconds, 0.02);
        CHECK_THAT(match.contour >= 0.95, "%s correlates only %.3f", paths[i], match.contour);
        ctq_file_free(&file);
        ctq_buffer_free(&bytes);
    }
}

TEST(startrekkers_eight_channels_are_pairs_of_patterns) {
    ctq_buffer bytes = make_mod("FLT8", 4, 4);
    size_t orders = mod_length_at(MOD_PROTRACKER);
    memcpy(bytes.bytes + orders, (uint8_t[]){2, 0x7f, 2, 0, 0, 0}, 6);
    put_be32(&bytes, mod_header_size(MOD_PROTRACKER) + 3 * 1024 + 16, 0x00d61000);
    ctq_file file = take(&bytes);
    CHECK_EQ(file.module->songs[0]->orders[0].steps[0].pattern, 1);
    CHECK_EQ(cell_of(&file, 3, 4)->note, PAULA_MIDDLE_C);
    CHECK_EQ(cell_of(&file, 7, 4)->note, PAULA_MIDDLE_C);
    CHECK_EQ(ctq_track_patterns(file.module, 4)[1].cells[1].note, PAULA_MIDDLE_C + 12);
    ctq_file_free(&file);
}

TEST(digital_tracker_has_four_bytes_after_its_mark) {
    ctq_buffer plain = make_mod("FA08", 8, 2), bytes = {0};
    size_t header = mod_header_size(MOD_PROTRACKER);
    buffer_put(&bytes, plain.bytes, header);
    buffer_be32(&bytes, 0x00400000);
    buffer_put(&bytes, plain.bytes + header, plain.size - header);
    ctq_file file = take(&bytes);
    CHECK_EQ(cell_of(&file, 7, 4)->note, PAULA_MIDDLE_C);
    CHECK_EQ(sample_of(&file, 0)->sample[1], 5);
    ctq_file_free(&file);
    ctq_buffer_free(&plain);
}

TEST(an_unplayed_pattern_is_kept_when_the_tracks_numbers_part) {
    ctq_file file = test_song(
        "rows 40\nchip paula\nsong rate 50\norder\n00 00 01 00 00\npattern R1 01\n00 C-4 01\n"
        "pattern L2 02\n05 G-4 01\n");
    ctq_file back = by_way_of(&file, "mod");
    CHECK_EQ(ctq_pattern_cell(&ctq_track_patterns(back.module, 3)[1], 5).note, PAULA_MIDDLE_C + 7);
    ctq_file_free(&back);
    ctq_file_free(&file);
}
