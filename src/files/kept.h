// Kept versions: whatever chiptrq is about to discard or replace goes to this store first.
//
// The store is a folder under XDG_STATE_HOME. Should that not take a file, the runtime folder is
// tried, and then the temporary one. It holds two sorts of entry:
//
//     ID.kept            a version that was put away. ID is a digest of its bytes
//     SONG-PID-TIME.ctq  an editor's unsaved work, rewritten as it goes on. The editor holds a lock
//                        on SONG-PID-TIME.lock, so work whose lock is free was lost in a crash
//
// Beside each, a .about file has three lines: why, the base, and the path. Release 1.0.0 left
// work with no such file.

#ifndef FILES_KEPT_H
#define FILES_KEPT_H

#include "lib/base/bytes.h"

#include <limits.h>
#include <time.h>

typedef enum {
    KEPT_EDITING, // these two are unsaved work, which never expires
    KEPT_CRASH,
    KEPT_RECOVERED,
    KEPT_DECLINED,
    KEPT_DISCARDED,
    KEPT_OVERWRITTEN,
    KEPT_REASONS,
} kept_reason;

const char *kept_reason_word(kept_reason why);   // "crash"
const char *kept_reason_phrase(kept_reason why); // "lost in a crash"

// A digest of some bytes, in hex. Empty stands for no file.
typedef struct {
    char text[13];
} kept_id;

kept_id kept_id_of_file(const char *path); // of the whole disk, for "DISK.d64:NAME"
bool kept_id_equal(kept_id a, kept_id b);

typedef struct {
    kept_id id;
    kept_reason why;
    char path[PATH_MAX]; // the song's, from the root; empty if it had none, or it is not known
    bool described;      // false for the work of release 1.0.0, which has no path or base
    kept_id base;        // the song's file, when the work began
    struct timespec time;
    size_t size;
    long editor;         // the process that is editing it, or 0
    char file[PATH_MAX]; // in the store
} kept_entry;

// Keeps the file at `path`, which is about to be replaced by `next` (empty if not known), unless
// it is a sound file. Trouble is only noted, since the save goes ahead.
void kept_before_replacing(const char *path, byte_view next, ctq_report *report);
// Keeps a song that is about to be dropped. `path` may be NULL.
bool kept_discard(const ctq_module *module, const char *path, kept_id base, ctq_report *report);
// Makes work that was lost in a crash an ordinary version, which is offered no more and expires.
bool kept_settle(const kept_entry *entry, kept_reason why, ctq_report *report);

// `member` is the file to take if the version is a disk image, or NULL.
bool kept_load(const kept_entry *entry, const char *member, ctq_file *file, ctq_report *report);
// The extension of the format that its bytes are in.
const char *kept_extension(const kept_entry *entry);

typedef struct {
    char text[sizeof "2000-01-01 00:00:00" + 8];
} kept_time;

kept_time kept_local_time(const kept_entry *entry);

// An editor's place in the store.

typedef struct kept_work kept_work;

// `path` is the song's, or NULL for one with no name. NULL if memory ran out.
kept_work *kept_work_open(const char *path, kept_id base);
void kept_work_close(kept_work *work); // lets go of the lock, and leaves any copy
// These two may be called from another thread than the rest.
bool kept_work_write(const kept_work *work, const ctq_module *module, ctq_report *report);
void kept_work_remove(const kept_work *work);
// The process of another editor that has the song open, or 0.
long kept_work_rival(const kept_work *work);
// Whether the entry is of this song, which may have been moved or renamed since.
bool kept_work_matches(const kept_work *work, const kept_entry *entry);

typedef struct {
    kept_entry *entries; // newest first; the caller frees them
    size_t count;
} kept_list;

// An editor must give its `own` work, which is left out; others give NULL.
kept_list kept_list_unsaved(const kept_work *own);
kept_list kept_list_all(const kept_work *own);
bool kept_find(const kept_work *own, const char *id, kept_entry *entry, ctq_report *report);

#endif
