#include "formats/ntrq/sav.h"

#include "chiptrq/edit.h"
#include "tests/harness/songs.h"

#define ONE_STEP "chip 2a03\nsong\norder stop\n00 01 00 00 00 00\n"

static ctq_buffer save_of(const char *text) {
    ctq_file file = test_song("%s", text);
    ctq_buffer save = test_save(&file, "sav");
    ctq_file_free(&file);
    return save;
}

static void check_same(const ctq_buffer *a, const ctq_buffer *b) {
    CHECK_EQ(a->size, b->size);
    for (size_t at = 0; at < a->size; at++)
        CHECK_THAT(a->bytes[at] == b->bytes[at], "they differ at %zx", at);
}

static void check_round_trip(const ctq_buffer *save) {
    ctq_file loaded = test_load(buffer_view(save));
    ctq_buffer text = test_save(&loaded, "ctq");
    ctq_file typed = test_load(buffer_view(&text));
    ctq_buffer again = test_save(&typed, "sav");
    check_same(&again, save);
    free(test_trace(&typed, 1, 0, 200));
    ctq_buffer_free(&again);
    ctq_buffer_free(&text);
    ctq_file_free(&typed);
    ctq_file_free(&loaded);
}

static void check_same_writes(const ctq_file *a, const ctq_file *b, uint32_t frames) {
    test_registers *x = test_trace(a, 0, 0, frames);
    test_registers *y = test_trace(b, 0, 0, frames);
    for (uint32_t frame = 0; frame < frames; frame++)
        CHECK_THAT(memcmp(x[frame].value, y[frame].value, sizeof x->value) == 0, "frame %u", frame);
    free(x);
    free(y);
}

static void check_plays_alike(ctq_file file, uint32_t frames) {
    ctq_buffer save = test_save(&file, "sav");
    ctq_file loaded = test_load(buffer_view(&save));
    check_same_writes(&file, &loaded, frames);
    ctq_file_free(&loaded);
    ctq_buffer_free(&save);
    ctq_file_free(&file);
}

static void check_a_note_says(const ctq_report *report, const char *words) {
    for (uint32_t i = 0; i < report->note_count; i++)
        if (strstr(report->notes[i], words))
            return;
    FAIL("no note says '%s'; the first is '%s'", words, report->notes[0]);
}

// Frees the save.
static ctq_file load_with_note(ctq_buffer *save, const char *words) {
    ctq_file file = {0};
    ctq_report report = {0};
    CHECK(ctq_file_load(&file, save->bytes, save->size, NULL, &report));
    CHECK_EQ(report.note_count, words != NULL);
    if (words)
        check_a_note_says(&report, words);
    ctq_buffer_free(save);
    return file;
}

static void check_refused(const char *text, const char *words) {
    ctq_file file = test_song("%s", text);
    ctq_buffer out = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_save(&file, "sav", NULL, &out, &report));
    CHECK_EQ(out.size, 0);
    check_a_note_says(&report, words);
    ctq_buffer_free(&out);
    ctq_file_free(&file);
}

TEST(any_bytes_come_back_the_same_through_ctq) {
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 8; round++) {
        ctq_buffer save = save_of(ONE_STEP);
        for (uint32_t count = 16U << round; count > 0; count--) {
            uint32_t reach = count % 8 ? SAV_SIZE : SAV_ORDERS;
            save.bytes[SAV_VERSION + test_random(&seed, reach - SAV_VERSION)] =
                (uint8_t)test_random(&seed, 256);
        }
        check_round_trip(&save);
        ctq_buffer_free(&save);
    }
}

TEST(padding_comes_back_too) {
    ctq_buffer save = save_of(ONE_STEP);
    buffer_put(&save, "tail", 4);
    CHECK(buffer_extend(&save, 3 * SAV_SIZE - 4));
    check_round_trip(&save);
    ctq_buffer_free(&save);
}

TEST(an_edit_changes_only_its_own_byte) {
    ctq_buffer save = save_of(ONE_STEP "pattern A 01\n00 C-4\n");
    save.bytes[SAV_OPTIONS] = 0x17;
    save.bytes[SAV_MASTER + 100] = 0xc3; // in no song
    ctq_file file = test_load(buffer_view(&save));
    ctq_track_patterns(file.module, 0)[1].cells[0].note++;
    save.bytes[SAV_PATTERNS + 2 * file.module->pattern_length]++;
    ctq_buffer edited = test_save(&file, "sav");
    check_same(&edited, &save);
    ctq_buffer_free(&edited);
    ctq_buffer_free(&save);
    ctq_file_free(&file);
}

TEST(leftovers_give_way_to_an_edit_that_needs_their_place) {
    ctq_buffer save = save_of(ONE_STEP);
    save.bytes[SAV_OPTIONS] = 0x17;
    save.bytes[SAV_MASTER + 8] = 0xc3;
    ctq_file file = load_with_note(&save, NULL);
    ctq_song_set_length(file.module, file.module->songs[0], 16, CTQ_NO_LOOP);
    save = test_save(&file, "sav");
    CHECK_EQ(save.bytes[SAV_MASTER + 8], SAV_EMPTY);
    CHECK_EQ(save.bytes[SAV_OPTIONS], 0x17);
    ctq_buffer_free(&save);
    ctq_file_free(&file);
}

TEST(the_example_plays_the_same_as_a_save) {
    check_plays_alike(test_load_path("examples/2a03.ctq"), 6400);
}

TEST(purging_and_inserting_rows_leave_the_example_as_it_plays) {
    ctq_file before = test_load_path("examples/2a03.ctq");
    ctq_file after = test_load_path("examples/2a03.ctq");
    CHECK(ctq_purge_instruments(after.module) > 0);
    CHECK(ctq_purge_tables(after.module) > 0);
    for (uint32_t table = CTQ_INSTRUMENTS; table <= NTRQ_DUTY_TABLE; table++)
        CHECK(ctq_insert_row(after.module, 0, table, 1, NULL));
    check_same_writes(&before, &after, 6400);
    ctq_file_free(&before);
    ctq_file_free(&after);
}

TEST(short_patterns_and_a_loop_become_commands) {
    check_plays_alike(
        test_song("chip 2a03\nsong\norder loop 01\n00 01 01 01 01 00\n01 02 02 02 02 02\n"
                  "pattern A 01\n00 C-4 00\npattern A 02 rows 3\n00 D-4\n02 E-4\n"),
        300);
}

TEST(dpcm_note_58_is_not_saved_as_a_key_off) {
    check_plays_alike(
        test_song("chip 2a03\nsong\norder\n00 00 00 00 00 01\npattern E 01\n00 $58 .. O01\n"), 20);
}

TEST(what_does_not_fit_is_named) {
    check_refused(ONE_STEP "pattern A 01\n03 C-4 00 V08\n",
                  "pattern 01 row 03 has an instrument and a command");
    check_refused(ONE_STEP "pattern A 01\n00 ... .. T14\n", "no command T14");
    check_refused(ONE_STEP "pattern A 01\n00 $58\n", "no such note");
    check_refused(ONE_STEP "pattern A 01 rows 41\n00 C-4\n", "has 65 rows");
    check_refused(ONE_STEP "pattern A 5D\n00 C-4\n", "patterns end at 5C");
    check_refused("chip 2a03\nchip 2a03\n", "a .sav is for one 2A03");
    check_refused("chip 2a03\nsong speed 14\n", "speed row 14");
    check_refused("chip 2a03\nsong rate 120\n", "frame rate");
    check_refused("chip 2a03\nsong\norder loop 00\n00 00 00 00 00 00 V08\n", "song 0 loops");
}

TEST(a_save_that_is_cut_short_is_refused) {
    ctq_buffer save = save_of(ONE_STEP);
    ctq_file file = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_load(&file, save.bytes, SAV_SIZE - 1, NULL, &report));
    CHECK_CONTAINS(report.error, "8191 of 8192");
    ctq_buffer_free(&save);
}

static void check_noted(size_t offset, uint8_t value, const char *words) {
    ctq_buffer save = save_of("chip 2a03\nsong\norder\n00 00 00 00 00 01\npattern E 01\n00 $0F\n");
    save.bytes[offset] = value;
    ctq_file file = load_with_note(&save, words);
    ctq_file_free(&file);
}

TEST(what_may_play_differently_gets_one_line) {
    check_noted(SAV_VERSION, 0x11, "before 1.6");
    check_noted(SAV_PATTERN_HIGH + 1, 0x34, "pattern 01 lies outside the file");
    check_noted(sav_value_offset(NTRQ_RATE_TABLE, 2, NTRQ_DECAY), 0x81, "AD-R row 2");
    check_noted(SAV_PATTERNS + 2 * 32 + 1, 0x08, "bank past 07");
}

TEST(stray_jumps) {
    ctq_buffer save = save_of(ONE_STEP);
    save.bytes[SAV_MASTER + 2] = 0x02; // from song 2, at step 2, to step 4
    save.bytes[SAV_MASTER + 3] = 0x04; // past song 3's last step, 3, so it is not taken
    save.bytes[sav_step_offset(0, 4)] = 0x07;
    ctq_file file = load_with_note(&save, "song 2 strays");
    const ctq_order *strays = &file.module->songs[2]->orders[0];
    CHECK_EQ(strays->length, 2);
    CHECK_EQ(strays->steps[1].pattern, 0x07);
    CHECK_EQ(test_length(&file, 2).ending, CTQ_STOPS);
    CHECK_EQ(file.module->songs[3]->orders[0].length, 1);
    CHECK_EQ(test_length(&file, 3).ending, CTQ_STOPS);
    ctq_file_free(&file);
}

TEST(speeds_run_on) {
    ctq_buffer save = save_of(ONE_STEP);
    save.bytes[SAV_FIRST_SPEED] = 0x80 + SAV_SPEED_ROWS + 1; // the first steps of songs 2 and 3
    ctq_file file = load_with_note(&save, NULL);
    const uint16_t *speed = file.module->speeds[file.module->songs[0]->speed_row].values;
    CHECK_EQ(speed[CTQ_SPEED_VALUE], 2);
    CHECK_EQ(speed[CTQ_SPEED_NEXT], 3);
    ctq_file_free(&file);
}

TEST(one_master_switch) {
    ctq_buffer save = save_of(ONE_STEP);
    save.bytes[SAV_TRACKS_ON] &= (uint8_t)~SAV_MASTER_ON;
    ctq_file file = test_load(buffer_view(&save));
    CHECK(file.module->songs[5]->master_off);
    ctq_buffer_free(&save);
    ctq_file_free(&file);
}

TEST(rates_that_are_all_zero_are_not_taken_for_the_default_ones) {
    ctq_buffer save = save_of(ONE_STEP "pattern A 01\n00 C-4 00\n");
    memset(save.bytes + SAV_RATES, 0, SAV_SIZE - SAV_RATES);
    check_round_trip(&save);
    ctq_file file = load_with_note(&save, NULL);
    test_registers *frames = test_trace(&file, 0, 0, 20);
    CHECK_EQ(frames[19].value[0], 0x3f);
    free(frames);
    ctq_file_free(&file);
}

// What NTRQ 1.9's ROM puts in byte 6 for each pattern length, from 16 rows to 64.
TEST(the_header_is_the_roms_at_every_pattern_length) {
    static const uint8_t last_patterns[] = {
        123, 123, 123, 123, 123, 123, 123, 123, 123, 118, 113, 109, 105, 101, 98, 95, 92,
        89,  86,  84,  81,  79,  77,  75,  73,  71,  69,  68,  66,  65,  63,  62, 61, 59,
        58,  57,  56,  55,  54,  53,  52,  51,  50,  49,  48,  47,  47,  46,  45};
    for (uint32_t rows = SAV_MIN_ROWS; rows <= SAV_MAX_ROWS; rows++) {
        ctq_file file = test_song("rows %02X\nchip 2a03\nsong\n", rows);
        ctq_buffer save = test_save(&file, "sav");
        uint8_t last = last_patterns[rows - SAV_MIN_ROWS];
        CHECK(memcmp(save.bytes, (uint8_t[]){'N', 'T', 'R', 'Q', 0x16, (uint8_t)rows, last, 3},
                     8) == 0);
        for (uint32_t number = 0; number <= last; number++)
            CHECK_EQ(save.bytes[0x650 + number] << 8 | save.bytes[0x5d0 + number],
                     0x6d0 + 2 * rows * number);
        ctq_buffer_free(&save);
        ctq_file_free(&file);
    }
}

TEST(a_new_save_has_the_header_of_ntrqs_blank_one) {
    ctq_buffer blank = test_corpus("ntrq/ntrq-blank.sav");
    ctq_buffer save = save_of("rows 20\nchip 2a03\nsong\n");
    CHECK(memcmp(save.bytes, blank.bytes, SAV_SPEEDS) == 0);
    CHECK(memcmp(save.bytes + SAV_FIRST_STEP, blank.bytes + SAV_FIRST_STEP, 2 * SAV_SONGS) == 0);
    CHECK(memcmp(save.bytes + SAV_PATTERN_LOW, blank.bytes + SAV_PATTERN_LOW,
                 2 * SAV_MAX_PATTERNS) == 0);
    ctq_buffer_free(&save);
    ctq_buffer_free(&blank);
}

TEST(a_save_of_release_1_0_0_gets_the_right_last_pattern) {
    ctq_buffer save = save_of("rows 20\nchip 2a03\nsong\n");
    save.bytes[SAV_LAST_PATTERN] = 0x5d;
    save.bytes[SAV_VERSION] = 0x19;
    ctq_file file = load_with_note(&save, NULL);
    save = test_save(&file, "sav");
    CHECK_EQ(save.bytes[SAV_LAST_PATTERN], 0x5c);
    CHECK_EQ(save.bytes[SAV_VERSION], 0x19);
    ctq_buffer_free(&save);
    ctq_file_free(&file);
}
