// Konami's VRC6, in a Famicom cartridge: two pulses with eight duties, and a sawtooth.
//
// Its DAC is linear, so each voice is run alone, and only when it is written to.

#include "chips/2a03/clock.h"
#include "chips/2a03/output.h"
#include "chips/list.h"
#include "chips/vrc6/formats.h"
#include "chips/vrc6/registers.h"
#include "lib/dsp/noise.h"

enum { PULSE_STEPS = 16, SAW_STEPS = 14, MAX_VOLUME = 15, MAX_SAW = 31 };

// A pulse at full volume is as loud as the 2A03's, and upside down.
static const float ONE_LEVEL = -APU_FULL_PULSE / MAX_VOLUME;

typedef struct {
    divider timer;
    uint8_t regs[3];
    uint8_t phase;       // steps into its wave
    uint8_t accumulator; // the saw's
    float drawn;         // its level in the output
} vrc6_voice;

typedef struct {
    console_output output;
    vrc6_voice voices[VRC6_VOICES];
    uint8_t scaling;
    uint8_t muted;
    uint32_t shortest_heard; // cycles in the wave of the highest tone that can be sampled
    uint32_t cycles;         // of the span
} vrc6;

static uint32_t steps_of(uint32_t index) {
    return index == VRC6_SAW ? SAW_STEPS : PULSE_STEPS;
}

static bool is_enabled(const vrc6_voice *voice) {
    return voice->regs[VRC6_PERIOD_HIGH] & VRC6_ENABLE;
}

static bool is_running(const vrc6 *chip, uint32_t index) {
    return is_enabled(&chip->voices[index]) && !(chip->scaling & VRC6_HALT);
}

static bool is_ultrasonic(const vrc6 *chip, uint32_t index) {
    return is_running(chip, index) &&
           chip->voices[index].timer.period * steps_of(index) < chip->shortest_heard;
}

// A pulse is low for this many steps, and then high for the rest of its wave.
static uint32_t low_steps(uint8_t control) {
    return control & VRC6_ALWAYS_HIGH ? 0 : PULSE_STEPS - 1U - (control >> 4);
}

// From 0 to 15, or to 31 for the saw, at a step of a steady wave.
static uint32_t wave_at(uint32_t index, uint8_t control, uint32_t phase) {
    if (index == VRC6_SAW)
        return (uint8_t)(phase / 2 * (control & VRC6_SAW_RATE)) >> 3;
    return phase < low_steps(control) ? 0 : control & MAX_VOLUME;
}

static float mean_of(uint32_t index, uint8_t control) {
    uint32_t sum = 0;
    for (uint32_t phase = 0; phase < steps_of(index); phase++)
        sum += wave_at(index, control, phase);
    return (float)sum / (float)steps_of(index);
}

static float level_of(const vrc6 *chip, uint32_t index) {
    const vrc6_voice *voice = &chip->voices[index];
    if (!is_enabled(voice) || chip->muted >> index & 1)
        return 0;
    if (is_ultrasonic(chip, index))
        return mean_of(index, voice->regs[VRC6_CONTROL]);
    if (index == VRC6_SAW)
        return (float)(voice->accumulator >> 3);
    return (float)wave_at(index, voice->regs[VRC6_CONTROL], voice->phase);
}

static void draw_level(vrc6 *chip, uint32_t index, uint32_t cycle) {
    vrc6_voice *voice = &chip->voices[index];
    float level = level_of(chip, index);
    if (level != voice->drawn)
        steps_add(chip->output.steps, cycle, (level - voice->drawn) * ONE_LEVEL);
    voice->drawn = level;
}

static void draw_pulse(vrc6_voice *pulse, divider from, uint32_t steps, step_buffer *out) {
    const uint32_t low = low_steps(pulse->regs[VRC6_CONTROL]);
    const float volume = (float)(pulse->regs[VRC6_CONTROL] & MAX_VOLUME);
    if (low == 0 || volume == 0)
        return;
    const bool is_low = pulse->phase < low;
    const uint32_t phase = pulse->phase + steps;
    const bool ends_high = phase % PULSE_STEPS >= low;
    steps_add_pulse(
        out,
        (step_pulse){
            .start = from.next + ((is_low ? low : PULSE_STEPS) - pulse->phase - 1) * from.period,
            .width = (is_low ? PULSE_STEPS - low : low) * from.period,
            .period = PULSE_STEPS * from.period,
            .count = phase / PULSE_STEPS * 2 + ends_high - !is_low,
            .size = (is_low ? volume : -volume) * ONE_LEVEL,
        });
    pulse->drawn = ends_high ? volume : 0;
}

static void draw_saw(const vrc6_voice *saw, divider from, uint32_t end, step_buffer *out) {
    const uint8_t rate = saw->regs[VRC6_CONTROL] & VRC6_SAW_RATE;
    uint8_t sum = saw->accumulator;
    if (rate == 0 && sum == 0)
        return;
    uint32_t stair = saw->phase / 2;
    for (uint32_t cycle = from.next + (saw->phase % 2 ? 0 : from.period); cycle < end;
         cycle += 2 * from.period) {
        const int32_t before = sum >> 3;
        stair = stair + 1 < SAW_STEPS / 2 ? stair + 1 : 0;
        sum = stair ? (uint8_t)(sum + rate) : 0;
        steps_add(out, cycle, (float)((sum >> 3) - before) * ONE_LEVEL);
    }
}

// The saw adds its rate at every other step, and overflows at rates above 42.
static uint8_t accumulator_after(const vrc6_voice *saw, uint32_t steps) {
    const uint32_t rate = saw->regs[VRC6_CONTROL] & VRC6_SAW_RATE;
    const uint32_t phase = saw->phase + steps;
    if (phase >= SAW_STEPS)
        return (uint8_t)(phase % SAW_STEPS / 2 * rate);
    return (uint8_t)(saw->accumulator + (phase / 2 - saw->phase / 2U) * rate);
}

static void run_voice(vrc6 *chip, uint32_t index, uint32_t end) {
    vrc6_voice *voice = &chip->voices[index];
    const divider from = voice->timer;
    const uint32_t steps = divider_run(&voice->timer, end);
    if (steps == 0 || !is_running(chip, index))
        return;
    const bool heard = !(chip->muted >> index & 1) && !is_ultrasonic(chip, index);
    if (index == VRC6_SAW) {
        if (heard)
            draw_saw(voice, from, end, chip->output.steps);
        voice->accumulator = accumulator_after(voice, steps);
        voice->drawn = heard ? (float)(voice->accumulator >> 3) : voice->drawn;
    } else if (heard) {
        draw_pulse(voice, from, steps, chip->output.steps);
    }
    voice->phase = (uint8_t)((voice->phase + steps) % steps_of(index));
}

// Takes up what its registers now say. A voice that is switched off starts its wave afresh.
static void update_voice(vrc6 *chip, uint32_t index, uint32_t cycle) {
    vrc6_voice *voice = &chip->voices[index];
    uint32_t period = (voice->regs[VRC6_PERIOD_HIGH] & 0x0fU) << 8 | voice->regs[VRC6_PERIOD_LOW];
    uint32_t shift = chip->scaling & VRC6_TIMES_256 ? 8 : chip->scaling & VRC6_TIMES_16 ? 4 : 0;
    voice->timer.period = (period >> shift) + 1;
    if (!is_enabled(voice))
        voice->phase = voice->accumulator = 0;
    draw_level(chip, index, cycle);
}

static void vrc6_write(void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    vrc6 *chip = state;
    if (reg == VRC6_SCALING) {
        for (uint32_t i = 0; i < VRC6_VOICES; i++)
            run_voice(chip, i, cycle);
        chip->scaling = (uint8_t)value;
        for (uint32_t i = 0; i < VRC6_VOICES; i++)
            update_voice(chip, i, cycle);
    } else if (reg % 4 != VRC6_SCALING && chip->voices[reg / 4].regs[reg % 4] != (uint8_t)value) {
        run_voice(chip, reg / 4, cycle);
        chip->voices[reg / 4].regs[reg % 4] = (uint8_t)value;
        update_voice(chip, reg / 4, cycle);
    }
}

static void vrc6_init(void *state, const core_setup *setup) {
    vrc6 *chip = state;
    console_init(&chip->output, setup);
    chip->shortest_heard = 2 * setup->wiring.clock / setup->rate;
    for (uint32_t i = 0; i < VRC6_VOICES; i++)
        chip->voices[i].timer.period = 1;
}

static void vrc6_begin(void *state, const core_span *span) {
    vrc6 *chip = state;
    chip->cycles = span->cycles;
    steps_begin(chip->output.steps, span);
}

static void run_voices(void *state, uint32_t cycles) {
    vrc6 *chip = state;
    for (uint32_t i = 0; i < VRC6_VOICES; i++) {
        run_voice(chip, i, cycles);
        chip->voices[i].timer.next -= cycles;
    }
}

static void vrc6_finish(void *state, float *const channels[2]) {
    vrc6 *chip = state;
    run_voices(chip, chip->cycles);
    console_finish(&chip->output, channels[0]);
}

// The steps wait in the queue until the next span has begun.
static void vrc6_mute(void *state, uint8_t voices) {
    vrc6 *chip = state;
    chip->muted = voices;
    for (uint32_t i = 0; i < VRC6_VOICES; i++)
        draw_level(chip, i, 0);
}

static void vrc6_sketch(const void *state, uint32_t index, uint32_t cycles, float *points,
                        uint32_t count) {
    const vrc6 *chip = state;
    if (!is_running(chip, index) || is_ultrasonic(chip, index))
        return;
    const vrc6_voice *voice = &chip->voices[index];
    const uint8_t control = voice->regs[VRC6_CONTROL];
    uint32_t top = 0;
    for (uint32_t phase = 0; phase < steps_of(index); phase++)
        top = wave_at(index, control, phase) > top ? wave_at(index, control, phase) : top;
    if (wave_at(index, control, 0) == top)
        return;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t steps = (uint64_t)cycles * i / count / voice->timer.period;
        uint32_t level = wave_at(index, control, (uint32_t)(steps % steps_of(index)));
        points[i] =
            (2 * (float)level - (float)top) / (float)(index == VRC6_SAW ? MAX_SAW : MAX_VOLUME);
    }
}

static uint8_t vrc6_written_voices(uint8_t reg, uint16_t value) {
    (void)value;
    return (uint8_t)(reg % 4 == VRC6_SCALING ? 0 : 1 << reg / 4);
}

static void vrc6_resume(void *state) {
    for (uint32_t i = 0; i < VRC6_VOICES; i++)
        draw_level(state, i, 0);
}

static const core_counter counters[] = {
    COUNTER(vrc6, voices[VRC6_PULSE_1].timer.next, 0x1000),
    COUNTER(vrc6, voices[VRC6_PULSE_1].phase, PULSE_STEPS - 1),
    COUNTER(vrc6, voices[VRC6_PULSE_2].timer.next, 0x1000),
    COUNTER(vrc6, voices[VRC6_PULSE_2].phase, PULSE_STEPS - 1),
    COUNTER(vrc6, voices[VRC6_SAW].timer.next, 0x1000),
    COUNTER(vrc6, voices[VRC6_SAW].phase, SAW_STEPS - 1),
    COUNTER(vrc6, voices[VRC6_SAW].accumulator, 0xff),
};

static const core_follow follow = {
    .skip = run_voices,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = vrc6_resume,
};

static const ctq_voice voice_names[VRC6_VOICES] = {
    {.name = "pulse 1", .label = "P1"},
    {.name = "pulse 2", .label = "P2"},
    {.name = "sawtooth", .label = "SW"},
};

const ctq_core core_vrc6 = {
    .name = "vrc6",
    .voices = voice_names,
    .voice_count = VRC6_VOICES,
    .channels = 1,
    .register_count = VRC6_REGISTERS,
    .min_clock = APU_MIN_CLOCK,
    .max_clock = APU_MAX_CLOCK,
    .state_size = sizeof(vrc6),
    .expands = &core_2a03,
    .init = vrc6_init,
    .begin = vrc6_begin,
    .write = vrc6_write,
    .finish = vrc6_finish,
    .written_voices = vrc6_written_voices,
    .join = console_join,
    .mute = vrc6_mute,
    .sketch = vrc6_sketch,
    .follow = &follow,
    .muted_value = vrc6_muted_value,
    .addresses = vrc6_addresses,
    .listener = &vrc6_listener,
    .nsf_bit = 0x01,
    .replay = &vrc6_replay,
};
