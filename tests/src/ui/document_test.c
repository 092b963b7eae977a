// What the screen says is what plays and what saves.

#include "chiptrq/sequencer.h"
#include "formats/archive.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/grid/window.h"
#include "src/ui/playback/watch.h"
#include "tests/src/ui/scripted_editor.h"

#include <math.h>

static void put_effect(editor *ed, uint32_t row, char command, uint8_t argument) {
    ctq_module *module = editor_change(ed);
    ctq_pattern *pattern =
        &ctq_track_patterns(module, 0)[module->songs[0]->orders[0].steps[0].pattern];
    CHECK(pattern->length > 0 || ctq_pattern_resize(pattern, module->pattern_length));
    ctq_cell_set_effect(&pattern->cells[row], 0, (ctq_effect){command, argument});
    editor_settle(ed);
}

// By the clock: the time that the frames of these rows take, at four rows a beat.
static double played_bpm(const ctq_module *module, uint32_t song, uint32_t rows) {
    ctq_sequencer *sequencer = ctq_sequencer_new(module, song);
    ctq_source *source = ctq_sequencer_source(sequencer);
    const ctq_position *position = ctq_sequencer_position(sequencer);
    uint64_t time = 0;
    for (ctq_frame frame; position->rows <= 2 + rows;) {
        CHECK_EQ(source->next(source, &frame, NULL), CTQ_PLAYING);
        time += position->rows > 2 && position->rows <= 2 + rows ? frame.duration : 0;
    }
    ctq_sequencer_free(sequencer);
    return 15.0 * rows * CTQ_SECOND / (double)time;
}

#define CHECK_NEARLY(got, wanted, margin) \
    CHECK_THAT(fabs((got) - (wanted)) <= (margin), "%.3f is not %.3f", got, (double)(wanted))

// The message, the box and the saved file must agree.
static void check_bpm(editor *ed, int asked, double wanted, uint32_t rows) {
    script_run(ed, "bpm %d", asked);
    CHECK_CONTAINS(ed->message, LINE("%.1f BPM", wanted));
    CHECK_NEARLY(playback_tempo(ed), wanted, 0.051);
    script_run(ed, "save");
    CHECK(!editor_is_modified(ed));
    ctq_file saved;
    CHECK(disk_load(ed->doc.path, NULL, &saved, NULL));
    CHECK_NEARLY(played_bpm(saved.module, (uint32_t)ed->at.song, rows), wanted, wanted / 400);
    ctq_file_free(&saved);
}

TEST(a_mod_gets_its_exact_bpm_whatever_commands_it_starts_with) {
    editor *ed = script_open("exact.mod");
    check_bpm(ed, 140, 140, 16);
    put_effect(ed, 0, 'F', 6);
    check_bpm(ed, 250, 250, 16);
    check_bpm(ed, 400, 400, 16);
    script_close(ed);
    ed = script_open("exact.mod");
    check_bpm(ed, 97, 97, 16);
    script_close(ed);
}

TEST(bpm_is_the_nearest_that_a_coarse_format_holds) {
    editor *ed = script_open("coarse.tr2"); // a row is 1 to 10 seventieths of a second
    script_type(ed, "z");
    check_bpm(ed, 20, 105, 16);
    script_run(ed, "bpm 156");
    CHECK_CONTAINS(ed->message, "150.0 BPM, the nearest that a .tr2 holds");
    script_close(ed);
}

TEST(bpm_takes_a_fractional_speed_and_keeps_a_swing) {
    editor *ed = script_open("swing.ctq");
    script_run(ed, "new sid");
    check_bpm(ed, 128, 50.1245 * 15 * 0x2c / 256, 88);
    ctq_module *module = editor_change(ed);
    module->songs[0]->speed_row = 0;
    module->speeds[0] = (ctq_row){.values = {7, 1}};
    module->speeds[1] = (ctq_row){.values = {3, 0}};
    editor_settle(ed);
    script_run(ed, "bpm 250");
    CHECK_CONTAINS(ed->message, "the swing is kept");
    CHECK(module->speeds[0].values[CTQ_SPEED_VALUE] == 3 &&
          module->speeds[1].values[CTQ_SPEED_VALUE] == 1);
    script_close(ed);
}

TEST(a_goattracker_song_gets_its_bpm_in_calls) {
    editor *ed = script_open("goat.sng");
    check_bpm(ed, 150, 50.1245 * 15 / 5, 16);
    script_run(ed, "save goat.ctq");
    script_run(ed, "calls 4");
    put_effect(ed, 0, 'F', 24);
    check_bpm(ed, 75, 50.1245 * 15 * 4 / 40, 16);
    script_close(ed);
}

TEST(bpm_leaves_other_songs_alone) {
    static const char *const paths[] = {"two.sav", "two.trk"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        editor *ed = script_open(paths[i]);
        script_type(ed, "z");
        double first = played_bpm(ed->doc.file.module, 0, 16);
        script_type(ed, ":add-song<Enter>z");
        script_run(ed, "bpm 100");
        CHECK_NEARLY(played_bpm(ed->doc.file.module, 1, 16), 100, 0.5);
        CHECK_NEARLY(played_bpm(ed->doc.file.module, 0, 16), first, 0);
        script_close(ed);
    }
}

TEST(a_standard_song_has_its_bpm_exactly_by_its_own_metre) {
    editor *ed = script_open("standard.ctq");
    script_run(ed, "new 2a03-std");
    check_bpm(ed, 140, 140, 112);
    put_effect(ed, 0, 'F', 150);
    CHECK_SCREEN(ed, "BPM 150");
    check_bpm(ed, 133, 133, 112);
    script_run(ed, "metre 3 12");
    script_run(ed, "bpm 120");
    CHECK_SCREEN(ed, "BPM 120");
    CHECK_NEARLY(played_bpm(ed->doc.file.module, 0, 112), 90, 0.2);
    script_close(ed);
}

TEST(the_playing_bpm_follows_a_small_change_within_a_beat) {
    editor *ed = script_open("change.mod");
    put_effect(ed, 20, 'F', 130);
    ctq_sequencer *sequencer = ctq_sequencer_new(ed->doc.file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    for (ctq_frame frame; ctq_sequencer_position(sequencer)->rows < 25;)
        source->next(source, &frame, NULL);
    CHECK_NEARLY(ctq_sequencer_position(sequencer)->bpm, 130, 0.01);
    ctq_sequencer_free(sequencer);
    script_close(ed);
}

TEST(an_edit_that_the_format_cannot_hold_is_flagged_once) {
    editor *ed = script_open("flagged.mod");
    CHECK_CONTAINS(ed->message, "New file");
    script_type(ed, ":add-chip sid<Enter>");
    CHECK_CONTAINS(ed->message, "A .mod cannot hold that");
    script_type(ed, "z");
    CHECK(!ed->message_is_error);
    script_close(ed);
}

TEST(a_new_trk_has_only_instruments_that_it_keeps) {
    editor *ed = script_open("plain.trk");
    for (int i = 0; i < 16; i++) {
        pick_instrument(ed, i);
        script_type(ed, "z");
    }
    script_run(ed, "save");
    CHECK(!editor_is_modified(ed));
    script_close(ed);
}

TEST(an_export_of_one_song_takes_the_one_on_the_screen) {
    editor *ed = script_open(NULL);
    script_type(ed, "z:add-song<Enter>xcv:export shown.vgm<Enter>:export-song second.vgm<Enter>");
    CHECK(kept_id_of_file("shown.vgm").text[0]);
    CHECK_TEXT(kept_id_of_file("shown.vgm").text, kept_id_of_file("second.vgm").text);
    script_close(ed);
}

TEST(escape_goes_back_to_the_editor_from_a_tune) {
    editor *ed = script_open("edited.ctq");
    script_type(ed, "z<Ctrl-S>:export tune.nsf<Enter>:open tune.nsf<Enter>");
    CHECK(!document_is_editable(&ed->doc));
    script_press(ed, PRESS_ESCAPE);
    CHECK(!ed->done && document_is_editable(&ed->doc));
    CHECK_CONTAINS(ed->doc.path, "edited.ctq");
    script_close(ed);
}

TEST(the_comment_is_edited_a_line_at_a_time) {
    editor *ed = script_open(NULL);
    script_type(ed, ":comment one<Enter>:comment \"\"<Enter>:comment three<Enter>");
    CHECK_TEXT(ed->doc.file.module->comment, "one\n\nthree");
    script_type(ed, ":comment<Enter><Enter> more<Enter>");
    CHECK_SCREEN(ed, "one more");
    script_type(ed, ":comment-line 2<Enter>");
    CHECK_TEXT(ed->doc.file.module->comment, "one more\nthree");
    script_close(ed);
}

TEST(a_new_song_may_be_saved_onto_a_work_file) {
    ctq_buffer seed = test_read("tests/fuzz/seeds/newplayer-20.work.gz"), work = {0};
    char name[CTQ_NAME_SIZE];
    CHECK(archive_open(buffer_view(&seed), &work, name, NULL));
    editor *ed = script_open(NULL);
    CHECK(disk_write("work.prg", buffer_view(&work), NULL));
    script_run(ed, "new sid-20g4");
    script_type(ed, "z:save! work.prg<Enter>");
    ctq_file back;
    CHECK_THAT(disk_load("work.prg", NULL, &back, NULL) && back.module, "%s", ed->message);
    uint8_t first = back.module->songs[0]->orders[0].steps[0].pattern;
    CHECK_EQ(ctq_pattern_cell(&ctq_track_patterns(back.module, 0)[first], 0).note, 48);
    ctq_file_free(&back);
    ctq_buffer_free(&seed);
    ctq_buffer_free(&work);
    script_close(ed);
}

TEST(undo_and_redo_say_what_they_changed) {
    editor *ed = script_open(NULL);
    script_type(ed, ":title New<Enter><Ctrl-Z>");
    CHECK_TEXT(ed->message, "Undone: the title");
    script_run(ed, "redo");
    CHECK_TEXT(ed->message, "Redone: the title");
    script_close(ed);
}

TEST(a_save_that_drops_something_leaves_the_song_modified_and_offers_a_ctq) {
    editor *ed = script_open("lossy.mod");
    script_type(ed, "z<Ctrl-S>:add-song<Enter>");
    CHECK_CONTAINS(ed->message, "A .mod cannot hold that");
    script_type(ed, "zxc:wq<Enter>");
    CHECK(!ed->done && editor_is_modified(ed));
    CHECK_CONTAINS(ed->prompt.text, "Save it whole as lossy.ctq?");
    script_type(ed, "y");
    CHECK(!editor_is_modified(ed));
    ctq_file whole;
    CHECK(disk_load("lossy.ctq", NULL, &whole, NULL) && whole.module->song_count == 2);
    ctq_file_free(&whole);
    script_close(ed);
}
