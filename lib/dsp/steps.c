#include "lib/dsp/steps.h"

#include <math.h>
#include <string.h>

// A Kaiser-windowed sinc whose stop band starts at half the sample rate, over 80 dB down.
static const double CUTOFF = 0.415; // of the sample rate, where it is 6 dB down
static const double KAISER_BETA = 8.1;

enum { WIDTH = STEP_TAPS - 1, POINTS = WIDTH * STEP_PHASES };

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
static double impulse(double time) {
    double across = time / (WIDTH / 2.0);
    return sin(2 * M_PI * CUTOFF * time) / time *
           bessel_i0(KAISER_BETA * sqrt(1 - across * across));
}

void step_kernel_init(step_kernel *kernel, const vector_loops *loops) {
    double rise[POINTS + 1] = {0};
    for (int i = 0; i < POINTS / 2; i++)
        rise[i + 1] = rise[i] + impulse((i + 0.5) / STEP_PHASES - WIDTH / 2.0);
    double height = 2 * rise[POINTS / 2];
    for (int i = 0; i < POINTS / 2; i++)
        rise[POINTS - i] = height - rise[i];

    *kernel = (step_kernel){.loops = loops};
    for (int phase = 0; phase <= STEP_PHASES; phase++) {
        double level = 0;
        for (int tap = 0; tap < STEP_TAPS; tap++) {
            int point = (tap + 1) * STEP_PHASES - phase;
            double next = point >= POINTS ? 1 : rise[point] / height;
            kernel->taps[phase * STEP_TAPS + tap] = (float)(next - level);
            level = next;
        }
    }
    for (int byte = 0; byte < 256; byte++)
        for (uint8_t bit = 0, count = 0; bit < 8; bit++)
            if (byte >> bit & 1)
                kernel->set_bits[byte][count++] = bit;
}

void steps_init(step_buffer *buffer, const core_setup *setup, double hz) {
    *buffer = (step_buffer){.kernel = setup->kernel};
    filter_leaky_sum(&buffer->sum, setup, hz);
}

void steps_begin(step_buffer *buffer, const core_span *span) {
    buffer->origin = span->origin;
    buffer->pace = span->pace;
    buffer->samples = span->samples;
}

void steps_add_bytes(step_buffer *buffer, step_bytes run) {
    const step_kernel *kernel = buffer->kernel;
    for (uint32_t left = run.count; left > 0; left -= run.count) {
        run.count = left < STEP_QUEUE / 2 ? left : STEP_QUEUE / 2;
        if (steps_room(buffer) < run.count + VECTOR_BLOCK)
            kernel->loops->draw_steps(buffer);
        buffer->queued += kernel->loops->list_bytes(kernel, &run, buffer->queue + buffer->queued);
        run.before = (int32_t)run.bytes[run.count - 1];
        run.bytes += run.count;
        run.start += run.count * run.period;
    }
}

void steps_finish(step_buffer *buffer, float *out) {
    buffer->kernel->loops->draw_steps(buffer);
    filter_run(&buffer->sum, buffer->changes, out, buffer->samples);
    memmove(buffer->changes, buffer->changes + buffer->samples, STEP_TAIL * sizeof(float));
    memset(buffer->changes + STEP_TAIL, 0, buffer->samples * sizeof(float));
}
