// The loops that draw the steps of a queue. For vector_loops.h alone.

#include "lib/dsp/vector_basics.h"

// For each step of the queue, where it is drawn and from which rows of the kernel.
typedef struct {
    _Alignas(64) uint32_t sample[STEP_QUEUE];
    uint32_t row[STEP_QUEUE];
    float early[STEP_QUEUE]; // its size, shared between that row and the next
    float late[STEP_QUEUE];
} step_plan;

// Positions are cut down to 32 bits here: the sample, the phase, and the blend between phases.
TARGET static inline void plan_steps(const step_buffer *buffer, uint32_t phases, uint32_t taps,
                                     step_plan *plan) {
    enum { CUT = 11, FRACTION = 32 - CUT, BLEND_BITS = FRACTION - STEP_PHASE_BITS };
    const uint32_t origin = (uint32_t)(buffer->origin >> CUT);
    const uint32_t coarse_pace = (uint32_t)(buffer->pace >> CUT);
    const uint32_t fine_pace = (uint32_t)(buffer->pace % (1 << CUT));
    for (size_t at = 0; at < buffer->queue.count; at += LANES) {
        words cycle = (words)load(buffer->queue.cycles + at);
        floats change = load(buffer->queue.sizes + at);
        words position = origin + cycle * coarse_pace + (cycle * fine_pace >> CUT);
        floats blend = __builtin_convertvector((integers)(position % (1 << BLEND_BITS)), floats);
        floats late = change * (blend * (1 / (float)(1 << BLEND_BITS)));
        store(plan->sample + at, (floats)((position >> BLEND_BITS) / phases));
        store(plan->row + at, (floats)((position >> BLEND_BITS) % phases * taps));
        store(plan->early + at, change - late);
        store(plan->late + at, late);
    }
}

// A store of 16 lanes that is not aligned always straddles two lines of the cache, so at that width
// the kernel is moved along instead.
TARGET static inline void draw_step(const step_plan *plan, size_t index, const float *taps,
                                    float *changes) {
    const float early = plan->early[index];
    const float late = plan->late[index];
    const uint32_t sample = plan->sample[index];
    const float *row = taps + plan->row[index];
#ifdef SLIDE
    float *out = changes + sample / LANES * LANES;
    const words skew = ((words){0} + sample) % LANES;
    const words lanes = (words){LANE_LIST(LANES, LANES, 1)} - skew;
    floats before = {0};
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES) {
        floats rise = load(row + i) * early + load(row + STEP_TAPS + i) * late;
        store(out + i, load(out + i) + SLIDE(before, rise, lanes));
        before = rise;
    }
    store(out + STEP_TAPS, load(out + STEP_TAPS) + SLIDE(before, (floats){0}, lanes));
#else
    float *out = changes + sample;
    floats sums[STEP_TAPS / LANES]; // a load is held up by an unaligned store to its neighbour
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES) {
        sums[i / LANES] =
            load(out + i) + (load(row + i) * early + load(row + STEP_TAPS + i) * late);
    }
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES) {
        store(out + i, sums[i / LANES]);
    }
#endif
}

TARGET static inline void draw_short_step(const step_plan *plan, size_t index, const float *taps,
                                          float *doubled) {
    enum { WIDTH = LANES < SHORT_TAPS ? LANES : SHORT_TAPS };
    typedef float part __attribute__((vector_size(4 * WIDTH), aligned(4)));
    const part *row = (const part *)(taps + plan->row[index]);
    const part *next_row = row + SHORT_TAPS / WIDTH;
    part *out = (part *)(doubled + plan->sample[index]);
    part sums[SHORT_TAPS / WIDTH];
    UNROLLED for (size_t i = 0; i < SHORT_TAPS / WIDTH; i++) {
        sums[i] = out[i] + (row[i] * plan->early[index] + next_row[i] * plan->late[index]);
    }
    UNROLLED for (size_t i = 0; i < SHORT_TAPS / WIDTH; i++) {
        out[i] = sums[i];
    }
}

// Neighbours in the queue add to the same samples, and each would wait for the one before to reach
// the cache. So it is drawn from several places at once. Their number is prime, so that voices
// which fill equal shares of the queue are not drawn at the same sample.
TARGET INLINE void draw_in_strands(const step_plan *plan, size_t count, size_t strands,
                                   void (*draw)(const step_plan *, size_t, const float *, float *),
                                   const float *taps, float *out) {
    const size_t length = count / strands;
    for (size_t i = 0; i < length; i++)
        UNROLLED for (size_t strand = 0; strand < strands; strand++)
            draw(plan, i + strand * length, taps, out);
    for (size_t i = strands * length; i < count; i++)
        draw(plan, i, taps, out);
}

TARGET static void draw_steps(step_buffer *buffer) {
    const step_kernel *kernel = buffer->kernel;
    step_plan plan;
    if (buffer->crowded) {
        plan_steps(buffer, SHORT_PHASES, SHORT_TAPS, &plan);
        draw_in_strands(&plan, buffer->queue.count, 7, draw_short_step, kernel->short_taps,
                        buffer->doubled + HALVING_LEAD);
    } else {
        plan_steps(buffer, STEP_PHASES, STEP_TAPS, &plan);
        draw_in_strands(&plan, buffer->queue.count, 5, draw_step, kernel->taps, buffer->changes);
    }
    buffer->queue.count = 0;
}

// The halving filter makes SUMS half vectors at a time. Even lanes gather its even taps and odd
// lanes its odd ones, so the input need not be parted.
enum { SUMS = 8, TOGETHER = 4, APART = 8 };

// Pairs of taps that lie APART are taken TOGETHER, since they need the same loads for later sums.
TARGET INLINE void add_taps(floats sums[SUMS], const float *in, const float *taps) {
    floats pairs[TOGETHER];
    UNROLLED for (size_t i = 0; i < TOGETHER; i++) {
        pairs[i] = load_pair(taps + i * APART);
    }
    UNROLLED for (size_t from = 0; from < SUMS * LANES + TOGETHER * APART; from += 4) {
        UNROLLED for (size_t i = 0; i < TOGETHER; i++) {
            const size_t place = from - i * APART;
            if (place < SUMS * LANES && place % LANES == 0)
                sums[place / LANES] += load(in + from) * pairs[i];
        }
    }
}

TARGET static void halve(step_buffer *buffer) {
    const size_t end = buffer->samples + 2 + STEP_TAPS; // see core_span for the 2
    for (size_t at = 0; at < end; at += SUMS * LANES / 2) {
        floats sums[SUMS] = {0};
        for (size_t group = 0; group < HALVING_ROOM; group += TOGETHER * APART)
            for (size_t tap = group; tap < group + APART; tap += 2)
                add_taps(sums, buffer->doubled + 2 * at + tap, buffer->kernel->halving + tap);
        UNROLLED for (size_t i = 0; i < SUMS; i += 2) {
            float *out = buffer->changes + at + i * LANES / 2;
            store(out, load(out) +
                           (PICK(sums[i], sums[i + 1], 0, 2) + PICK(sums[i], sums[i + 1], 1, 2)));
        }
    }
}
