// Band-limited step synthesis: a chip's output as a list of changes of level.
//
// A core says when its level changes and by how much. Each change is drawn as a step from which
// all that lies above half the sample rate has been taken, so nothing aliases, and the cost goes
// with the number of changes and not with the chip's clock. In a span with more steps than samples,
// as fast noise makes, it is cheaper to draw short steps and filter them all at once: see kernel.h.
//
//     steps_begin(&out, span);
//     steps_add(&out, cycle, new_level - old_level);    in any order, so voice by voice
//     steps_finish(&out, channels[0]);

#ifndef DSP_STEPS_H
#define DSP_STEPS_H

#include "lib/dsp/filter.h"
#include "lib/dsp/kernel.h"

enum {
    STEP_TAIL = STEP_TAPS + VECTOR_BLOCK, // samples past a span's end that its steps may touch
    STEP_ROOM = CORE_MAX_SPAN + STEP_TAIL + VECTOR_BLOCK,
    STEP_QUEUE = 1024,
};

// Steps that are still to be drawn. Those who list steps may spoil a block of them past their last.
struct step_queue {
    _Alignas(64) uint32_t cycles[STEP_QUEUE + VECTOR_BLOCK];
    float sizes[STEP_QUEUE + VECTOR_BLOCK];
    size_t count;
};

struct step_buffer {
    _Alignas(64) float changes[STEP_ROOM];
    float doubled[2 * STEP_ROOM + HALVING_ROOM]; // the same, at twice the rate
    bool crowded;                                // the span's steps go there
    step_queue queue;
    pole_filter sum;
    uint64_t origin;
    uint64_t pace;
    uint32_t samples;
    const step_kernel *kernel;
};

// The output passes a first-order high-pass at `hz`, as through a coupling capacitor.
void steps_init(step_buffer *buffer, const core_setup *setup, double hz);
void steps_begin(step_buffer *buffer, const core_span *span);
// Stores the span's samples. `out` has room for CORE_MAX_SPAN.
void steps_finish(step_buffer *buffer, float *out);

// Makes room for up to STEP_QUEUE steps.
static inline step_queue *steps_queue_for(step_buffer *buffer, size_t count) {
    if (__builtin_expect(buffer->queue.count + count > STEP_QUEUE, 0)) {
        buffer->crowded = true;
        buffer->kernel->loops->draw_steps(buffer);
    }
    return &buffer->queue;
}

// The cycle counts from the start of the span, and is at most span->cycles. That must be below
// 2^21, as it is for clocks of up to 16 MHz.
static inline void steps_add(step_buffer *buffer, uint32_t cycle, float size) {
    step_queue *queue = steps_queue_for(buffer, 1);
    queue->cycles[queue->count] = cycle;
    queue->sizes[queue->count++] = size;
}

// The rest add many steps at once, which is quicker.

// A pulse wave: a step, its opposite `width` cycles later, and both again in each period.
struct step_pulse {
    uint32_t start;
    uint32_t width;
    uint32_t period;
    uint32_t count; // of steps
    float size;     // of the first
};

void steps_add_pulse(step_buffer *buffer, step_pulse pulse);

// Steps that go up and down in turn, at those firings of a timer whose bits are set.
static inline void steps_add_noise(step_buffer *buffer, uint64_t firings, divider timer,
                                   float size) {
    const step_kernel *kernel = buffer->kernel;
    kernel->loops->list_noise(kernel, firings, timer, size, steps_queue_for(buffer, NOISE_BATCH));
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

// `start` is the cycle of the span from which the edges count.
void steps_add_edges(step_buffer *buffer, edge_list edges, resistor_dac *dac, uint32_t start);

#endif
