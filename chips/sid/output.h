// From ticks to samples: the way from the chip's output pin to the computer's socket.
//
// One FIR filter halves the rate, undoes the droop of the buses' B-spline and rolls the treble
// off as the board's low-pass does. The coupling capacitor follows.

#ifndef CHIPS_SID_OUTPUT_H
#define CHIPS_SID_OUTPUT_H

#include "chips/sid/bus.h"
#include "lib/dsp/filter.h"

enum { SID_FIR_TAPS = 64, SID_FIR_PAIRS = SID_FIR_TAPS / 2 };

typedef struct {
    // The span's ticks start at SID_FIR_TAPS, after those of the span before.
    _Alignas(64) float ticks[SID_FIR_TAPS + SID_SPAN_TICKS + 2 * VECTOR_BLOCK];
    _Alignas(64) float even[SID_FIR_PAIRS + CORE_MAX_SPAN]; // the ticks, dealt out
    _Alignas(64) float odd[SID_FIR_PAIRS + CORE_MAX_SPAN];
    float taps[SID_FIR_PAIRS]; // the even ones; the odd are the same backwards
    pole_filter coupling;
    bool wide; // it may use AVX2
} sid_output;

void sid_output_init(sid_output *output, const core_setup *setup);
// Makes samples of the span's ticks, and keeps those that lie past them for the next span.
void sid_output_finish(sid_output *output, uint32_t samples, float *out);

#endif
