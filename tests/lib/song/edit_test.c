#include "chiptrq/edit.h"
#include "drivers/jr/jr.h"
#include "lib/song/parts.h"
#include "tests/harness/songs.h"

enum { FRAMES = 400 };

static const char song[] =
    "rows 8\nchip sn76489\n"
    "speeds\n00 05 00\n01 02 02\n02 03 01\n"
    "song\norder loop 01\n00 01 0 0 0\n01 02 0 0 0 T01\n02 01+3 0 0 0 J01\n"
    "pattern T1 01\n00 C-4 01\n04 --- .. P02\n"
    "pattern T1 02\n00 E-4 02\n06 OFF\n"
    "pattern T1 07\n00 G-4 03\n"
    "table sn76489 instruments\n01 F 01 00 01\n02 C 01 03\n03 F 05\n"
    "table sn76489 envelope\n01 F 00 02\n02 8 09 00\n03 0 05 00\n05 3 00 00\n09 1\n"
    "table sn76489 pitch\n01 0C 00 02 02\n02 07 00 01 01\n";

static void check_same_sound(const ctq_file *file, const test_registers *expected) {
    test_registers *trace = test_trace(file, 0, 0, FRAMES);
    CHECK(memcmp(trace, expected, FRAMES * sizeof *trace) == 0);
    free(trace);
}

TEST(moving_the_rows_of_any_table_leaves_the_music_as_it_was) {
    ctq_file file = test_song("%s", song);
    test_registers *before = test_trace(&file, 0, 0, FRAMES);
    const uint32_t tables[] = {CTQ_INSTRUMENTS, SN_ENVELOPES, SN_PITCHES, CTQ_SPEEDS};
    for (uint32_t i = 0; i < 4; i++) {
        CHECK(ctq_insert_row(file.module, 0, tables[i], 2, NULL));
        check_same_sound(&file, before);
        CHECK(ctq_delete_row(file.module, 0, tables[i], 2, NULL));
        check_same_sound(&file, before);
    }
    for (uint32_t i = 0; i < 3; i++) {
        ctq_rotate_rows(file.module, 0, tables[i], false);
        check_same_sound(&file, before);
    }
    CHECK_EQ(ctq_chip_table(file.module, 0, SN_PITCHES)[SN_ROWS - 1].values[SN_OFFSET], 12);
    free(before);
    ctq_file_free(&file);
}

TEST(a_row_is_not_inserted_where_the_last_would_be_lost) {
    ctq_file file = test_song("chip sn76489\ntable sn76489 pitch\n7F 01");
    ctq_report report = {0};
    CHECK(!ctq_insert_row(file.module, 0, SN_PITCHES, 1, &report));
    CHECK_CONTAINS(report.error, "row 7F is in use");
    CHECK(!ctq_delete_row(file.module, 0, SN_PITCHES, 0, NULL));
    ctq_file_free(&file);
}

TEST(jumps_and_the_loop_follow_their_steps) {
    ctq_file file = test_song("%s", song);
    ctq_song *edited = file.module->songs[0];
    CHECK(ctq_insert_step(file.module, edited, 0, 0, NULL));
    CHECK(edited->orders[3].length == 4 && edited->orders[3].loop == 2);
    CHECK(edited->master[3].command == CTQ_MASTER_JUMP && edited->master[3].argument == 2);
    CHECK(ctq_delete_step(file.module, edited, 0, 1, NULL));
    CHECK(edited->orders[0].loop == 1 && edited->master[2].argument == 1);
    CHECK_EQ(edited->orders[0].steps[2].transpose, 3);
    ctq_file_free(&file);
}

TEST(purge_clears_only_what_is_never_heard) {
    ctq_file file = test_song("%s", song);
    test_registers *before = test_trace(&file, 0, 0, FRAMES);
    CHECK_EQ(ctq_purge_tables(file.module), 1);
    CHECK_EQ(ctq_purge_patterns(file.module), 1);
    CHECK_EQ(ctq_purge_instruments(file.module), 1);
    CHECK_EQ(ctq_purge_tables(file.module), 1);
    check_same_sound(&file, before);
    free(before);
    ctq_file_free(&file);
}

TEST(a_clone_takes_the_first_pattern_that_is_empty_and_unused) {
    ctq_file file = test_song("%s", song);
    CHECK_EQ(ctq_clone_pattern(file.module, 0, 2, NULL), 0);
    CHECK_EQ(ctq_clone_pattern(file.module, 0, 2, NULL), 3);
    CHECK_EQ(ctq_track_patterns(file.module, 0)[3].cells[6].note, CTQ_NOTE_OFF);
    CHECK_EQ(ctq_pattern_uses(file.module, 0, 1), 2);
    ctq_file_free(&file);
}

static test_registers *trace_note(ctq_module *module, uint32_t instrument) {
    ctq_pattern *pattern = &ctq_track_patterns(module, 0)[0xf0];
    CHECK(ctq_pattern_resize(pattern, 16));
    pattern->cells[0] = (ctq_cell){.note = 30, .instrument = (uint8_t)instrument};
    pattern->cells[8].note = CTQ_NOTE_OFF;
    module->songs[0]->orders[0].steps[0].pattern = 0xf0;
    return test_trace(&(ctq_file){.module = module}, 0, 0, 80);
}

// A copy's sequences are in other rows.
static bool same_sample(const ctq_module *copy, uint32_t copied, const ctq_module *presets,
                        uint32_t preset) {
    const ctq_chip_kind *kind = presets->chips[0].kind;
    const ctq_row *a = &ctq_chip_table(copy, 0, CTQ_INSTRUMENTS)[copied];
    const ctq_row *b = &ctq_chip_table(presets, 0, CTQ_INSTRUMENTS)[preset];
    bool same = a->sample_size == b->sample_size &&
                (!a->sample_size || memcmp(a->sample, b->sample, a->sample_size) == 0);
    for (uint32_t f = 0; f < kind->tables[CTQ_INSTRUMENTS].field_count; f++) {
        ctq_sequence one = ctq_instrument_sequence(copy, 0, copied, f);
        ctq_sequence other = ctq_instrument_sequence(presets, 0, preset, f);
        same &= ctq_field_sequences(kind, f) ? sequences_equal(&one, &other)
                                             : a->values[f] == b->values[f];
    }
    return same;
}

TEST(every_preset_sounds_the_same_when_copied_among_other_programs) {
    for (uint32_t k = 0; ctq_chip_kind_at(k); k++) {
        const ctq_chip_kind *kind = ctq_chip_kind_at(k);
        ctq_report report = {0};
        ctq_module *presets = ctq_presets(kind, &report);
        CHECK_THAT(presets, "%s: %s", kind->name, report.error);
        ctq_module *module = test_copy(presets);
        uint32_t named = 0;
        ctq_purge_instruments(module);
        ctq_purge_tables(module);
        for (uint32_t i = kind->tables[CTQ_INSTRUMENTS].row_count; i-- > 0;) {
            if (!ctq_chip_table(presets, 0, CTQ_INSTRUMENTS)[i].name[0])
                continue;
            named++;
            CHECK_THAT(ctq_copy_instrument(module, 0, 1 + i % 3, presets, i, &report), "%s",
                       report.error);
            test_registers *expected = trace_note(presets, i);
            test_registers *copied = trace_note(module, 1 + i % 3);
            // A copied sample lies at another address, so its chip's registers differ.
            CHECK_THAT(kind->tables[CTQ_INSTRUMENTS].coding
                           ? same_sample(module, 1 + i % 3, presets, i)
                           : !memcmp(expected, copied, 80 * sizeof *copied),
                       "%s, instrument %02X", kind->name, i);
            free(expected);
            free(copied);
        }
        CHECK_THAT(named > 0, "%s has no presets", kind->name);
        ctq_module_free(module);
        ctq_module_free(presets);
    }
}

TEST(a_moved_track_keeps_its_pitch_and_lists_what_it_lost) {
    ctq_file file =
        test_song("rows 4\nchip sn76489\nchip paula\nsong\norder\n00 01+2 0 0 0 0 0 0 0\n"
                  "pattern T1 01\n00 A-4 01 V0F\n01 --- .. S10\n02 OFF");
    ctq_report report = {0};
    CHECK(ctq_move_track(file.module, 0, 4, &report));
    ctq_step step = file.module->songs[0]->orders[4].steps[0];
    const ctq_cell *cells = ctq_track_patterns(file.module, 4)[step.pattern].cells;
    char name[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&chip_paula.voices[0], cells[0].note, name);
    CHECK_TEXT(name, "A-4");
    CHECK(step.transpose == 2 && cells[0].command == 'C' && cells[0].argument >= 0x40);
    CHECK(cells[1].command == 0 && cells[2].note == CTQ_NOTE_OFF);
    CHECK_CONTAINS(report.notes[0], "instruments do not carry over");
    CHECK_CONTAINS(report.notes[1], "1 of command S (stereo)");
    uint8_t left_on = file.module->songs[0]->orders[0].steps[0].pattern;
    CHECK(ctq_pattern_is_empty(&ctq_track_patterns(file.module, 0)[left_on]));
    ctq_file_free(&file);
}

TEST(a_removed_chip_leaves_its_tables_to_the_next_of_its_kind) {
    ctq_file file = test_song("chip sn76489\nchip paula\nchip sn76489\ntable sn76489 pitch\n01 0C");
    CHECK(ctq_module_remove_chip(file.module, 0, NULL));
    CHECK_EQ(ctq_chip_table(file.module, 1, SN_PITCHES)[1].values[SN_OFFSET], 12);
    CHECK(ctq_module_remove_chip(file.module, 1, NULL) && file.module->bank_count == 1);
    CHECK(!ctq_module_remove_chip(file.module, 0, NULL));
    ctq_file_free(&file);
}

TEST(text_is_cleaned_of_controls_and_cut_between_characters) {
    char out[12];
    ctq_clean_text(out, sizeof out, "\x1b[2J\xe9\xc2\x9b!", 8);
    CHECK_TEXT(out, " [2Jé !");
    ctq_clean_text(out, sizeof out, "♪♪♪♪", 12);
    CHECK_TEXT(out, "♪♪♪");
}
