#include "src/ui/document/document.h"

#include "formats/format.h"
#include "src/render/render.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/chips.h"
#include "src/ui/document/fit.h"
#include "src/ui/document/pages.h"
#include "src/ui/document/recovery.h"
#include "src/ui/edit_view.h"
#include "src/ui/instruments/browser.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/play_view/play_view.h"
#include "src/ui/playback/playback.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void document_close(document *doc) {
    autosave_close(doc->autosave);
    ctq_history_free(doc->history);
    ctq_file_free(&doc->file);
    free(doc->path);
    *doc = (document){0};
}

void document_rebase(document *doc, kept_id base) {
    autosave *next = autosave_open(doc->path, base);
    doc->base = base;
    if (!next)
        return;
    autosave_close(doc->autosave);
    doc->autosave = next;
    doc->needs_autosave = true;
}

bool document_is_editable(const document *doc) {
    return doc->history;
}

bool document_is_export(const document *doc, const char *extension) {
    const char *own = ctq_file_extension(&doc->file);
    if (strcasecmp(extension, "d64") == 0) // what goes on the disk
        extension = "prg";
    return render_knows(extension) || strcasecmp(extension, "mid") == 0 ||
           (format_takes_programs(extension) && !(own && strcasecmp(own, extension) == 0));
}

const char *document_extension(const document *doc) {
    if (!doc->path || !doc->saveable || document_is_export(doc, disk_extension(doc->path)))
        return "ctq";
    if (format_is_written(disk_extension(doc->path)))
        return disk_extension(doc->path);
    return ctq_file_extension(&doc->file) ? ctq_file_extension(&doc->file) : "ctq";
}

bool document_is_foreign(const document *doc) {
    return strcasecmp(document_extension(doc), "ctq") != 0;
}

void document_sibling(const document *doc, const char *extension, char out[PROMPT_SIZE]) {
    const char *member = NULL;
    char *file = doc->path ? disk_split(doc->path, &member) : NULL;
    const char *path = file ? file : "song", *old = disk_extension(path);
    size_t stem = strlen(path) - strlen(old) - (old[0] != 0);
    char own[CTQ_NAME_SIZE]; // of a song on a disk image, whose name may have any character
    snprintf(own, sizeof own, "%s%s", member ? "-" : "", member ? member : "");
    for (char *c = own; *c; c++)
        *c = isalnum((unsigned char)*c) ? *c : '-';
    snprintf(out, PROMPT_SIZE, "%.*s%s.%s", (int)stem, path, own, extension);
    free(file);
}

static const ctq_chip_kind *usual_kind(const editor *ed) {
    const ctq_chip_kind *standard = ctq_chip_kind_find("2a03-std");
    bool is_wanted = ed->options[OPTION_NEW_SONG] == NEW_SONG_STANDARD;
    return standard && is_wanted ? standard : ctq_chip_kind_find("2a03");
}

static bool is_only_read(const char *extension) {
    for (uint32_t i = 0; format_at(i); i++)
        if (format_at(i)->extension && strcasecmp(format_at(i)->extension, extension) == 0)
            return !format_is_written(extension);
    return false;
}

static bool load(const editor *ed, document *doc, const char *path, const ctq_chip_kind *kind,
                 bool salvage, ctq_report *report) {
    disk_settings settings = ed->settings->loading;
    settings.load.want_module = true;
    settings.load.salvage = salvage;
    if (ed->doc.file.format) // these are for the file that was named on the command line
        settings.switch_count = settings.calls = 0;
    doc->path = path ? strdup(path) : NULL;
    if (path && !doc->path)
        return ctq_fail_memory(report);
    bool piped = path && strcmp(path, "-") == 0;
    doc->on_disk = path && !piped && disk_exists(path);
    if (doc->on_disk || piped || (path && errno != ENOENT)) {
        doc->base = kept_id_of_file(path);
        if (!disk_load(path, &settings, &doc->file, report))
            return false;
        doc->saveable = !piped && ctq_file_extension(&doc->file);
        return true;
    }
    doc->file.format = "ctq";
    doc->file.module =
        kind ? ctq_presets(kind, report) : fit_template(path, usual_kind(ed), report);
    doc->saveable = path && !is_only_read(disk_extension(path));
    if (doc->file.module && kind && !kind->presets)
        song_start_afresh(doc->file.module, doc->file.module->songs[0]);
    settings.model = kind ? NULL : settings.model;
    settings.dpcm = NULL;
    return doc->file.module && disk_apply_settings(&settings, &doc->file, report);
}

static bool prepare(document *doc, const disk_settings *given, ctq_report *report) {
    if (!doc->file.module)
        return true;
    doc->history = ctq_history_new(doc->file.module);
    doc->autosave = autosave_open(doc->path, doc->base);
    if (!doc->history || !doc->autosave)
        return ctq_fail_memory(report);
    doc->saved_state = ctq_history_state(doc->history);
    fit_survey(doc);
    if (given->set_region || given->model || given->dpcm || given->calls || given->switch_count)
        doc->excused = doc->fit;
    return true;
}

void document_autosave(editor *ed) {
    document *doc = &ed->doc;
    if (doc->needs_autosave)
        autosave_update(doc->autosave, editor_is_modified(ed) ? doc->file.module : NULL);
    doc->needs_autosave = false;
}

// Its name may have been mistyped.
static void greet_new_file(editor *ed) {
    const char *path = ed->doc.path, *name = disk_base_name(path);
    char folder[PROMPT_SIZE];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (disk_exists(folder))
        editor_say(ed, "New file: there is no %s yet. Type notes; %s plays, and %s gives help",
                   path, keymap_label(&ed->keys, "play").text,
                   keymap_label(&ed->keys, "help").text);
    else
        editor_warn(ed, "New file, but there is no folder %.*s to save it in", (int)(name - path),
                    path);
}

static void greet(editor *ed, const ctq_report *report) {
    const document *doc = &ed->doc;
    const char *title = ctq_file_title(&doc->file), *author = ctq_file_author(&doc->file);
    if (doc->path && strcmp(doc->path, "-") != 0 && !doc->on_disk && !ed->message[0])
        greet_new_file(ed);
    else if (title[0] && !ed->message[0])
        editor_say(ed, "%s%s%s; %s plays it, %sand %s gives help", title, author[0] ? ", by " : "",
                   author, keymap_label(&ed->keys, "play").text,
                   doc->file.module->comment[0] ? ":comment tells more, " : "",
                   keymap_label(&ed->keys, "help").text);
    else if (!doc->path && !ed->message[0])
        editor_say(ed,
                   "A new song: type notes; %s plays, %s gives help, and :demo opens an example",
                   keymap_label(&ed->keys, "play").text, keymap_label(&ed->keys, "help").text);
    editor_report(ed, doc->path ? disk_base_name(doc->path) : NULL, report);
    recovery_greet(ed);
}

void document_replace(editor *ed, document *doc) {
    page_close(ed);
    engine_set_file(ed->play.engine, NULL, NULL);
    document_close(&ed->doc);
    ed->doc = *doc;
    ed->at = (cursor){.song = (int)ctq_file_first_song(&doc->file)};
    ed->view = document_is_editable(doc) ? &edit_view : &play_view;
    grid_state_reset(&ed->grid);
    instruments_state_reset(&ed->instruments);
    playback_reset(&ed->play);
    editor_settle(ed);
}

// Takes over a document that has been loaded, or frees one that could not be.
static bool begin(editor *ed, document *doc, bool loaded, ctq_report *report) {
    if (!loaded || !prepare(doc, &ed->settings->loading, report)) {
        document_close(doc);
        return false;
    }
    ctq_report keeping = {0};
    if (!recovery_keep_changes(ed, &keeping))
        ctq_note(report, "the changes that you dropped are not kept: %s", keeping.error);
    if (!document_is_editable(doc) && document_is_editable(&ed->doc))
        play_view_return_to(ed, ed->doc.path);
    document_replace(ed, doc);
    if (!playback_attach(ed, report))
        return false;
    if (document_is_editable(&ed->doc)) {
        greet(ed, report);
        return true;
    }
    ed->report = *report;
    play_view_explain(ed);
    play_view_start(ed);
    return true;
}

static void answer_salvage(editor *ed, bool wanted) {
    request asked = ed->prompt.asked_by;
    ctq_report report = {0};
    document doc = {0};
    if (!wanted) {
        if (!asked.action) { // the editor was started for this file
            play_view_defer(ed, ed->settings->paths[0], &ed->report);
            ed->done = ed->failed = true;
        }
        page_close(ed);
        return;
    }
    if (!begin(ed, &doc, load(ed, &doc, asked.text, NULL, true, &report), &report)) {
        editor_report(ed, asked.text, &report);
        return;
    }
    ed->doc.saved_state = NEVER_SAVED;
    editor_say(ed, "Opened what is undamaged; :messages lists the rest. A save keeps the old file "
                   "in :versions");
}

static void offer_salvage(editor *ed, const char *path, const ctq_report *report) {
    uint32_t faults = 1 + report->note_count + report->notes_dropped;
    ed->report = *report;
    open_messages(ed);
    prompt_ask(ed, answer_salvage,
               "%s is damaged in %u place%s. Open what is undamaged, as a modified song? (y/n)",
               disk_base_name(path), faults, faults == 1 ? "" : "s");
    snprintf(ed->prompt.asked_by.text, sizeof ed->prompt.asked_by.text, "%s", path);
}

bool document_open(editor *ed, const char *path, const ctq_chip_kind *kind, ctq_report *report) {
    document doc = {0};
    if (begin(ed, &doc, load(ed, &doc, path, kind, false, report), report))
        return true;
    if (!report->lost || !path || strcmp(path, "-") == 0)
        return false;
    // The question needs a song behind it.
    ctq_report blank = {0};
    if (!ed->doc.file.format &&
        !(terminal_is_there() &&
          begin(ed, &doc, load(ed, &doc, NULL, NULL, false, &blank), &blank)))
        return false;
    offer_salvage(ed, path, report);
    *report = (ctq_report){0};
    return true;
}

static void answer_leaving(editor *ed, bool save_first) {
    request leaving = ed->prompt.asked_by;
    if (save_first)
        command_run(ed, "save");
    if (save_first && editor_is_modified(ed))
        return;
    ed->prompt.asked_by = leaving;
    prompt_run_again(ed);
}

bool document_may_leave(editor *ed) {
    if (!editor_is_modified(ed) || ed->confirmed)
        return true;
    prompt_ask(ed, answer_leaving,
               "Unsaved changes in %s. Save them? (y saves, n discards, Esc cancels)",
               ed->doc.path ? disk_base_name(ed->doc.path) : "the new song");
    return false;
}

void open_file(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    struct stat status;
    command_path(text, path);
    if (ed->settings->play_only)
        editor_warn(ed, "Files to play are named on the command line");
    else if (!path[0] || (stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
        open_browser(ed, BROWSE_SONGS, path[0] ? path : NULL);
    else if (command_may_read(ed, path) && document_may_leave(ed) &&
             !document_open(ed, path, NULL, &report))
        editor_report(ed, path, &report);
}

// A song that has a name, but no file yet, keeps its name.
void new_file(editor *ed, const char *text) {
    ctq_report report = {0};
    if (!*text) {
        open_chip_kinds(ed, true);
        return;
    }
    const ctq_chip_kind *kind = chip_kind_named(ed, text);
    if (!kind || !document_may_leave(ed))
        return;
    const char *path = ed->doc.path;
    bool never_saved = path && ed->doc.saveable && !disk_exists(path);
    bool opened = document_open(ed, never_saved ? path : NULL, kind, &report);
    if (opened && ed->doc.fit.error[0])
        editor_warn(ed, "A new song for %s, which a .%s cannot hold; :save NAME.ctq keeps it",
                    kind->title, document_extension(&ed->doc));
    else if (opened)
        editor_say(ed, "A new song for %s", kind->title);
    editor_report(ed, NULL, &report);
}

void open_demo(editor *ed) {
    ctq_report report = {0};
    document doc = {0};
    size_t size = 0;
    const uint8_t *text = ctq_builtin("examples/lanterns.ctq", &size);
    if (document_may_leave(ed))
        begin(ed, &doc, ctq_file_load(&doc.file, text, size, NULL, &report), &report);
    editor_report(ed, NULL, &report);
}

void quit(editor *ed) {
    if (document_may_leave(ed))
        quit_anyway(ed);
}

void quit_anyway(editor *ed) {
    ctq_report keeping = {0}, told = {0};
    if (!recovery_keep_changes(ed, &keeping)) {
        ctq_fail(&told, "the changes that you dropped are not kept: %s", keeping.error);
        play_view_defer(ed, NULL, &told);
    }
    ed->done = true;
}
