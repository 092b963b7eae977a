// Edits of a block of values, in any window. Each reads the block, changes the copy and writes it
// back, so a pattern that shows on two tracks is changed once.

#ifndef UI_GRID_BLOCK_H
#define UI_GRID_BLOCK_H

#include "src/ui/editor.h"

void block_copy(editor *ed);
void block_cut(editor *ed);
void block_clear(editor *ed);
enum { PASTE_OVER, PASTE_MERGE, PASTE_INSERT };
void block_paste(editor *ed, int how);
void block_nudge(editor *ed, int by);
void block_nudge_far(editor *ed, int by);
void block_transpose(editor *ed, const char *text);
void block_interpolate(editor *ed);
void block_reverse(editor *ed);
void block_stretch(editor *ed, int direction);
void block_set_instrument(editor *ed, const char *text);
void block_insert_rows(editor *ed);
void block_delete_rows(editor *ed);
void block_rotate(editor *ed, const char *text);

#endif
