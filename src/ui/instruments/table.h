// A table's window: the instruments, any other table of a chip, or the speed table.

#ifndef UI_INSTRUMENTS_TABLE_H
#define UI_INSTRUMENTS_TABLE_H

#include "src/ui/editor.h"
#include "src/ui/grid/window.h"

extern const window_kind table_window;

grid_point table_size(const editor *ed, int table);
grid_value table_value(const editor *ed, int table, grid_point at);
int table_field_named(const ctq_table_kind *kind, const char *name); // -1 if there is none
// Whether the value points past a table's end, between its rows, or at an empty one.
bool table_pointer_is_astray(const editor *ed, int table, grid_point at);
// Once another instrument has been chosen, puts each table's cursor on the row that it points at.
void tables_follow_instrument(editor *ed);
int table_width(const editor *ed, int table, int name_width);
void table_draw(editor *ed, area where, int table);
bool table_is_page(const editor *ed); // the cursor is in a table that has the screen to itself

#endif
