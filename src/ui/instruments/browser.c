#include "src/ui/instruments/browser.h"

#include "src/ui/command.h"
#include "src/ui/folder.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/playback/piano.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A disk image opens as a folder, and its files are IS_ON_DISK.
enum { IS_FILE, IS_FOLDER, IS_ON_DISK };

static bool path_of(const editor *ed, const page_item *item, char out[PROMPT_SIZE]) {
    const char *folder = item->value[0] == '/' && item->number == IS_FOLDER ? "" : ed->page.subject;
    const char *gap = item->number == IS_ON_DISK ? ":" : folder[0] && folder[1] ? "/" : "";
    return snprintf(out, PROMPT_SIZE, "%s%s%s", folder, gap, item->value) < PROMPT_SIZE;
}

static bool list_disk(const char *path, ctq_file *disk) {
    return disk_load(path, &(disk_settings){.load.list_only = true}, disk, NULL) &&
           disk->member_count > 0;
}

static bool is_disk(const char *path) {
    ctq_file disk;
    bool listed = list_disk(path, &disk);
    ctq_file_free(&disk);
    return listed;
}

static bool fill_from_disk(editor *ed) {
    const char *path = ed->page.subject;
    char folder[PROMPT_SIZE];
    ctq_file disk;
    bool listed = list_disk(path, &disk);
    snprintf(folder, sizeof folder, "%.*s", (int)(disk_base_name(path) - path), path);
    if (listed)
        page_add(ed, "../", folder, IS_FOLDER, "%s", "");
    for (uint32_t i = 0; i < disk.member_count; i++)
        page_add(ed, disk.members[i].name, disk.members[i].name, IS_ON_DISK, "%s",
                 disk.members[i].kind);
    ctq_file_free(&disk);
    return listed;
}

static void add_entry(editor *ed, const char *name, bool is_folder) {
    char label[CTQ_LINE_SIZE];
    snprintf(label, sizeof label, "%s%s", name, is_folder ? "/" : "");
    if (name[0] != '.' || strcmp(name, "..") == 0)
        page_add(ed, label, name, is_folder ? IS_FOLDER : IS_FILE, "%s", "");
}

static void add_folder(void *user, const char *name, bool is_folder) {
    if (is_folder)
        add_entry(user, name, true);
}

static void add_file(void *user, const char *name, bool is_folder) {
    if (!is_folder)
        add_entry(user, name, false);
}

static void fill(editor *ed) {
    if (ed->page.mode == BROWSE_SAMPLES) {
        char heading[CTQ_LINE_SIZE] = "Loading ";
        describe_sample_note(ed, ed->page.number, heading + strlen(heading),
                             sizeof heading - strlen(heading));
        page_add_notice(ed, heading);
    }
    if (folder_list(ed->page.subject, "", add_folder, ed))
        folder_list(ed->page.subject, "", add_file, ed);
    else if (errno != ENOTDIR || !fill_from_disk(ed))
        editor_warn(ed, "%s: %s", ed->page.subject, strerror(errno));
}

static void preview_song(editor *ed, const char *path) {
    ctq_report report = {0};
    ctq_file file;
    char chips[CTQ_NAME_SIZE] = "";
    disk_load(path, NULL, &file, &report);
    if (!page_preview(ed, file)) {
        editor_say(ed, "%s", report.error);
        return;
    }
    ctq_rig rig = ctq_file_rig(&file);
    for (size_t i = 0, used = 0; i < rig.count && used < sizeof chips; i++)
        used += (size_t)snprintf(chips + used, sizeof chips - used, " %s",
                                 ctq_core_name(rig.chips[i].core));
    const char *title = ctq_file_title(&file), *author = ctq_file_author(&file);
    editor_say(ed, "Playing %s%s%s (%s,%s, %u song%s); Enter opens it",
               title[0] ? title : disk_base_name(path), author[0] ? " by " : "", author,
               file.format, chips, ctq_file_song_count(&file),
               ctq_file_song_count(&file) == 1 ? "" : "s");
    engine_start(ed->play.engine, ctq_file_first_song(&file), NULL);
}

// The sound goes into the first row of a copy of the song, and is played from there.
static void preview_sample(editor *ed, const char *path) {
    ctq_report report = {0};
    ctq_file copy = {.module = module_with_sample(ed, 0, path, ed->page.number, &report)};
    ctq_track track = track_of(ed, ed->at.track);
    int voice = (int)track.voice;
    for (int i = 0; i < track.kind->voice_count && sample_table(ed) != CTQ_INSTRUMENTS; i++)
        voice = track.kind->voices[i].own_instruments ? i : voice;
    editor_report(ed, NULL, &report);
    if (page_preview(ed, copy))
        piano_sound(ed, ed->at.track - (int)track.voice + voice,
                    (ctq_cell){.note = (uint8_t)ed->page.number}, 0);
    ed->play.release_time += 2 * CTQ_SECOND;
}

static void preview(editor *ed, const page_item *item) {
    char path[PROMPT_SIZE];
    if (item->number == IS_FOLDER || !path_of(ed, item, path))
        page_preview(ed, (ctq_file){0});
    else if (ed->page.mode == BROWSE_SAMPLES)
        preview_sample(ed, path);
    else
        preview_song(ed, path);
}

static void choose(editor *ed, const page_item *item) {
    char path[PROMPT_SIZE];
    const char *text;
    int purpose = ed->page.mode, note = ed->page.number;
    if (!path_of(ed, item, path))
        return;
    if (item->number == IS_FOLDER || (item->number == IS_FILE && is_disk(path))) {
        open_browser(ed, purpose, path);
        ed->page.number = note;
        page_refill(ed);
        return;
    }
    page_close(ed);
    if (purpose == BROWSE_SAMPLES)
        import_sample_file(ed, path, note);
    else
        command_run_action(
            ed, command_find(ed, purpose == BROWSE_SONGS ? "open" : "take-instrument", &text),
            path);
}

static void adjust_note(editor *ed, const page_item *item, int by) {
    ed->page.number = clamp(ed->page.number + by, 0, last_sample_note(ed));
    preview(ed, item);
}

static const page_kind browsers[] = {
    [BROWSE_SONGS] = {"Open", "Up and Down play; Enter opens", fill, false, choose, preview, NULL},
    [BROWSE_INSTRUMENTS] = {"Take from", "Up and Down play; Enter opens", fill, false, choose,
                            preview, NULL},
    [BROWSE_SAMPLES] = {"Load a sample", "Left, Right set the rate; Enter loads", fill, false,
                        choose, preview, adjust_note},
};

void open_browser(editor *ed, int purpose, const char *folder) {
    char own[PROMPT_SIZE] = ".", real[PATH_MAX];
    const char *path = ed->doc.path;
    if (path)
        snprintf(own, sizeof own, "%.*s.", (int)(disk_base_name(path) - path), path);
    if (!realpath(folder ? folder : own, real) && (folder || !realpath(".", real))) {
        editor_warn(ed, "%s: %s", folder ? folder : own, strerror(errno));
        return;
    }
    page_open(ed, &browsers[purpose], purpose, real);
    if (purpose == BROWSE_SAMPLES) {
        ed->page.number = table_kind_of(ed, sample_table(ed))->sample_note;
        page_refill(ed);
    }
}
