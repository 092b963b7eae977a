// The console's output stage, through which the 2A03 and a cartridge's sound chip are both heard.
//
//     steps ─ high-pass ─ high-pass (NES only) ─ low-pass

#ifndef CHIPS_2A03_OUTPUT_H
#define CHIPS_2A03_OUTPUT_H

#include "lib/dsp/steps.h"

enum { MODEL_FAMICOM, MODEL_NES };

// The height of a lone 2A03 pulse at full volume, by which a cartridge's levels are stated.
#define APU_FULL_PULSE 0.19419F

// It comes first in a core's state.
typedef struct {
    step_buffer own;
    step_buffer *steps; // its own, or those of a chip that it has joined
    pole_filter high_pass;
    pole_filter low_pass;
    uint8_t model;
} console_output;

void console_init(console_output *console, const core_setup *setup);
// As steps_finish.
void console_finish(console_output *console, float *out);
bool console_join(void *state, void *next); // see ctq_core

#endif
