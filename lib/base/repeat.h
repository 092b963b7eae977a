// Where a sequence starts to repeat itself.

#ifndef BASE_REPEAT_H
#define BASE_REPEAT_H

#include "lib/base/bytes.h"

typedef struct {
    uint32_t start;
    uint32_t period; // 0 if nothing repeats
    uint32_t copied; // how many marks, at the end, equal the one a period before
} repeat;

// Of the repeats that last to the end of the marks (uint32_t each), finds the one that closes
// first; it counts if it has gone round at least twice. False if memory ran out.
bool repeat_find(const ctq_buffer *marks, repeat *found);

// Folds a value into a mark, which starts as 0.
static inline uint32_t repeat_mark(uint32_t mark, uint32_t value) {
    uint32_t mixed = (mark + value + 1) * 0x9e3779b1u;
    return mixed ^ mixed >> 15;
}

#endif
