// What the pattern window and the arranger remember, besides the cursor.

#ifndef UI_PATTERN_STATE_H
#define UI_PATTERN_STATE_H

#include <stdbool.h>

typedef struct {
    bool transposes; // the arranger's cursor is on the transposes, not the patterns
    int first_track, first_arranger_track; // the leftmost that are shown
} pattern_state;

#endif
