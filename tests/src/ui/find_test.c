// Find and replace.

#include "tests/src/ui/scripted_editor.h"

// Track 0: C-4, D-4 with 447, and C-5 on instrument 01. Track 1: C-4 at volume 8. Step 1 repeats
// it.
static editor *small_song(void) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "zx<Up>:effect 447<Enter><Down>)q(<Home>fz<Up><Right><Right>8<Left><Left>a");
    script_type(ed, "<Ctrl-U><Ctrl-N><Up><Ctrl-U><Home>");
    return ed;
}

TEST(find_goes_through_the_matches_in_order_and_round_the_end) {
    editor *ed = small_song();
    script_run(ed, "find c-?");
    CHECK_SCREEN(ed, "Match 1 of 6");
    script_type(ed, "<Ctrl-]>");
    CHECK(ed->at.track == 1 && ed->at.row == 0);
    script_type(ed, "<Ctrl-]><Ctrl-]>");
    CHECK(ed->at.step == 1 && ed->at.track == 0 && ed->at.row == 0);
    CHECK_SCREEN(ed, "Match 4 of 6");
    script_run(ed, "find-previous");
    CHECK_SCREEN(ed, "Match 3 of 6");
    script_run(ed, "find-previous");
    CHECK_SCREEN(ed, "Match 2 of 6");
    script_type(ed, ":find-previous<Enter>:find-previous<Enter>");
    CHECK_SCREEN(ed, "Match 6 of 6");
    script_close(ed);
}

TEST(each_part_is_found_by_its_shape_or_its_name) {
    static const struct {
        const char *query;
        int part, count;
    } cases[] = {{"01", PART_INSTRUMENT, 2},   {"instrument 1", PART_INSTRUMENT, 2},
                 {"8", PART_VOLUME, 2},        {"4??", PART_EFFECT, 2},
                 {"effect 4", PART_EFFECT, 2}, {"note c4", PART_NOTE, 4},
                 {"C-4 8", PART_NOTE, 2},      {"note ??? in track", PART_NOTE, 2}};
    editor *ed = small_song();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        script_run(ed, "find %s", cases[i].query);
        CHECK_EQ(ed->at.part, cases[i].part);
        CHECK_CONTAINS(ed->message, LINE(" of %d;", cases[i].count));
    }
    script_type(ed, ":find H-99<Enter>");
    CHECK_SCREEN(ed, "\"H-99\" is no note");
    script_type(ed, ":find G-7<Enter>");
    CHECK_SCREEN(ed, "Nothing matches");
    script_close(ed);
}

TEST(replace_changes_a_repeated_pattern_once_and_is_one_undo) {
    editor *ed = small_song();
    script_run(ed, "replace C-? with E-? 02");
    CHECK_SCREEN(ed, "Changed 3 cells");
    CHECK_ROWS(ed, 0, 3, "E-4 02 . ...|D-4 00 . 447|E-5 02 . ...");
    CHECK_ROWS(ed, 1, 1, "E-4 02 8 ...");
    script_type(ed, "<Ctrl-Z>");
    CHECK_ROWS(ed, 0, 3, "C-4 00 . ...|D-4 00 . 447|C-5 01 . ...");
    script_close(ed);
}

TEST(replace_keeps_to_the_track_or_the_block) {
    editor *ed = small_song();
    script_run(ed, "replace 00 with 05 in track");
    CHECK_ROWS(ed, 1, 1, "C-4 00 8 ...");
    script_type(ed, "<Down><Shift-Down><Shift-Right>:replace ?? with 07<Enter>");
    CHECK_ROWS(ed, 0, 3, "C-4 05 . ...|D-4 07 . 447|C-5 07 . ...");
    script_close(ed);
}

TEST(effects_and_volumes_are_changed_added_and_removed) {
    editor *ed = small_song();
    script_run(ed, "replace 4?? with 7?2");
    script_run(ed, "replace D-4 with A01 C");
    CHECK_CONTAINS(script_rows(ed, 0, 2).text, "D-4 00 C 742 A01");
    script_run(ed, "replace 7?? with ... .");
    CHECK_CONTAINS(script_rows(ed, 0, 2).text, "D-4 00 . ... A01");
    script_close(ed);
}

TEST(the_new_value_is_for_the_part_that_was_named) {
    editor *ed = small_song();
    script_run(ed, "replace instrument 1 with 2");
    script_run(ed, "replace effect 4 to 7");
    script_run(ed, "replace D-4 E-4");
    CHECK_ROWS(ed, 0, 3, "C-4 00 . ...|E-4 00 . 747|C-5 02 . ...");
    script_close(ed);
}

TEST(a_value_that_a_driver_cannot_take_is_counted_and_left) {
    editor *ed = script_open(NULL);
    script_type(ed, "z:replace C-4 with REL<Enter>");
    CHECK_SCREEN(ed, "left 1 where");
    CHECK_ROWS(ed, 0, 1, "C-4 00 ...");
    script_close(ed);
}
