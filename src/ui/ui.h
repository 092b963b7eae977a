// The editor and the play view: what the commands `edit` and `play` call.

#ifndef UI_UI_H
#define UI_UI_H

#include "src/files/disk.h"
#include "src/live/engine.h"

typedef struct {
    engine_options sound;
    disk_settings loading;
    bool sync;
    bool has_song;
    uint32_t song;
    char *const *paths; // the editor takes one, or none for a new song
    uint32_t path_count;

    bool play_only;
    uint64_t time; // to play each song for; 0 for once through
} ui_settings;

// Takes one line for the user. It is never called while the screen is in use.
typedef void ui_teller(const char *path, const ctq_report *report);

// Runs until the user leaves or the music is over. False if anything failed.
bool ui_run(const ui_settings *settings, ui_teller *tell);

#endif
