// Steps: empty, cloned, named and repeated; and the lengths of their patterns.

#include "src/ui/pattern/pattern.h"
#include "tests/src/ui/scripted_editor.h"

TEST(a_cleared_step_plays_no_pattern_until_it_is_typed_into) {
    editor *ed = script_open(NULL);
    script_type(ed, "zxcK<Ctrl-U><Right><Del>");
    CHECK(order_of(ed, 1)->steps[1].empty);
    CHECK_ROWS(ed, 0, 1, "C-4 00 ...");
    CHECK_ROWS(ed, 1, 1, "--- .. ...");
    script_type(ed, "<Ctrl-U>b");
    CHECK_ROWS(ed, 1, 2, "G-4 00 ...|--- .. ...");
    CHECK_ROWS(ed, 0, 1, "C-4 00 ...");
    script_type(ed, ":set empty-steps off<Enter><Ctrl-U><Del>");
    CHECK(!order_of(ed, 1)->steps[1].empty && order_of(ed, 1)->steps[1].pattern == 0);
    script_close(ed);
}

TEST(an_empty_step_is_copied_and_typed_over) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-U><Del><Ctrl-C><Ctrl-T><Ctrl-V>");
    CHECK(order_of(ed, 0)->steps[1].empty);
    script_type(ed, "1a");
    CHECK(!order_of(ed, 0)->steps[1].empty && order_of(ed, 0)->steps[1].pattern == 0x1a);
    script_close(ed);
}

TEST(a_step_added_to_a_song_that_loops_by_a_jump_is_played) {
    editor *ed = script_open("loop.sav");
    script_type(ed, "z<Ctrl-S>:open loop.sav<Enter>K<Ctrl-T>");
    const ctq_master *master = song_of(ed)->master;
    CHECK(!master[0].command && !master[1].command);
    CHECK(master[2].command == CTQ_MASTER_JUMP && master[2].argument == 0);
    script_close(ed);
}

TEST(steps_are_named_and_jumped_to) {
    editor *ed = script_open(NULL);
    script_type(ed, ":step-name intro<Enter>KK<Ctrl-U>mBig chorus<Enter><Left>v08<Home>");
    CHECK_SCREEN(ed, "V08 Big chorus");
    script_run(ed, "goto big");
    CHECK_EQ(ed->at.step, 2);
    script_type(ed, "<Ctrl-^>int<Enter>");
    CHECK_EQ(ed->at.step, 0);
    script_type(ed, ":goto outro<Enter>");
    CHECK_SCREEN(ed, "No step has");
    script_close(ed);
}

TEST(a_step_that_repeats_is_shown_edited_and_counted_in_time) {
    editor *ed = script_open(NULL);
    script_type(ed, ":free-run on<Enter>:length 4<Enter><Ctrl-U>x03t+t");
    CHECK_EQ(order_of(ed, 0)->steps[0].repeats, 2);
    CHECK_EQ(order_of(ed, 0)->steps[0].transpose, 1);
    CHECK_CONTAINS(script_screen(ed, 120, 24).text, "+01x03");
    script_type(ed, "<Ctrl-T><Ctrl-U><Up>");
    CHECK(ed->at.step == 0 && ed->at.pass == 2 && ed->at.row == 3);
    script_type(ed, "f");
    CHECK_EQ(ed->at.row, 11);
    script_close(ed);
}

TEST(a_shortened_pattern_gets_its_rows_back) {
    editor *ed = script_open(NULL);
    script_type(ed, "<End>b:length 16 rows<Enter>");
    CHECK_CONTAINS(ed->message, "16 rows (hex 10); 1 row of music");
    script_type(ed, ":length 20<Enter>:song-info<Enter><Down><Down>-+");
    CHECK_CONTAINS(script_rows(ed, 0, 0x20).text, "G-4");
    script_run(ed, "pattern-length 64");
    CHECK_CONTAINS(ed->message, "100 rows (hex 64); for 64, type :pattern-length 64 rows");
    script_close(ed);
}

TEST(an_edit_that_drops_music_says_so) {
    editor *ed = script_open(NULL);
    script_type(ed, "<End>b<Ctrl-N>");
    CHECK_SCREEN(ed, "pushed out");
    script_type(ed, "<Down>x%:shrink<Enter>");
    CHECK_SCREEN(ed, "no room for 2 values");
    script_close(ed);
}
