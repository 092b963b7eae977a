// The text of the loops in vector.h. The file that includes it defines LOOPS, LOOPS_NAME, LANES
// and TARGET, and those of these for which the processor has an instruction:
//
//     LESSER(a, b), GREATER(a, b)
//     SLIDE(a, b, lanes)   PICK, with the lanes in a vector
//     WIDEN(bytes)         loads 8 signed bytes, each into a word
//     SELECT(a, lanes)     picks lanes of one vector of 8; it needs WIDEN and SIGNS
//     SIGNS(a)             a bit for each lane
//     TWICE(a)             the low half of each word, in both halves

#include "lib/dsp/vector_draw.h"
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
// The next vector is read before each one is stored, since `in` may be `out`.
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
