// Nintendo's MMC5, in a Famicom cartridge: two of the 2A03's pulses, and an 8-bit PCM level.
//
// The pulses have no sweep, so no period mutes them. One fixed tick of about 240 Hz steps their
// envelopes and their length counters, which therefore run twice as fast as the 2A03's.

#include "chips/2a03/clock.h"
#include "chips/2a03/dac.h"
#include "chips/2a03/output.h"
#include "chips/list.h"
#include "chips/mmc5/formats.h"
#include "chips/mmc5/registers.h"

enum {
    TICK_CYCLES = 7424,
    EDGES = TICK_CYCLES / 8 + 8 + VECTOR_BLOCK, // of a pulse at its highest, between ticks
};

// As loud as a step of the 2A03's DPCM level, taken over its range. All of the MMC5 is upside down.
static const float ONE_PCM_LEVEL = -APU_FULL_PULSE / 33;

typedef struct {
    console_output output;
    apu_pulse pulses[MMC5_PULSES];
    resistor_dac dac;
    uint32_t cycles;    // of the span
    uint32_t now;       // in the span; the pulses count from here
    uint32_t next_tick; // from now
    uint8_t pcm;        // 0 until it is first set
    uint8_t muted;
    int32_t unheard[MMC5_PULSES]; // how far each pulse has moved while muted
    level_edge edges[MMC5_PULSES][EDGES];
    level_edge merged_edges[MMC5_PULSES * EDGES];
} mmc5;

static void play_pulses(mmc5 *chip, uint32_t cycles) {
    edge_list lists[MMC5_PULSES];
    for (uint32_t i = 0; i < MMC5_PULSES; i++) {
        apu_voice *voice = &chip->pulses[i].voice;
        pulse_run(&chip->pulses[i], cycles);
        voice->timer.next -= cycles;
        lists[i] = take_edges(voice, chip->edges[i], chip->muted >> i & 1, &chip->unheard[i]);
    }
    steps_add_edges(chip->output.steps, merge_edges(lists[0], lists[1], chip->merged_edges),
                    &chip->dac, chip->now);
    chip->now += cycles;
    chip->next_tick -= cycles;
}

static void run_to(mmc5 *chip, uint32_t cycle) {
    while (chip->next_tick < cycle - chip->now) {
        play_pulses(chip, chip->next_tick);
        for (uint32_t i = 0; i < MMC5_PULSES; i++)
            pulse_tick(&chip->pulses[i], 0, true);
        chip->next_tick = TICK_CYCLES;
    }
    play_pulses(chip, cycle - chip->now);
}

// A level of 0 is ignored. The chip starts at no level in particular, so the first makes no step.
static void set_pcm(mmc5 *chip, uint32_t cycle, uint8_t level) {
    if (level == 0)
        return;
    if (chip->pcm != 0 && !(chip->muted >> MMC5_PCM_VOICE & 1))
        steps_add(chip->output.steps, cycle, (float)(level - chip->pcm) * ONE_PCM_LEVEL);
    chip->pcm = level;
}

static void mmc5_write(void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    mmc5 *chip = state;
    if (reg == MMC5_PCM) {
        set_pcm(chip, cycle, (uint8_t)value);
        return;
    }
    run_to(chip, cycle);
    if (reg < MMC5_PULSE_REGISTERS)
        pulse_write(&chip->pulses[reg / 4], 0, reg % 4, (uint8_t)value);
    for (uint32_t i = 0; reg == MMC5_ENABLE && i < MMC5_PULSES; i++)
        pulse_enable(&chip->pulses[i], 0, value >> i & 1);
}

static void mmc5_init(void *state, const core_setup *setup) {
    mmc5 *chip = state;
    console_init(&chip->output, setup);
    for (uint32_t i = 0; i < MMC5_PULSES; i++) {
        pulse_init(&chip->pulses[i], NO_SWEEP);
        chip->pulses[i].voice.end = chip->edges[i];
    }
    chip->dac = dac_for_pulses();
    chip->dac.scale = -chip->dac.scale;
    chip->next_tick = TICK_CYCLES;
}

static void mmc5_begin(void *state, const core_span *span) {
    mmc5 *chip = state;
    chip->cycles = span->cycles;
    chip->now = 0;
    steps_begin(chip->output.steps, span);
}

static void mmc5_finish(void *state, float *const channels[2]) {
    mmc5 *chip = state;
    run_to(chip, chip->cycles);
    console_finish(&chip->output, channels[0]);
}

static void mmc5_mute(void *state, uint8_t voices) {
    mmc5 *chip = state;
    chip->muted = voices;
    for (uint32_t i = 0; i < MMC5_PULSES; i++) {
        if (voices >> i & 1)
            continue;
        *chip->pulses[i].voice.end++ = edge_at(0, chip->unheard[i]);
        chip->unheard[i] = 0;
    }
}

static void mmc5_sketch(const void *state, uint32_t index, uint32_t cycles, float *points,
                        uint32_t count) {
    pulse_sketch(&((const mmc5 *)state)->pulses[index], cycles, points, count);
}

static uint8_t mmc5_written_voices(uint8_t reg, uint16_t value) {
    (void)value;
    return (uint8_t)(reg < MMC5_PULSE_REGISTERS ? 1 << reg / 4 : 0);
}

static void mmc5_skip(void *state, uint32_t cycles) {
    mmc5 *chip = state;
    run_to(chip, cycles);
    chip->now = 0;
}

static void mmc5_restate(const void *state, const restatement *out) {
    restate_registers(out, MMC5_ENABLE, 1);
    restate_registers(out, 0, MMC5_PULSE_REGISTERS);
    restate_value(out, MMC5_PCM, ((const mmc5 *)state)->pcm);
}

static void mmc5_resume(void *state) {
    mmc5 *chip = state;
    for (uint32_t i = 0; i < MMC5_PULSES; i++)
        pulse_resume(&chip->pulses[i]);
    play_pulses(chip, 0);
}

static const core_counter counters[] = {
    PULSE_COUNTERS(mmc5, pulses[0]),
    PULSE_COUNTERS(mmc5, pulses[1]),
    COUNTER(mmc5, next_tick, TICK_CYCLES),
};

static const core_follow follow = {
    .skip = mmc5_skip,
    .restate = mmc5_restate,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = mmc5_resume,
};

static const ctq_voice voice_names[MMC5_PULSES] = {
    {.name = "pulse 1", .label = "P1"},
    {.name = "pulse 2", .label = "P2"},
};

const ctq_core core_mmc5 = {
    .name = "mmc5",
    .voices = voice_names,
    .voice_count = MMC5_PULSES,
    .channels = 1,
    .register_count = MMC5_REGISTERS,
    .min_clock = APU_MIN_CLOCK,
    .max_clock = APU_MAX_CLOCK,
    .state_size = sizeof(mmc5),
    .expands = &core_2a03,
    .init = mmc5_init,
    .begin = mmc5_begin,
    .write = mmc5_write,
    .finish = mmc5_finish,
    .written_voices = mmc5_written_voices,
    .join = console_join,
    .mute = mmc5_mute,
    .sketch = mmc5_sketch,
    .follow = &follow,
    .muted_value = mmc5_muted_value,
    .addresses = mmc5_addresses,
    .listener = &mmc5_listener,
    .nsf_bit = 0x08,
    .replay = &mmc5_replay,
};
