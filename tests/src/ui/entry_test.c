// Typing notes, numbers and commands.

#include "src/ui/dispatch.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/notes.h"
#include "src/ui/term/signals.h"
#include "tests/src/ui/scripted_editor.h"

TEST(both_rows_of_keys_enter_notes_with_the_instrument) {
    editor *ed = script_open(NULL);
    script_type(ed, "zs)q2>z1");
    CHECK_ROWS(ed, 0, 6, "C-4 00 ...|C#4 00 ...|C-5 01 ...|C#5 01 ...|C-5 01 ...|OFF .. ...");
    script_close(ed);
}

TEST(qwertz_and_azerty_keep_the_pianos_shape) {
    editor *ed = script_open(NULL);
    script_run(ed, "set keyboard qwertz");
    script_type(ed, "yz");
    script_run(ed, "set keyboard azerty");
    script_type(ed, "waé-");
    CHECK_ROWS(ed, 0, 6, "C-4 00 ...|A-5 00 ...|C-4 00 ...|C-5 00 ...|C#5 00 ...|G#5 00 ...");
    script_close(ed);
}

TEST(jr_entry_spells_a_note) {
    editor *ed = script_open("new.trk");
    script_run(ed, "set entry jr");
    script_type(ed, "e#3a5c*4odg3");
    CHECK_ROWS(ed, 0, 6, "F-3 00 ...|A-5 00 ...|C#4 00 ...|OFF .. ...|D-4 00 ...|G-3 00 ...");
    script_type(ed, "z<Home><Ctrl-Left>2<Ctrl-S>");
    CHECK_CONTAINS(script_rows(ed, 3, 1).text, "02");
    CHECK_SCREEN(ed, "Saved new.trk");
    script_close(ed);
}

TEST(a_note_out_of_range_moves_by_octaves) {
    editor *ed = script_open(NULL);
    script_type(ed, "<<<<z");
    CHECK_ROWS(ed, 0, 1, "C-2 00 ...");
    CHECK_SCREEN(ed, "Moved by octaves");
    script_close(ed);
}

TEST(the_edit_step_spaces_notes_and_backspace_takes_one_back) {
    editor *ed = script_open(NULL);
    script_type(ed, "#zxc<Backspace>v");
    CHECK_ROWS(ed, 0, 5, "C-4 00 ...|--- .. ...|D-4 00 ...|--- .. ...|F-4 00 ...");
    script_close(ed);
}

TEST(a_command_is_a_letter_and_digits_and_one_undo) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Right><Right>v0cvas1fxp12");
    CHECK_ROWS(ed, 0, 5, "--- .. V0C|--- .. V0A|--- .. S1F|--- .. X00|--- .. P12");
    script_type(ed, "<Ctrl-Z>");
    CHECK_ROWS(ed, 0, 5, "--- .. V0C|--- .. V0A|--- .. S1F|--- .. X00|--- .. ...");
    CHECK_EQ(ed->at.row, 4);
    script_type(ed, "q");
    CHECK_SCREEN(ed, "no command of this chip");
    script_close(ed);
}

TEST(a_tie_toggles_and_on_an_empty_row_repeats_the_note) {
    editor *ed = script_open(NULL);
    script_type(ed, "c~<Up>~~");
    CHECK_ROWS(ed, 0, 2, "E-4 00 ...|E-4~.. ...");
    script_close(ed);
}

TEST(again_and_clear_pastes_are_ntrqs_taps) {
    editor *ed = script_open(NULL);
    script_run(ed, "set clear-pastes on");
    script_type(ed, "v<Ctrl-R><Home><Del><Down><Del>");
    CHECK_ROWS(ed, 0, 3, "--- .. ...|F-4 00 ...|F-4 .. ...");
    script_close(ed);
}

TEST(typing_leaves_an_ntrq_save_saveable) {
    editor *ed = script_open("new.sav");
    script_type(ed, "zx<Home><Right><Right>v08v09<Left><Left><Up>c<Up><Up><Right>02<Ctrl-S>");
    CHECK_ROWS(ed, 0, 2, "C-4 02 ...|E-4 .. V09");
    CHECK_SCREEN(ed, "Saved new.sav");
    script_close(ed);
}

TEST(every_key_on_every_track_of_a_new_file_saves) {
    static const char *const names[] = {"a.sav", "a.mod", "a.ctq"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        editor *ed = script_open(names[i]);
        for (int track = 0; track < track_count(ed); track++)
            script_type(ed, "<Home>zsxdcvgbhnjmq2w3er5t6y7uf");
        script_type(ed, "<Ctrl-S>");
        CHECK_THAT(!editor_is_modified(ed), "%s: %s; %s", names[i], ed->message,
                   ed->report.notes[0]);
        script_close(ed);
    }
}

TEST(a_half_typed_pattern_length_cuts_nothing_off) {
    editor *ed = script_open(NULL);
    script_run(ed, "goto 0 14");
    script_type(ed, "z");
    script_run(ed, "song-info");
    script_type(ed, "<Down><Down>18");
    CHECK_EQ(rows_of(ed, 0, 0), 0x18);
    CHECK_CONTAINS(script_rows(ed, 0, 0x18).text, "C-4");
    script_close(ed);
}

TEST(midi_velocity_becomes_a_volume_where_the_voice_has_one) {
    editor *ed = script_open(NULL);
    notes_midi(ed, (engine_key){.pitch = 57, .velocity = 64});
    editor_settle(ed);
    script_type(ed, "<Home>ff");
    notes_midi(ed, (engine_key){.pitch = 57, .velocity = 64});
    editor_settle(ed);
    CHECK_ROWS(ed, 0, 1, "A-4 00 V08");
    CHECK_ROWS(ed, 2, 1, "A-4 00 ...");
    script_close(ed);
}

TEST(live_play_enters_nothing_and_every_note_is_let_go) {
    editor *ed = script_open(NULL);
    script_type(ed, "<Ctrl-E>zxc");
    CHECK(!editor_is_modified(ed));
    CHECK_EQ(ed->play.live_track, 0);
    CHECK(dispatch_deadline(ed) < signals_now() + CTQ_SECOND);
    ed->play.release_time = 0;
    dispatch_background(ed);
    CHECK_EQ(ed->play.live_track, NO_TRACK);
    script_close(ed);
}

TEST(a_note_gets_its_tracks_instrument_until_one_is_picked) {
    editor *ed = script_open("a.song");
    script_type(ed, ")z<Home>f))z<Ctrl-S>:open a.song<Enter><Down>x<Up>fx(<Up>ax");
    CHECK_ROWS(ed, 1, 2, "C-4 03 ...|D-4 03 ...");
    CHECK_ROWS(ed, 0, 2, "C-4 01 ...|D-4 02 ...");
    script_close(ed);
}
