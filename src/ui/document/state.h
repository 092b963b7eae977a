// The open song: its file, its undo history and its recovery copy.

#ifndef UI_DOCUMENT_STATE_H
#define UI_DOCUMENT_STATE_H

#include "chiptrq/edit.h"
#include "src/ui/document/autosave.h"

#include <sys/stat.h>

#define NEVER_SAVED UINT64_MAX

typedef struct {
    char *path; // NULL until it is saved
    ctq_file file;
    ctq_history *history; // NULL if the song is only played
    uint64_t saved_state; // NEVER_SAVED if the file holds no state of the history
    bool saveable;        // the file at `path` is of a format that keeps a song
    bool on_disk;
    kept_id base;       // the file, when it was last read or written
    autosave *autosave; // NULL if the song is only played
    kept_id offered;    // the unsaved work that a question is about

    // What has been worked out, and for which state of the history.
    ctq_report fit; // of a trial save
    uint64_t fit_state;
    ctq_report excused; // what did not fit from the start, being set by the options for loading
    double bpm;         // at the start of bpm_song; 0 until it has been measured
    uint64_t bpm_state;
    int bpm_song;

    bool locked;           // we hold the song lock
    bool uncommitted;      // a change is not yet a step of undo
    bool needs_autosave;   // a change is not yet in the recovery copy
    uint64_t change_place; // of the cursor, when the change began
} document;

#endif
