#include "lib/song/merge/merge.h"

#include "chiptrq/edit.h"
#include "tests/harness/random_song.h"

// Merges copies of the three.
static ctq_module *merged(const ctq_module *base, const ctq_module *ours, const ctq_module *theirs,
                          ctq_report *report) {
    ctq_module *sides[] = {test_copy(base), test_copy(ours), test_copy(theirs)};
    *report = (ctq_report){0};
    if (!merge_modules(sides[0], sides[1], sides[2], report)) {
        ctq_module_free(sides[1]);
        sides[1] = NULL;
    }
    ctq_module_free(sides[0]);
    ctq_module_free(sides[2]);
    return sides[1];
}

static ctq_module *merged_cleanly(const ctq_module *base, const ctq_module *ours,
                                  const ctq_module *theirs) {
    ctq_report report;
    ctq_module *module = merged(base, ours, theirs, &report);
    CHECK_THAT(module && !report.lost, "%s%s", report.error, report.notes[0]);
    return module;
}

static bool plays_the_same(ctq_module *a, uint32_t song_a, ctq_module *b, uint32_t song_b) {
    enum { FRAMES = 200 };
    bool same = a->chip_count == b->chip_count;
    for (uint32_t chip = 0; same && chip < a->chip_count; chip++) {
        test_registers *x = test_trace(&(ctq_file){.module = a}, song_a, chip, FRAMES);
        test_registers *y = test_trace(&(ctq_file){.module = b}, song_b, chip, FRAMES);
        same = memcmp(x, y, FRAMES * sizeof *x) == 0;
        free(x);
        free(y);
    }
    if (same)
        return true;
    enum { SAMPLES = 44100 * FRAMES / 50 }; // a sample that has moved has another address
    float *x = test_render(&(ctq_file){.module = a}, song_a, SAMPLES);
    float *y = test_render(&(ctq_file){.module = b}, song_b, SAMPLES);
    size_t at = 0;
    while (at < 2 * SAMPLES && x[at] == y[at])
        at++;
    free(x);
    free(y);
    return at == 2 * SAMPLES;
}

// `expected` is the merged song's text, or the conflict's.
static void expect(const char *base, const char *ours, const char *theirs, const char *expected) {
    const char *texts[] = {base, ours, theirs, expected};
    bool conflict = strncmp(expected, "conflict", 8) == 0;
    ctq_file files[4] = {0};
    for (uint32_t i = 0; i < 4U - conflict; i++)
        files[i] = test_song("rows 04\nchip sn76489\n%s\n", texts[i]);
    ctq_report report;
    ctq_module *module = merged(files[0].module, files[1].module, files[2].module, &report);
    CHECK_THAT(module, "%s", report.error);
    CHECK_TEXT(report.notes[0], conflict ? expected : "");
    CHECK_EQ(report.lost, conflict);
    if (!conflict) {
        ctq_buffer got = test_save(&(ctq_file){.module = module}, "ctq"),
                   wanted = test_save(&files[3], "ctq");
        buffer_u8(&got, 0);
        buffer_u8(&wanted, 0);
        CHECK_TEXT((char *)got.bytes, (char *)wanted.bytes);
        ctq_buffer_free(&got);
        ctq_buffer_free(&wanted);
    }
    ctq_module_free(module);
    for (uint32_t i = 0; i < 4; i++)
        ctq_file_free(&files[i]);
}

#define SONG "song\norder loop 00\n00 01 00 00 00\n"
#define TUNE "pattern T1 01\n00 C-4 00\n"

TEST(merge_renumbers_a_pattern_that_both_sides_took) {
    expect(SONG TUNE, SONG "01 02 00 00 00\n" TUNE "pattern T1 02\n00 D-4 00\n",
           SONG "01 02 00 00 00\n" TUNE "pattern T1 02\n01 E-4 00\n",
           SONG "01 02 00 00 00\n02 03 00 00 00\n" TUNE
                "pattern T1 02\n00 D-4 00\npattern T1 03\n01 E-4 00\n");
}

TEST(merge_takes_rows_and_columns_from_either_side) {
    expect(SONG TUNE, SONG "pattern T1 01\n00 D-4 00\n01 F-4 00\n",
           SONG "pattern T1 01\n00 C-4 01\n02 G-4 00\n",
           SONG "pattern T1 01\n00 D-4 01\n01 F-4 00\n02 G-4 00\n");
}

TEST(merge_names_the_track_and_row_of_a_conflict) {
    expect(SONG TUNE, SONG TUNE "02 D-4 00\n", SONG TUNE "02 E-4 00\n",
           "conflict: track T1, pattern 01, row 02: both sides changed it");
    expect(SONG TUNE, SONG "pattern T1 01\n01 C-4 00\n", SONG "pattern T1 01\n00 C-4 01\n",
           "conflict: track T1, pattern 01, row 00: both sides changed it");
    expect(SONG TUNE, SONG "pattern T1 01 rows 02\n00 C-4 00\n", SONG TUNE "03 E-4 00\n",
           "conflict: track T1, pattern 01, row 03: one side changed it, and the other cut it off");
    expect(SONG "01 01 01 00 00\n" TUNE, SONG TUNE, SONG "01 01+02 01 00 00\n" TUNE,
           "conflict: song 0, step 01: one side deleted it, and the other changed it");
}

TEST(merge_keeps_a_change_and_a_loop_on_their_step_when_the_other_side_inserts) {
    expect("song\norder loop 00\n00 01 00 00 00\n01 02 00 00 00\n",
           "song\norder loop 00\n00 03 03 03 03\n01 01 00 00 00\n02 02 00 00 00\n",
           "song\norder loop 01\n00 01 00 00 00\n01 02+05 00 00 00 J01\n",
           "song\norder loop 02\n00 03 03 03 03\n01 01 00 00 00\n02 02+05 00 00 00 J02\n");
}

TEST(merge_keeps_a_new_rest_silent_when_the_other_side_fills_its_pattern) {
    expect(SONG TUNE, SONG TUNE "pattern T2 00\n00 G-4 00\n", SONG "01 01+02 00 00 00\n" TUNE,
           SONG "01 01+02 01 00 00\n" TUNE "pattern T2 00\n00 G-4 00\n");
}

TEST(merge_keeps_a_pattern_that_one_side_purged_and_the_other_began_to_use) {
    expect(SONG TUNE "pattern T1 02\n00 D-4 00\n", SONG TUNE,
           SONG "01 02 00 00 00\n" TUNE "pattern T1 02\n00 D-4 00\n",
           SONG "01 02 00 00 00\n" TUNE "pattern T1 02\n00 D-4 00\n");
}

TEST(merge_gives_each_side_its_new_chip) {
    expect(
        SONG,
        "chip paula\nsong\norder loop 00\n00 01 00 00 00 01 00 00 00\npattern 2:L1 01\n00 C-4 01\n",
        "chip sid\nsong\norder loop 00\n00 01 00 00 00 00 02 00\npattern 2:2 02\n00 E-4 00\n",
        "chip paula\nchip sid\nsong\norder loop 00\n00 01 00 00 00 01 00 00 00 00 02 00\n"
        "pattern 2:L1 01\n00 C-4 01\npattern 3:2 02\n00 E-4 00\n");
}

TEST(merge_with_one_side_unchanged_plays_as_the_other) {
    for (uint64_t round = 0, seed = 7; round < 24; round++) {
        ctq_module *base = random_module(&seed), *changed = test_copy(base);
        for (uint32_t edits = 1 + test_random(&seed, 4); edits > 0; edits--)
            random_edit(changed, &seed);
        ctq_module *module =
            merged_cleanly(base, round % 3 ? changed : base, round % 3 == 1 ? base : changed);
        CHECK_EQ(module->song_count, changed->song_count);
        for (uint32_t song = 0; song < module->song_count; song++)
            CHECK_THAT(plays_the_same(module, song, changed, song), "round %d", (int)round);
        CHECK_THAT(test_same_module(module, changed), "round %d", (int)round);
        ctq_module_free(base);
        ctq_module_free(changed);
        ctq_module_free(module);
    }
}

// Adds a song that plays a preset, in the first free pattern and instrument.
static void add_song_with_preset(ctq_module *module, const ctq_module *presets, uint64_t *seed) {
    const ctq_table_kind *table = &module->chips[0].kind->tables[CTQ_INSTRUMENTS];
    uint32_t to = 1, from;
    while (!ctq_row_is_blank(table, &ctq_chip_table(module, 0, CTQ_INSTRUMENTS)[to]))
        to++;
    do
        from = test_random(seed, table->row_count);
    while (ctq_row_is_blank(table, &ctq_chip_table(presets, 0, CTQ_INSTRUMENTS)[from]));
    CHECK(ctq_copy_instrument(module, 0, to, presets, from, NULL));
    ctq_song *song = ctq_module_add_song(module, NULL);
    int32_t number = ctq_free_pattern(module, 0);
    song->orders[0].steps[0].pattern = (uint8_t)number;
    ctq_pattern *pattern = &ctq_track_patterns(module, 0)[number];
    CHECK(ctq_pattern_resize(pattern, module->pattern_length));
    pattern->cells[test_random(seed, 4)] =
        (ctq_cell){.note = (uint8_t)(12 + test_random(seed, 20)), .instrument = (uint8_t)to};
}

static void shift_rows(ctq_module *module, uint64_t *seed) {
    const ctq_chip_kind *kind = module->chips[0].kind;
    uint32_t table = test_random(seed, kind->table_count);
    ctq_insert_row(module, 0, table,
                   kind->tables[table].reserved_rows + (table == CTQ_INSTRUMENTS ? 1U : 0U), NULL);
}

TEST(merge_plays_each_sides_new_song_as_that_side_heard_it) {
    uint64_t seed = 3;
    for (uint32_t i = 0; ctq_chip_kind_at(i / 4); i++) {
        const ctq_chip_kind *kind = ctq_chip_kind_at(i / 4);
        ctq_module *presets = ctq_presets(kind, NULL), *base = test_copy(presets);
        ctq_purge_instruments(base);
        ctq_purge_tables(base);
        add_song_with_preset(base, presets, &seed);
        ctq_module *sides[] = {test_copy(base), test_copy(base)};
        for (uint32_t side = 0; side < 2; side++) {
            add_song_with_preset(sides[side], presets, &seed);
            if (test_random(&seed, 2))
                shift_rows(sides[side], &seed);
        }
        ctq_module *module = merged_cleanly(base, sides[0], sides[1]);
        CHECK_THAT(plays_the_same(module, 2, sides[0], 2), "%s, round %u", kind->name, i);
        CHECK_THAT(plays_the_same(module, module->song_count - 1, sides[1], 2), "%s, round %u",
                   kind->name, i);
        ctq_module *all[] = {presets, base, sides[0], sides[1], module};
        for (uint32_t m = 0; m < 5; m++)
            ctq_module_free(all[m]);
    }
}

TEST(merge_of_any_edits_gives_a_valid_song_or_one_line) {
    for (uint64_t round = 0, seed = 11; round < 24; round++) {
        ctq_module *base = random_module(&seed), *sides[] = {test_copy(base), test_copy(base)};
        for (uint32_t edits = 0; edits < 8; edits++)
            random_edit(sides[edits % 2], &seed);
        ctq_report report;
        ctq_module *module = merged(base, sides[0], sides[1], &report);
        CHECK_THAT(module || strstr(report.error, "no room") || strstr(report.error, "removed") ||
                       strstr(report.error, "jump"),
                   "%s", report.error);
        if (module)
            ctq_module_free(test_copy(module));
        ctq_module *all[] = {base, sides[0], sides[1], module};
        for (uint32_t m = 0; m < 4; m++)
            ctq_module_free(all[m]);
    }
}
