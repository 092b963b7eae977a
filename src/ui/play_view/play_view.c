// The play view: the files of `chiptrq play` in turn, or one that cannot be edited.

#include "src/ui/actions.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    ctq_report report;
} complaint;

static void complain(editor *ed, uint32_t index, const ctq_report *report) {
    complaint c = {ed->settings->paths[index], *report};
    ed->failed |= report->error[0] != 0;
    if (report->error[0])
        c.report.note_count = c.report.notes_dropped = 0;
    if (report->error[0] || report->note_count > 0)
        buffer_put(&ed->jukebox.complaints, &c, sizeof c);
    if (!ed->message_is_error)
        ed->message[0] = 0;
    editor_report(ed, c.path, report);
}

void jukebox_tell(editor *ed, ui_teller *tell) {
    ctq_buffer *all = &ed->jukebox.complaints;
    for (size_t at = 0; at + sizeof(complaint) <= all->size; at += sizeof(complaint)) {
        complaint c;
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
    ed->jukebox.index = index;
    if (settings->has_song)
        ed->at.song = (int)settings->song;
    return transport_attach(ed, report);
}

bool jukebox_load(editor *ed, uint32_t index) {
    for (bool loaded = false; index < ed->settings->path_count; index++) {
        ctq_report report = {0};
        loaded = load(ed, index, &report);
        complain(ed, index, &report);
        if (loaded)
            return true;
    }
    return false;
}

// Measuring a program means running it, so the music starts first.
void jukebox_start(editor *ed) {
    jukebox *box = &ed->jukebox;
    ctq_report report = {0};
    uint32_t song = (uint32_t)ed->at.song;
    box->limit = ed->settings->time;
    box->length = (ctq_length){CTQ_ENDLESS, .time = CTQ_MAX_SECONDS * CTQ_SECOND};
    box->starts++;
    engine_set_limit(ed->play.engine, box->limit, 0);
    box->broken = !engine_start(ed->play.engine, song, &report);
    if (box->broken && ed->settings->play_only)
        complain(ed, box->index, &report);
    editor_report(ed, NULL, &report);
    if (!box->broken && box->limit == 0) {
        ctq_file_length(&ed->doc.file, song, &box->length, NULL);
        if (box->length.ending != CTQ_STOPS && ed->settings->play_only)
            box->limit = box->length.time;
        engine_set_limit(ed->play.engine, box->limit, 0);
    }
    ed->play.song = ed->at.song;
    ed->at.step = ed->at.row = 0;
    ed->play.following = true;
    editor_settle(ed);
    transport_watch(ed);
}

void jukebox_file(editor *ed, int by) {
    int index = (int)ed->jukebox.index + by;
    if (!ed->settings->play_only)
        editor_say(ed, "There is no other file; %s opens one",
                   keymap_label(&ed->keys, "open").text);
    else if (jukebox_load(ed, (uint32_t)(index < 0 ? 0 : index)))
        jukebox_start(ed);
    else
        ed->done = true;
}

bool jukebox_watch(editor *ed) {
    const engine_view *view = &ed->play.view;
    if (!ed->jukebox.on || !ed->settings->play_only || ed->play.lent)
        return false;
    if (view->state == ENGINE_FAILED && !ed->jukebox.broken) {
        ctq_report report = {0};
        ctq_fail(&report, "%s", view->error);
        complain(ed, ed->jukebox.index, &report);
    } else if (view->state != ENGINE_ENDED && !ed->jukebox.broken) {
        return false;
    }
    jukebox_file(ed, 1);
    return true;
}

void jukebox_pause(editor *ed) {
    engine_state state = ed->play.view.state;
    if (state == ENGINE_PLAYING || state == ENGINE_PAUSED)
        engine_pause(ed->play.engine, state == ENGINE_PLAYING);
    else
        jukebox_start(ed);
    transport_watch(ed);
}

void jukebox_seek(editor *ed, int seconds) {
    int64_t time = (int64_t)ed->play.view.position.time + seconds * (int64_t)CTQ_SECOND;
    engine_seek(ed->play.engine, time < 0 ? 0 : (uint64_t)time);
    ed->play.following = true;
    transport_watch(ed);
}

void jukebox_song(editor *ed, int by) {
    int song = ed->at.song + by, count = (int)ctq_file_song_count(&ed->doc.file);
    int file = (int)ed->jukebox.index + by;
    bool more_files = ed->settings->play_only && file >= 0 && file < (int)ed->settings->path_count;
    if ((song < 0 || song >= count) && more_files) {
        jukebox_file(ed, by);
        return;
    }
    ed->at.song = (song + count) % count;
    jukebox_start(ed);
}
