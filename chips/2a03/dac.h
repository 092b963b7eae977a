// The 2A03's DACs, which turn the voices' edges into steps.
//
// A DAC is not linear: a loud voice turns down those that share it. So the size of a step depends
// on where the others stand, and edges must be taken in order of time.

#ifndef CHIPS_2A03_DAC_H
#define CHIPS_2A03_DAC_H

#include "chips/2a03/voices.h"
#include "lib/dsp/steps.h"

#define NO_EDGE UINT32_MAX // later than any

typedef struct {
    apu_edge *edges; // NO_EDGE follows the last
    size_t count;
} edge_list;

typedef struct {
    const apu_burst *bursts;
    size_t count;
} burst_list;

// Each level of each voice adds a conductance to that of the load. The output is the share of the
// voltage that falls across the load: a constant, less scale / conductance.
typedef struct {
    float scale;
    int32_t conductance;
} apu_dac;

// Each with its voices at level 0.
apu_dac dac_for_pulses(void);
apu_dac dac_for_others(void);

// Empties a voice's list, which starts at `edges`. A muted voice gives none and holds its last
// level, so that muting makes no click; `unheard` adds up how far it has moved meanwhile.
edge_list take_edges(apu_voice *voice, apu_edge *edges, bool muted, int32_t *unheard);

// The result is one of the two lists, or lies in `room`.
edge_list merge_edges(edge_list one, edge_list other, apu_edge *room);

// `start` is the cycle of the span from which the edges count.
void dac_convert(apu_dac *dac, edge_list edges, burst_list noise, step_buffer *out, uint32_t start);

#endif
