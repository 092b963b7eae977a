// Makes each allocation fail in turn. The unit tests are linked so that malloc and its kin come
// here first.
//
//     for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
//         failing_alloc_begin(&failure);
//         bool done = ...;
//         failing_alloc_end(&failure);
//     }

#ifndef TESTS_FAILING_ALLOC_H
#define TESTS_FAILING_ALLOC_H

#include <stdbool.h>
#include <stdint.h>

// Start from {0}. The first pass fails the first allocation, the second pass the second, and so
// on. The last pass is the one in which no allocation failed.
typedef struct {
    uint32_t number; // of the allocation that fails, from 1
    bool happened;   // the last pass made that many allocations
} failing_alloc;

bool failing_alloc_next(failing_alloc *failure);
// Only this thread's allocations between these two calls are counted.
void failing_alloc_begin(const failing_alloc *failure);
void failing_alloc_end(failing_alloc *failure);

#endif
