#include "src/ui/document/document.h"

#include "formats/format.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/chips.h"
#include "src/ui/document/pages.h"
#include "src/ui/edit_view.h"
#include "src/ui/instruments/browser.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/play_view/play_view.h"
#include "src/ui/playback/playback.h"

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

bool document_stat(const char *path, struct stat *status) {
    const char *member;
    char *file = disk_split(path, &member);
    bool found = file && stat(file, status) == 0;
    int cause = errno;
    free(file);
    errno = cause;
    return found;
}

bool document_is_editable(const document *doc) {
    return doc->history;
}

bool document_is_foreign(const document *doc) {
    if (!doc->path || !doc->saveable)
        return false;
    const char *extension = disk_extension(doc->path);
    if (!format_is_written(extension))
        extension = ctq_file_extension(&doc->file);
    return extension && strcasecmp(extension, "ctq") != 0;
}

void document_sibling(const document *doc, const char *extension, char out[PROMPT_SIZE]) {
    const char *path = doc->path ? doc->path : "song", *old = disk_extension(path);
    size_t stem = strlen(path) - strlen(old) - (old[0] != 0);
    snprintf(out, PROMPT_SIZE, "%.*s.%s", (int)stem, path, extension);
}

static bool fits_format(ctq_module *module, const char *extension) {
    ctq_buffer bytes = {0};
    ctq_file file = {.module = module};
    bool fits = ctq_file_save(&file, extension, NULL, &bytes, NULL);

    ctq_buffer_free(&bytes);
    return fits;
}

// A new "song.mod" starts from the first chip whose template such a file can hold, alone or as a
// pair.
static ctq_module *template_for(const char *path, ctq_report *report) {
    const char *extension = path ? disk_extension(path) : "";
    for (uint32_t i = 0; format_is_written(extension) && ctq_chip_kind_at(i); i++) {
        const ctq_chip_kind *kind = ctq_chip_kind_at(i);
        ctq_module *module = ctq_presets(kind, NULL);
        if (module && (fits_format(module, extension) ||
                       (ctq_module_add_chip(module, kind, NULL) && fits_format(module, extension))))
            return module;
        ctq_module_free(module);
    }
    return ctq_presets(ctq_chip_kind_at(0), report);
}

static bool load(document *doc, const char *path, const disk_settings *given,
                 const ctq_chip_kind *kind, ctq_report *report) {
    disk_settings settings = *given;
    settings.load.want_module = true;
    bool piped = path && strcmp(path, "-") == 0;
    doc->on_disk = path && !piped && document_stat(path, &doc->stamp);
    if (doc->on_disk || piped || (path && errno != ENOENT)) {
        if (!disk_load(path, &settings, &doc->file, report))
            return false;
        doc->saveable = !piped && ctq_file_extension(&doc->file);
        return true;
    }
    doc->file.format = "ctq";
    doc->file.module = kind ? ctq_presets(kind, report) : template_for(path, report);
    doc->saveable = path;
    if (doc->file.module && kind && !kind->presets)
        song_start_afresh(doc->file.module, doc->file.module->songs[0]);
    if (doc->file.module && settings.set_region)
        ctq_file_set_region(&doc->file, settings.region);
    return doc->file.module;
}

static bool prepare(document *doc, ctq_report *report) {
    if (!doc->file.module)
        return true;
    doc->history = ctq_history_new(doc->file.module);
    doc->autosave = autosave_open(doc->path);
    if (!doc->history || !doc->autosave)
        return ctq_fail_memory(report);
    doc->saved_state = ctq_history_state(doc->history);
    return true;
}

// The copy on disk is a .ctq, which leaves out such things as a work file's player.
static void answer_recovery(editor *ed, bool wanted) {
    ctq_file found = {0};
    ctq_report report = {0};
    const ctq_module *module = ed->doc.file.module;
    if (wanted && recovery_load(autosave_files(ed->doc.autosave), &found, &report) &&
        found.module) {
        for (const ctq_attachment *a = module->attachments;
             a < module->attachments + module->attachment_count; a++)
            if (a->transient && !ctq_module_attach(found.module, a->name, a->bytes, a->size, true))
                ctq_fail_memory(&report);
        editor_adopt(ed, found.module);
        found.module = NULL;
        editor_settle(ed);
        editor_say(ed, "Recovered; %s saves it, and %s goes back to the file",
                   keymap_label(&ed->keys, "save").text, keymap_label(&ed->keys, "undo").text);
        autosave_now(ed->doc.autosave, module, &report);
    }
    if (editor_report(ed, NULL, &report))
        recovery_discard(autosave_files(ed->doc.autosave));
    ctq_file_free(&found);
}

static void offer_recovery(editor *ed, recovery_survey survey) {
    char when[CTQ_NAME_SIZE] = "";
    struct tm local;
    if (localtime_r(&survey.when, &local))
        strftime(when, sizeof when, "%Y-%m-%d %H:%M", &local);
    bool older = ed->doc.on_disk && ed->doc.stamp.st_mtime > survey.when;
    prompt_ask(ed, answer_recovery,
               "There is unsaved work on %s from %s%s. Recover it? (y recovers, n discards, Esc "
               "leaves it for later)",
               ed->doc.path ? disk_base_name(ed->doc.path) : "a new song", when,
               older ? ", older than the file" : "");
}

void recover_work(editor *ed) {
    recovery_survey survey = recovery_look(autosave_files(ed->doc.autosave));
    if (survey.found)
        offer_recovery(ed, survey);
    else
        editor_say(ed, "There is no unsaved work on this song to recover");
}

void document_autosave(editor *ed) {
    document *doc = &ed->doc;
    if (doc->needs_autosave)
        autosave_update(doc->autosave, editor_is_modified(ed) ? doc->file.module : NULL);
    doc->needs_autosave = false;
}

static void greet(editor *ed, const ctq_report *report) {
    const char *title = ctq_file_title(&ed->doc.file), *author = ctq_file_author(&ed->doc.file);
    if (title[0] && !ed->message[0])
        editor_say(ed, "%s%s%s; %s plays it, and %s gives help", title, author[0] ? ", by " : "",
                   author, keymap_label(&ed->keys, "play").text,
                   keymap_label(&ed->keys, "help").text);
    else if (!ed->doc.path && !ed->message[0])
        editor_say(ed,
                   "A new song: type notes; %s plays, %s gives help, and :demo opens an example",
                   keymap_label(&ed->keys, "play").text, keymap_label(&ed->keys, "help").text);
    editor_report(ed, ed->doc.path ? disk_base_name(ed->doc.path) : NULL, report);
    recovery_survey survey = recovery_look(autosave_files(ed->doc.autosave));
    if (survey.other_editor && ed->doc.path)
        editor_warn(ed, "%s is open in another editor (process %ld)", disk_base_name(ed->doc.path),
                    survey.other_editor);
    if (survey.found)
        offer_recovery(ed, survey);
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
    if (!loaded || !prepare(doc, report)) {
        document_close(doc);
        return false;
    }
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

bool document_open(editor *ed, const char *path, const ctq_chip_kind *kind, ctq_report *report) {
    document doc = {0};
    bool loaded = load(&doc, path, &ed->settings->loading, kind, report);
    doc.path = path ? strdup(path) : NULL;
    return begin(ed, &doc, loaded && (!path || doc.path || ctq_fail_memory(report)), report);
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

static bool may_leave(editor *ed) {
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
    else if (command_may_read(ed, path) && may_leave(ed) && !document_open(ed, path, NULL, &report))
        editor_report(ed, path, &report);
}

// A song that has a name, but no file yet, keeps its name.
void new_file(editor *ed, const char *text) {
    ctq_report report = {0};
    struct stat status;
    if (!*text) {
        open_chip_kinds(ed, true);
        return;
    }
    const ctq_chip_kind *kind = chip_kind_named(ed, text);
    if (!kind || !may_leave(ed))
        return;
    const char *path = ed->doc.path;
    bool never_saved = path && ed->doc.saveable && !document_stat(path, &status);
    if (document_open(ed, never_saved ? path : NULL, kind, &report))
        editor_say(ed, "A new song for %s", kind->title);
    editor_report(ed, NULL, &report);
}

void open_demo(editor *ed) {
    ctq_report report = {0};
    document doc = {0};
    size_t size = 0;
    const uint8_t *text = ctq_builtin("examples/four-chips.ctq", &size);
    if (may_leave(ed))
        begin(ed, &doc, ctq_file_load(&doc.file, text, size, NULL, &report), &report);
    editor_report(ed, NULL, &report);
}

void quit(editor *ed) {
    ed->done = may_leave(ed);
}

void quit_anyway(editor *ed) {
    ed->done = true;
}
