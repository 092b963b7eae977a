// The text of the loops in vector.h. The file that includes it defines LOOPS, LOOPS_NAME, LANES
// and TARGET, and those of these for which the processor has an instruction:
//
//     LESSER(a, b), GREATER(a, b)
//     SLIDE(a, b, lanes)   PICK, with the lanes in a vector
//     WIDEN(bytes)         loads 8 signed bytes, each into a word
//     SELECT(a, lanes)     picks lanes of one vector of 8; it needs WIDEN and SIGNS
//     SIGNS(a)             a bit for each lane
//     TWICE(a)             the low half of each word, in both halves

#include "lib/dsp/steps.h"

#include <string.h>

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef uint32_t words __attribute__((vector_size(4 * LANES)));

typedef int32_t integers __attribute__((vector_size(4 * LANES)));
typedef uint32_t eight_words __attribute__((vector_size(32)));

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

// Lanes of two vectors laid end to end: from `first` on, `stride` apart. Both are constants.
#define LANES_4(first, stride) \
    (first), (first) + (stride), (first) + 2 * (stride), (first) + 3 * (stride)
#define LANES_8(first, stride) LANES_4(first, stride), LANES_4((first) + 4 * (stride), stride)
#define LANES_16(first, stride) LANES_8(first, stride), LANES_8((first) + 8 * (stride), stride)
#define JOIN(a, b) a##b
#define LANE_LIST(lanes, first, stride) JOIN(LANES_, lanes)(first, stride)
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (words){__VA_ARGS__})
#endif
#define PICK(a, b, first, stride) SHUFFLE(a, b, LANE_LIST(LANES, first, stride))
// The samples `count` earlier than those of `now`.
#define EARLIER(before, now, count) PICK(before, now, LANES - (count), 1)

#ifndef TWICE
#define TWICE(a) (((a)&UINT16_MAX) | (a) << 16)
#endif

TARGET static inline floats load(const void *from) {
    floats value;
    memcpy(&value, from, sizeof value);
    return value;
}

// Two floats, over and over.
TARGET static inline floats load_pair(const float *from) {
    typedef uint64_t pairs __attribute__((vector_size(4 * LANES)));
    uint64_t pair;
    memcpy(&pair, from, sizeof pair);
    return (floats)((pairs){0} + pair);
}

TARGET static inline void store(void *to, floats value) {
    memcpy(to, &value, sizeof value);
}

TARGET static inline floats clamp(floats value, float limit) {
    floats high = (floats){0} + limit;
#ifdef LESSER
    return GREATER(LESSER(value, high), -high);
#else
    words size = (words)value & INT32_MAX;
    words inside = (words)((floats)size < high);
    return (floats)(((words)value ^ size) | (size & inside) | ((words)high & ~inside));
#endif
}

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
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES) sums[i / LANES] =
        load(out + i) + (load(row + i) * early + load(row + STEP_TAPS + i) * late);
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES) store(out + i, sums[i / LANES]);
#endif
}

TARGET static inline void draw_short_step(const step_plan *plan, size_t index, const float *taps,
                                          float *doubled) {
    enum { WIDTH = LANES < SHORT_TAPS ? LANES : SHORT_TAPS };
    typedef float part __attribute__((vector_size(4 * WIDTH)));
    const float *row = taps + plan->row[index];
    float *out = doubled + plan->sample[index];
    part parts[3][SHORT_TAPS / WIDTH];
    UNROLLED for (size_t i = 0; i < SHORT_TAPS / WIDTH; i++) {
        memcpy(&parts[0][i], out + i * WIDTH, sizeof(part));
        memcpy(&parts[1][i], row + i * WIDTH, sizeof(part));
        memcpy(&parts[2][i], row + SHORT_TAPS + i * WIDTH, sizeof(part));
        parts[0][i] += parts[1][i] * plan->early[index] + parts[2][i] * plan->late[index];
    }
    UNROLLED for (size_t i = 0; i < SHORT_TAPS / WIDTH; i++)
        memcpy(out + i * WIDTH, &parts[0][i], sizeof(part));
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

// Even lanes gather the even taps and odd lanes the odd, so the input need not be parted. Taps that
// lie 8 apart are taken together, since what one multiplies the next needs for a later output.
TARGET static void halve(step_buffer *buffer) {
    enum { SUMS = 8, TOGETHER = 4, APART = 8, WIDTH = SUMS * LANES };
    for (size_t at = 0; at < 2 * (buffer->samples + STEP_TAPS + 2); at += WIDTH) {
        floats sums[SUMS] = {0};
        for (size_t group = 0; group < HALVING_ROOM / 2 / TOGETHER; group++) {
            const size_t first = group % (APART / 2) * 2 + group / (APART / 2) * TOGETHER * APART;
            floats taps[TOGETHER];
            UNROLLED for (size_t i = 0; i < TOGETHER; i++) taps[i] =
                load_pair(buffer->kernel->halving + first + i * APART);
            _Pragma("GCC unroll 64") for (size_t from = 0; from < WIDTH + TOGETHER * APART;
                                          from += 4)
                UNROLLED for (size_t i = 0; i < TOGETHER;
                              i++) if (from - i * APART < WIDTH && (from - i * APART) % LANES == 0)
                    sums[(from - i * APART) / LANES] +=
                load(buffer->doubled + at + first + from) * taps[i];
        }
        UNROLLED for (size_t i = 0; i < SUMS; i += 2) {
            float *out = buffer->changes + (at + i * LANES) / 2;
            store(out, load(out) +
                           (PICK(sums[i], sums[i + 1], 0, 2) + PICK(sums[i], sums[i + 1], 1, 2)));
        }
    }
}

#include "lib/dsp/vector_lists.h"

// With a zero a fifth input counts too. The others are taken as they differ from it, so that
// nothing of a steady level is left by rounding.
TARGET INLINE floats latest_four(const pole_filter *filter, const float *in, bool has_zero) {
    const float *weights = filter->weights;
    if (!has_zero)
        return (load(in) + load(in - 1) * weights[1]) +
               (load(in - 2) * weights[2] + load(in - 3) * weights[3]);
    floats fifth = load(in - 4);
    return ((load(in) - fifth) * weights[0] + (load(in - 1) - fifth) * weights[1]) +
           ((load(in - 2) - fifth) * weights[2] + (load(in - 3) - fifth) * weights[3]) +
           fifth * filter->steady;
}

// What the span before has left enters with the first input, before which there are only zeros.
// Each vector is read before the one ahead of it is stored, since `in` may be `out`.
TARGET INLINE void run_pole(const pole_filter *given, const float *in, float *out, uint32_t count,
                            bool has_zero) {
    enum { VECTORS = VECTOR_BLOCK / LANES };
    const pole_filter filter = *given;
    float padded[2 * LANES] = {0};
    store(padded + LANES, load(in));
    floats four =
        latest_four(&filter, padded + LANES, has_zero) + load(given->first_powers) * filter.carried;
    floats fours = {0};
    floats eights[VECTORS] = {0};
    floats outputs[VECTORS] = {0};
    for (size_t at = 0; at < count; at += VECTOR_BLOCK) {
        UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            floats eight = four + EARLIER(fours, four, 4) * filter.powers[0];
#if LANES > 8
            floats back = EARLIER(eights[0], eight, 8);
#else
            floats back = eights[(i + VECTORS / 2) % VECTORS];
#endif
            outputs[i] = (eight + back * filter.powers[1]) + outputs[i] * filter.powers[2];
            eights[i] = eight;
            fours = four;
            four = latest_four(&filter, in + at + (i + 1) * LANES, has_zero);
            store(out + at + i * LANES, outputs[i]);
        }
    }
}

TARGET static void run_filter(const pole_filter *filter, const float *in, float *out,
                              uint32_t count) {
    if (filter->before == 0)
        run_pole(filter, in, out, count, false);
    else
        run_pole(filter, in, out, count, true);
}

TARGET static void accumulate(float *out, const float *base, const float *in, float gain,
                              uint32_t count) {
    for (size_t at = 0; at < count; at += LANES)
        store(out + at, load(base + at) + load(in + at) * gain);
}

TARGET static void narrow(float *left, float *right, float crossed, uint32_t count) {
    for (size_t at = 0; at < count; at += LANES) {
        floats one = load(left + at);
        floats other = load(right + at);
        floats moved = (other - one) * crossed;
        store(left + at, one + moved);
        store(right + at, other - moved);
    }
}

// Adding 1.5 * 2^23 rounds to the nearest integer and leaves it in the float's low bits.
TARGET static inline words round_to_16(const float *in, float gain) {
    return (words)(clamp(load(in) * gain, INT16_MAX) + 0x1.8p23F);
}

TARGET static void to_16(const stereo_view *in, int16_t *out, size_t count) {
    const int low = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__; // the channel in a word's low half
    const float *first = in->samples[low];
    const float *second = in->samples[!low];
    const float first_gain = in->gain[low] * INT16_MAX;
    const float second_gain = in->gain[!low] * INT16_MAX;
    size_t at = 0;
    for (; first == second && first_gain == second_gain && at + VECTOR_BLOCK <= count;
         at += VECTOR_BLOCK)
        UNROLLED for (size_t i = 0; i < VECTOR_BLOCK; i += LANES)
            store(out + 2 * (at + i), (floats)TWICE(round_to_16(first + at + i, first_gain)));
    for (; at + LANES <= count; at += LANES) {
        words pairs = (round_to_16(first + at, first_gain) & UINT16_MAX) |
                      round_to_16(second + at, second_gain) << 16;
        memcpy(out + 2 * at, &pairs, sizeof pairs);
    }
    words rest = (round_to_16(first + at, first_gain) & UINT16_MAX) |
                 round_to_16(second + at, second_gain) << 16;
    memcpy(out + 2 * at, &rest, (count - at) * sizeof(uint32_t));
}

const vector_loops LOOPS = {LOOPS_NAME, LANES,      draw_steps, halve,        list_pulse,
                            list_noise, list_bytes, list_edges, merge_bursts, run_filter,
                            accumulate, narrow,     to_16};
