#include "src/ui/document/save.h"

#include "formats/format.h"
#include "src/render/options.h"
#include "src/render/render.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/document/fit.h"
#include "src/ui/document/pages.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_own_file(const editor *ed, const char *path) {
    return ed->doc.path && strcmp(path, "-") != 0 &&
           (strcmp(path, ed->doc.path) == 0 || disk_same_file(path, ed->doc.path));
}

// Whether the path is "DISK.d64:NAME", and the disk has a file of that name.
static bool is_on_disk_image(const char *path) {
    const char *member;
    char *image = disk_split(path, &member);
    struct stat status;
    ctq_file disk = {0};
    if (image && member && stat(image, &status) == 0 && S_ISREG(status.st_mode))
        disk_load(image, &(disk_settings){.load.list_only = true}, &disk, NULL);
    bool found = false;
    for (uint32_t i = 0; member && i < disk.member_count; i++)
        found |= strcasecmp(disk.members[i].name, member) == 0;
    ctq_file_free(&disk);
    free(image);
    return found;
}

static bool confirm_overwrite(editor *ed, const char *path) {
    struct stat status;
    if (!path[0] || strcmp(path, "-") == 0)
        return editor_warn(ed, "Name a file to write");
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return editor_warn(ed, "%s is not an ordinary file", path);
    if (!exists && !is_on_disk_image(path))
        return true;
    return prompt_confirm(ed, "%s exists. Overwrite it? (y/n)", path);
}

static bool may_export_to(editor *ed, const char *path) {
    if (is_own_file(ed, path))
        return editor_warn(ed, "That is the song's own file; choose another name");
    return confirm_overwrite(ed, path);
}

bool may_overwrite(editor *ed, const char *path) {
    if (!may_export_to(ed, path))
        return false;
    kept_before_replacing(path, (byte_view){0}, NULL);
    return true;
}

static bool changed_on_disk(const document *doc) {
    kept_id now = kept_id_of_file(doc->path);
    return now.text[0] && !kept_id_equal(now, doc->base);
}

static bool may_save_own(editor *ed) {
    const char *name = disk_base_name(ed->doc.path);
    long other_editor = kept_work_rival(autosave_work(ed->doc.autosave));
    if (!ed->doc.saveable && !format_is_written(disk_extension(name)))
        return editor_warn(ed, "chiptrq only reads the format of %s; use :save NAME.ctq", name);
    if (changed_on_disk(&ed->doc))
        return prompt_confirm(
            ed, "%s has changed on disk since this work began. Overwrite it? (y/n)", name);
    return !other_editor ||
           prompt_confirm(ed, "%s is open in another editor (process %ld). Overwrite it? (y/n)",
                          name, other_editor);
}

// A song of any origin may go onto a work file, which brings its player and gives the song back.
// Returns the format that the file then has, or NULL.
static const char *work_file_format(editor *ed, const char *path) {
    ctq_file back = {0};
    document target = {.path = (char *)path, .file = ed->doc.file};
    bool does = disk_exists(path) &&
                fit_round_trip(&target, ed->doc.file.module, NULL, &back, NULL) &&
                ctq_file_extension(&back);
    const char *format = does ? back.format : NULL;
    ctq_file_free(&back);
    return format;
}

// `format` is set if the save gives the document another.
static bool keeps_song(editor *ed, const char *path, const char **format) {
    const char *member;
    char *file = disk_split(path, &member);
    if (!file)
        return editor_warn(ed, "Not saved: out of memory");
    bool is_export = document_is_export(&ed->doc, disk_extension(file));
    *format = is_export ? work_file_format(ed, path) : NULL;
    bool keeps = !is_export || *format;
    if (!keeps)
        editor_warn(ed,
                    "A .%s file cannot give the song back: :export or :render writes one, and "
                    ":save NAME.ctq keeps the song",
                    disk_extension(file));
    free(file);
    return keeps;
}

static void note_saved(editor *ed, const char *path) {
    document *doc = &ed->doc;
    char *renamed = is_own_file(ed, path) ? NULL : strdup(path);
    if (renamed) {
        free(doc->path);
        doc->path = renamed;
    }
    doc->saveable = doc->on_disk = true;
    doc->saved_state = ctq_history_state(doc->history);
    document_rebase(doc, kept_id_of_file(path));
    doc->needs_autosave = false;
    fit_survey(doc);
}

static void answer_loss(editor *ed, bool as_ctq) {
    char path[PROMPT_SIZE], line[2 * PROMPT_SIZE];
    document_sibling(&ed->doc, "ctq", path);
    snprintf(line, sizeof line, "save \"%s\"", path);
    page_close(ed);
    if (as_ctq)
        command_run(ed, line);
    else
        editor_warn(ed, "The song is still unsaved; :messages says what did not go in");
}

// The file was written, but it is not the song.
static void note_loss(editor *ed, const char *path, const ctq_report *report) {
    document *doc = &ed->doc;
    char whole[PROMPT_SIZE];
    if (is_own_file(ed, path)) {
        doc->on_disk = true;
        doc->saved_state = NEVER_SAVED;
        document_rebase(doc, kept_id_of_file(path));
        autosave_now(doc->autosave, doc->file.module, NULL);
    }
    ed->report = *report;
    if (report->note_count > 1)
        open_messages(ed);
    document_sibling(doc, "ctq", whole);
    prompt_ask(ed, answer_loss, "Not all of the song went into %s: %s. Save it whole as %s? (y/n)",
               disk_base_name(path), report->note_count > 1 ? "see above" : report->notes[0],
               disk_base_name(whole));
}

static void offer_own_format(editor *ed) {
    char path[PROMPT_SIZE];
    document_sibling(&ed->doc, "ctq", path);
    prompt_open(ed, "save %s", ed->doc.path ? path : "");
}

static void report_refusal(editor *ed, const char *path, const ctq_report *report) {
    editor_report(ed, path, report);
    if (report->note_count > 0)
        open_messages(ed);
    editor_warn(ed, "Not saved: %s: %s%s", disk_base_name(path), report->error,
                report->note_count > 0 ? ". A .ctq holds anything: use :save NAME.ctq" : "");
}

// A song that was begun under a name that says no format is saved in our own.
static bool write_song(const editor *ed, const char *path, ctq_report *report) {
    if (ed->doc.on_disk || !is_own_file(ed, path) || format_is_written(disk_extension(path)))
        return disk_save(path, &ed->doc.file, NULL, report);
    ctq_buffer text = {0};
    bool saved = ctq_file_save(&ed->doc.file, "ctq", NULL, &text, report) &&
                 disk_replace(path, buffer_view(&text), report);
    ctq_buffer_free(&text);
    return saved;
}

void save(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    command_path(text, path);
    if (!path[0] && !ed->doc.saveable) {
        offer_own_format(ed);
        return;
    }
    if (!path[0])
        snprintf(path, sizeof path, "%s", ed->doc.path);
    else if (!disk_extension(path)[0] && !is_own_file(ed, path))
        strncat(path, ".ctq", sizeof path - strlen(path) - 1);
    const char *format = NULL;
    if (!keeps_song(ed, path, &format))
        return;
    if (!(is_own_file(ed, path) ? may_save_own(ed) : confirm_overwrite(ed, path)))
        return;
    if (!write_song(ed, path, &report)) {
        report_refusal(ed, path, &report);
        return;
    }
    if (report.lost && !(is_own_file(ed, path) && fit_is_excused(&ed->doc, &report))) {
        note_loss(ed, path, &report);
        return;
    }
    if (format)
        ed->doc.file.format = format;
    note_saved(ed, path);
    editor_say(ed, "Saved %s", path);
    editor_report(ed, NULL, &report);
}

void save_anyway(editor *ed, const char *text) {
    ed->confirmed = true;
    save(ed, text);
    ed->confirmed = false;
}

void save_and_quit(editor *ed) {
    ed->message_is_error = false;
    save(ed, "");
    ed->done = !editor_is_modified(ed) && ed->prompt.mode == PROMPT_CLOSED && !ed->message_is_error;
}

static bool holds_one_song(const char *extension) {
    static const char *const extensions[] = {"vgm", "vgz", "mid", "mod"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (strcasecmp(extension, extensions[i]) == 0)
            return true;
    return false;
}

static void write_export(editor *ed, const char *text, bool one_song) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    command_path(text, path);
    bool has_several = ctq_file_song_count(&ed->doc.file) > 1;
    one_song |= has_several && holds_one_song(disk_extension(path));
    ctq_save_options options = {.one_song = one_song, .song = (uint32_t)ed->at.song};
    if (render_knows(disk_extension(path))) {
        render_song(ed, text);
    } else if (may_export_to(ed, path)) {
        if (disk_save(path, &ed->doc.file, &options, &report))
            editor_say(ed, "Exported %s%s", path,
                       one_song && has_several ? LINE(", song %02X", ed->at.song) : "");
        if (!editor_report(ed, path, &report) && report.note_count > 0)
            open_messages(ed);
    }
}

void export_file(editor *ed, const char *text) {
    write_export(ed, text, false);
}

void export_song(editor *ed, const char *text) {
    write_export(ed, text, true);
}

typedef struct {
    editor *ed;
    uint64_t next_look;
} render_watch;

static bool show_progress(void *user, double done) {
    render_watch *watch = user;
    editor *ed = watch->ed;
    if (!ed->terminal || signals_now() < watch->next_look)
        return true;
    watch->next_look = signals_now() + CTQ_SECOND / 10;
    document_autosave(ed);
    editor_say(ed, "Rendering, %.0f%% done; Esc stops", 100 * done);
    playback_watch(ed);
    screen_show(ed);
    bool going_on = terminal_wait(ed->terminal, -1, 0);
    for (input_event event; terminal_next(ed->terminal, &event);)
        going_on &=
            event.type != INPUT_KEY || (event.key != PRESS_ESCAPE && event.key != PRESS_CTRL('C'));
    return going_on;
}

// Takes the options off the front of a text. NULL once it has said what is wrong.
static const char *take_render_options(editor *ed, const char *text, render_settings *settings) {
    ctq_report report = {0};
    while (!report.error[0] && strncmp(text, "--", 2) == 0) {
        char word[CTQ_NAME_SIZE];
        text = command_word(text, word, sizeof word);
        const render_option *option = render_find_option(word, &report);
        if (option && option->type != OPTION_FLAG)
            text = command_word(text, word, sizeof word);
        if (option)
            render_set_option(settings, option, word, &report);
    }
    if (!report.error[0] && render_check_options(settings, &report))
        return text;
    editor_warn(ed, "%s", report.error);
    return NULL;
}

void render_song(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    render_watch watch = {ed, signals_now() + CTQ_SECOND / 10};
    render_settings settings = {
        .song = (uint32_t)ed->at.song, .progress = show_progress, .user = &watch};
    for (int track = 0; track < playback_voice_count(ed); track++)
        settings.muted |= ed->play.muted & UINT64_C(1) << track;
    if (!(text = take_render_options(ed, text, &settings)))
        return;
    command_path(text, path);
    if (!path[0])
        document_sibling(&ed->doc, "wav", path);
    if (may_export_to(ed, path) && render_file(&ed->doc.file, path, &settings, &report))
        editor_say(ed, "Rendered %s", path);
    editor_report(ed, path, &report);
}
