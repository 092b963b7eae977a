// Moving the cursor, within a window and between them.

#ifndef UI_GRID_MOVE_H
#define UI_GRID_MOVE_H

#include "src/ui/grid/window.h"

void move_rows(editor *ed, int by);
void move_columns(editor *ed, int by);
void move_pages(editor *ed, int by);
void move_tracks(editor *ed, int by);
void move_steps(editor *ed, int by);
void move_to_end(editor *ed, int direction);
void mark_rows(editor *ed, int by);
void mark_columns(editor *ed, int by);
void mark_by_dragging(editor *ed, target to);
void mark_here(editor *ed);
void mark_all(editor *ed);
void go_to_step(editor *ed, const char *text);
void go_to_named_step(editor *ed, int step);
void complete_step_names(editor *ed, completion *c);
void cycle_windows(editor *ed, int by);
void go_to_window(editor *ed, int window);
void go_to_table(editor *ed, const char *text);
void jump_to_target(editor *ed);
void jump_back(editor *ed);
void cancel(editor *ed);
void move_on_after_entry(editor *ed);
void move_past_rows(editor *ed, int first, int count);

#endif
