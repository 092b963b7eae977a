// Unsaved work, kept on disk so that it outlives the editor.
//
// Each editor holds a lock file, named for its song's path, and keeps a .ctq of its unsaved
// work beside it. A lock that is held means that the song is open in another editor; a .ctq
// whose lock is free is work that was left behind. Should the state folder's disk be full, the
// runtime folder is used, and then the temporary one.

#ifndef UI_DOCUMENT_RECOVERY_H
#define UI_DOCUMENT_RECOVERY_H

#include "chiptrq/file.h"

#include <time.h>

typedef struct recovery recovery;

// `path` is the song's, or NULL for one with no name. NULL if memory ran out.
recovery *recovery_open(const char *path);
void recovery_close(recovery *r); // lets go of the lock, and leaves any copy

// These two may be called from another thread than the rest.
bool recovery_write(const recovery *r, const ctq_module *module, ctq_report *report);
void recovery_remove(const recovery *r);

typedef struct {
    long other_editor; // the process of another editor that has the song open, or 0
    bool found;        // work that was left behind
    time_t when;       // it was last changed
} recovery_survey;

recovery_survey recovery_look(recovery *r);
// These two act on the newest work that the last look found.
bool recovery_load(recovery *r, ctq_file *file, ctq_report *report);
void recovery_discard(recovery *r);

#endif
