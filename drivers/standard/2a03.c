// The standard driver on the 2A03.

#include "drivers/standard/2a03.h"

enum { REG_CONTROL, REG_SWEEP, REG_LOW, REG_HIGH, VOICE_REGISTERS };
enum { REG_ENABLE = 0x15, REG_FRAME_COUNTER = 0x17 };
enum { SWEEP_OFF = 0x08, SWEEP_UP = 0x88, SWEEP_DOWN = 0x80, SILENT = 0x30 };
enum {
    TOP_PERIOD = 0x7ff,
    LINEAR_HOLD = 0x80,
    LONGEST_LINEAR = 0x7f,
    FOUR_STEPS = 0x40,
    CLOCK_NOW = 0xc0
};

typedef struct {
    uint8_t value; // 0 for none
    bool is_new;
    bool on_this_row;
} sweep;

typedef struct {
    std_player player;
    nes_counter counters[DPCM];
    sweep sweeps[TRIANGLE];
    uint8_t linear_count; // of the triangle
    std_sampler sampler;
} apu_state;

static void reset_chip(const driver_context *context) {
    driver_write(context, REG_ENABLE, ON_ALL_BUT_DPCM);
    driver_write(context, REG_FRAME_COUNTER, FOUR_STEPS);
    for (uint32_t voice = 0; voice < DPCM; voice++)
        driver_write(context, (uint8_t)(voice * VOICE_REGISTERS),
                     voice == TRIANGLE ? LINEAR_HOLD : SILENT);
}

static void start(void *state, const driver_context *context) {
    ((apu_state *)state)->linear_count = LONGEST_LINEAR;
    reset_chip(context);
}

// From S80 up, the chip's linear counter ends each note. A plain cut turns that off.
static bool take_triangle_cut(apu_state *apu, uint8_t argument) {
    nes_counter *counter = &apu->counters[TRIANGLE];
    counter->decays = argument > LONGEST_LINEAR;
    if (counter->decays)
        apu->linear_count = argument & LONGEST_LINEAR;
    else
        counter->counts = false;
    return counter->decays;
}

static bool take_effect(const std_track *track, ctq_effect effect) {
    apu_state *apu = track->state;
    if (track->index == DPCM)
        return sampler_take_effect(&apu->sampler, effect);
    if (effect.command == 'E') {
        nes_take_counter(&apu->counters[track->index], effect.argument);
    } else if ((effect.command == 'H' || effect.command == 'I') && track->index < TRIANGLE) {
        uint8_t direction = effect.command == 'H' ? SWEEP_UP : SWEEP_DOWN;
        apu->sweeps[track->index] = (sweep){direction | (effect.argument & 0x77), true, true};
        // Quirk, odd writes: it forgets the high byte as if that were 0.
        if (std_quirk(track, NES_ODD_WRITES)) {
            apu->counters[track->index].high_is_sent = true;
            apu->counters[track->index].high = 0;
        }
    } else if (effect.command == 'S' && track->index == TRIANGLE) {
        return take_triangle_cut(apu, effect.argument);
    } else {
        return false;
    }
    return true;
}

static void follow_cell(const std_track *track, ctq_cell cell) {
    apu_state *apu = track->state;
    if (track->index == DPCM)
        sampler_follow_cell(&apu->sampler, track, cell);
    if (track->index >= TRIANGLE)
        return;
    sweep *own = &apu->sweeps[track->index];
    // A note after an OFF starts its wave afresh.
    if (cell.note == CTQ_NOTE_OFF && !own->on_this_row)
        apu->counters[track->index].high_is_sent = false;
    if (cell.note <= CTQ_LAST_NOTE && !own->on_this_row)
        own->value = 0;
    own->on_this_row = false;
}

static void start_row(const std_track *track) {
    if (track->index == DPCM)
        ((apu_state *)track->state)->sampler.retrigger = 0;
}

// Once a sweep has started, the period is the chip's to change.
static void write_pulse(const std_track *track, nes_counter *counter, sweep *own) {
    const driver_context *context = track->context;
    uint8_t base = (uint8_t)(track->index * VOICE_REGISTERS);
    uint16_t period = nes_period(track, TOP_PERIOD);
    if (!nes_write_volume(track, counter, base, track->voice->timbre))
        return;
    if (!own->value) {
        driver_write(context, base + REG_SWEEP, SWEEP_OFF);
        nes_write_period(track, counter, base, period);
    } else if (own->is_new) {
        driver_write(context, base + REG_SWEEP, own->value);
        driver_write(context, REG_FRAME_COUNTER, CLOCK_NOW); // so that each sweep starts alike
        driver_write(context, REG_FRAME_COUNTER, FOUR_STEPS);
        driver_write(context, base + REG_LOW, period & 0xff);
        // Quirk, odd writes: a sweep's note has the first of the chip's lengths.
        driver_write(context, base + REG_HIGH,
                     std_quirk(track, NES_ODD_WRITES)
                         ? period >> 8
                         : nes_length_bits(counter, (uint8_t)(period >> 8)));
        own->is_new = counter->high_is_sent = false;
    }
}

static void write_triangle(const std_track *track, const nes_counter *counter,
                           uint8_t linear_count) {
    enum { BASE = TRIANGLE * VOICE_REGISTERS };
    const driver_context *context = track->context;
    bool is_timed = counter->decays || counter->counts;
    if (!track->voice->volume) {
        driver_write(context, BASE + REG_CONTROL, 0);
        return;
    }
    uint16_t period = nes_period(track, TOP_PERIOD);
    driver_write(context, BASE + REG_CONTROL, linear_count | (is_timed ? 0 : LINEAR_HOLD));
    driver_write(context, BASE + REG_LOW, period & 0xff);
    if (!is_timed || track->voice->struck)
        driver_write(context, BASE + REG_HIGH, nes_length_bits(counter, (uint8_t)(period >> 8)));
}

static void write_noise(const std_track *track, const nes_counter *counter) {
    enum { BASE = NOISE * VOICE_REGISTERS };
    const std_voice *voice = track->voice;
    if (!nes_write_volume(track, counter, BASE, 0))
        return;
    driver_write(track->context, BASE + REG_LOW,
                 (uint8_t)(voice->timbre << 7 | (NOISE_STEPS - 1 - voice->period)));
    if (voice->struck || !(counter->decays || counter->counts))
        driver_write(track->context, BASE + REG_HIGH, nes_length_bits(counter, 0));
}

static void write_all(void *state, const driver_context *context, bool all) {
    apu_state *apu = state;
    if (all) {
        reset_chip(context);
        for (uint32_t voice = 0; voice < TRIANGLE; voice++) {
            apu->counters[voice].high_is_sent = false;
            apu->sweeps[voice].is_new = true;
        }
    }
    for (uint32_t voice = 0; voice < VOICES; voice++) {
        std_track track = std_track_at(state, context, voice);
        if (voice < TRIANGLE)
            write_pulse(&track, &apu->counters[voice], &apu->sweeps[voice]);
        else if (voice == TRIANGLE)
            write_triangle(&track, &apu->counters[voice], apu->linear_count);
        else if (voice == NOISE)
            write_noise(&track, &apu->counters[voice]);
        else
            sampler_write(&apu->sampler, &track, all);
    }
}

static void upload(void *state, const driver_context *context) {
    sampler_upload(&((apu_state *)state)->sampler, context);
}

const std_adapter std_2a03_adapter = {
    .driver = {STD_DRIVER(apu_state), .upload = upload},
    .tunings = {NES_PULSE_TUNING,
                NES_PULSE_TUNING,
                {STD_PERIOD, 32, 1, 0x7ff},
                {.scale = STD_STEPS, .top = NOISE_STEPS - 1},
                {.scale = STD_KEYS}},
    .own_sequences = 1,
    .start = start,
    .write = write_all,
    .effect = take_effect,
    .cell_taken = follow_cell,
    .row_starts = start_row,
    .detune = nes_detune,
    .sequence = nes_take_bend,
};
