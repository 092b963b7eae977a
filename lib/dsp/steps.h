// Band-limited step synthesis: a chip's output as a list of changes of level.
//
// A core says when its level changes and by how much. Each change is drawn as a step from which
// all that lies above half the sample rate has been taken, so nothing aliases, and the cost goes
// with the number of changes and not with the chip's clock.
//
//     steps_begin(&out, span);
//     steps_add(&out, cycle, new_level - old_level);    in any order, so voice by voice
//     steps_finish(&out, channels[0]);

#ifndef DSP_STEPS_H
#define DSP_STEPS_H

#include "lib/dsp/filter.h"

// 32 samples is the shortest kernel that falls from flat at 16 kHz to 80 dB down at half the rate.
// Without the blending between phases it would miss that too.
enum {
    STEP_TAPS = 32,      // samples that a step takes to settle; it is heard half of that late
    STEP_PHASE_BITS = 6, // it is tabled at STEP_PHASES places between samples, and blended
    STEP_PHASES = 1 << STEP_PHASE_BITS,
    STEP_TAIL = STEP_TAPS + VECTOR_BLOCK, // samples past a span's end that its steps may touch
    STEP_QUEUE = 1024,
    STEP_TRAIN = 64,
};

struct step_kernel {
    // For each phase, how much the step rises in each sample.
    _Alignas(64) float taps[(STEP_PHASES + 1) * STEP_TAPS];
    uint8_t set_bits[256][8]; // the numbers of those of each byte, from the lowest
    const vector_loops *loops;
};

typedef struct step {
    uint32_t cycle;
    float change;
} step;

struct step_buffer {
    _Alignas(64) float changes[CORE_MAX_SPAN + STEP_TAIL + VECTOR_BLOCK];
    pole_filter sum;
    _Alignas(64) step queue[STEP_QUEUE]; // steps that are still to be drawn
    size_t queued;
    uint64_t origin;
    uint64_t pace;
    uint32_t samples;
    const step_kernel *kernel;
};

void step_kernel_init(step_kernel *kernel, const vector_loops *loops);

// The output passes a first-order high-pass at `hz`, as through a coupling capacitor.
void steps_init(step_buffer *buffer, const core_setup *setup, double hz);
void steps_begin(step_buffer *buffer, const core_span *span);
// Stores the span's samples. `out` has room for CORE_MAX_SPAN.
void steps_finish(step_buffer *buffer, float *out);

static inline size_t steps_room(const step_buffer *buffer) {
    return STEP_QUEUE - buffer->queued;
}

// Steps that go up and down in turn, as noise does, at those ticks of a timer whose bits are set.
struct step_train {
    uint64_t ticks;
    uint32_t start;
    uint32_t period;
    uint64_t marks; // where bit n is set, they are of sizes[n] from tick n on. Bit 0 must be
    float sizes[STEP_TRAIN];
};

static inline void steps_add_train(step_buffer *buffer, const step_train *train) {
    const vector_loops *loops = buffer->kernel->loops;
    if (steps_room(buffer) < STEP_TRAIN + VECTOR_BLOCK)
        loops->draw_steps(buffer);
    buffer->queued += loops->list_train(buffer->kernel, train, buffer->queue + buffer->queued);
}

// Samples, each held for a period. One that repeats the one before leaves no step.
struct step_bytes {
    const int8_t *bytes;
    uint32_t count;
    int32_t before;
    uint32_t start;
    uint32_t period;
    float gain;
};

void steps_add_bytes(step_buffer *buffer, step_bytes run);

// In an inner loop, add steps with a pen: it keeps its place in a register. Nothing else may touch
// the buffer until it is returned.
typedef struct {
    step *next;
    step_buffer *buffer;
} step_pen;

static inline step_pen steps_take_pen(step_buffer *buffer) {
    return (step_pen){buffer->queue + buffer->queued, buffer};
}

static inline void steps_return_pen(step_pen pen) {
    pen.buffer->queued = (size_t)(pen.next - pen.buffer->queue);
}

static inline void pen_add(step_pen *pen, uint32_t cycle, float change) {
    *pen->next++ = (step){cycle, change};
    if (__builtin_expect(pen->next == pen->buffer->queue + STEP_QUEUE, 0)) {
        steps_return_pen(*pen);
        pen->buffer->kernel->loops->draw_steps(pen->buffer);
        pen->next = pen->buffer->queue;
    }
}

// The cycle counts from the start of the span, and is at most span->cycles. That must be below
// 2^21, as it is for clocks of up to 16 MHz.
static inline void steps_add(step_buffer *buffer, uint32_t cycle, float change) {
    step_pen pen = steps_take_pen(buffer);
    pen_add(&pen, cycle, change);
    steps_return_pen(pen);
}

#endif
