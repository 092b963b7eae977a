// The store's versions that were put away, and the list of all its entries.

#include "src/files/disk.h"
#include "src/files/kept_folders.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_STAY = 30 * 24 * 60 * 60, MOST_BYTES = 256 << 20 };

static const char *const reasons[KEPT_REASONS][2] = {
    [KEPT_EDITING] = {"editing", "unsaved, still open"},
    [KEPT_CRASH] = {"crash", "lost in a crash"},
    [KEPT_RECOVERED] = {"recovered", "recovered before"},
    [KEPT_DECLINED] = {"declined", "declined"},
    [KEPT_DISCARDED] = {"discarded", "left unsaved"},
    [KEPT_OVERWRITTEN] = {"overwritten", "overwritten"},
};

const char *kept_reason_word(kept_reason why) {
    return reasons[why][0];
}

const char *kept_reason_phrase(kept_reason why) {
    return reasons[why][1];
}

static bool read_ordinary(const char *path, ctq_buffer *bytes, ctq_report *report) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && disk_read(path, bytes, report);
}

kept_id kept_id_of_file(const char *path) {
    const char *member;
    char *file = disk_split(path, &member);
    ctq_buffer bytes = {0};
    kept_id id = {""};
    if (file && strcmp(file, "-") != 0 && read_ordinary(file, &bytes, NULL))
        id = store_digest(buffer_view(&bytes));
    ctq_buffer_free(&bytes);
    free(file);
    return id;
}

bool kept_id_equal(kept_id a, kept_id b) {
    return strcmp(a.text, b.text) == 0;
}

kept_time kept_local_time(const kept_entry *entry) {
    kept_time when = {""};
    struct tm local;
    if (localtime_r(&entry->time.tv_sec, &local))
        strftime(when.text, sizeof when.text, "%Y-%m-%d %H:%M:%S", &local);
    return when;
}

// Listing.

static void list_version(void *entries, const store_path *folder, const char *name) {
    kept_entry entry;
    if (!store_read(folder, name, "kept", &entry))
        return;
    snprintf(entry.id.text, sizeof entry.id.text, "%s", name);
    buffer_put(entries, &entry, sizeof entry);
}

static int newest_first(const void *first, const void *second) {
    const struct timespec *a = &((const kept_entry *)first)->time;
    const struct timespec *b = &((const kept_entry *)second)->time;
    if (a->tv_sec != b->tv_sec)
        return a->tv_sec > b->tv_sec ? -1 : 1;
    return (a->tv_nsec < b->tv_nsec) - (a->tv_nsec > b->tv_nsec);
}

static kept_list sorted(ctq_buffer entries) {
    kept_list list = {(kept_entry *)(void *)entries.bytes, entries.size / sizeof(kept_entry)};
    if (list.count > 0)
        qsort(list.entries, list.count, sizeof *list.entries, newest_first);
    return list;
}

kept_list kept_list_unsaved(const kept_work *own) {
    ctq_buffer entries = {0};
    store_list_work(own, &entries);
    return sorted(entries);
}

kept_list kept_list_all(const kept_work *own) {
    ctq_buffer entries = {0};
    store_list_work(own, &entries);
    store_visit("kept", list_version, &entries);
    return sorted(entries);
}

bool kept_find(const kept_work *own, const char *id, kept_entry *entry, ctq_report *report) {
    kept_list list = kept_list_all(own);
    size_t at = 0;
    while (at < list.count && strcasecmp(list.entries[at].id.text, id) != 0)
        at++;
    if (at < list.count)
        *entry = list.entries[at];
    free(list.entries);
    return at < list.count || ctq_fail(report, "no version is kept under that id");
}

const char *kept_extension(const kept_entry *entry) {
    return entry->why == KEPT_OVERWRITTEN ? disk_extension(entry->path) : "ctq";
}

bool kept_load(const kept_entry *entry, const char *member, ctq_file *file, ctq_report *report) {
    ctq_buffer bytes = {0};
    ctq_load_options options = {.name = entry->path, .member = member, .want_module = true};
    *file = (ctq_file){0};
    bool loaded = disk_read(entry->file, &bytes, report) &&
                  ctq_file_load(file, bytes.bytes, bytes.size, &options, report);
    ctq_buffer_free(&bytes);
    return loaded;
}

// Keeping.

static void remove_entry(const kept_entry *entry) {
    store_path folder;
    char name[STORE_NAME_SIZE];
    const char *base = disk_base_name(entry->file);
    snprintf(folder.text, sizeof folder.text, "%.*s", (int)(base - 1 - entry->file), entry->file);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(base, "."), base);
    store_remove(&folder, name, disk_extension(base));
    unlink(store_file(&folder, name, "lock").text);
}

static void expire(kept_id spared) {
    ctq_buffer entries = {0};
    store_visit("kept", list_version, &entries);
    kept_list list = sorted(entries);
    time_t now = time(NULL);
    size_t total = 0;
    for (size_t i = 0; i < list.count; i++) {
        const kept_entry *entry = &list.entries[i];
        total += entry->size;
        if ((total > MOST_BYTES || now - entry->time.tv_sec > LONGEST_STAY) &&
            !kept_id_equal(entry->id, spared))
            remove_entry(entry);
    }
    free(list.entries);
}

static bool keep(const kept_entry *about, byte_view bytes, ctq_report *report) {
    ctq_report cause = {0};
    kept_id id = store_digest(bytes);
    int index = store_write(id.text, "kept", about, bytes, &cause);
    if (index < 0)
        return ctq_fail(report, "the store of kept versions cannot be written: %s", cause.error);
    store_path folder = store_folder(index, false);
    if (index > 0)
        ctq_note(report, "the store of kept versions cannot be written, so %s stands in for it",
                 folder.text);
    // The file system's own clock is too coarse to put versions in order.
    struct timespec times[2];
    clock_gettime(CLOCK_REALTIME, &times[0]);
    times[1] = times[0];
    utimensat(AT_FDCWD, store_file(&folder, id.text, "kept").text, times, 0);
    expire(id);
    return true;
}

static kept_entry describe(const char *path, kept_id base, kept_reason why) {
    kept_entry about = {.why = why, .base = base};
    store_path whole = store_song_path(path);
    memcpy(about.path, whole.text, sizeof whole.text);
    return about;
}

// A sound file can be rendered again, and would crowd the songs out.
static bool is_sound_file(const char *path) {
    uint8_t start[12];
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t size = file < 0 ? 0 : pread(file, start, sizeof start, 0);
    if (file >= 0)
        close(file);
    byte_view head = {start, size > 0 ? (size_t)size : 0};
    bool may_be_mp3 = view_matches(head, 0, "ID3") || view_be16(head, 0) >= 0xffe0;
    return (view_matches(head, 0, "RIFF") && view_matches(head, 8, "WAVE")) ||
           (view_matches(head, 0, "fLaC") && view_be16(head, 5) == 0) ||
           (view_matches(head, 0, "OggS") && view_be16(head, 4) == 2) ||
           (may_be_mp3 && strcasecmp(disk_extension(path), "mp3") == 0);
}

void kept_before_replacing(const char *path, byte_view next, ctq_report *report) {
    ctq_buffer old = {0};
    ctq_report outcome = {0};
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > CTQ_MAX_FILE_SIZE || is_sound_file(path))
        return;
    if (disk_read(path, &old, &outcome) && old.size > 0 &&
        (old.size != next.size || memcmp(old.bytes, next.bytes, old.size) != 0)) {
        kept_entry about = describe(path, store_digest(buffer_view(&old)), KEPT_OVERWRITTEN);
        keep(&about, buffer_view(&old), &outcome);
    }
    if (outcome.error[0])
        ctq_note(report, "the old file is not kept: %s", outcome.error);
    else if (outcome.note_count > 0)
        ctq_note(report, "%s", outcome.notes[0]);
    ctq_buffer_free(&old);
}

bool kept_discard(const ctq_module *module, const char *path, kept_id base, ctq_report *report) {
    ctq_file file = {.format = "ctq", .module = (ctq_module *)module};
    ctq_buffer text = {0};
    kept_entry about = describe(path, base, KEPT_DISCARDED);
    bool kept = ctq_file_save(&file, "ctq", NULL, &text, report) &&
                keep(&about, buffer_view(&text), report);
    ctq_buffer_free(&text);
    return kept;
}

bool kept_settle(const kept_entry *entry, kept_reason why, ctq_report *report) {
    if (entry->why != KEPT_CRASH)
        return true;
    ctq_buffer bytes = {0};
    kept_entry about = *entry;
    about.why = why;
    bool kept = disk_read(entry->file, &bytes, report) && keep(&about, buffer_view(&bytes), report);
    if (kept)
        remove_entry(entry);
    ctq_buffer_free(&bytes);
    return kept;
}
