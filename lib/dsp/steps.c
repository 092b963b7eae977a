#include "lib/dsp/steps.h"

#include <string.h>

void steps_init(step_buffer *buffer, const core_setup *setup, double hz) {
    *buffer = (step_buffer){.kernel = setup->kernel};
    filter_leaky_sum(&buffer->sum, setup, hz);
}

void steps_begin(step_buffer *buffer, const core_span *span) {
    buffer->origin = span->origin;
    buffer->pace = span->pace;
    buffer->samples = span->samples;
}

// Of a long run, the steps that are listed at a time. The number is even.
static uint32_t portion_of(size_t count) {
    return count < STEP_QUEUE / 2 ? (uint32_t)count : STEP_QUEUE / 2;
}

void steps_add_pulse(step_buffer *buffer, step_pulse pulse) {
    for (uint32_t left = pulse.count; left > 0; left -= pulse.count) {
        pulse.count = portion_of(left);
        buffer->kernel->loops->list_pulse(&pulse, steps_queue_for(buffer, pulse.count));
        pulse.start += pulse.count / 2 * pulse.period;
    }
}

void steps_add_edges(step_buffer *buffer, edge_list edges, resistor_dac *dac, uint32_t start) {
    for (size_t left = edges.count; left > 0; left -= edges.count) {
        edges.count = portion_of(left);
        buffer->kernel->loops->list_edges(edges, dac, start, steps_queue_for(buffer, edges.count));
        edges.edges += edges.count;
    }
}

void steps_add_bytes(step_buffer *buffer, step_bytes run) {
    const step_kernel *kernel = buffer->kernel;
    for (uint32_t left = run.count; left > 0; left -= run.count) {
        run.count = portion_of(left);
        kernel->loops->list_bytes(kernel, &run, steps_queue_for(buffer, run.count));
        run.before = (int32_t)run.bytes[run.count - 1];
        run.bytes += run.count;
        run.start += run.count * run.period;
    }
}

void steps_finish(step_buffer *buffer, float *out) {
    const vector_loops *loops = buffer->kernel->loops;
    buffer->crowded |= buffer->queue.count > buffer->samples + STEP_TAIL;
    loops->draw_steps(buffer);
    if (buffer->crowded) {
        loops->halve(buffer);
        memset(buffer->doubled + HALVING_LEAD, 0,
               (2 * buffer->samples + 2 * SHORT_TAPS) * sizeof(float));
        buffer->crowded = false;
    }
    filter_run(&buffer->sum, buffer->changes, out, buffer->samples);
    memmove(buffer->changes, buffer->changes + buffer->samples, STEP_TAIL * sizeof(float));
    memset(buffer->changes + STEP_TAIL, 0, buffer->samples * sizeof(float));
}
