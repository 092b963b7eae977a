// The 2A03's DACs, and the merging of the voices that share one.
//
// A DAC is not linear: a loud voice turns down those that share it.

#ifndef CHIPS_2A03_DAC_H
#define CHIPS_2A03_DAC_H

#include "chips/2a03/voices.h"
#include "lib/dsp/steps.h"

// Each with its voices at level 0.
resistor_dac dac_for_pulses(void);
resistor_dac dac_for_others(void);

// Empties a voice's list, which starts at `edges`. A muted voice gives none and holds its last
// level, so that muting makes no click; `unheard` adds up how far it has moved meanwhile.
edge_list take_edges(apu_voice *voice, level_edge *edges, bool muted, int32_t *unheard);

// The result is one of the two lists, or lies in `room`.
edge_list merge_edges(edge_list one, edge_list other, level_edge *room);

#endif
