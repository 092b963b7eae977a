// The pattern's columns on the standard driver: volumes, effects, views, pasting and dragging.

#include "src/ui/dispatch.h"
#include "src/ui/pattern/pattern.h"
#include "tests/src/ui/scripted_editor.h"

TEST(a_cell_has_a_volume_and_up_to_four_effects) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "z<Up><Right><Right>8<Up><Right>447<Up>.a01<Up>..p7f");
    CHECK_ROWS(ed, 0, 1, "C-4 00 8 447 A01 ... P7F");
    CHECK_SCREEN(ed, "│C-4 00 8 447 A01 ... P7F");
    script_type(ed, ".");
    CHECK_SCREEN(ed, "room for 4 effects");
    script_type(ed, "<Right>");
    CHECK(ed->at.track == 1 && ed->at.part == PART_NOTE);
    CHECK_ROWS(ed, 1, 1, "--- .. . ...");
    script_close(ed);
}

TEST(a_column_with_effects_goes_only_after_a_question) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "<Right><Right><Right>.a01.,");
    CHECK_ROWS(ed, 0, 1, "--- .. . ... A01");
    script_type(ed, ",n");
    CHECK_ROWS(ed, 0, 1, "--- .. . ... A01");
    script_type(ed, ",y");
    CHECK_ROWS(ed, 0, 1, "--- .. . ...");
    script_type(ed, "<Ctrl-Z>");
    CHECK_ROWS(ed, 0, 1, "--- .. . ... A01");
    script_close(ed);
}

TEST(a_note_fades_over_16_rows_in_three_keys) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "z<Up>");
    script_type(ed, "kf<Enter>");
    const ctq_cell *cells = pattern_of(ed, 0, 0)->cells;
    for (int row = 0; row < 16; row++)
        CHECK(cells[row].has_volume && cells[row].volume == 15 - row);
    CHECK(cells[16].note == CTQ_NOTE_OFF && cells[16].volume == 15);
    script_close(ed);
}

TEST(a_fade_starts_from_the_volume_in_force_and_spares_the_next_note) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "z<Down><Down><Down><Down>x<Home><Right><Right>9:fade<Enter>");
    CHECK_ROWS(ed, 0, 6,
               "C-4 00 9 ...|--- .. 9 ...|--- .. 6 ...|--- .. 3 ...|--- .. 0 ...|D-4 00 9 ...");
    script_close(ed);
}

TEST(a_fade_at_a_steps_end_leaves_the_next_step_its_volume) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "<End><Up><Up><Up>z<Up>kf<Enter>");
    CHECK_CONTAINS(script_rows(ed, 0, rows_of(ed, 0, 0)).text,
                   "C-4 00 F ...|--- .. A ...|--- .. 5 ...|OFF .. F ...");
    script_close(ed);
}

TEST(an_older_driver_fades_with_its_volume_command) {
    editor *ed = script_open(NULL);
    script_type(ed, "z<Up>:fade 4<Enter>");
    CHECK_ROWS(ed, 0, 5, "C-4 00 V0F|--- .. V0A|--- .. V05|--- .. V00|OFF .. V0F");
    script_close(ed);
}

TEST(vibrato_is_three_keys_from_the_note_or_in_the_effect_column) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "z<Up>");
    script_type(ed, "kv<Enter>");
    ctq_effect effect = ctq_cell_effect(pattern_of(ed, 0, 0)->cells[0], 0);
    CHECK(effect.command == '4' && effect.argument >> 4 && effect.argument & 15);
    script_type(ed, "<Right><Right><Right>");
    script_type(ed, "462");
    CHECK_ROWS(ed, 0, 1, "C-4 00 . 462");
    script_type(ed, "?vibrato");
    CHECK_SCREEN(ed, "400-4FF");
    script_close(ed);
}

TEST(a_second_effect_from_the_list_takes_a_new_column) {
    editor *ed = script_new("2a03-std");
    script_type(ed, ":effect 447<Enter>:effect a01<Enter>:effect 433<Enter>:effect p<Enter>7e");
    CHECK_ROWS(ed, 0, 1, "--- .. . 433 A01 P7E");
    script_close(ed);
}

TEST(help_says_how_every_driver_does_what_a_musician_asks) {
    static const char *const words[CTQ_HOW_COUNT] = {"vibrato", "arpeggio", "fade",  "portamento",
                                                     "echo",    "release",  "swing", "envelope",
                                                     "pulse",   "filter"};
    const ctq_chip_kind *kind;
    for (uint32_t i = 0; (kind = ctq_chip_kind_at(i)); i++) {
        editor *ed = script_new(kind->name);
        CHECK_THAT(kind->how_to, "%s says nothing", kind->name);
        for (int how = 0; how < CTQ_HOW_COUNT; how++) {
            script_run(ed, "help %s", words[how]);
            CHECK_TEXT(ed->page.items[ed->page.selected].detail, kind->how_to[how]);
            CHECK_SCREEN(ed, strrchr(kind->how_to[how], ' ') + 1);
            script_type(ed, "<Esc>");
        }
        script_close(ed);
    }
}

TEST(cuts_releases_and_echoes_are_one_key_each) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "1`88<Up>++");
    CHECK_ROWS(ed, 0, 4, "OFF .. . ...|REL .. . ...|^-0 .. . ...|^-2 .. . ...");
    script_close(ed);
}

TEST(sixteen_tracks_fit_80_columns_with_notes_only) {
    editor *ed = script_new("2a03-std");
    script_type(ed, ":add-chip paula<Enter>:add-chip sn76489<Enter>:add-chip sid<Enter>A");
    CHECK_EQ(track_count(ed), 16);
    CHECK_SCREEN(ed, " 01 │---│---│---│---│---│---│---│---│---│---│---│---│---│---│---│---│");
    script_close(ed);
}

TEST(with_notes_only_a_block_takes_its_whole_cells) {
    editor *ed = script_new("2a03-std");
    script_type(
        ed, "z<Up>:effect 447<Enter>:effect a01<Enter>A<Shift-Down><Ctrl-X><Right><Home><Ctrl-V>A");
    CHECK_ROWS(ed, 0, 1, "--- .. . ... ...");
    CHECK_ROWS(ed, 1, 1, "C-4 00 . 447 A01");
    script_close(ed);
}

TEST(one_key_gives_the_pattern_the_whole_height) {
    editor *ed = script_new("2a03-std");
    CHECK(!strstr(script_screen(ed, 80, 24).text, " 13 │"));
    script_type(ed, "F<Up><Down>");
    CHECK_SCREEN(ed, " 13 │");
    script_type(ed, "<Ctrl-U>");
    CHECK_SCREEN(ed, "MT");
    script_close(ed);
}

TEST(paste_moves_on_unless_told_not_to) {
    editor *ed = script_open(NULL);
    script_type(ed, "zx<Home><Shift-Down><Ctrl-C><Down><Ctrl-V><Ctrl-V>");
    CHECK_EQ(ed->at.row, 6);
    CHECK_CONTAINS(script_rows(ed, 0, 6).text, "C-4 .. ...|D-4 .. ...|C-4 .. ...|D-4 .. ...");
    script_type(ed, ":set paste-moves off<Enter><Ctrl-V>");
    CHECK_EQ(ed->at.row, 6);
    script_close(ed);
}

TEST(a_volume_is_pasted_between_its_column_and_a_volume_command) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "z<Up><Right><Right>9<Up><Ctrl-X>:add-chip 2a03<Enter><Ctrl-V>");
    CHECK_ROWS(ed, 5, 1, "C-4 00 V09");
    script_type(ed, "<Up><Ctrl-C>aaaa<Ctrl-V>");
    CHECK_ROWS(ed, 1, 1, "C-4 00 9 ...");
    script_close(ed);
}

TEST(an_effect_is_pasted_into_the_column_that_is_pointed_at) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "<Right><Right><Right>447<Up><Ctrl-K><Ctrl-C>.<Ctrl-V>");
    CHECK_ROWS(ed, 0, 1, "--- .. . 447 447");
    script_close(ed);
}

static void mouse(editor *ed, input_type type, int x, int y) {
    dispatch_event(ed, (input_event){.type = type, .x = x, .y = y});
}

// The first track's notes start in column 5, and row 00 is on line 7.
TEST(dragging_marks_what_the_mouse_passes_over) {
    editor *ed = script_open(NULL);
    script_type(ed, "zxcvbnmqw<Home>");
    script_screen(ed, 80, 24);
    mouse(ed, INPUT_CLICK, 5, 13);
    mouse(ed, INPUT_DRAG, 6, 14);
    mouse(ed, INPUT_DRAG, 9, 14);
    mouse(ed, INPUT_BUTTON_UP, 9, 14);
    mouse(ed, INPUT_DRAG, 9, 8);
    script_type(ed, "<Del>");
    CHECK_CONTAINS(script_rows(ed, 0, 9).text, "A-4 00 ...|--- .. ...|--- .. ...|D-5 00 ...");
    script_close(ed);
}

TEST(beats_and_bars_are_the_songs_own) {
    editor *ed = script_new("2a03-std");
    song_of(ed)->beat_rows = 3;
    song_of(ed)->bar_rows = 9;
    script_type(ed, "<Down>");
    script_screen(ed, 80, 24);
    for (int row = 2; row < 10; row++)
        CHECK_EQ(canvas_at(&ed->canvas, 5, 7 + row)->paper, row == 9  ? PAPER_BAR
                                                            : row % 3 ? PAPER_GROUND
                                                                      : PAPER_BEAT);
    script_type(ed, "<PgDn>");
    CHECK_EQ(ed->at.row, 10);
    script_type(ed, ":set beat 4<Enter><PgDn>");
    CHECK_EQ(ed->at.row, 26);
    script_close(ed);
}
