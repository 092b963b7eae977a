#include "src/ui/play_view/play_view.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/play_view/state.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    ctq_report report;
} deferred_report;

void play_view_defer(editor *ed, const char *path, const ctq_report *report) {
    buffer_put(&ed->playlist->deferred, &(deferred_report){path, *report}, sizeof(deferred_report));
}

static void defer_report(editor *ed, uint32_t index, const ctq_report *report) {
    deferred_report c = {ed->settings->paths[index], *report};
    ed->failed |= report->error[0] != 0;
    if (report->error[0] && !report->lost)
        c.report.note_count = c.report.notes_dropped = 0;
    if (report->error[0] || report->note_count > 0)
        play_view_defer(ed, c.path, &c.report);
    if (!ed->message_is_error)
        ed->message[0] = 0;
    editor_report(ed, c.path, report);
}

void play_view_tell(editor *ed, ui_teller *tell) {
    ctq_buffer *all = &ed->playlist->deferred;
    for (size_t at = 0; at + sizeof(deferred_report) <= all->size; at += sizeof(deferred_report)) {
        deferred_report c;
        memcpy(&c, all->bytes + at, sizeof c);
        tell(c.path, &c.report);
    }
    ctq_buffer_free(all);
}

static bool load(editor *ed, uint32_t index, ctq_report *report) {
    const ui_settings *settings = ed->settings;
    document doc = {0};
    bool loaded = disk_load(settings->paths[index], &settings->loading, &doc.file, report) &&
                  (!settings->has_song || ctq_file_has_song(&doc.file, settings->song, report));
    doc.path = strdup(settings->paths[index]);
    if (!loaded || (!doc.path && !ctq_fail_memory(report))) {
        document_close(&doc);
        return false;
    }
    document_replace(ed, &doc);
    ed->playlist->index = index;
    if (settings->has_song)
        ed->at.song = (int)settings->song;
    return playback_attach(ed, report);
}

bool play_view_load(editor *ed, uint32_t index) {
    for (bool loaded = false; index < ed->settings->path_count; index++) {
        ctq_report report = {0};
        loaded = load(ed, index, &report);
        defer_report(ed, index, &report);
        if (loaded)
            return true;
    }
    return false;
}

// Measuring a tune means running it, so the music starts first.
void play_view_start(editor *ed) {
    play_view_state *list = ed->playlist;
    ctq_report report = {0};
    uint32_t song = (uint32_t)ed->at.song;
    list->limit = ed->settings->time;
    list->length = (ctq_length){CTQ_ENDLESS, .time = CTQ_MAX_SECONDS * CTQ_SECOND};
    list->starts++;
    engine_set_limit(ed->play.engine, list->limit, 0);
    list->broken = !engine_start(ed->play.engine, song, &report);
    if (list->broken && ed->settings->play_only)
        defer_report(ed, list->index, &report);
    editor_report(ed, NULL, &report);
    if (!list->broken && list->limit == 0) {
        ctq_file_length(&ed->doc.file, song, &list->length, NULL);
        if (list->length.ending != CTQ_STOPS && ed->settings->play_only)
            list->limit = list->length.time;
        engine_set_limit(ed->play.engine, list->limit, 0);
    }
    ed->play.song = ed->at.song;
    ed->at.step = ed->at.row = 0;
    ed->play.following = true;
    editor_settle(ed);
    playback_watch(ed);
}

void play_view_file(editor *ed, int by) {
    int index = (int)ed->playlist->index + by;
    if (!ed->settings->play_only)
        editor_say(ed, "There is no other file; %s opens one",
                   keymap_label(&ed->keys, "open").text);
    else if (play_view_load(ed, (uint32_t)(index < 0 ? 0 : index)))
        play_view_start(ed);
    else
        ed->done = true;
}

bool play_view_watch(editor *ed) {
    const engine_view *view = &ed->play.view;
    if (!ed->settings->play_only || ed->play.previewing)
        return false;
    if (view->state == ENGINE_FAILED && !ed->playlist->broken) {
        ctq_report report = {0};
        ctq_fail(&report, "%s", view->error);
        defer_report(ed, ed->playlist->index, &report);
    } else if (view->state != ENGINE_ENDED && !ed->playlist->broken) {
        return false;
    }
    play_view_file(ed, 1);
    return true;
}

void play_view_pause(editor *ed) {
    engine_state state = ed->play.view.state;
    if (state == ENGINE_PLAYING || state == ENGINE_PAUSED)
        engine_pause(ed->play.engine, state == ENGINE_PLAYING);
    else
        play_view_start(ed);
    playback_watch(ed);
}

void play_view_seek(editor *ed, int seconds) {
    int64_t time = (int64_t)ed->play.view.position.time + seconds * (int64_t)CTQ_SECOND;
    engine_seek(ed->play.engine, time < 0 ? 0 : (uint64_t)time);
    ed->play.following = true;
    playback_watch(ed);
}

void play_view_song(editor *ed, int by) {
    int song = ed->at.song + by, count = (int)ctq_file_song_count(&ed->doc.file);
    int file = (int)ed->playlist->index + by;
    bool more_files = ed->settings->play_only && file >= 0 && file < (int)ed->settings->path_count;
    if ((song < 0 || song >= count) && more_files) {
        play_view_file(ed, by);
        return;
    }
    ed->at.song = (song + count) % count;
    play_view_start(ed);
}

void play_view_pick_track(editor *ed, int by) {
    int count = playback_voice_count(ed);
    ed->at.track = (ed->at.track + by + count) % count;
}

void play_view_explain(editor *ed) {
    const char *why = ed->doc.file.program ? ed->doc.file.program->not_editable : "";
    snprintf(ed->playlist->reason, sizeof ed->playlist->reason, "Not editable%s: %s",
             why[0] ? ", plays on its own code" : "",
             why[0] ? why : "it is a 6502 tune or a VGM log, with no patterns to show");
}

play_view_state *play_view_new(ctq_report *report) {
    play_view_state *state = calloc(1, sizeof *state);
    if (!state)
        ctq_fail_memory(report);
    return state;
}

void play_view_free(play_view_state *state) {
    if (state)
        ctq_buffer_free(&state->deferred);
    free(state);
}

void play_view_return_to(editor *ed, const char *path) {
    ed->playlist->has_editor = true;
    snprintf(ed->playlist->edited, sizeof ed->playlist->edited, "%s", path ? path : "");
}

static void go_back(editor *ed) {
    ctq_report report = {0};
    const char *path = ed->playlist->edited;
    if (!path[0] || strcmp(path, "-") == 0 || !document_open(ed, path, NULL, &report))
        document_open(ed, NULL, NULL, NULL);
    if (report.error[0])
        editor_report(ed, path, &report);
}

static void press(editor *ed, keystroke key, const binding *bound) {
    if (key == PRESS_ESCAPE && ed->playlist->has_editor && bound && bound->action->run == quit)
        go_back(ed);
    else if (bound)
        command_run_key(ed, key);
    else if (key >= '1' && key <= '9')
        mute_track(ed, (char[]){(char)key, 0});
}

const view_kind play_view = {
    .name = "play view",
    .scope = IN_PLAYER,
    .press = press,
    .draw = play_view_draw,
    .watch = play_view_watch,
};
