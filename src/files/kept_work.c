// The store's entries of unsaved work, and the editors' locks.

#include "src/files/disk.h"
#include "src/files/kept_folders.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { CRC_DIGITS = 8, SONG_DIGITS = 2 * CRC_DIGITS };

struct kept_work {
    kept_entry about;
    char name[STORE_NAME_SIZE]; // starts with the CRCs of the song's folder and of its file's name
    int lock;
};

// A name on a disk image counts in any letter case.
static void name_song(const char *path, char out[SONG_DIGITS + 1]) {
    const char *member = NULL;
    char *file = disk_split(path, &member), folder[PATH_MAX];
    const char *whole = file ? file : path, *base = disk_base_name(whole);
    int length = (int)(base - whole);
    snprintf(folder, sizeof folder, "%.*s", length > 1 ? length - 1 : length, whole);
    uLong sum = crc32(0, (const Bytef *)base, (uInt)strlen(base));
    for (; member && *member; member++)
        sum = crc32(sum, &(Bytef){(Bytef)tolower((unsigned char)*member)}, 1);
    snprintf(out, SONG_DIGITS + 1, "%08x%08x",
             (uint32_t)crc32(0, (const Bytef *)folder, (uInt)strlen(folder)), (uint32_t)sum);
    free(file);
}

kept_work *kept_work_open(const char *path, kept_id base) {
    kept_work *work = malloc(sizeof *work);
    if (!work)
        return NULL;
    *work = (kept_work){.about = {.why = KEPT_EDITING, .base = base}, .lock = -1};
    store_path whole = store_song_path(path);
    memcpy(work->about.path, whole.text, sizeof whole.text);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    name_song(work->about.path, work->name);
    snprintf(work->name + SONG_DIGITS, sizeof work->name - SONG_DIGITS, "-%ld-%lx%08lx",
             (long)getpid(), (long)now.tv_sec, now.tv_nsec);
    for (int i = 0; i < STORE_FOLDERS && work->lock < 0; i++) {
        store_path folder = store_folder(i, true);
        work->lock = open(store_file(&folder, work->name, "lock").text,
                          O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    }
    if (work->lock >= 0)
        fcntl(work->lock, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET});
    return work;
}

void kept_work_close(kept_work *work) {
    if (!work)
        return;
    for (int i = 0; i < STORE_FOLDERS; i++) {
        store_path folder = store_folder(i, false);
        unlink(store_file(&folder, work->name, "lock").text);
    }
    if (work->lock >= 0)
        close(work->lock);
    free(work);
}

static void remove_copies(const kept_work *work, int but_for) {
    for (int i = 0; i < STORE_FOLDERS; i++) {
        store_path folder = store_folder(i, false);
        if (i != but_for)
            store_remove(&folder, work->name, "ctq");
    }
}

bool kept_work_write(const kept_work *work, const ctq_module *module, ctq_report *report) {
    ctq_file file = {.format = "ctq", .module = (ctq_module *)module};
    ctq_buffer text = {0};
    ctq_report cause = {0};
    int folder = ctq_file_save(&file, "ctq", NULL, &text, &cause)
                     ? store_write(work->name, "ctq", &work->about, buffer_view(&text), &cause)
                     : -1;
    ctq_buffer_free(&text);
    if (folder < 0)
        return ctq_fail(report, "no recovery copy could be written: %s", cause.error);
    remove_copies(work, folder);
    return true;
}

void kept_work_remove(const kept_work *work) {
    remove_copies(work, -1);
}

// The process that holds the lock of this name, -1 if it is on another machine, or 0. Never ask
// about one's own: closing any descriptor of a file lets go of its lock.
static long lock_holder(const char *name) {
    long holder = 0;
    for (int i = 0; i < STORE_FOLDERS && holder == 0; i++) {
        struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        store_path folder = store_folder(i, false);
        int file = open(store_file(&folder, name, "lock").text, O_RDWR | O_CLOEXEC);
        if (file < 0)
            continue;
        if (fcntl(file, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)
            holder = lock.l_pid > 0 ? lock.l_pid : -1;
        close(file);
    }
    return holder;
}

typedef struct {
    const kept_work *own;
    long rival;
    ctq_buffer *entries;
} search;

static void look_at_lock(void *user, const store_path *folder, const char *name) {
    search *s = user;
    if (strcmp(name, s->own->name) == 0 || strncmp(name, s->own->name, SONG_DIGITS) != 0)
        return;
    long holder = lock_holder(name);
    if (holder != 0)
        s->rival = holder;
    else
        unlink(store_file(folder, name, "lock").text);
}

long kept_work_rival(const kept_work *work) {
    search s = {.own = work};
    store_visit("lock", look_at_lock, &s);
    return s.rival;
}

static void look_at_work(void *user, const store_path *folder, const char *name) {
    search *s = user;
    kept_entry entry;
    ctq_buffer bytes = {0};
    if ((s->own && strcmp(name, s->own->name) == 0) || !store_read(folder, name, "ctq", &entry) ||
        !disk_read(entry.file, &bytes, NULL))
        return;
    entry.id = store_digest(buffer_view(&bytes));
    entry.editor = lock_holder(name);
    entry.why = entry.editor ? KEPT_EDITING : KEPT_CRASH;
    buffer_put(s->entries, &entry, sizeof entry);
    ctq_buffer_free(&bytes);
}

void store_list_work(const kept_work *own, ctq_buffer *entries) {
    store_visit("ctq", look_at_work, &(search){.own = own, .entries = entries});
}

// Release 1.0.0 kept no paths, so its work goes by the CRC of the file's name.
bool kept_work_matches(const kept_work *work, const kept_entry *entry) {
    char song[SONG_DIGITS + 1];
    name_song(entry->path, song);
    if (!entry->described)
        snprintf(song, sizeof song, "%s", disk_base_name(entry->file));
    bool same_name = strlen(song) == SONG_DIGITS &&
                     strncmp(song + CRC_DIGITS, work->name + CRC_DIGITS, CRC_DIGITS) == 0;
    if (same_name && (!entry->described || strncmp(song, work->name, CRC_DIGITS) == 0))
        return true;
    if (!entry->path[0] || !work->about.path[0] || disk_exists(entry->path))
        return false;
    // Its file has gone. Work on a song that was never saved has only its name to go by.
    const char *member = NULL;
    free(disk_split(entry->path, &member));
    return same_name ||
           (!member && entry->base.text[0] && kept_id_equal(entry->base, work->about.base));
}
