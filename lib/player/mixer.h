// What tests and benchmarks need of the mixer besides chiptrq/mixer.h.

#ifndef PLAYER_MIXER_H
#define PLAYER_MIXER_H

#include "chiptrq/mixer.h"
#include "lib/dsp/vector.h"

// As ctq_mixer_new, which takes the widest loops that the processor can run.
ctq_mixer *mixer_with_loops(const ctq_rig *rig, uint32_t rate, const vector_loops *loops,
                            ctq_report *report);

#endif
