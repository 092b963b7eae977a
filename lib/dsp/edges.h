// Edges: the changes of a whole-number level, for a DAC that is not linear.
//
// There the size of a step depends on where the other voices stand, so the voices' edges are merged
// in order of time before they become steps. Cycles count from a start less than 2^16 before.

#ifndef DSP_EDGES_H
#define DSP_EDGES_H

#include "lib/dsp/noise.h"

#include <stddef.h>

// The cycle in the high half and the change in the low, so that edges sort by time.
typedef uint32_t level_edge;

#define NO_EDGE UINT32_MAX // later than any

static inline level_edge edge_at(uint32_t cycle, int32_t change) {
    return cycle << 16 | (uint16_t)change;
}

static inline uint32_t edge_cycle(level_edge edge) {
    return edge >> 16;
}

static inline int32_t edge_change(level_edge edge) {
    return (int16_t)(edge & UINT16_MAX);
}

// NO_EDGE follows the last, and there is room for VECTOR_BLOCK more, which mean nothing.
typedef struct {
    level_edge *edges;
    size_t count;
} edge_list;

// Noise makes too many edges to list them one by one. A burst is of up to NOISE_BATCH edges that
// go up and down in turn, at those firings of a timer whose bits are set.
typedef struct {
    uint64_t firings;
    divider timer;
    int32_t first_change;
} edge_burst;

static inline edge_burst burst_at(uint32_t cycle, int32_t change) {
    return (edge_burst){change != 0, {cycle, 1}, change};
}

// All told.
static inline int32_t burst_change(const edge_burst *burst) {
    return burst->first_change * __builtin_parityll(burst->firings);
}

typedef struct {
    const edge_burst *bursts;
    size_t count;
} burst_list;

// Each level of each voice adds a conductance to that of the load. The output is the share of the
// voltage that falls across the load: a constant, less scale / conductance.
typedef struct {
    float scale;
    int32_t conductance;
} resistor_dac;

#endif
