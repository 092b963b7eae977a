// Playing along, recording, chords, and keys that are held.

#include "src/ui/dispatch.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/notes.h"
#include "src/ui/playback/piano.h"
#include "tests/src/ui/scripted_editor.h"

enum { C4 = 48, E4 = 52, G4 = 55, B4 = 59 };

static void midi(editor *ed, uint64_t milliseconds, uint8_t pitch, uint8_t velocity) {
    ed->event_time = milliseconds * (CTQ_SECOND / 1000);
    notes_midi(ed, (engine_key){0, pitch, velocity});
    editor_settle(ed);
}

static void key(editor *ed, input_event event) {
    event.type = INPUT_KEY;
    dispatch_event(ed, event);
}

static void key_up(editor *ed, uint32_t held) {
    dispatch_event(ed, (input_event){.type = INPUT_RELEASE, .held = held});
}

// The editor does not look at the engine again, so the cursor stays on the row that it is given.
static void play_at_row(editor *ed, int row) {
    script_type(ed, " ");
    CHECK(ed->play.following);
    ed->at.row = row;
}

TEST(keys_change_nothing_while_playing_along) {
    editor *ed = script_open("examples/2a03.ctq");
    play_at_row(ed, 0);
    script_type(ed, "zxck1K`~-=<Del><Backspace><Ctrl-R><Ctrl-D><Right>2e<Right>v0");
    midi(ed, 0, C4, 100);
    midi(ed, 0, C4, 0);
    CHECK(!editor_is_modified(ed));
    script_type(ed, "z");
    CHECK_EQ(ed->play.live_track, 0);
    CHECK_SCREEN(ed, " PLAY ");
    script_close(ed);
}

TEST(recording_is_a_switch_and_takes_releases_too) {
    editor *ed = script_new("2a03-std");
    script_type(ed, ":clear-data instruments<Enter><Ctrl-Space>");
    play_at_row(ed, 1);
    CHECK_SCREEN(ed, " REC ");
    key(ed, (input_event){.key = 'z', .held = 'z'});
    ed->at.row = 3;
    key_up(ed, 'z');
    midi(ed, 1000, E4, 64);
    midi(ed, 1010, E4, 0);
    CHECK_ROWS(ed, 0, 5, "--- .. . ...|C-4 00 . ...|--- .. . ...|E-4 00 8 ...|OFF .. . ...");
    script_close(ed);
}

// Makes the editor believe that the song is this far through a row.
static void hear(editor *ed, int row, int percent) {
    ed->at.row = ed->play.view.position.row[0] = (uint16_t)row;
    ed->play.row_began = 0;
    ed->play.row_length = 100;
    ed->play.view.position.time = (uint64_t)percent;
}

TEST(a_recorded_note_goes_to_the_nearest_row) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-Space> ");
    hear(ed, 1, 30);
    script_type(ed, "z");
    hear(ed, 1, 80);
    script_type(ed, "x");
    hear(ed, 0x1f, 80);
    script_type(ed, "c:set nearest-row off<Enter>");
    hear(ed, 3, 80);
    script_type(ed, "v");
    CHECK_ROWS(ed, 0, 4, "E-4 00 ...|C-4 00 ...|D-4 00 ...|F-4 00 ...");
    script_close(ed);
}

TEST(each_track_is_followed_at_its_own_row) {
    editor *ed = script_open(NULL);
    script_type(ed, ":free-run on<Enter>f<Down><Down><Down><Down><Down><Down>ba ");
    hear(ed, 2, 0);
    ed->play.view.position.row[1] = 6;
    ed->play.view.position.playing = true;
    editor_settle(ed);
    CHECK_SCREEN(ed, "▶02 │--- .. ...    │G-4 00");
    script_close(ed);
}

TEST(the_metronome_counts_a_bar_in) {
    editor *ed = script_new("2a03-std");
    script_type(ed, ":metronome<Enter> ");
    CHECK(ed->play.view.count_in > 0);
    CHECK_SCREEN(ed, "Counting in");
    script_type(ed, " :set count-in 0<Enter> ");
    CHECK_EQ(ed->play.view.count_in, 0);
    CHECK_SCREEN(ed, "CLICK");
    script_close(ed);
}

TEST(a_chord_spreads_over_the_pitched_voices_with_its_velocities) {
    editor *ed = script_new("2a03-std");
    script_type(ed, "f");
    midi(ed, 0, C4, 127);
    midi(ed, 10, E4, 64);
    midi(ed, 20, G4, 1);
    midi(ed, 30, B4, 64);
    CHECK_SCREEN(ed, "more notes than");
    CHECK_ROWS(ed, 1, 2, "C-4 00 F ...|--- .. . ...");
    CHECK_ROWS(ed, 2, 1, "E-4 00 8 ...");
    CHECK_ROWS(ed, 0, 1, "G-4 00 1 ...");
    CHECK_ROWS(ed, 3, 1, "--- .. . ...");
    CHECK(ed->at.track == 1 && ed->at.row == 1);
    midi(ed, 500, E4, 0);
    CHECK_EQ(piano_held_tracks(ed), 3);
    script_close(ed);
}

TEST(legato_is_a_melody_and_so_is_a_chord_with_chords_off) {
    editor *ed = script_new("2a03-std");
    midi(ed, 0, C4, 127);
    midi(ed, 200, E4, 127);
    script_run(ed, "set chords off");
    midi(ed, 1000, G4, 127);
    midi(ed, 1000, B4, 127);
    CHECK_ROWS(ed, 0, 4, "C-4 00 F ...|E-4 00 F ...|G-4 00 F ...|B-4 00 F ...");
    CHECK_ROWS(ed, 1, 1, "--- .. . ...");
    script_close(ed);
}

TEST(a_key_that_reports_its_release_sounds_until_then) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-E>");
    key(ed, (input_event){.key = 'z', .held = 'z'});
    key(ed, (input_event){.key = 'c', .held = 'c'});
    key(ed, (input_event){.key = 'c', .held = 'c', .repeat = true});
    key(ed, (input_event){.key = 'b', .held = 'b'});
    CHECK_EQ(piano_held_tracks(ed), 7);
    CHECK(ed->play.live_track == NO_TRACK);
    script_type(ed, "?");
    key_up(ed, 'c');
    CHECK_EQ(piano_held_tracks(ed), 5);
    key_up(ed, 0);
    CHECK_EQ(piano_held_tracks(ed), 0);
    script_close(ed);
}

TEST(a_held_key_leaves_one_note_but_a_held_arrow_moves_on) {
    editor *ed = script_open(NULL);
    script_type(ed, "xzzz");
    key(ed, (input_event){.key = 'z', .repeat = true, .mistaken = 2});
    key(ed, (input_event){.key = 'z', .repeat = true});
    CHECK_ROWS(ed, 0, 4, "D-4 00 ...|C-4 00 ...|--- .. ...|--- .. ...");
    CHECK_EQ(ed->at.row, 2);
    script_type(ed, "<Down>");
    key(ed, (input_event){.key = PRESS_DOWN, .repeat = true});
    CHECK_EQ(ed->at.row, 4);
    script_type(ed, ":set key-repeat on<Enter>z");
    key(ed, (input_event){.key = 'z', .repeat = true, .mistaken = 1});
    CHECK_EQ(ed->at.row, 6);
    script_close(ed);
}

TEST(digits_struck_quickly_are_typed_and_a_held_one_is_taken_back) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Right>000");
    key(ed, (input_event){.key = '0', .repeat = true, .mistaken = 1});
    CHECK_ROWS(ed, 0, 3, "--- 00 ...|--- 00 ...|--- .. ...");
    for (int i = 0; i < 9; i++)
        key(ed, (input_event){.key = '0', .repeat = true});
    CHECK_ROWS(ed, 0, 3, "--- 00 ...|--- .. ...|--- .. ...");
    script_close(ed);
}
