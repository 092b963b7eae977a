#include "chips/sid/output.h"

#include "lib/dsp/steps.h"

#include <math.h>
#include <string.h>

static const double SWING = 0.33;      // of full scale
static const double TREBLE_HZ = 16000; // the board's 10 kilohms and 1 nF
static const double COUPLING_HZ = 1.2;
static const double CUTOFF = 0.214;    // of the tick rate, where the FIR is 6 dB down
static const double WINDOW_BETA = 7.8; // its stop band is some 80 dB down

enum { DESIGN_POINTS = 64 };

// The gain wanted at a frequency that is given as a share of the tick rate.
static double response(double frequency, double treble) {
    double sinc = sin(M_PI * frequency) / (M_PI * frequency);
    double droop = pow(sinc, SID_SPLINE_TAPS - 1);
    return 1 / (droop * hypot(1, frequency / treble));
}

static void design(float *taps, double treble) {
    double wanted[DESIGN_POINTS];
    for (int point = 0; point < DESIGN_POINTS; point++)
        wanted[point] = response(CUTOFF * (point + 0.5) / DESIGN_POINTS, treble);
    double sum = 0;
    for (int pair = 0; pair < SID_FIR_PAIRS; pair++) {
        double time = 2 * pair - (SID_FIR_TAPS - 1) / 2.0;
        double across = time / SID_FIR_PAIRS;
        double impulse = 0;
        for (int point = 0; point < DESIGN_POINTS; point++)
            impulse +=
                wanted[point] * cos(2 * M_PI * time * CUTOFF * (point + 0.5) / DESIGN_POINTS);
        double window = exp(WINDOW_BETA * (sqrt(1 - across * across) - 1));
        taps[pair] = (float)(window * impulse);
        sum += 2 * window * impulse;
    }
    // At high rates the window cuts off more of the treble filter's tail, and so of the level.
    for (int pair = 0; pair < SID_FIR_PAIRS; pair++)
        taps[pair] *= (float)(SWING / sum);
}

void sid_output_init(sid_output *output, const core_setup *setup) {
    design(output->taps, TREBLE_HZ / (SID_OVERSAMPLING * setup->rate));
    filter_high_pass(&output->coupling, setup, COUPLING_HZ);
    output->wide = setup->kernel->loops->lanes >= 8;
}

// The compiler vectorises across samples, so each sees the same sums at any width. A block of them
// is summed side by side, since one alone would wait for each of its own additions.
INLINE void decimate(sid_output *restrict output, size_t samples, float *restrict out) {
    enum { STRIDE = 8, BLOCK = 32 };
    size_t count = (samples + BLOCK - 1) / BLOCK * BLOCK;
    for (size_t i = 0; i < count + SID_FIR_PAIRS; i++) {
        output->even[i] = output->ticks[2 * i];
        output->odd[i] = output->ticks[2 * i + 1];
    }
    for (size_t at = 0; at < count; at += BLOCK) {
        float sums[BLOCK] = {0};
        for (size_t first = 0; first < STRIDE; first++) {
            const float *even = output->even + at + first;
            const float *odd = output->odd + at + SID_FIR_PAIRS - 1 - first;
            const float *taps = output->taps + first;
#pragma GCC unroll 8
            for (ptrdiff_t i = 0; i < BLOCK; i++)
#pragma GCC unroll 4
                for (ptrdiff_t far = 0; far < SID_FIR_PAIRS; far += STRIDE)
                    sums[i] += taps[far] * (even[i + far] + odd[i - far]);
        }
        memcpy(out + at, sums, sizeof sums);
    }
}

SID_WITH_AVX2 static void decimate_wide(sid_output *output, size_t samples, float *out) {
    decimate(output, samples, out);
}

void sid_output_finish(sid_output *output, uint32_t samples, float *out) {
    if (output->wide)
        decimate_wide(output, samples, out);
    else
        decimate(output, samples, out);
    filter_run(&output->coupling, out, out, samples);
    memmove(output->ticks, output->ticks + SID_OVERSAMPLING * samples,
            (SID_FIR_TAPS + SID_OVERRUN) * sizeof(float));
}
