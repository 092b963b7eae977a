// The play view: the files of `chiptrq play` in turn, or one that cannot be edited.

#ifndef UI_PLAY_VIEW_PLAY_VIEW_H
#define UI_PLAY_VIEW_PLAY_VIEW_H

#include "src/ui/editor.h"
#include "src/ui/view.h"

extern const view_kind play_view;

play_view_state *play_view_new(ctq_report *report); // NULL on failure
void play_view_free(play_view_state *state);

// Loads the first file, waits for the sound to open, and plays. False if it cannot.
bool play_view_open(editor *ed, ui_teller *tell);
void play_view_print(editor *ed, ui_teller *tell); // to the end, without a terminal
// Shows why a file that was to be edited is only played.
void play_view_explain(editor *ed);
void play_view_return_to(editor *ed, const char *path); // on Esc; NULL for a new song
// Holds a report back until the screen is gone. `path` must last until then, or be NULL.
void play_view_defer(editor *ed, const char *path, const ctq_report *report);

// Loads the first of the settings' files from `index` on that can be played. False if none can.
bool play_view_load(editor *ed, uint32_t index);
void play_view_start(editor *ed);
bool play_view_watch(editor *ed);                 // moves on once the song is over; true if it did
void play_view_tell(editor *ed, ui_teller *tell); // the reports that have been held back
void play_view_pause(editor *ed);
void play_view_seek(editor *ed, int seconds);
void play_view_song(editor *ed, int by);
void play_view_file(editor *ed, int by);
void play_view_pick_track(editor *ed, int by);

#endif
