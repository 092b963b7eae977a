// What the pattern window and the arranger remember, besides the cursor.

#ifndef UI_PATTERN_STATE_H
#define UI_PATTERN_STATE_H

#include "src/ui/pattern/query.h"

typedef enum { STEP_PATTERN, STEP_TRANSPOSE, STEP_REPEATS, STEP_PARTS } step_part;

// What is being looked for, and where.
typedef struct {
    cell_query query;
    bool asked;
    int first_track, last_track;
    int first_part, last_part;             // of those two tracks
    int rows;                              // of a block; 0 for every step
    order_position starts[CTQ_MAX_TRACKS]; // of a block
} search;

typedef struct {
    step_part step_part;                   // that the arranger's cursor is on
    int first_track, first_arranger_track; // the leftmost that are shown
    int top_row, top_step;                 // the first that are shown
    search search;
} pattern_state;

#endif
