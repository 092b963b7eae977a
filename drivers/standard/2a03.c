// The standard driver on the 2A03.

#include "drivers/standard/2a03.h"

enum { REG_CONTROL, REG_SWEEP, REG_LOW, REG_HIGH, VOICE_REGISTERS };
enum { REG_ENABLE = 0x15, REG_FRAME_COUNTER = 0x17 };
enum { SWEEP_OFF = 0x08, SWEEP_UP = 0x88, SWEEP_DOWN = 0x80, SILENT = 0x30 };

typedef struct {
    uint8_t value; // 0 for none
    bool is_new;
    bool on_this_row;
} sweep;

typedef struct {
    std_player player;
    nes_counter counters[DPCM];
    sweep sweeps[TRIANGLE];
    std_sampler sampler;
} apu_state;

static void reset_chip(const driver_context *context) {
    driver_write(context, REG_ENABLE, ON_ALL_BUT_DPCM);
    driver_write(context, REG_FRAME_COUNTER, 0x40);
    for (uint8_t voice = 0; voice < DPCM; voice++)
        driver_write(context, voice * VOICE_REGISTERS, voice == TRIANGLE ? 0x80 : SILENT);
}

static void start(void *state, const driver_context *context) {
    (void)state;
    reset_chip(context);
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
    } else {
        return false;
    }
    return true;
}

static void follow_cell(const std_track *track, ctq_cell cell) {
    apu_state *apu = track->state;
    if (track->index == DPCM)
        sampler_follow_cell(&apu->sampler, cell);
    if (track->index >= TRIANGLE)
        return;
    sweep *own = &apu->sweeps[track->index];
    if (cell.note <= CTQ_LAST_ECHO && !own->on_this_row)
        own->value = 0;
    own->on_this_row = false;
}

static void write_pulse(const std_track *track, nes_counter *counter, sweep *own) {
    const std_voice *voice = track->voice;
    uint8_t base = (uint8_t)(track->index * VOICE_REGISTERS);
    if (own->value && !own->is_new) { // the chip has the period now
        driver_write(track->context, base + REG_CONTROL,
                     (uint8_t)(voice->timbre << 6 | nes_volume_bits(voice, counter)));
        return;
    }
    driver_write(track->context, base + REG_SWEEP, own->value ? own->value : SWEEP_OFF);
    counter->high_is_sent &= !own->value;
    nes_write_pulse(track, counter, base);
    counter->high_is_sent &= !own->value;
    own->is_new = false;
}

static void write_triangle(const std_track *track, const nes_counter *counter) {
    enum { BASE = TRIANGLE * VOICE_REGISTERS };
    const std_voice *voice = track->voice;
    driver_write(track->context, BASE + REG_CONTROL, voice->volume ? 0x81 : 0);
    if (!voice->volume)
        return;
    driver_write(track->context, BASE + REG_LOW, voice->period & 0xff);
    driver_write(track->context, BASE + REG_HIGH,
                 nes_length_bits(counter, (uint8_t)(voice->period >> 8)));
}

static void write_noise(const std_track *track, nes_counter *counter) {
    enum { BASE = NOISE * VOICE_REGISTERS };
    const std_voice *voice = track->voice;
    driver_write(track->context, BASE + REG_CONTROL, nes_volume_bits(voice, counter));
    if (!voice->sounding)
        return;
    driver_write(track->context, BASE + REG_LOW,
                 (uint8_t)(voice->timbre << 7 | (NOISE_STEPS - 1 - voice->period)));
    if (voice->struck || !counter->high_is_sent)
        driver_write(track->context, BASE + REG_HIGH, nes_length_bits(counter, 0));
    counter->high_is_sent = true;
}

static void write_all(void *state, const driver_context *context, bool all) {
    apu_state *apu = state;
    if (all) {
        reset_chip(context);
        for (uint32_t voice = 0; voice < DPCM; voice++)
            apu->counters[voice].high_is_sent = false;
    }
    for (uint32_t voice = 0; voice < VOICES; voice++) {
        std_track track = std_track_at(state, context, voice);
        if (voice < TRIANGLE)
            write_pulse(&track, &apu->counters[voice], &apu->sweeps[voice]);
        else if (voice == TRIANGLE)
            write_triangle(&track, &apu->counters[voice]);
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
    .sequence = nes_take_bend,
};
