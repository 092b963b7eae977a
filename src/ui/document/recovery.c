#include "src/ui/document/recovery.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const kept_work *own_work(const editor *ed) {
    return autosave_work(ed->doc.autosave);
}

static const char *song_name(const char *path) {
    return path && path[0] ? disk_base_name(path) : "a new song";
}

bool recovery_keep_changes(editor *ed, ctq_report *report) {
    document *doc = &ed->doc;
    if (!editor_is_modified(ed) || kept_discard(doc->file.module, doc->path, doc->base, report))
        return true;
    autosave_keep(doc->autosave); // its last copy is better than none
    return false;
}

// Restoring.

static bool load_version(const editor *ed, const kept_entry *entry, ctq_file *file,
                         ctq_report *report) {
    const char *member = NULL;
    char *image = ed->doc.path ? disk_split(ed->doc.path, &member) : NULL;
    bool is_own_disk = image && member && disk_same_file(image, entry->path);
    free(image);
    return kept_load(entry, is_own_disk ? member : NULL, file, report);
}

static bool is_of_this_song(const editor *ed, const kept_entry *entry) {
    const char *member = NULL;
    char *file = ed->doc.path ? disk_split(ed->doc.path, &member) : NULL;
    bool same = file && entry->why == KEPT_OVERWRITTEN && disk_same_file(file, entry->path);
    free(file);
    return same || kept_work_matches(own_work(ed), entry);
}

// Whether the song's file is no longer the one that this unsaved work began from.
static bool file_has_moved_on(const document *doc, const kept_entry *entry) {
    struct stat status;
    if (entry->why == KEPT_OVERWRITTEN || !doc->path || !doc->base.text[0])
        return false;
    if (entry->described)
        return !kept_id_equal(entry->base, doc->base);
    return stat(doc->path, &status) == 0 && status.st_mtime > entry->time.tv_sec;
}

// A .ctq leaves out such things as a work file's player, so those come from the open song.
static void adopt_version(editor *ed, const kept_entry *entry, ctq_module *found,
                          ctq_report *report) {
    document *doc = &ed->doc;
    const ctq_module *module = doc->file.module;
    for (const ctq_attachment *a = module->attachments;
         a < module->attachments + module->attachment_count; a++)
        if (a->transient && !ctq_module_attachment(found, a->name) &&
            !ctq_module_attach(found, a->name, a->bytes, a->size, true))
            ctq_fail_memory(report);
    bool moved_on = file_has_moved_on(doc, entry);
    if (moved_on)
        document_rebase(doc, entry->base);
    editor_adopt(ed, found);
    ed->grid.mark.on = false;
    editor_settle(ed);
    editor_say(ed, "Recovered%s; %s saves it, and %s takes it back",
               moved_on ? ", but the file has changed since that work began" : "",
               keymap_label(&ed->keys, "save").text, keymap_label(&ed->keys, "undo").text);
    if (autosave_now(doc->autosave, module, report))
        kept_settle(entry, KEPT_RECOVERED, report);
}

// Opens the song that a version is of. One that no longer opens gives way to a song with no name.
static bool open_song_of(editor *ed, const kept_entry *entry, ctq_report *report) {
    bool opened = entry->path[0] && disk_exists(entry->path) &&
                  document_open(ed, entry->path, NULL, &(ctq_report){0}) &&
                  document_is_editable(&ed->doc) && ed->doc.path &&
                  strcmp(ed->doc.path, entry->path) == 0;
    opened = opened || document_open(ed, NULL, NULL, report);
    ed->prompt.mode = PROMPT_CLOSED; // opening may have offered other work
    page_close(ed);
    return opened;
}

void restore_version(editor *ed, const char *text) {
    ctq_report report = {0};
    kept_entry entry;
    ctq_file found = {0};
    if (kept_find(own_work(ed), text, &entry, &report) &&
        !(load_version(ed, &entry, &found, &report) && found.module)) {
        editor_warn(ed, "It cannot be edited%s%s. To get its file: chiptrq recover %s -o OUT.%s",
                    report.error[0] ? ": " : "", report.error, entry.id.text,
                    kept_extension(&entry));
        ctq_file_free(&found);
        return;
    }
    bool ready =
        found.module &&
        (is_of_this_song(ed, &entry) ? recovery_keep_changes(ed, &report)
                                     : document_may_leave(ed) && open_song_of(ed, &entry, &report));
    if (ready) {
        page_close(ed);
        adopt_version(ed, &entry, found.module, &report);
        found.module = NULL;
    }
    editor_report(ed, NULL, &report);
    ctq_file_free(&found);
}

// The page.

static void add_versions(editor *ed, kept_list list, bool of_this_song) {
    bool headed = false;
    for (const kept_entry *entry = list.entries; entry < list.entries + list.count; entry++) {
        if (is_of_this_song(ed, entry) != of_this_song)
            continue;
        if (!headed)
            page_add_heading(ed, of_this_song ? "This song" : "Other songs");
        headed = true;
        char path[CTQ_LINE_SIZE];
        ctq_clean_text(path, sizeof path, entry->path, sizeof entry->path);
        page_add(ed, song_name(entry->path), entry->id.text, 0, "%s  %-19s  %s",
                 kept_local_time(entry).text, kept_reason_phrase(entry->why), path);
    }
}

static void fill_versions(editor *ed) {
    kept_list list = kept_list_all(own_work(ed));
    if (list.count > 0) {
        add_versions(ed, list, true);
        add_versions(ed, list, false);
    }
    free(list.entries);
}

static void play_version(editor *ed, const page_item *item) {
    ctq_report report = {0};
    kept_entry entry;
    ctq_file file = {0};
    if (kept_find(own_work(ed), item->value, &entry, &report))
        load_version(ed, &entry, &file, &report);
    if (!page_preview(ed, file)) {
        editor_say(ed, "%s", report.error);
        return;
    }
    const char *title = ctq_file_title(&file);
    editor_say(ed, "Playing %s (%s); Enter restores it", title[0] ? title : song_name(entry.path),
               entry.id.text);
    engine_start(ed->play.engine, ctq_file_first_song(&file), NULL);
}

static void choose_version(editor *ed, const page_item *item) {
    page_close(ed);
    command_run(ed, LINE("restore %s", item->value));
}

void open_versions(editor *ed) {
    static const page_kind versions = {"Kept versions", "Space, Up, Down play; Enter restores",
                                       fill_versions, .choose = choose_version,
                                       .preview = play_version};
    page_open(ed, &versions, 0, "");
}

// The offer.

static void answer_offer(editor *ed, bool wanted) {
    kept_id id = ed->doc.offered;
    ctq_report report = {0};
    if (wanted) {
        restore_version(ed, id.text);
        return;
    }
    kept_list list = kept_list_unsaved(own_work(ed));
    for (size_t i = 0; i < list.count; i++)
        if (kept_id_equal(list.entries[i].id, id))
            kept_settle(&list.entries[i], KEPT_DECLINED, &report);
    free(list.entries);
    editor_say(ed, "Not recovered; :versions still has it");
    editor_report(ed, NULL, &report);
}

static void offer(editor *ed, const kept_entry *entry, size_t count) {
    page_text where = {""}, more = {""};
    if (entry->editor)
        page_format(&where, ", open in another editor (process %ld)", entry->editor);
    else if (entry->path[0] && ed->doc.on_disk && !disk_exists(entry->path))
        page_format(&where, ", when it was %.120s", entry->path);
    if (count > 1)
        page_format(&more, " It is the newest of %zu, which :versions lists.", count);
    char question[PROMPT_SIZE];
    const char *raw = LINE("There is unsaved work on %.60s from %.16s%s%s.",
                           song_name(ed->doc.path), kept_local_time(entry).text, where.text,
                           file_has_moved_on(&ed->doc, entry) ? ", older than the file" : "");
    ctq_clean_text(question, sizeof question, raw, strlen(raw));
    ed->doc.offered = entry->id;
    prompt_ask(ed, answer_offer, "%s%s Recover it? (y recovers, n puts it away, Esc asks later)",
               question, more.text);
}

typedef struct {
    kept_entry newest; // of this song's
    size_t count;
    size_t others;
} survey;

// Songs with no name are many, so one that another editor has open is not taken for this one.
static survey look_for_work(const editor *ed) {
    survey found = {.count = 0};
    kept_list list = kept_list_unsaved(own_work(ed));
    for (size_t i = 0; i < list.count; i++) {
        const kept_entry *entry = &list.entries[i];
        if (!kept_work_matches(own_work(ed), entry) || (entry->editor && !ed->doc.path))
            found.others++;
        else if (found.count++ == 0)
            found.newest = *entry;
    }
    free(list.entries);
    return found;
}

void recovery_greet(editor *ed) {
    survey found = look_for_work(ed);
    long rival = ed->doc.path ? kept_work_rival(own_work(ed)) : 0;
    if (rival)
        editor_warn(ed, "%s is open in another editor (process %ld)", song_name(ed->doc.path),
                    rival);
    else if (found.others > 0 && !ed->doc.path && !ed->message_is_error &&
             !ed->doc.file.module->title[0])
        editor_say(ed, "A new song. There is unsaved work on %zu more: :recover lists it",
                   found.others);
    if (found.count > 0)
        offer(ed, &found.newest, found.count);
}

void recover_work(editor *ed) {
    survey found = look_for_work(ed);
    if (found.count == 1)
        offer(ed, &found.newest, found.count);
    else
        open_versions(ed);
}
