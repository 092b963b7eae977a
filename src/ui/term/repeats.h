// Tells a held key from a key struck again, for terminals that do not say.
//
// A keyboard repeats a held key after a pause, and then faster than a finger can. The first repeat
// looks like a second stroke, so it is only known for what it was once the next has come.

#ifndef UI_TERM_REPEATS_H
#define UI_TERM_REPEATS_H

#include "src/ui/term/input.h"

// Start from {0}.
typedef struct {
    keystroke key;
    uint64_t time;
    uint64_t gap;     // between the last two of this key; 0 if it has come once
    uint8_t steady;   // how many quick gaps in a row were about equal
    bool after_pause; // the quick ones began after a pause like a keyboard's
    bool repeating;
} repeat_guess;

// Sets `repeat` and `mistaken` in a key's event, which came at `time` (nanoseconds).
void repeats_mark(repeat_guess *guess, input_event *event, uint64_t time);

#endif
