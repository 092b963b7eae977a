// Vectors of LANES lanes, and what is done with them everywhere. For vector_loops.h alone.

#ifndef DSP_VECTOR_BASICS_H
#define DSP_VECTOR_BASICS_H

#include "lib/base/inline.h"
#include "lib/dsp/steps.h"

#include <string.h>

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef uint32_t words __attribute__((vector_size(4 * LANES)));
typedef int32_t integers __attribute__((vector_size(4 * LANES)));
typedef uint32_t eight_words __attribute__((vector_size(32)));

#define UNROLLED _Pragma("GCC unroll 64")

// Lanes of two vectors laid end to end: from `first` on, `stride` apart. Both are constants.
#define LANES_4(first, stride) \
    (first), (first) + (stride), (first) + 2 * (stride), (first) + 3 * (stride)
#define LANES_8(first, stride) LANES_4(first, stride), LANES_4((first) + 4 * (stride), stride)
#define LANES_16(first, stride) LANES_8(first, stride), LANES_8((first) + 8 * (stride), stride)
#define JOIN(a, b) a##b
#define LANE_LIST(lanes, first, stride) JOIN(LANES_, lanes)(first, stride)
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (words){__VA_ARGS__})
#endif
#define PICK(a, b, first, stride) SHUFFLE(a, b, LANE_LIST(LANES, first, stride))
// The samples `count` earlier than those of `now`.
#define EARLIER(before, now, count) PICK(before, now, LANES - (count), 1)

#ifndef TWICE
#define TWICE(a) (((a)&UINT16_MAX) | (a) << 16)
#endif

TARGET static inline floats load(const void *from) {
    floats value;
    memcpy(&value, from, sizeof value);
    return value;
}

// Two floats, over and over.
TARGET static inline floats load_pair(const float *from) {
    typedef uint64_t pairs __attribute__((vector_size(4 * LANES)));
    uint64_t pair;
    memcpy(&pair, from, sizeof pair);
    return (floats)((pairs){0} + pair);
}

TARGET static inline void store(void *to, floats value) {
    memcpy(to, &value, sizeof value);
}

TARGET static inline floats clamp(floats value, float limit) {
    floats high = (floats){0} + limit;
#ifdef LESSER
    return GREATER(LESSER(value, high), -high);
#else
    words size = (words)value & INT32_MAX;
    words inside = (words)((floats)size < high);
    return (floats)(((words)value ^ size) | (size & inside) | ((words)high & ~inside));
#endif
}

#endif
