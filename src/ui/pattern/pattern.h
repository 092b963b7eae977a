// The pattern window's grid: for each track a note, an instrument and a command.

#ifndef UI_PATTERN_PATTERN_H
#define UI_PATTERN_PATTERN_H

#include "src/ui/editor.h"
#include "src/ui/grid/window.h"

extern const window_kind pattern_window;

// `scopes` is how many lines above the tracks go to oscilloscopes.
void pattern_draw(editor *ed, area where, int scopes);
void pattern_align_tracks(editor *ed);
// Where a track is at a row of the window. Its step is -1 if the track has ended.
order_position pattern_position(const editor *ed, int track, int row);
ctq_cell pattern_cell(const editor *ed, int track, order_position when);
// The instrument that a note at the cursor plays, or CTQ_NONE.
int pattern_instrument(const editor *ed);
void pattern_guess_instrument(editor *ed); // makes it the current one, unless one was picked
grid_value cell_value(ctq_track track, ctq_cell cell, int part);
// Whether the file's format allows a row an instrument or a command, but not both.
bool pattern_has_one_command(const editor *ed);

#endif
