// The text of the loops in vector.h. The file that includes it defines LOOPS, LOOPS_NAME, LANES
// and TARGET. Where the processor has instructions for them it defines LESSER and GREATER, and
// SLIDE(a, b, lanes), which is PICK with the lanes in a vector, and PACK(a, bits), which moves
// the lanes whose bits are set to the front. Failing those, it may define SELECT(a, lanes), for
// one vector; WIDEN(bytes), which loads a signed byte into each lane; and SIGNS(a), a bit a lane.

#include "lib/dsp/steps.h"

#include <string.h>

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef uint32_t words __attribute__((vector_size(4 * LANES)));

typedef int32_t integers __attribute__((vector_size(4 * LANES)));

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

TARGET static inline floats load(const void *from) {
    floats value;
    memcpy(&value, from, sizeof value);
    return value;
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
TARGET static inline void plan_steps(const step_buffer *buffer, step_plan *plan) {
    enum { CUT = 11, FRACTION = 32 - CUT, BLEND_BITS = FRACTION - STEP_PHASE_BITS };
    const uint32_t origin = (uint32_t)(buffer->origin >> CUT);
    const uint32_t coarse_pace = (uint32_t)(buffer->pace >> CUT);
    const uint32_t fine_pace = (uint32_t)(buffer->pace % (1 << CUT));
    for (size_t at = 0; at < buffer->queued; at += LANES) {
        floats first = load(buffer->queue + at);
        floats second = load(buffer->queue + at + LANES / 2);
        words cycle = (words)PICK(first, second, 0, 2);
        floats change = PICK(first, second, 1, 2);
        words position = origin + cycle * coarse_pace + (cycle * fine_pace >> CUT);
        floats blend = __builtin_convertvector((integers)(position % (1 << BLEND_BITS)), floats);
        floats late = change * (blend * (1 / (float)(1 << BLEND_BITS)));
        store(plan->sample + at, (floats)(position >> FRACTION));
        store(plan->row + at, (floats)((position >> BLEND_BITS) % STEP_PHASES * STEP_TAPS));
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
    UNROLLED for (size_t i = 0; i < STEP_TAPS; i += LANES)
        store(out + i, load(out + i) + (load(row + i) * early + load(row + STEP_TAPS + i) * late));
#endif
}

// Neighbours in the queue add to the same samples, and each would wait for the one before to reach
// the cache. So it is drawn from STRANDS places at once. Their number is prime, so that voices
// which fill equal shares of the queue are not drawn at the same sample.
TARGET static void draw_steps(step_buffer *buffer) {
    enum { STRANDS = 7 };
    const float *taps = buffer->kernel->taps;
    const size_t count = buffer->queued;
    const size_t length = count / STRANDS;
    step_plan plan;
    plan_steps(buffer, &plan);
    for (size_t i = 0; i < length; i++)
        UNROLLED for (size_t strand = 0; strand < STRANDS; strand++)
            draw_step(&plan, i + strand * length, taps, buffer->changes);
    for (size_t i = STRANDS * length; i < count; i++)
        draw_step(&plan, i, taps, buffer->changes);
    buffer->queued = 0;
}

enum { MANTISSA_BITS = 23, EXPONENT_BIAS = 127, SIGN_BIT = 31, ALL_LANES = (1 << LANES) - 1 };

#if defined(PACK) || defined(SELECT)
// A float's exponent says which bit of a word is the highest, and so which mark is the latest.
TARGET static inline words highest_bits(integers bits) {
    return ((words) __builtin_convertvector(bits, floats) >> MANTISSA_BITS) - EXPONENT_BIAS;
}
#endif

#ifdef PACK
TARGET static size_t list_train(const step_kernel *kernel, const step_train *train, step *out) {
    (void)kernel;
    const words lane = {LANE_LIST(LANES, 0, 1)};
    const words so_far = (((words){0} + 2) << lane) - 1;
    const words in_turn = lane / 2 + lane % 2 * LANES;
    const uint32_t period = train->period;
    words cycles = train->start + lane * period;
    floats sizes = {0};
    uint32_t count = 0;
    const float *marked = train->sizes;
    for (uint64_t ticks = train->ticks, marks = train->marks; ticks;
         ticks >>= LANES, marks >>= LANES, marked += LANES, cycles += LANES * period) {
        integers passed = (integers)(so_far & (uint32_t)marks);
        words latest = highest_bits(passed);
        sizes = SLIDE(load(marked), sizes, latest | (words)(passed == 0)); // or the last before
        uint16_t bits = ticks & ALL_LANES;
        floats when = PACK((floats)cycles, bits);
        floats changes = (floats)((words)PACK(sizes, bits) ^ (lane + count) << SIGN_BIT);
        store(out + count, SLIDE(when, changes, in_turn));
        store(out + count + LANES / 2, SLIDE(when, changes, in_turn + LANES / 2));
        count += (uint32_t)__builtin_popcount(bits);
    }
    return count;
}
#elif defined(SELECT)
TARGET static inline void store_steps(step *out, words cycles, floats changes) {
    store(out, SHUFFLE((floats)cycles, changes, 0, 8, 1, 9, 2, 10, 3, 11));
    store(out + LANES / 2, SHUFFLE((floats)cycles, changes, 4, 12, 5, 13, 6, 14, 7, 15));
}

TARGET static size_t list_train(const step_kernel *kernel, const step_train *train, step *out) {
    const words lane = {LANE_LIST(LANES, 0, 1)};
    const floats cycles = (floats)(lane * train->period);
    const uint64_t marks = train->marks;
    const uint32_t stride = LANES * train->period;
    uint32_t start = train->start;
    uint32_t count = 0;
    uint32_t first = 0;
    for (uint64_t ticks = train->ticks; ticks; ticks >>= LANES, first += LANES, start += stride) {
        words set = WIDEN(kernel->set_bits[ticks & ALL_LANES]);
        integers passed = (integers)(((((words){0} + 2) << set) - 1) & (uint32_t)(marks >> first));
        float before = train->sizes[first - (uint32_t)__builtin_clzll(marks << (63 - first))];
        words sizes = (words)SELECT(load(train->sizes + first), highest_bits(passed));
        words unmarked = (words)(passed == 0);
        sizes = (sizes & ~unmarked) | ((words)(before - (floats){0}) & unmarked);
        store_steps(out + count, start + (words)SELECT(cycles, set),
                    (floats)(sizes ^ (lane + count) << SIGN_BIT));
        count += (uint32_t)__builtin_popcountll(ticks & ALL_LANES);
    }
    return count;
}
#else
TARGET static size_t list_train(const step_kernel *kernel, const step_train *train, step *out) {
    (void)kernel;
    const uint64_t marks = train->marks;
    const uint32_t start = train->start;
    const uint32_t period = train->period;
    size_t count = 0;
    float sign = 1;
    for (uint64_t left = train->ticks; left; left &= left - 1) {
        float size = train->sizes[STEP_TRAIN - 1 - __builtin_clzll(marks & (left ^ (left - 1)))];
        out[count++] = (step){start + (uint32_t)__builtin_ctzll(left) * period, sign * size};
        sign = -sign;
    }
    return count;
}
#endif

// It fills the queue without a branch.
TARGET static size_t list_bytes(const step_kernel *kernel, const step_bytes *run, step *out) {
    const step_bytes now = *run;
    step *next = out;
    *next = (step){now.start, (float)(now.bytes[0] - now.before) * now.gain};
    next += now.bytes[0] != now.before;
    uint32_t at = 1;
#ifdef SELECT
    const floats cycles = (floats)((words){LANE_LIST(LANES, 0, 1)} * now.period);
    for (; at + LANES <= now.count; at += LANES) {
        integers changes = (integers)(WIDEN(now.bytes + at) - WIDEN(now.bytes + at - 1));
        uint32_t bits = (uint32_t)SIGNS((floats)(changes == 0)) ^ ALL_LANES;
        words set = WIDEN(kernel->set_bits[bits]);
        store_steps(next, now.start + at * now.period + (words)SELECT(cycles, set),
                    SELECT(__builtin_convertvector(changes, floats) * now.gain, set));
        next += __builtin_popcount(bits);
    }
#else
    (void)kernel;
#endif
    for (; at < now.count; at++) {
        int32_t change = now.bytes[at] - now.bytes[at - 1];
        *next = (step){now.start + at * now.period, (float)change * now.gain};
        next += change != 0;
    }
    return (size_t)(next - out);
}

// Each sum is of the latest 1, 2, 4 or 8 inputs, weighted by powers of the pole. The output that
// is carried over enters as if it were the one input before the first. In a single loop the chain
// from load to store would be too long for the processor to overlap.
TARGET static inline __attribute__((always_inline)) void
run_pole(const pole_filter *filter, const float *in, float *out, uint32_t count, bool has_zero) {
    enum { VECTORS = VECTOR_BLOCK / LANES };
    const pole_filter weights = *filter;
    floats input = {0};
    floats carried = {0};
    input[LANES - 1] = filter->input;
    carried[LANES - 1] = filter->output;
    floats ones = carried, twos = carried, fours = carried, eights = carried;
    for (size_t at = 0; at < count; at += VECTOR_BLOCK) {
        UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            floats now = load(in + at + i * LANES);
            floats one =
                has_zero ? now * weights.now + EARLIER(input, now, 1) * weights.before : now;
            floats two = one + EARLIER(ones, one, 1) * weights.powers[0];
            store(out + at + i * LANES, two + EARLIER(twos, two, 2) * weights.powers[1]);
            input = now, ones = one, twos = two;
        }
    }
#if LANES < 8
    floats older_eights = {0};
#endif
    floats outputs[VECTORS] = {[VECTORS - 1] = carried};
    for (size_t at = 0; at < count; at += VECTOR_BLOCK) {
        UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            floats four = load(out + at + i * LANES);
            floats eight = four + EARLIER(fours, four, 4) * weights.powers[2];
#if LANES < 8
            floats back = older_eights;
            older_eights = eights;
#else
            floats back = EARLIER(eights, eight, 8);
#endif
            outputs[i] = (eight + back * weights.powers[3]) + outputs[i] * weights.powers[4];
            store(out + at + i * LANES, outputs[i]);
            fours = four, eights = eight;
        }
    }
}

TARGET static void run_filter(const pole_filter *filter, const float *in, float *out,
                              uint32_t count) {
    if (filter->now == 1)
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
    for (; first == second && first_gain == second_gain && at + LANES <= count; at += LANES) {
        words both = round_to_16(first + at, first_gain);
        words pairs = (both & UINT16_MAX) | both << 16;
        memcpy(out + 2 * at, &pairs, sizeof pairs);
    }
    for (; at + LANES <= count; at += LANES) {
        words pairs = (round_to_16(first + at, first_gain) & UINT16_MAX) |
                      round_to_16(second + at, second_gain) << 16;
        memcpy(out + 2 * at, &pairs, sizeof pairs);
    }
    words rest = (round_to_16(first + at, first_gain) & UINT16_MAX) |
                 round_to_16(second + at, second_gain) << 16;
    memcpy(out + 2 * at, &rest, (count - at) * sizeof(uint32_t));
}

const vector_loops LOOPS = {LOOPS_NAME, LANES,      draw_steps, list_train, list_bytes,
                            run_filter, accumulate, narrow,     to_16};
