// The pattern window's grid: for each track, the parts of a cell.

#ifndef UI_PATTERN_PATTERN_H
#define UI_PATTERN_PATTERN_H

#include "src/ui/grid/window.h"
#include "src/ui/pattern/columns.h"
#include "src/ui/pattern/position.h"

extern const window_kind pattern_window;

// `scopes` is how many lines above the tracks go to oscilloscopes.
void pattern_draw(editor *ed, area where, int scopes);
void pattern_explain(const editor *ed, char *out, size_t size);
grid_point pattern_point(const editor *ed, int part); // of the cursor's cell
// The instrument that a note at the cursor plays, or CTQ_NONE.
int pattern_instrument(const editor *ed);
void pattern_guess_instrument(editor *ed); // makes it the current one, unless one was picked
// Whether the file's format allows a row an instrument or a command, but not both.
bool pattern_has_one_command(const editor *ed);

#endif
