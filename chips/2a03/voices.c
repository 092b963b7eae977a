#include "chips/2a03/voices.h"

#include "chips/2a03/dpcm.h"

#include <string.h>

enum { CONTROL, SWEEP, PERIOD_LOW, PERIOD_HIGH };    // the registers of a tone or the noise
enum { DMC_RATE, DMC_LEVEL, DMC_START, DMC_LENGTH }; // and of the DMC
enum {
    HALT = 0x20, // stops the length counter and loops the envelope
    CONSTANT_VOLUME = 0x10,
    LINEAR_HOLD = 0x80, // the triangle's HALT
    SWEEP_ON = 0x80,
    SWEEP_NEGATE = 0x08,
    NOISE_SHORT = 0x80,
    DMC_LOOP = 0x40,
    MAX_VOLUME = 15,
    MAX_PERIOD = 0x7ff,
    MIN_PULSE_PERIOD = 8,
    PULSE_STEPS = 8,
    TRIANGLE_STEPS = 32,
    NOISE_WIDTH = 15,
    LONG_TAP = 1,
    LONG_NOISE = 32767, // shifts before it repeats
    SHORT_TAP = 6,
    SHORT_NOISE = 93,
    DMC_MAX = 127,
    DMC_FIRST_ADDRESS = 0x4000, // $C000
};

const uint16_t apu_tick_gaps[2][2][4] = {
    [CTQ_NTSC] = {{7458, 7456, 7458, 7458}, {7458, 7456, 7458, 14910}},
    [CTQ_PAL] = {{8314, 8314, 8312, 8314}, {8314, 8314, 8312, 16626}},
};

const uint8_t apu_lengths[32] = {10, 254, 20, 2,  40, 4,  80, 6,  160, 8,  60, 10, 14, 12, 26, 14,
                                 12, 16,  24, 18, 48, 20, 96, 22, 192, 24, 72, 26, 16, 28, 32, 30};
static const uint16_t noise_periods[2][16] = {
    [CTQ_NTSC] = {4, 8, 16, 32, 64, 96, 128, 160, 202, 254, 380, 508, 762, 1016, 2034, 4068},
    [CTQ_PAL] = {4, 8, 14, 30, 60, 88, 118, 148, 188, 236, 354, 472, 708, 944, 1890, 3778},
};

static void set_level(apu_voice *voice, uint32_t cycle, int32_t level) {
    *voice->end = edge_at(cycle, level - voice->level);
    voice->end += level != voice->level;
    voice->level = level;
}

static void set_register(apu_voice *voice, uint32_t reg, uint8_t value) {
    voice->regs[reg] = value;
    if (reg == PERIOD_HIGH && voice->enabled)
        voice->length = apu_lengths[value >> 3];
}

static void set_enabled(apu_voice *voice, bool enabled) {
    voice->enabled = enabled;
    if (!enabled)
        voice->length = 0;
}

static void count_length(apu_voice *voice, uint8_t halt) {
    if (voice->length > 0 && !(voice->regs[CONTROL] & halt))
        voice->length--;
}

static void tick_envelope(apu_envelope *envelope, uint8_t control) {
    if (envelope->restart) {
        *envelope = (apu_envelope){.wait = control & 0x0f, .decay = MAX_VOLUME};
    } else if (envelope->wait > 0) {
        envelope->wait--;
    } else {
        envelope->wait = control & 0x0f;
        if (envelope->decay > 0 || control & HALT)
            envelope->decay = (envelope->decay - 1) & MAX_VOLUME;
    }
}

static uint8_t volume_of(const apu_voice *voice, const apu_envelope *envelope) {
    if (voice->length == 0)
        return 0;
    uint8_t control = voice->regs[CONTROL];
    return control & CONSTANT_VOLUME ? control & MAX_VOLUME : envelope->decay;
}

// The pulses

// Every duty has an edge going into step 1, and its other one this many steps later.
static const uint8_t duty_widths[4] = {1, 2, 4, 2};

static bool pulse_is_high(uint8_t duty, uint32_t phase) {
    return ((phase - 1) % PULSE_STEPS < duty_widths[duty]) != (duty == 3);
}

void pulse_init(apu_pulse *pulse, sweep_unit sweep) {
    pulse->voice.timer.period = 2;
    pulse->sweep = sweep;
}

void pulse_run(apu_pulse *pulse, uint32_t end) {
    apu_voice *voice = &pulse->voice;
    const divider from = voice->timer;
    const uint32_t into_wave = (pulse->phase - 1U) % PULSE_STEPS;
    pulse->phase = (pulse->phase + divider_run(&voice->timer, end)) % PULSE_STEPS;
    if (pulse->volume == 0)
        return;

    const uint32_t width = duty_widths[pulse->duty];
    const uint32_t wave = PULSE_STEPS * from.period;
    const bool in_first_part = into_wave < width;
    uint32_t cycle =
        from.next + ((in_first_part ? width : PULSE_STEPS) - into_wave - 1) * from.period;
    uint32_t gap = (in_first_part ? PULSE_STEPS - width : width) * from.period;
    int32_t change = (voice->level ? -PULSE_WEIGHT : PULSE_WEIGHT) * pulse->volume;
    level_edge *edge = voice->end;
    for (; cycle < end; cycle += gap, gap = wave - gap, change = -change)
        *edge++ = edge_at(cycle, change);
    voice->end = edge;
    voice->level = change < 0 ? -change : 0;
}

static int32_t sweep_target(const apu_pulse *pulse) {
    uint8_t sweep = pulse->voice.regs[SWEEP];
    int32_t change = pulse->period >> (sweep & 0x07);
    return pulse->period +
           (sweep & SWEEP_NEGATE ? -change - (pulse->sweep == ONES_COMPLEMENT_SWEEP) : change);
}

// Sweep mute: a target out of range silences the voice even while the sweep is off.
static bool sweep_mutes(const apu_pulse *pulse) {
    return pulse->sweep != NO_SWEEP &&
           (pulse->period < MIN_PULSE_PERIOD || sweep_target(pulse) > MAX_PERIOD);
}

static void pulse_update(apu_pulse *pulse, uint32_t cycle, bool restart) {
    apu_voice *voice = &pulse->voice;
    uint8_t volume = sweep_mutes(pulse) ? 0 : volume_of(voice, &pulse->envelope);
    uint8_t duty = voice->regs[CONTROL] >> 6;
    uint32_t period = 2 * (pulse->period + 1U);
    if (volume == pulse->volume && duty == pulse->duty && period == voice->timer.period && !restart)
        return;
    pulse_run(pulse, cycle);
    pulse->volume = volume;
    pulse->duty = duty;
    voice->timer.period = period;
    if (restart)
        pulse->phase = 0;
    set_level(voice, cycle, pulse_is_high(duty, pulse->phase) ? volume * PULSE_WEIGHT : 0);
}

void pulse_write(apu_pulse *pulse, uint32_t cycle, uint32_t reg, uint8_t value) {
    set_register(&pulse->voice, reg, value);
    if (reg == SWEEP) {
        pulse->sweep_restart = true;
    } else if (reg == PERIOD_LOW) {
        pulse->period = (pulse->period & 0x700) | value;
    } else if (reg == PERIOD_HIGH) {
        pulse->period = (uint16_t)((value & 0x07) << 8 | (pulse->period & 0xff));
        pulse->envelope.restart = true;
    }
    // Phase reset: the period's high byte restarts the wave, which is the click in a wide vibrato.
    pulse_update(pulse, cycle, reg == PERIOD_HIGH);
}

void pulse_enable(apu_pulse *pulse, uint32_t cycle, bool enabled) {
    set_enabled(&pulse->voice, enabled);
    pulse_update(pulse, cycle, false);
}

static void tick_sweep(apu_pulse *pulse) {
    uint8_t sweep = pulse->voice.regs[SWEEP];
    if (pulse->sweep_wait == 0 && sweep & SWEEP_ON && sweep & 0x07 && !sweep_mutes(pulse))
        pulse->period = (uint16_t)sweep_target(pulse);
    if (pulse->sweep_wait == 0 || pulse->sweep_restart)
        pulse->sweep_wait = sweep >> 4 & 0x07;
    else
        pulse->sweep_wait--;
    pulse->sweep_restart = false;
}

void pulse_tick(apu_pulse *pulse, uint32_t cycle, bool half) {
    tick_envelope(&pulse->envelope, pulse->voice.regs[CONTROL]);
    if (half) {
        count_length(&pulse->voice, HALT);
        if (pulse->sweep != NO_SWEEP)
            tick_sweep(pulse);
    }
    pulse_update(pulse, cycle, false);
}

void pulse_resume(apu_pulse *pulse) {
    pulse_update(pulse, 0, false);
    set_level(&pulse->voice, 0,
              pulse_is_high(pulse->duty, pulse->phase) ? pulse->volume * PULSE_WEIGHT : 0);
}

void pulse_sketch(const apu_pulse *pulse, uint32_t cycles, float *points, uint32_t count) {
    const float height = (float)pulse->volume / MAX_VOLUME;
    divider timer = {pulse->voice.timer.period, pulse->voice.timer.period};
    for (uint32_t i = 0, phase = 1; i < count; i++) {
        phase += divider_run(&timer, (uint32_t)((uint64_t)cycles * i / count));
        points[i] = pulse_is_high(pulse->duty, phase) ? height : -height;
    }
}

// The triangle

int32_t triangle_height(uint32_t phase) {
    return (int32_t)((phase & 16 ? phase : ~phase) & 15);
}

// It starts half way down, so that its first note brings no thump.
void triangle_init(apu_triangle *triangle) {
    triangle->voice.timer.period = 1;
    triangle->phase = TRIANGLE_STEPS / 4;
    triangle->voice.level = triangle_height(triangle->phase) * TRIANGLE_WEIGHT;
}

// Ultrasonic triangle: some drivers stop it with a period of 0 or 1, and only its mean is left.
static bool is_ultrasonic(const apu_triangle *triangle) {
    return triangle->running && triangle->voice.timer.period < TRIANGLE_PACE;
}

void triangle_run(apu_triangle *triangle, uint32_t end) {
    apu_voice *voice = &triangle->voice;
    const divider from = voice->timer;
    const uint32_t steps = divider_run(&voice->timer, end);
    if (!triangle->running)
        return;
    uint32_t phase = triangle->phase;
    triangle->phase = (phase + steps) % TRIANGLE_STEPS;
    if (is_ultrasonic(triangle))
        return;
    level_edge *edge = voice->end;
    for (uint32_t cycle = from.next; cycle < end; cycle += from.period) {
        phase++;
        *edge = edge_at(cycle, phase & 16 ? TRIANGLE_WEIGHT : -TRIANGLE_WEIGHT);
        edge += phase % 16 != 0; // it dwells for two steps at the top and at the bottom
    }
    voice->end = edge;
    voice->level = triangle_height(phase) * TRIANGLE_WEIGHT;
}

static int32_t triangle_level(const apu_triangle *triangle) {
    return is_ultrasonic(triangle) ? MAX_VOLUME * TRIANGLE_WEIGHT / 2
                                   : triangle_height(triangle->phase) * TRIANGLE_WEIGHT;
}

static void triangle_update(apu_triangle *triangle, uint32_t cycle) {
    apu_voice *voice = &triangle->voice;
    bool running = voice->length > 0 && triangle->linear > 0;
    uint32_t period = ((voice->regs[PERIOD_HIGH] & 0x07U) << 8 | voice->regs[PERIOD_LOW]) + 1;
    if (running == triangle->running && period == voice->timer.period)
        return;
    triangle_run(triangle, cycle);
    triangle->running = running;
    voice->timer.period = period;
    set_level(voice, cycle, triangle_level(triangle));
}

void triangle_resume(apu_triangle *triangle) {
    triangle_update(triangle, 0);
    set_level(&triangle->voice, 0, triangle_level(triangle));
}

void triangle_write(apu_triangle *triangle, uint32_t cycle, uint32_t reg, uint8_t value) {
    set_register(&triangle->voice, reg, value);
    if (reg == PERIOD_HIGH)
        triangle->linear_restart = true;
    triangle_update(triangle, cycle);
}

void triangle_enable(apu_triangle *triangle, uint32_t cycle, bool enabled) {
    set_enabled(&triangle->voice, enabled);
    triangle_update(triangle, cycle);
}

void triangle_tick(apu_triangle *triangle, uint32_t cycle, bool half) {
    uint8_t control = triangle->voice.regs[CONTROL];
    if (triangle->linear_restart)
        triangle->linear = control & (LINEAR_HOLD - 1);
    else if (triangle->linear > 0)
        triangle->linear--;
    if (!(control & LINEAR_HOLD))
        triangle->linear_restart = false;
    if (half)
        count_length(&triangle->voice, LINEAR_HOLD);
    triangle_update(triangle, cycle);
}

// The noise

void noise_init(apu_noise *noise, ctq_region region) {
    noise->periods = noise_periods[region];
    noise->voice.timer.period = noise->periods[0];
    noise->shifter = (shift_register){.bits = 1, .width = NOISE_WIDTH, .tap = LONG_TAP};
}

static int32_t noise_level(const apu_noise *noise) {
    return noise->shifter.bits & 1 ? 0 : noise->volume * NOISE_WEIGHT;
}

// The usual case is spelt out, so that the compiler knows every shift's distance.
static uint64_t shift_noise(shift_register *shifter, uint32_t count) {
    if (count < NOISE_BATCH || shifter->tap != LONG_TAP)
        return noise_shift(shifter, count);
    shift_register known = {.bits = shifter->bits, .width = NOISE_WIDTH, .tap = LONG_TAP};
    uint64_t outputs = noise_shift(&known, NOISE_BATCH);
    shifter->bits = known.bits;
    return outputs;
}

void noise_run(apu_noise *noise, uint32_t end) {
    apu_voice *voice = &noise->voice;
    divider from = voice->timer;
    uint32_t left = divider_run(&voice->timer, end);
    if (noise->volume == 0) {
        noise_skip(&noise->shifter, left,
                   noise->shifter.tap == LONG_TAP ? LONG_NOISE : SHORT_NOISE);
        return;
    }
    while (left > 0) {
        uint32_t count = left < NOISE_BATCH ? left : NOISE_BATCH;
        uint64_t outputs = shift_noise(&noise->shifter, count);
        int32_t change = (outputs & 1 ? NOISE_WEIGHT : -NOISE_WEIGHT) * noise->volume;
        *noise->end++ = (edge_burst){noise_changes(outputs, count), from, change};
        from.next += count * from.period;
        left -= count;
    }
    voice->level = noise_level(noise);
}

static void mark_noise_level(apu_noise *noise, uint32_t cycle) {
    *noise->end++ = burst_at(cycle, noise_level(noise) - noise->voice.level);
    noise->voice.level = noise_level(noise);
}

static void noise_update(apu_noise *noise, uint32_t cycle) {
    apu_voice *voice = &noise->voice;
    uint8_t volume = volume_of(voice, &noise->envelope);
    uint8_t tap = voice->regs[PERIOD_LOW] & NOISE_SHORT ? SHORT_TAP : LONG_TAP;
    uint32_t period = noise->periods[voice->regs[PERIOD_LOW] & 0x0f];
    if (volume == noise->volume && tap == noise->shifter.tap && period == voice->timer.period)
        return;
    noise_run(noise, cycle);
    if (volume > 0 || tap != noise->shifter.tap)
        noise_catch_up(&noise->shifter);
    noise->volume = volume;
    noise->shifter.tap = tap;
    voice->timer.period = period;
    mark_noise_level(noise, cycle);
}

void noise_resume(apu_noise *noise) {
    noise_update(noise, 0);
    if (noise->volume > 0)
        noise_catch_up(&noise->shifter);
    mark_noise_level(noise, 0);
}

void noise_write(apu_noise *noise, uint32_t cycle, uint32_t reg, uint8_t value) {
    set_register(&noise->voice, reg, value);
    if (reg == PERIOD_HIGH)
        noise->envelope.restart = true;
    noise_update(noise, cycle);
}

void noise_enable(apu_noise *noise, uint32_t cycle, bool enabled) {
    set_enabled(&noise->voice, enabled);
    noise_update(noise, cycle);
}

void noise_tick(apu_noise *noise, uint32_t cycle, bool half) {
    tick_envelope(&noise->envelope, noise->voice.regs[CONTROL]);
    if (half)
        count_length(&noise->voice, HALT);
    noise_update(noise, cycle);
}

// The delta modulation channel

void dmc_init(apu_dmc *dmc, ctq_region region, const uint8_t *memory) {
    dmc->memory = memory;
    dmc->periods = dpcm_bit_cycles[region];
    dmc->voice.timer.period = dmc->periods[0];
    dmc->bits_left = 8;
}

static void start_sample(apu_dmc *dmc) {
    dmc->address = (uint16_t)(DMC_FIRST_ADDRESS + dmc->voice.regs[DMC_START] * 64);
    dmc->bytes_left = (uint16_t)(dmc->voice.regs[DMC_LENGTH] * 16 + 1);
}

static void fill_buffer(apu_dmc *dmc) {
    if (dmc->buffer_full || dmc->bytes_left == 0)
        return;
    dmc->buffer = dmc->memory[dmc->address];
    dmc->buffer_full = true;
    dmc->address = (dmc->address + 1U) % APU_MEMORY; // after $FFFF comes $8000
    if (--dmc->bytes_left == 0 && dmc->voice.regs[DMC_RATE] & DMC_LOOP)
        start_sample(dmc);
}

// Each bit moves the level up or down by 2, unless that would take it out of range.
static void play_bits(apu_dmc *dmc, divider from, uint32_t count) {
    int32_t level = dmc->voice.level;
    uint32_t bits = dmc->bits;
    level_edge *edge = dmc->voice.end;
    for (uint32_t i = 0; i < count; i++, bits >>= 1) {
        int32_t change = ((int32_t)(bits & 1) * 4 - 2) * DMC_WEIGHT;
        if (__builtin_expect((uint32_t)(level + change) > DMC_MAX * DMC_WEIGHT, 0))
            continue;
        level += change;
        *edge++ = edge_at(from.next + i * from.period, change);
    }
    dmc->bits = (uint8_t)bits;
    dmc->voice.level = level;
    dmc->voice.end = edge;
}

// A whole byte that cannot reach either end of the range needs no branch.
static bool play_byte(apu_dmc *dmc, divider from) {
    enum { RISE = 2 * DMC_WEIGHT, REACH = 8 * RISE, FALL = (uint16_t)-RISE };
    typedef uint32_t four_edges __attribute__((vector_size(16)));
    static const four_edges masks[2] = {{0x01, 0x02, 0x04, 0x08}, {0x10, 0x20, 0x40, 0x80}};
    static const uint8_t ones[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const uint32_t bits = dmc->bits;
    const uint32_t period = edge_at(from.period, 0);
    if (dmc->voice.level < REACH || dmc->voice.level > DMC_MAX * DMC_WEIGHT - REACH)
        return false;
    four_edges rises = edge_at(from.next, RISE) + (four_edges){0, period, 2 * period, 3 * period};
    for (uint32_t half = 0; half < 2; half++, rises += 4 * period) {
        four_edges edges = rises + ((four_edges)((masks[half] & bits) == 0) & (FALL - RISE));
        memcpy(dmc->voice.end + 4 * half, &edges, sizeof edges);
    }
    dmc->voice.level += (ones[bits % 16] + ones[bits / 16] - 4) * 2 * RISE;
    dmc->voice.end += 8;
    return true;
}

void dmc_run(apu_dmc *dmc, uint32_t end) {
    divider from = dmc->voice.timer;
    uint32_t left = divider_run(&dmc->voice.timer, end);
    while (left > 0 && (dmc->playing || dmc->buffer_full)) {
        uint32_t count = left < dmc->bits_left ? left : dmc->bits_left;
        if (dmc->playing && !(count == 8 && play_byte(dmc, from)))
            play_bits(dmc, from, count);
        from.next += count * from.period;
        left -= count;
        dmc->bits_left = (uint8_t)(dmc->bits_left - count);
        if (dmc->bits_left == 0) {
            dmc->bits_left = 8;
            dmc->bits = dmc->buffer;
            dmc->playing = dmc->buffer_full;
            dmc->buffer_full = false;
            fill_buffer(dmc);
        }
    }
    dmc->bits_left = (uint8_t)((dmc->bits_left - 1U - left) % 8 + 1); // it counts on while idle
}

void dmc_write(apu_dmc *dmc, uint32_t cycle, uint32_t reg, uint8_t value) {
    dmc_run(dmc, cycle);
    dmc->voice.regs[reg] = value;
    if (reg == DMC_RATE)
        dmc->voice.timer.period = dmc->periods[value & 0x0f];
    else if (reg == DMC_LEVEL)
        set_level(&dmc->voice, cycle, (value & DMC_MAX) * DMC_WEIGHT);
}

// A sample that is still playing is not started again.
void dmc_enable(apu_dmc *dmc, uint32_t cycle, bool enabled) {
    dmc_run(dmc, cycle);
    if (!enabled)
        dmc->bytes_left = 0;
    else if (dmc->bytes_left == 0)
        start_sample(dmc);
    fill_buffer(dmc);
}
