// The shift register behind the noise of the 2A03 and the SN76489.
//
// It shifts right and bit 0 is heard, so it holds its own next outputs. A dozen shifts can
// therefore be made at once, and a voice need only look at the bits where the output changes.

#ifndef DSP_NOISE_H
#define DSP_NOISE_H

#include <stdint.h>

enum { NOISE_BATCH = 63 };

typedef struct {
    uint32_t bits;
    uint8_t width;
    uint8_t tap;   // the bit that is added to bit 0 and fed back; 0 feeds back bit 0 alone
    uint32_t owed; // while it is unheard, shifts are counted and not made
} shift_register;

// Shifts up to NOISE_BATCH times. Bit n of the result is the output after n shifts, and the
// bits above bit `count` mean nothing.
static inline uint64_t noise_shift(shift_register *noise, uint32_t count) {
    const uint32_t stride = (uint32_t)(noise->width - noise->tap);
    uint32_t bits = noise->bits;
    uint64_t outputs = 0;
#pragma GCC unroll 5
    for (uint32_t done = 0; done < count; done += stride) {
        uint32_t shifts = count - done < stride ? count - done : stride;
        uint32_t feedback = noise->tap ? bits ^ bits >> noise->tap : bits;
        outputs |= (uint64_t)bits << done;
        bits =
            (bits | (feedback & (uint32_t)((UINT64_C(1) << shifts) - 1)) << noise->width) >> shifts;
    }
    noise->bits = bits;
    return outputs | (uint64_t)bits << count;
}

// Adds to the shifts that are owed. The register comes round to where it was after `repeat` of
// them.
static inline void noise_skip(shift_register *noise, uint32_t count, uint32_t repeat) {
    noise->owed = (noise->owed + count) % repeat;
}

// Output n + width is the sum of outputs n and n + tap, and so it is with both distances taken
// four times over. A register four times as wide therefore makes the same noise in longer strides.
static inline void noise_catch_up(shift_register *noise) {
    const uint32_t width = 4U * noise->width;
    const uint32_t tap = 4U * noise->tap;
    const uint32_t stride = width - tap;
    if (tap && noise->owed > 2 * NOISE_BATCH) {
        uint64_t bits = noise_shift(noise, NOISE_BATCH) & UINT64_MAX >> (64 - width);
        for (; noise->owed >= stride; noise->owed -= stride)
            bits = (bits >> stride | (bits ^ bits >> tap) << tap) & UINT64_MAX >> (64 - width);
        noise->bits = (uint32_t)bits & ((1U << noise->width) - 1);
    }
    while (noise->owed > 0) {
        uint32_t count = noise->owed < NOISE_BATCH ? noise->owed : NOISE_BATCH;
        noise_shift(noise, count);
        noise->owed -= count;
    }
}

// Bit n is set if shift n, counting from 0, changed the output.
static inline uint64_t noise_changes(uint64_t outputs, uint32_t count) {
    return (outputs ^ outputs >> 1) & ((UINT64_C(1) << count) - 1);
}

// A divider that fires at `next` and every `period` cycles after.
typedef struct {
    uint32_t next;
    uint32_t period;
} divider;

// Moves it on to `end`, and returns how often it fired before then.
static inline uint32_t divider_run(divider *timer, uint32_t end) {
    uint32_t count = timer->next < end ? (end - timer->next - 1) / timer->period + 1 : 0;
    timer->next += count * timer->period;
    return count;
}

#endif
