// Where each track is, at each row of the pattern window.
//
// Tracks that run free reach their steps at different times. They are lined up by counting rows
// from the song's start; while the cursor follows the song, by the rows that are heard.

#ifndef UI_PATTERN_POSITION_H
#define UI_PATTERN_POSITION_H

#include "src/ui/editor.h"

void pattern_align_tracks(editor *ed);
// Its step is -1 if the track has ended, or not begun.
order_position pattern_position(const editor *ed, int track, int row);
// Counts a row that is outside its step into the steps before or after. With `round`, the first
// step follows the last.
order_position position_carried(const editor *ed, int track, order_position when, bool round);
ctq_cell pattern_cell(const editor *ed, int track, order_position when);
// The value that is in force at the cursor: the last in this part of its track, or a blank one.
grid_value value_in_force(const editor *ed, int part);

#endif
