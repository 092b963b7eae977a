// The map of the pattern's columns.
//
// The window's grid has CELL_PARTS columns for every track, so a block lines up on any track that
// it is pasted to. A track has the parts that its kind has, and shows those of them that are in
// use. The cursor stands only on what is shown.

#ifndef UI_PATTERN_COLUMNS_H
#define UI_PATTERN_COLUMNS_H

#include "src/ui/editor.h"

bool kind_has_part(const ctq_chip_kind *kind, int part);
grid_value cell_value(ctq_track track, ctq_cell cell, int part);
void cell_set_value(ctq_cell *cell, int part, grid_value v);

int effects_shown(const editor *ed, int track);
bool column_is_shown(const editor *ed, int column);
// The next column that is shown, to the right if `direction` is 1. With `round`, the first follows
// the last; without, the ends lead nowhere.
int column_beside(const editor *ed, int column, int direction, bool round);
// How many columns a block has: a cell that is marked as far as it shows is marked whole.
int columns_marked(const editor *ed, int first, int count);
// Counts the effect columns in use, and brings the cursor onto a column that is shown.
void columns_settle(editor *ed);

void add_effect_column(editor *ed);
void remove_effect_column(editor *ed);

#endif
