// The shape of a band-limited step, tabled for steps.h.
//
// It is there twice. The long form is the step itself. The short form is a quarter as long, and is
// for twice the sample rate; a filter that halves the rate then turns it into the long one.

#ifndef DSP_KERNEL_H
#define DSP_KERNEL_H

#include "lib/dsp/vector.h"

// 32 samples is the shortest kernel that falls from flat at 16 kHz to 80 dB down at half the rate.
// Without the blending between phases it would miss that too.
enum {
    STEP_TAPS = 32,      // samples that a step takes to settle; it is heard half of that late
    STEP_PHASE_BITS = 6, // it is tabled at STEP_PHASES places between samples, and blended
    STEP_PHASES = 1 << STEP_PHASE_BITS,

    SHORT_TAPS = 8, // half samples
    SHORT_PHASES = STEP_PHASES / 2,
    HALVING_TAPS = 61,
    HALVING_ROOM = 64,
    HALVING_LEAD = HALVING_TAPS - SHORT_TAPS / 2, // half samples that it looks back
};

struct step_kernel {
    // For each phase, how much the step rises in each sample.
    _Alignas(64) float taps[(STEP_PHASES + 1) * STEP_TAPS];
    float short_taps[(SHORT_PHASES + 1) * SHORT_TAPS];
    float halving[HALVING_ROOM];
    uint8_t set_bits[256][8]; // the numbers of those of each byte, from the lowest
    const vector_loops *loops;
};

void step_kernel_init(step_kernel *kernel, const vector_loops *loops);

#endif
