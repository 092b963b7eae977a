// What the editor remembers about marking, typing and jumping, in any window.

#ifndef UI_GRID_STATE_H
#define UI_GRID_STATE_H

#include "src/ui/grid/cursor.h"
#include "src/ui/grid/value.h"

enum { MAX_JUMPS = 32 };

typedef struct {
    bool on;
    bool sticky; // it outlasts moves without Shift
    grid_point anchor;
} mark;

// Values out of a window, row by row.
typedef struct {
    grid_value *values;
    grid_point start, size;
    bool whole_rows;
} block;

// A value that is partly typed.
typedef struct {
    int keys; // so far; 0 between values
    grid_value value;
} typing;

// The chord that was last entered, which more keys may join.
typedef struct {
    order_position when;
    int pitch;       // of its first note
    uint64_t tracks; // a bit for each that has a note of it
    uint64_t time;   // of its last key
    uint64_t place_after;
} chord;

// How things stood before a key was typed into the pattern.
typedef struct {
    uint64_t state; // of the history
    uint64_t place;
} typed_key;

enum { KEYS_REMEMBERED = 8 };

typedef struct {
    mark mark;
    typing typing;
    chord chord;
    typed_key typed[KEYS_REMEMBERED]; // newest first
    int typed_count;                  // in a row, with no other key between
    int repeats, repeats_typed; // of a held key: those doubted so far, and all that were typed
    block clipboard;
    grid_value last_entered[VALUE_LABEL], last_cleared;
    uint64_t jumps[MAX_JUMPS]; // places to go back to, from editor_place
    int jump_count;
} grid_state;

void grid_state_reset(grid_state *grid); // for another song; the clipboard stays
void grid_state_free(grid_state *grid);

#endif
