// The arranger: a row for each step, a column for each track, and then the master track.

#ifndef UI_PATTERN_ARRANGER_H
#define UI_PATTERN_ARRANGER_H

#include "src/ui/editor.h"
#include "src/ui/grid/window.h"

extern const window_kind arranger_window;

grid_value step_value(ctq_step step, step_part part);
int arranger_width(const editor *ed, int room);
void arranger_draw(editor *ed, area where);

#endif
