// A window is a grid of values. Each kind says what is in its grid, and draws it.

#ifndef UI_GRID_WINDOW_H
#define UI_GRID_WINDOW_H

#include "src/ui/editor.h"

typedef struct {
    const char *name;
    int group; // columns that belong together, and are pasted in their own places
    grid_point (*size)(const editor *ed);
    grid_point (*cursor)(const editor *ed);
    void (*place)(editor *ed, grid_point at);
    grid_value (*get)(const editor *ed, grid_point at);
    void (*set)(editor *ed, grid_point at, grid_value value);
    // These two are about the value under the cursor.
    void (*explain)(const editor *ed, char *out, size_t size);
    void (*follow)(editor *ed);
    // These may be NULL. They say why if they fail.
    bool (*insert_row)(editor *ed, int row);
    bool (*delete_row)(editor *ed, int row);
    void (*rotate)(editor *ed, bool down);
} window_kind;

const window_kind *window_of(const editor *ed);
grid_value window_value(const editor *ed); // under the cursor
// Sets a value, if that changes it.
void window_put(editor *ed, grid_point at, grid_value value);
// The marked block's corner and size; the cursor's value if nothing is marked.
block window_marked(const editor *ed);
void window_focus(editor *ed, window_id window, int table);
// Remembers where the cursor is, for `back`, and moves it to a row of a table.
void window_jump_to_row(editor *ed, int table, int row);
void window_remember(editor *ed);
// Jumps to the row that a value points at. False if it points nowhere.
bool window_jump_to_linked_row(editor *ed, ctq_link link, int value);
void explain_command(const editor *ed, grid_value v, char *out, size_t size);

// Drawing.

typedef enum { TARGET_NOTHING, TARGET_VALUE, TARGET_HEADING, TARGET_ITEM, TARGET_OWN } target_type;

// What is under the mouse. TARGET_OWN means what the view that drew it likes, in a row from -2048
// to 2047 and a column below 1024.
typedef struct {
    target_type type;
    window_id window;
    int table;
    grid_point at;
} target;

uint32_t target_tag(target t);
target target_of(uint32_t tag);

// Draws a value, as the cursor or as marked if it is. `text` may be NULL for the value's own.
void draw_value(const editor *ed, pen *p, target where, grid_value v, colour ink, const char *text);
// The character after a value, which is marked if the values on both sides are.
void draw_gap(const editor *ed, pen *p, target before, colour ink, uint32_t character);
void draw_arrow(pen *p, bool shown);
void draw_meter(pen *p, int width, float level);
colour track_ink(const editor *ed, int track);
// The first of `count` rows to show, so that `row` is in the middle of `shown`.
int scroll_to_middle(int row, int count, int shown);
// The least change to `first` that shows `wanted`.
int scroll_to_show(int first, int wanted, int count, int shown);

#endif
