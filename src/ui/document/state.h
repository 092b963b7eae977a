// The open song: its file, its undo history and its recovery copy.

#ifndef UI_DOCUMENT_STATE_H
#define UI_DOCUMENT_STATE_H

#include "chiptrq/edit.h"
#include "src/ui/document/autosave.h"

#include <sys/stat.h>

typedef struct {
    char *path; // NULL until it is saved
    ctq_file file;
    ctq_history *history; // NULL if the song is only played
    uint64_t saved_state;
    bool saveable; // the file at `path` is of a format that keeps a song
    bool on_disk;
    struct stat stamp;  // of the file when it was last read or written
    autosave *autosave; // NULL if the song is only played

    bool locked;           // we hold the song lock
    bool uncommitted;      // a change is not yet a step of undo
    bool needs_autosave;   // a change is not yet in the recovery copy
    uint64_t change_place; // of the cursor, when the change began
} document;

#endif
