// The three oscillators: each a 24-bit phase, a noise register and a 12-bit output.
//
// They run in stretches, within which none disturbs another:
//
//     uint32_t stretch = sid_oscillators_steady(&bank, cycles);
//     sid_oscillators_run(&bank, stretch);

#ifndef CHIPS_SID_OSCILLATOR_H
#define CHIPS_SID_OSCILLATOR_H

#include "chips/sid/model.h"
#include "chips/sid/registers.h"

enum {
    SID_PHASE_BITS = 24,
    SID_TURN = 1 << SID_PHASE_BITS,
    SID_HALF_TURN = SID_TURN / 2,
    SID_WAVE_BITS = 12,
    SID_WAVE_TOP = (1 << SID_WAVE_BITS) - 1,
    SID_WAVE_SHIFT = SID_PHASE_BITS - SID_WAVE_BITS,
    SID_NOISE_STRIDE = 1 << 20, // of phase between shifts: they come as bit 19 rises
    SID_NOISE_MASK = (1 << 23) - 1,
};

typedef struct {
    uint32_t phase;
    uint32_t phase_mask; // the bits of it that can stay set
    uint32_t noise;
    uint32_t test_age;  // cycles for which the test bit has been held, up to the refill time
    uint32_t fade_wait; // cycles until `floating` next loses a bit
    uint16_t floating;  // the output while no waveform is selected
    uint16_t frequency;
    uint16_t width;
    uint8_t control;
} sid_oscillator;

typedef struct {
    sid_oscillator voices[SID_VOICES];
    const sid_model *model;
} sid_oscillators;

void sid_oscillators_init(sid_oscillators *bank, const sid_model *model);
// `reg` counts from the voice's first register.
void sid_oscillators_write(sid_oscillators *bank, uint32_t voice, uint32_t reg, uint8_t value);
// The length of the next stretch: from 1 to `limit`, and short enough that phase travelled in
// it fits 31 bits.
uint32_t sid_oscillators_steady(const sid_oscillators *bank, uint32_t limit);
void sid_oscillators_run(sid_oscillators *bank, uint32_t stretch);

uint32_t sid_oscillators_output(const sid_oscillators *bank, uint32_t voice);
// SID_HALF_TURN while ring modulation turns the voice's triangle over, or else 0.
uint32_t sid_oscillators_ring(const sid_oscillators *bank, uint32_t voice);

// Which of the model's blends two or three of triangle, sawtooth and pulse make.
uint32_t sid_blend_of(uint32_t waveforms);
// Its output at a 12-bit phase, while the pulse, if it has a part, is high.
uint32_t sid_blend_output(const sid_model *model, uint32_t blend, uint32_t phase);

// What is added to the phase in each cycle.
static inline uint32_t sid_pace(const sid_oscillator *oscillator) {
    return oscillator->control & SID_TEST ? 0 : oscillator->frequency;
}

// The phase from which the pulse is high; the test bit holds it high.
static inline uint32_t sid_pulse_edge(const sid_oscillator *oscillator) {
    return oscillator->control & SID_TEST ? 0 : (uint32_t)oscillator->width << SID_WAVE_SHIFT;
}

// Up to 18 shifts at once: so many pass before a new bit reaches the feedback at bits 22 and 17.
static inline uint32_t sid_noise_shift(uint32_t noise, uint32_t shifts) {
    uint32_t fresh = (noise >> (23 - shifts) ^ noise >> (18 - shifts)) & ((1U << shifts) - 1);
    return (noise << shifts | fresh) & SID_NOISE_MASK;
}

// The top eight bits of the output: bits 20, 18, 14, 11, 9, 5, 2 and 0 of the register.
static inline uint32_t sid_noise_byte(uint32_t noise) {
    return (noise >> 13 & 0x80) | (noise >> 12 & 0x40) | (noise >> 9 & 0x20) | (noise >> 7 & 0x10) |
           (noise >> 6 & 0x08) | (noise >> 3 & 0x04) | (noise >> 1 & 0x02) | (noise & 0x01);
}

#endif
