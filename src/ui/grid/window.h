// A window is a grid of slots. Each kind says what is in its grid, and draws it.

#ifndef UI_GRID_WINDOW_H
#define UI_GRID_WINDOW_H

#include "src/ui/editor.h"

typedef struct {
    const char *name;
    int group; // columns that belong together, and are pasted in their own places
    spot (*size)(const editor *ed);
    spot (*cursor)(const editor *ed);
    void (*place)(editor *ed, spot at);
    slot (*get)(const editor *ed, spot at);
    void (*set)(editor *ed, spot at, slot value);
    // These two are about the slot under the cursor.
    void (*explain)(const editor *ed, char *out, size_t size);
    void (*follow)(editor *ed);
    // These may be NULL. They say why if they fail.
    bool (*insert_row)(editor *ed, int row);
    bool (*delete_row)(editor *ed, int row);
    void (*rotate)(editor *ed, bool down);
} window_kind;

extern const window_kind pattern_window, table_window, info_window, arranger_window;

const window_kind *window_of(const editor *ed);
slot window_slot(const editor *ed); // under the cursor
// Sets a slot, if that changes it.
void window_put(editor *ed, spot at, slot value);
// The marked block's corner and size; the cursor's slot if nothing is marked.
block window_marked(const editor *ed);
void window_focus(editor *ed, window_id window, int table);
// Remembers where the cursor is, for `back`, and moves it to a row of a table.
void window_jump_to_row(editor *ed, int table, int row);
void window_remember(editor *ed);
// Jumps to the row that a value points at. False if it points nowhere.
bool window_follow_link(editor *ed, ctq_link link, int value);
void explain_command(const editor *ed, slot s, char *out, size_t size);

// Drawing.

typedef enum { TARGET_NOTHING, TARGET_SLOT, TARGET_HEADING, TARGET_ITEM } target_type;

// What is under the mouse.
typedef struct {
    target_type type;
    window_id window;
    int table;
    spot at;
} target;

uint32_t target_tag(target t);
target target_of(uint32_t tag);

// Draws a slot, as the cursor or as marked if it is. `text` may be NULL for the slot's own.
void draw_slot(const editor *ed, pen *p, target where, slot s, colour ink, const char *text);
// The character after a slot, which is marked if the slots on both sides are.
void draw_gap(const editor *ed, pen *p, target before, colour ink, uint32_t character);
void draw_arrow(pen *p, bool shown);
void draw_meter(pen *p, int width, float level);
colour track_ink(const editor *ed, int track);
// The first of `count` rows to show, so that `row` is in the middle of `shown`.
int scroll_to_middle(int row, int count, int shown);
// The least change to `first` that shows `wanted`.
int scroll_to_show(int first, int wanted, int count, int shown);

// Each window's own.

// `scopes` is how many lines above the tracks go to oscilloscopes.
void pattern_draw(editor *ed, area where, int scopes);
void pattern_align_tracks(editor *ed);
// Where a track is at a row of the window. Its step is -1 if the track has ended.
moment pattern_moment(const editor *ed, int track, int row);
ctq_cell pattern_cell(const editor *ed, int track, moment when);
// The instrument that a note at the cursor plays, or CTQ_NONE.
int pattern_instrument(const editor *ed);
void pattern_guess_instrument(editor *ed); // makes it the current one, unless one was picked
slot cell_slot(ctq_track track, ctq_cell cell, int part);
// Whether the song must keep to an instrument or a command on a row, to be saved as it came.
bool pattern_has_one_command(const editor *ed);

int arranger_width(const editor *ed, int room);
void arranger_draw(editor *ed, area where);

enum { INFO_WIDTH = 19 };
void info_draw(editor *ed, area where);
void credits_draw(editor *ed, area where);

spot table_size(const editor *ed, int table);
int table_width(const editor *ed, int table, int name_width);
void table_draw(editor *ed, area where, int table);
bool table_is_page(const editor *ed); // the cursor is in a table that has the screen to itself
void band_draw(editor *ed, area where);
void table_page_draw(editor *ed, area where);

#endif
