#include "src/ui/instruments/browser.h"

#include "formats/archive.h"
#include "formats/format.h"
#include "lib/song/sample_kit.h"
#include "src/files/sample.h"
#include "src/ui/command.h"
#include "src/ui/folder.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/older.h"
#include "src/ui/instruments/presets.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/sequence.h"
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

// The start of a large file is enough for its format to know it by.
static bool is_song(const char *path) {
    enum { MOST_READ = 1 << 20 };
    FILE *file = fopen(path, "rbe");
    uint8_t *bytes = file ? malloc(MOST_READ) : NULL;
    byte_view start = {bytes, bytes ? fread(bytes, 1, MOST_READ, file) : 0};
    bool known = start.size > 0 && archive_test(start);
    for (uint32_t i = 0; start.size > 0 && !known && format_at(i); i++)
        known = format_at(i)->test && format_at(i)->test(start);
    free(bytes);
    if (file)
        fclose(file);
    return known;
}

// Unpacking a tune takes long, so one that is for the cursor's chip is taken on trust.
static bool has_instruments(const editor *ed, const char *path) {
    ctq_file file = {0};
    bool has =
        is_song(path) && disk_load(path, &(disk_settings){.load.list_only = true}, &file, NULL);
    if (file.program)
        has = file.program->rig.chips[0].core == track_of(ed, ed->at.track).kind->core &&
              !kind_has_sequences(ed) && strcmp(file.format, format_psid.name) == 0;
    else if (file.module)
        has = count_instruments_for(ed, file.module) > 0 ||
              older_chip(file.module, track_of(ed, ed->at.track)) >= 0;
    ctq_file_free(&file);
    return has;
}

static bool is_usable(const editor *ed, const char *name) {
    char path[PROMPT_SIZE];
    if (snprintf(path, sizeof path, "%s/%s", ed->page.subject, name) >= PROMPT_SIZE)
        return false;
    if (ed->page.mode == BROWSE_SAMPLES)
        return sample_is_loadable(sample_kind(ed), path);
    return ed->page.mode == BROWSE_SONGS ? is_song(path) : has_instruments(ed, path);
}

static void add_file(void *user, const char *name, bool is_folder) {
    editor *ed = user;
    if (!is_folder && name[0] != '.' && (ed->options[OPTION_BROWSE_ALL] || is_usable(ed, name)))
        add_entry(ed, name, false);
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
    const ctq_kit *kit = sample_kind(ed)->kit;
    kit_key key =
        kit ? kit->key(0, (uint32_t)ed->page.number) : (kit_key){(uint8_t)ed->page.number, 0};
    if (copy.module && key_map_field(ed) >= 0)
        ctq_chip_table(copy.module, cursor_chip(ed), CTQ_INSTRUMENTS)[key.instrument]
            .values[key_map_field(ed)] = 0;
    editor_report(ed, NULL, &report);
    if (page_preview(ed, copy))
        piano_sound(ed, sample_track(ed),
                    (ctq_cell){.note = key.note, .instrument = key.instrument}, 0);
    ed->play.release_time += 2 * CTQ_SECOND;
}

static void remember(editor *ed, const page_item *item) {
    browser_place *place = &ed->instruments.places[ed->page.mode];
    snprintf(place->name, sizeof place->name, "%s", item->value);
}

static void preview(editor *ed, const page_item *item) {
    char path[PROMPT_SIZE];
    remember(ed, item);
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
    if (item->number != IS_FOLDER)
        remember(ed, item);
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
            ed, command_find(ed, purpose == BROWSE_SONGS ? "open" : "load-instrument", &text),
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

static void select_name(editor *ed, const char *name) {
    for (int i = 0; i < ed->page.count; i++)
        if (ed->page.items[i].value && strcmp(ed->page.items[i].value, name) == 0)
            ed->page.selected = i;
}

// On the way up out of a folder, the cursor goes to that folder.
void open_browser(editor *ed, int purpose, const char *folder) {
    char own[PROMPT_SIZE] = ".", real[PATH_MAX];
    browser_place *last = &ed->instruments.places[purpose];
    const char *path = ed->doc.path;
    if (path)
        snprintf(own, sizeof own, "%.*s.", (int)(disk_base_name(path) - path), path);
    bool resumes = !folder && ed->options[OPTION_BROWSE_RESUMES] && realpath(last->folder, real);
    if (!resumes && !realpath(folder ? folder : own, real) && (folder || !realpath(".", real))) {
        editor_warn(ed, "%s: %s", folder ? folder : own, strerror(errno));
        return;
    }
    page_open(ed, &browsers[purpose], purpose, real);
    if (purpose == BROWSE_SAMPLES) {
        ed->page.number = sample_kind(ed)->sample_note;
        page_refill(ed);
    }
    if (resumes)
        select_name(ed, last->name);
    else if (folder && ed->options[OPTION_BROWSE_RESUMES] && strlen(real) < strlen(last->folder))
        select_name(ed, disk_base_name(last->folder));
    snprintf(last->folder, sizeof last->folder, "%s", real);
}
