// Blocks, rows, steps and tables.

#include "tests/src/ui/scripted_editor.h"

TEST(a_block_keeps_its_pitch_on_a_track_with_other_numbers) {
    editor *ed = script_open(NULL);
    script_type(ed, "zx%<Ctrl-C>ff<Ctrl-V>");
    CHECK_ROWS(ed, 2, 2, "C-4 00 ...|D-4 00 ...");
    CHECK(pattern_of(ed, 0, 0)->cells[0].note != pattern_of(ed, 2, 0)->cells[0].note);
    script_close(ed);
}

TEST(merge_fills_only_what_is_empty) {
    editor *ed = script_open(NULL);
    script_type(ed, "zx%<Ctrl-C>f<Down>mm<Home>&");
    CHECK_ROWS(ed, 1, 3, "C-4 00 ...|B-4 00 ...|B-4 00 ...");
    script_close(ed);
}

TEST(one_column_is_pasted_into_its_own_kind) {
    editor *ed = script_open(NULL);
    script_type(ed, "z<Up><Right><Right>v05<Up><Ctrl-K><Ctrl-C><Right><Ctrl-V>");
    CHECK_ROWS(ed, 1, 1, "--- .. V05");
    script_close(ed);
}

TEST(transposing_across_tracks_leaves_drums_and_numbers_alone) {
    editor *ed = script_open(NULL);
    script_type(ed, "z<Up>fx<Up>ffz");
    script_text drums = script_rows(ed, 3, 1);
    script_type(ed, "%%+}");
    CHECK_ROWS(ed, 0, 1, "C#5 00 ...");
    CHECK_ROWS(ed, 1, 1, "D#5 00 ...");
    CHECK_ROWS(ed, 3, 1, drums.text);
    script_type(ed, ":transpose 100<Enter>");
    CHECK_SCREEN(ed, "out of range");
    CHECK_ROWS(ed, 0, 1, "C#5 00 ...");
    script_close(ed);
}

TEST(a_pattern_on_two_tracks_is_changed_once) {
    editor *ed = script_open(NULL);
    script_type(ed, "zf:pattern 1<Enter>%%+:rotate down<Enter>");
    CHECK_ROWS(ed, 0, 2, "--- .. ...|C#4 00 ...");
    script_close(ed);
}

TEST(interpolate_reverse_and_set_instrument) {
    editor *ed = script_open(NULL);
    script_type(
        ed, "z<Down><Down>g<Home><Right><Right>v03<Down><Down>v0c<Up><Ctrl-K><Left><Left><Home>$");
    CHECK_ROWS(ed, 0, 4, "C-4 00 V03|D-4 .. V06|E-4 .. V09|F#4 00 V0C");
    script_type(ed, "^:set-instrument 5<Enter>");
    CHECK_ROWS(ed, 0, 4, "F#4 05 V0C|E-4 .. V09|D-4 .. V06|C-4 05 V03");
    script_close(ed);
}

TEST(rows_are_inserted_deleted_and_rotated) {
    editor *ed = script_open(NULL);
    script_type(ed, "zxc<Up><Up><Ctrl-N>");
    CHECK_ROWS(ed, 0, 4, "C-4 00 ...|--- .. ...|D-4 00 ...|E-4 00 ...");
    script_type(ed, "<Down><Ctrl-D>:rotate up<Enter>");
    CHECK_ROWS(ed, 0, 3, "--- .. ...|E-4 00 ...|--- .. ...");
    CHECK(pattern_of(ed, 0, 0)->cells[0x1f].note != CTQ_NONE);
    script_close(ed);
}

TEST(jumps_follow_their_steps) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-T><Ctrl-T><Ctrl-U><Left>j01<Home><Ctrl-N>");
    CHECK_EQ(song_of(ed)->master[3].argument, 2);
    script_run(ed, "rotate up");
    CHECK_EQ(song_of(ed)->master[2].argument, 1);
    script_type(ed, "<Down><Enter>");
    CHECK_EQ(ed->at.step, 1);
    script_close(ed);
}

TEST(pasted_steps_bring_their_transposes_but_no_jumps) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-U>t}t<Ctrl-T><Up><Left>j00<Ctrl-C><Down><Ctrl-V>");
    CHECK_EQ(order_of(ed, 0)->steps[1].transpose, 12);
    CHECK_EQ(order_of(ed, 4)->steps[1].pattern, order_of(ed, 4)->steps[0].pattern);
    CHECK_EQ(song_of(ed)->master[1].command, 0);
    script_run(ed, "paste-insert");
    CHECK_EQ(order_of(ed, 0)->length, 3);
    script_close(ed);
}

TEST(a_clone_is_a_copy_under_a_free_number_and_purge_frees_the_old) {
    editor *ed = script_open(NULL);
    script_type(ed, "z<Ctrl-W>x");
    CHECK_ROWS(ed, 0, 2, "C-4 00 ...|D-4 00 ...");
    CHECK_EQ(ctq_track_patterns(ed->doc.file.module, 0)[1].cells[1].note, CTQ_NONE);
    script_run(ed, "purge");
    CHECK_SCREEN(ed, "Patterns: 1,");
    script_close(ed);
}

TEST(enter_jumps_along_pointers_and_escape_comes_back) {
    editor *ed = script_open(NULL);
    script_run(ed, "presets minor arpeggio");
    script_type(ed, "z(<Enter><Right><Right><Right>");
    int first_row = table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].values[3];
    script_type(ed, "<Enter>");
    CHECK_TEXT(table_kind_of(ed, ed->at.table)->name, "pitch");
    CHECK_EQ(table_point(ed, ed->at.table).row, first_row);
    script_type(ed, "<Ctrl-N>");
    CHECK_EQ(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].values[3], first_row + 1);
    script_type(ed, "k");
    CHECK_EQ(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].values[3], first_row);
    script_type(ed, "<Esc><Esc>");
    CHECK_EQ(ed->at.window, WINDOW_PATTERN);
    script_close(ed);
}

TEST(tracks_that_run_free_are_shown_side_by_side_in_time) {
    editor *ed = script_open(NULL);
    script_run(ed, "free-run on");
    script_run(ed, "length 4");
    script_type(ed, "<Ctrl-T><Down>fz");
    CHECK_EQ(ed->at.step, 0);
    CHECK(pattern_of(ed, 1, 0)->cells[5].note != CTQ_NONE);
    script_type(ed, "a");
    CHECK_EQ(ed->at.step, 1);
    CHECK_EQ(ed->at.row, 2);
    script_close(ed);
}

TEST(a_block_expands_and_shrinks) {
    editor *ed = script_open(NULL);
    script_type(ed, "zxc%:expand<Enter>");
    CHECK_ROWS(ed, 0, 5, "C-4 00 ...|--- .. ...|D-4 00 ...|--- .. ...|E-4 00 ...");
    script_run(ed, "shrink");
    CHECK_ROWS(ed, 0, 5, "C-4 00 ...|D-4 00 ...|E-4 00 ...|--- .. ...|--- .. ...");
    script_close(ed);
}
