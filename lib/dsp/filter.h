// First-order filters, as a resistor and a capacitor make them.
//
// y[n] = p y[n-1] + ... would have each sample wait for the last. So the recursion is opened
// sixteen samples deep: sums of 2, 4, 8 and 16 inputs, each from the one before, and y[n-16].

#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include "lib/dsp/vector.h"

// y[n] = pole y[n-1] + now x[n] + before x[n-1]
struct pole_filter {
    float now;
    float before;
    float powers[5]; // the pole to the power of 1, 2, 4, 8 and 16
    float input;     // the latest of each
    float output;
    const vector_loops *loops;
};

// Each starts the filter at rest, with its corner at `hz`.
void filter_low_pass(pole_filter *filter, const core_setup *setup, double hz);
void filter_high_pass(pole_filter *filter, const core_setup *setup, double hz);
// Sums changes of level into a level, and high-passes that.
void filter_leaky_sum(pole_filter *filter, const core_setup *setup, double hz);

// `in` may be `out`. Both have room for CORE_MAX_SPAN samples; those past `count` are spoilt.
void filter_run(pole_filter *filter, const float *in, float *out, uint32_t count);

#endif
