// First-order filters, as a resistor and a capacitor make them.
//
// y[n] = p y[n-1] + ... would have each sample wait for the last. So the recursion is opened
// sixteen samples deep: sums of 4, 8 and 16 inputs, each from the one before, and y[n-16].

#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include "lib/dsp/vector.h"

// y[n] = pole y[n-1] + now x[n] + before x[n-1]
struct pole_filter {
    float weights[4];                 // of the latest inputs, in the sum of 4
    float steady;                     // the gain of that sum at DC
    float powers[3];                  // the pole to the power of 4, 8 and 16
    float first_powers[VECTOR_BLOCK]; // and of 0 to 3; then zeros
    float before;
    float carried; // what the latest input and output add to the next
    const vector_loops *loops;
};

// Each starts the filter at rest, with its corner at `hz`.
void filter_low_pass(pole_filter *filter, const core_setup *setup, double hz);
void filter_high_pass(pole_filter *filter, const core_setup *setup, double hz);
// Sums changes of level into a level, and high-passes that.
void filter_leaky_sum(pole_filter *filter, const core_setup *setup, double hz);

// `in` may be `out`. Both have room for CORE_MAX_SPAN samples, and `in` for a block more.
// Those of `out` past `count` are spoilt.
void filter_run(pole_filter *filter, const float *in, float *out, uint32_t count);

#endif
