// A table's window: the instruments, any other table of a chip, or the speed table.

#ifndef UI_INSTRUMENTS_TABLE_H
#define UI_INSTRUMENTS_TABLE_H

#include "src/ui/editor.h"
#include "src/ui/grid/window.h"

extern const window_kind table_window;

grid_point table_size(const editor *ed, int table);
int table_width(const editor *ed, int table, int name_width);
void table_draw(editor *ed, area where, int table);
bool table_is_page(const editor *ed); // the cursor is in a table that has the screen to itself

#endif
