// The 2A03's five voices, up to the point where they enter the two DACs.
//
// Each runs alone, and only when something that it plays by is about to change. It leaves a list
// of edges: when its level changed, and by how much. Cycles count from the start of a stretch,
// which is short enough for a cycle to fit in an edge and for the lists to be of a fixed size.

#ifndef CHIPS_2A03_VOICES_H
#define CHIPS_2A03_VOICES_H

#include "chiptrq/stream.h"
#include "lib/dsp/edges.h"

enum {
    APU_STRETCH = 36000, // cycles; a little over a PAL frame
    APU_MEMORY = 0x8000,
    // What one level of each voice adds to the conductance of its DAC.
    PULSE_WEIGHT = 100,
    TRIANGLE_WEIGHT = 352,
    NOISE_WEIGHT = 237,
    DMC_WEIGHT = 128,
    // The fewest cycles in which each makes an edge, taken over a whole wave.
    PULSE_PACE = 72,
    TRIANGLE_PACE = 3,
    NOISE_PACE = 4,
    DMC_PACE = 50,
};

// Cycles to each of the frame counter's four ticks from the one before, by region and mode.
// The second and fourth are half frames.
extern const uint16_t apu_tick_gaps[2][2][4];
// Half frames that a note lasts, by the top five bits of its voice's last register.
extern const uint8_t apu_lengths[32];

// What the voices have in common.
typedef struct {
    divider timer;
    int32_t level;   // weighted
    level_edge *end; // of its list; the noise has none
    uint8_t regs[4];
    bool enabled;
    uint8_t length;
} apu_voice;

typedef struct {
    bool restart;
    uint8_t wait;
    uint8_t decay;
} apu_envelope;

// Pulse 1 sweeps up by one more than pulse 2. The MMC5's pulses have no sweep.
typedef enum { ONES_COMPLEMENT_SWEEP, TWOS_COMPLEMENT_SWEEP, NO_SWEEP } sweep_unit;

typedef struct {
    apu_voice voice;
    apu_envelope envelope;
    uint16_t period; // the register's 11 bits, which the sweep changes too
    uint8_t sweep_wait;
    bool sweep_restart;
    sweep_unit sweep;
    uint8_t phase;
    uint8_t duty; // these two and the timer are what it has been playing by
    uint8_t volume;
} apu_pulse;

typedef struct {
    apu_voice voice;
    uint8_t linear;
    bool linear_restart;
    uint8_t phase;
    bool running;
} apu_triangle;

typedef struct {
    apu_voice voice;
    apu_envelope envelope;
    shift_register shifter;
    uint8_t volume;
    const uint16_t *periods;
    edge_burst *end; // of its list
} apu_noise;

typedef struct {
    apu_voice voice;
    const uint8_t *memory;
    const uint16_t *periods;
    uint16_t address;
    uint16_t bytes_left;
    uint8_t buffer;
    bool buffer_full;
    uint8_t bits;
    uint8_t bits_left;
    bool playing;
} apu_dmc;

// Rows of a core's list of counters (core_follow.h), for members of its state.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define VOICE_COUNTERS(type, member) \
    COUNTER(type, member.voice.timer.next, 0x1000), COUNTER(type, member.voice.length, 0xff)
#define ENVELOPE_COUNTERS(type, member)                                                 \
    COUNTER(type, member.envelope.restart, 1), COUNTER(type, member.envelope.wait, 15), \
        COUNTER(type, member.envelope.decay, 15)
#define PULSE_COUNTERS(type, member)                                                               \
    VOICE_COUNTERS(type, member), ENVELOPE_COUNTERS(type, member), COUNTER(type, member.phase, 7), \
        COUNTER(type, member.sweep_wait, 7), COUNTER(type, member.sweep_restart, 1)
// NOLINTEND(bugprone-macro-parentheses)

// `run` plays up to a cycle. `write` takes one of the voice's four registers, `enable` its bit of
// $4015, and `tick` a quarter frame, which may be a half frame too. Each of those three adds at
// most one edge or burst besides those of running. `resume` takes up counters that have been set
// at cycle 0, and adds at most two.

void pulse_init(apu_pulse *pulse, sweep_unit sweep);
void pulse_run(apu_pulse *pulse, uint32_t end);
void pulse_write(apu_pulse *pulse, uint32_t cycle, uint32_t reg, uint8_t value);
void pulse_enable(apu_pulse *pulse, uint32_t cycle, bool enabled);
void pulse_tick(apu_pulse *pulse, uint32_t cycle, bool half);
void pulse_resume(apu_pulse *pulse);
void pulse_sketch(const apu_pulse *pulse, uint32_t cycles, float *points, uint32_t count);

void triangle_init(apu_triangle *triangle);
void triangle_run(apu_triangle *triangle, uint32_t end);
void triangle_write(apu_triangle *triangle, uint32_t cycle, uint32_t reg, uint8_t value);
void triangle_enable(apu_triangle *triangle, uint32_t cycle, bool enabled);
void triangle_tick(apu_triangle *triangle, uint32_t cycle, bool half);
void triangle_resume(apu_triangle *triangle);
int32_t triangle_height(uint32_t phase);

void noise_init(apu_noise *noise, ctq_region region);
void noise_run(apu_noise *noise, uint32_t end);
void noise_write(apu_noise *noise, uint32_t cycle, uint32_t reg, uint8_t value);
void noise_enable(apu_noise *noise, uint32_t cycle, bool enabled);
void noise_tick(apu_noise *noise, uint32_t cycle, bool half);
void noise_resume(apu_noise *noise);

void dmc_init(apu_dmc *dmc, ctq_region region, const uint8_t *memory);
void dmc_run(apu_dmc *dmc, uint32_t end);
void dmc_write(apu_dmc *dmc, uint32_t cycle, uint32_t reg, uint8_t value);
void dmc_enable(apu_dmc *dmc, uint32_t cycle, bool enabled);

#endif
