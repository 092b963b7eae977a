// The SN76489: three square waves and a noise, each behind an attenuator.
//
// The voices add up linearly, so each is run alone, and only when it is written to.

#include "chips/list.h"
#include "chips/sn76489/formats.h"
#include "chips/sn76489/registers.h"
#include "lib/dsp/noise.h"
#include "lib/dsp/steps.h"

#include <math.h>

enum { TONES = 3, NOISE = 3, VOICES = 4 };
enum {
    PRESCALER = 16,
    PERIODS = 1024,
    NOISE_WHITE = 0x04,
    NOISE_RATE = 0x03, // all set: the rate of tone 3
    FASTEST_PRESET = 512,
    TI_WHITE_REPEAT = 32767, // shifts
    SEGA_WHITE_REPEAT = 57337,
    BOTH_SIDES = 0xff,
};

static const float FULL_VOLUME = 0.13F;
static const double COUPLING_HZ = 15;

typedef struct {
    divider timer;
    uint8_t attenuation;
    bool high;
    float drawn[2]; // its level in each output
} psg_voice;

typedef struct {
    step_buffer sides[2];
    bool parted; // the right side is idle until a stereo register parts them
} psg_output;

typedef struct {
    psg_output own;
    psg_output *output; // its own, or that of a chip that it has joined
    uint32_t sides;     // that it draws on
    psg_voice voices[VOICES];
    shift_register shifter;
    uint8_t noise_control;
    uint8_t stereo;
    uint8_t muted;
    uint8_t model;
    uint32_t shortest_heard; // half period, in cycles, of the highest tone that can be sampled
    uint32_t cycles;
    float volumes[PSG_OFF + 1];
} psg;

static float volume_on(const psg *chip, uint32_t index, uint32_t side) {
    bool routed = chip->stereo >> (index + (side == 0 ? VOICES : 0)) & 1;
    bool muted = chip->muted >> index & 1;
    return routed && !muted ? chip->volumes[chip->voices[index].attenuation] : 0;
}

static bool is_ultrasonic(const psg *chip, const psg_voice *tone) {
    return tone->timer.period < chip->shortest_heard;
}

// From -1 to 1, about its own mean, so that a note starts without a thump.
static float wave_level(const psg *chip, uint32_t index) {
    const psg_voice *voice = &chip->voices[index];
    if (index == NOISE) {
        float mean = chip->shifter.tap ? 0 : 2.0F / (float)chip->shifter.width - 1;
        return (chip->shifter.bits & 1 ? 1.0F : -1.0F) - mean;
    }
    // Held tone: at a period of 1 the output stands still, and games play samples on the volume.
    if (voice->timer.period == PRESCALER)
        return 1;
    if (is_ultrasonic(chip, voice))
        return 0;
    return voice->high ? 1 : -1;
}

static void draw_level(psg *chip, uint32_t index, uint32_t cycle) {
    psg_voice *voice = &chip->voices[index];
    for (uint32_t side = 0; side < chip->sides; side++) {
        float level = wave_level(chip, index) * volume_on(chip, index, side);
        if (level != voice->drawn[side])
            steps_add(&chip->output->sides[side], cycle, level - voice->drawn[side]);
        voice->drawn[side] = level;
    }
}

static void run_tone(psg *chip, psg_voice *tone, uint32_t end) {
    const divider from = tone->timer;
    uint32_t flips = divider_run(&tone->timer, end);
    tone->high ^= flips & 1;
    if (flips == 0 || is_ultrasonic(chip, tone))
        return;
    for (uint32_t side = 0; side < chip->sides; side++) {
        float level = tone->drawn[side];
        if (level == 0)
            continue;
        steps_add_pulse(&chip->output->sides[side],
                        (step_pulse){from.next, from.period, 2 * from.period, flips, -2 * level});
        tone->drawn[side] = flips & 1 ? -level : level;
    }
}

static void run_noise(psg *chip, uint32_t end) {
    psg_voice *noise = &chip->voices[NOISE];
    divider from = noise->timer;
    const float volumes[2] = {volume_on(chip, NOISE, 0), volume_on(chip, NOISE, 1)};
    uint32_t left = divider_run(&noise->timer, end);
    if (noise->attenuation == PSG_OFF) {
        uint32_t white_repeat = chip->model == PSG_SEGA ? SEGA_WHITE_REPEAT : TI_WHITE_REPEAT;
        noise_skip(&chip->shifter, left, chip->shifter.tap ? white_repeat : chip->shifter.width);
        return;
    }
    while (left > 0) {
        uint32_t count = left < NOISE_BATCH ? left : NOISE_BATCH;
        uint64_t outputs = noise_shift(&chip->shifter, count);
        for (uint32_t side = 0; side < 2; side++)
            if (side < chip->sides && volumes[side] != 0)
                steps_add_noise(&chip->output->sides[side], noise_changes(outputs, count), from,
                                (outputs & 1 ? -2.0F : 2.0F) * volumes[side]);
        from.next += count * from.period;
        left -= count;
    }
    for (uint32_t side = 0; side < 2; side++)
        noise->drawn[side] = wave_level(chip, NOISE) * volumes[side];
}

static void run_voice(psg *chip, uint32_t index, uint32_t end) {
    if (chip->voices[index].timer.next >= end)
        return;
    if (index == NOISE)
        run_noise(chip, end);
    else
        run_tone(chip, &chip->voices[index], end);
}

static void set_noise_rate(psg *chip) {
    uint32_t rate = chip->noise_control & NOISE_RATE;
    chip->voices[NOISE].timer.period = rate == NOISE_RATE ? 2 * chip->voices[TONES - 1].timer.period
                                                          : FASTEST_PRESET * (1U << rate);
}

static void set_noise(psg *chip, uint16_t control) {
    bool sega = chip->model == PSG_SEGA;
    uint8_t white_tap = sega ? 3 : 1;
    chip->noise_control = (uint8_t)control;
    chip->shifter.width = sega ? 16 : 15;
    chip->shifter.tap = control & NOISE_WHITE ? white_tap : 0;
    chip->shifter.bits = 1U << (chip->shifter.width - 1);
    chip->shifter.owed = 0;
    set_noise_rate(chip);
}

// Period zero: TI's counter wraps round, to the lowest note; Sega's takes it for 1.
static void set_period(psg *chip, uint32_t index, uint32_t period) {
    if (period == 0)
        period = chip->model == PSG_TI ? PERIODS : 1;
    chip->voices[index].timer.period = period * PRESCALER;
}

static void follow_output(psg *chip) {
    if (chip->sides == 2 || !chip->output->parted)
        return;
    chip->sides = 2;
    for (uint32_t i = 0; i < VOICES; i++)
        chip->voices[i].drawn[1] = chip->voices[i].drawn[0];
}

static void set_stereo(psg *chip, uint32_t cycle, uint8_t stereo) {
    for (uint32_t i = 0; i < VOICES; i++)
        run_voice(chip, i, cycle);
    if (chip->sides == 1 && stereo >> VOICES != stereo % (1 << VOICES)) {
        chip->output->parted = true;
        chip->output->sides[1] = chip->output->sides[0];
        follow_output(chip);
    }
    chip->stereo = stereo;
    for (uint32_t i = 0; i < VOICES; i++)
        draw_level(chip, i, cycle);
}

static void psg_write(void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    psg *chip = state;
    if (reg >= PSG_STEREO) {
        set_stereo(chip, cycle, (uint8_t)value);
        return;
    }
    uint32_t index = reg / 2;
    run_voice(chip, index, cycle);
    if (reg % 2)
        chip->voices[index].attenuation = value & PSG_OFF;
    else if (reg == PSG_NOISE)
        set_noise(chip, value);
    else
        set_period(chip, index, value % PERIODS);
    if (index == NOISE && chip->voices[NOISE].attenuation != PSG_OFF)
        noise_catch_up(&chip->shifter);
    if (reg == PSG_TONE_3) {
        run_voice(chip, NOISE, cycle);
        set_noise_rate(chip);
    }
    draw_level(chip, index, cycle);
}

static void psg_init(void *state, const core_setup *setup) {
    psg *chip = state;
    steps_init(&chip->own.sides[0], setup, COUPLING_HZ);
    steps_init(&chip->own.sides[1], setup, COUPLING_HZ);
    chip->output = &chip->own;
    chip->sides = 1;
    chip->stereo = BOTH_SIDES;
    chip->model = setup->wiring.model;
    chip->shortest_heard = setup->wiring.clock / setup->rate + 1;
    if (chip->shortest_heard <= PRESCALER)
        chip->shortest_heard = PRESCALER + 1;
    for (int i = 0; i < PSG_OFF; i++)
        chip->volumes[i] = FULL_VOLUME * (float)pow(10, -2.0 * i / 20);
    for (uint32_t i = 0; i < VOICES; i++) {
        chip->voices[i].attenuation = PSG_OFF;
        set_period(chip, i, 0);
    }
    set_noise(chip, 0);
}

static void psg_begin(void *state, const core_span *span) {
    psg *chip = state;
    chip->cycles = span->cycles;
    steps_begin(&chip->output->sides[0], span);
    steps_begin(&chip->output->sides[1], span);
    follow_output(chip);
}

static void run_voices(void *state, uint32_t cycles) {
    psg *chip = state;
    for (uint32_t i = 0; i < VOICES; i++) {
        run_voice(chip, i, cycles);
        chip->voices[i].timer.next -= cycles;
    }
}

static void psg_finish(void *state, float *const channels[2]) {
    psg *chip = state;
    run_voices(chip, chip->cycles);
    for (uint32_t side = 0; chip->output == &chip->own && side < chip->sides; side++)
        steps_finish(&chip->own.sides[side], channels[side]);
}

// What a chip has drawn before it leaves dies away in the other's output, so there is no click.
static bool psg_join(void *state, void *next) {
    psg *chip = state;
    follow_output(chip);
    chip->own.parted = chip->sides == 2;
    chip->output = next ? &((psg *)next)->own : &chip->own;
    return true;
}

static bool psg_was_mono(const void *state) {
    return ((const psg *)state)->sides == 1;
}

// The steps wait in the queue until the next span has begun.
static void psg_mute(void *state, uint8_t voices) {
    psg *chip = state;
    chip->muted = voices;
    follow_output(chip);
    for (uint32_t i = 0; i < VOICES; i++)
        draw_level(chip, i, 0);
}

static void psg_sketch(const void *state, uint32_t index, uint32_t cycles, float *points,
                       uint32_t count) {
    const psg *chip = state;
    const psg_voice *voice = &chip->voices[index];
    float height = chip->volumes[voice->attenuation] / FULL_VOLUME;
    shift_register shifter = chip->shifter;
    if (!shifter.tap)
        shifter.bits = 1;
    divider timer = {voice->timer.period, voice->timer.period};
    uint32_t flips = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t ticks = divider_run(&timer, (uint32_t)((uint64_t)cycles * i / count));
        flips += ticks;
        noise_shift(&shifter, ticks < NOISE_BATCH ? ticks : NOISE_BATCH);
        bool high = index == NOISE ? shifter.bits & 1 : flips % 2 == 0;
        points[i] = high ? height : -height;
    }
}

static void psg_resume(void *state) {
    psg *chip = state;
    if (chip->voices[NOISE].attenuation != PSG_OFF)
        noise_catch_up(&chip->shifter);
    for (uint32_t i = 0; i < VOICES; i++)
        draw_level(chip, i, 0);
}

#define TONE_COUNTERS(index) \
    COUNTER(psg, voices[index].timer.next, UINT16_MAX), COUNTER(psg, voices[index].high, 1)

static const core_counter counters[] = {
    TONE_COUNTERS(0),
    TONE_COUNTERS(1),
    TONE_COUNTERS(2),
    COUNTER(psg, voices[NOISE].timer.next, UINT16_MAX),
    COUNTER(psg, shifter.bits, UINT16_MAX),
    COUNTER(psg, shifter.owed, UINT16_MAX),
};

static const core_follow follow = {
    .skip = run_voices,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = psg_resume,
};

static const char *const models[] = {[PSG_TI] = "ti", [PSG_SEGA] = "sega", NULL};

static const ctq_voice voice_names[VOICES] = {
    {.name = "tone 1", .label = "T1"},
    {.name = "tone 2", .label = "T2"},
    {.name = "tone 3", .label = "T3"},
    {.name = "noise", .label = "N"},
};

static uint8_t psg_written_voices(uint8_t reg, uint16_t value) {
    (void)value;
    return (uint8_t)(reg < PSG_STEREO ? 1 << reg / 2 : 0);
}

const ctq_core core_sn76489 = {
    .name = "sn76489",
    .models = models,
    .voices = voice_names,
    .voice_count = VOICES,
    .channels = 2,
    .register_count = PSG_REGISTERS,
    .min_clock = 100000,
    .max_clock = 16000000,
    .state_size = sizeof(psg),
    .init = psg_init,
    .begin = psg_begin,
    .write = psg_write,
    .finish = psg_finish,
    .written_voices = psg_written_voices,
    .was_mono = psg_was_mono,
    .join = psg_join,
    .mute = psg_mute,
    .sketch = psg_sketch,
    .follow = &follow,
    .muted_value = psg_muted_value,
    .vgm = &psg_vgm,
};
