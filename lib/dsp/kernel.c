#include "lib/dsp/kernel.h"

#include <math.h>

// The integral of a Kaiser-windowed sinc.
typedef struct {
    int taps;
    int phases;
    double cutoff; // as a share of its rate
    double beta;
} step_shape;

// Its stop band starts at half the sample rate, over 80 dB down.
static const step_shape LONG_STEP = {STEP_TAPS, STEP_PHASES, 0.415, 8.1};
// It need only stop what would fold into the band that the halving keeps, and does so by 120 dB.
static const step_shape SHORT_STEP = {SHORT_TAPS, SHORT_PHASES, 0.15, 14};

static double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-10; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

// At `time` samples from its centre, which is never 0; not to scale.
static double impulse(const step_shape *shape, double time) {
    double across = time / ((shape->taps - 1) / 2.0);
    return sin(2 * M_PI * shape->cutoff * time) / time *
           bessel_i0(shape->beta * sqrt(1 - across * across));
}

static void table_step(const step_shape *shape, float *taps) {
    const int width = shape->taps - 1;
    const int points = width * shape->phases;
    double rise[STEP_TAPS * STEP_PHASES] = {0};
    for (int i = 0; i < points / 2; i++)
        rise[i + 1] = rise[i] + impulse(shape, (i + 0.5) / shape->phases - width / 2.0);
    double height = 2 * rise[points / 2];
    for (int i = 0; i < points / 2; i++)
        rise[points - i] = height - rise[i];

    for (int phase = 0; phase <= shape->phases; phase++) {
        double level = 0;
        for (int tap = 0; tap < shape->taps; tap++) {
            int point = (tap + 1) * shape->phases - phase;
            double next = point >= points ? 1 : rise[point] / height;
            *taps++ = (float)(next - level);
            level = next;
        }
    }
}

// The filter is the one that makes the long step out of the short one, exactly so when the step
// falls on a half sample. That gives an equation for each tap, in which only it and three
// neighbours on each side appear; they are solved by elimination.
static void solve_halving(const step_kernel *kernel, double taps[HALVING_TAPS]) {
    enum { REACH = SHORT_TAPS / 2 - 1 };
    double weights[HALVING_TAPS][2 * REACH + 1];
    for (int i = 0; i < HALVING_TAPS; i++) {
        taps[i] = kernel->taps[i % 2 * SHORT_PHASES * STEP_TAPS + (i + 1) / 2];
        for (int k = 0; k <= 2 * REACH; k++)
            weights[i][k] = kernel->short_taps[k];
    }
    for (int i = 0; i < HALVING_TAPS; i++) {
        for (int below = 1; below <= REACH && i + below < HALVING_TAPS; below++) {
            double share = weights[i + below][REACH - below] / weights[i][REACH];
            for (int k = REACH; k <= 2 * REACH; k++)
                weights[i + below][k - below] -= share * weights[i][k];
            taps[i + below] -= share * taps[i];
        }
    }
    for (int i = HALVING_TAPS; i-- > 0;) {
        for (int after = 1; after <= REACH && i + after < HALVING_TAPS; after++)
            taps[i] -= weights[i][REACH + after] * taps[i + after];
        taps[i] /= weights[i][REACH];
    }
}

// A half sample meets either the even taps or the odd. Each set sums to 1, so no step is left
// short.
static void table_halving(step_kernel *kernel) {
    double taps[HALVING_TAPS];
    double sums[2] = {0};
    solve_halving(kernel, taps);
    for (int i = 0; i < HALVING_TAPS; i++)
        sums[i % 2] += taps[i];
    for (int i = 0; i < HALVING_TAPS; i++)
        kernel->halving[i] = (float)(taps[i] / sums[i % 2]);
}

void step_kernel_init(step_kernel *kernel, const vector_loops *loops) {
    *kernel = (step_kernel){.loops = loops};
    table_step(&LONG_STEP, kernel->taps);
    table_step(&SHORT_STEP, kernel->short_taps);
    table_halving(kernel);
    for (int byte = 0; byte < 256; byte++)
        for (uint8_t bit = 0, count = 0; bit < 8; bit++)
            if (byte >> bit & 1)
                kernel->set_bits[byte][count++] = bit;
}
