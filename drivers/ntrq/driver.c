// NTRQ's player, a frame at a time.

#include "drivers/ntrq/player.h"

enum {
    TRIANGLE_ON = 0x88,
    NOISE_SHORT_MODE = 0xc0,
    FIRST_NOTE = 0x1b, // C-4, where a song's first slide starts
    NO_NOTE = 0xff,
};

ntrq_track ntrq_track_of(ntrq_player *player, const driver_context *context, uint32_t number) {
    return (ntrq_track){.player = player,
                        .context = context,
                        .tables = context->tables,
                        .number = (uint8_t)number,
                        .first_register = (uint8_t)(number * REGS_PER_VOICE),
                        .voice = &player->voices[number],
                        .wanted = &player->wanted[number * REGS_PER_VOICE],
                        .sent = &player->sent[number * REGS_PER_VOICE]};
}

bool ntrq_is_pulse(const ntrq_track *track) {
    return track->number <= NTRQ_PULSE_2;
}

bool ntrq_is_muted(const ntrq_track *track) {
    return track->context->voices_off >> track->number & 1;
}

uint8_t ntrq_instrument_value(const ntrq_track *track, uint32_t field) {
    return (uint8_t)track->tables[CTQ_INSTRUMENTS][track->voice->instrument].values[field];
}

static int scale(int level, int volume) {
    return level * volume / NTRQ_FULL_VOLUME;
}

// The control register of a pulse or the noise, without its duty. Muting empties the envelope.
static uint8_t heard_volume(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    if (ntrq_is_muted(track))
        voice->envelope.level = 0;
    int level = scale(scale(voice->envelope.level, voice->note_volume), voice->table_volume);
    return (uint8_t)(CONTROL_HELD | scale(level, track->context->master_volume));
}

static void step_envelope(const ntrq_track *track) {
    envelope_shape shape = ntrq_envelope_shape(track->tables, track->voice->instrument);
    envelope_step(&track->voice->envelope, &shape);
}

static void set_period(const ntrq_track *track) {
    uint16_t period = ntrq_sounding_period(track->voice);
    track->wanted[REG_LOW] = (uint8_t)period;
    track->wanted[REG_HIGH] = (uint8_t)(period >> 8);
}

static uint8_t step_duty(const ntrq_track *track) {
    table_cursor *duty = &track->voice->duty;
    ntrq_pair row = ntrq_duty_row(track->tables, duty->row);
    if (duty->wait == 0) {
        duty->row = row.second;
        row = ntrq_duty_row(track->tables, duty->row);
        duty->wait = row.first & DUTY_TIME;
    } else if (!(row.first & DUTY_COUNTS_NOTES) || track->voice->age == 0) {
        duty->wait--;
    }
    return row.first & DUTY_WIDTH;
}

static uint8_t hardware_sweep(const ntrq_track *track) {
    const ntrq_voice *voice = track->voice;
    if (voice->hardware_sweep == 0)
        return SWEEP_OFF;
    ntrq_pair sweep = ntrq_pitch_row(track->tables, voice->hardware_sweep);
    return voice->age > (sweep.first & EFFECT_TIME) ? sweep.second : SWEEP_OFF;
}

static void step_pulse(const ntrq_track *track) {
    step_envelope(track);
    ntrq_step_pitch(track);
    track->wanted[REG_CONTROL] = step_duty(track) | heard_volume(track);
    track->wanted[REG_SWEEP] = hardware_sweep(track);
    set_period(track);
}

static void step_triangle(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    bool sounds = voice->gate_open && track->context->master_volume >= QUIETEST_GATED;
    if (ntrq_instrument_value(track, NTRQ_GT) != 0) {
        if (voice->gate_left > 0)
            voice->gate_left--;
        else
            sounds = false;
    }
    ntrq_step_pitch(track);
    sounds = sounds && voice->table_volume != 0 && !ntrq_is_muted(track);
    track->wanted[REG_CONTROL] = sounds ? TRIANGLE_ON : 0;
    set_period(track);
}

static void step_noise(const ntrq_track *track) {
    step_envelope(track);
    ntrq_step_pitch(track);
    uint8_t note = (uint8_t)track->voice->period;
    track->wanted[REG_CONTROL] = heard_volume(track);
    track->wanted[REG_LOW] = note < NOISE_METALLIC ? note : NOISE_SHORT_MODE | (note & 15);
}

static void step_voice(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    if (voice->delay > 0) {
        voice->delay--;
        return;
    }
    if (ntrq_is_pulse(track))
        step_pulse(track);
    else if (track->number == NTRQ_TRIANGLE)
        step_triangle(track);
    else if (track->number == NTRQ_NOISE)
        step_noise(track);
    else
        ntrq_step_sampler(track);
    if (voice->age < UINT8_MAX)
        voice->age++;
}

static uint8_t quieter(uint8_t control, uint8_t drop) {
    return (control & 15) > drop ? control - drop : control & 0xf0;
}

// While a note is held its registers are recorded; from its release on they are played back.
static void step_echo(const ntrq_track *track) {
    ntrq_echo *echo = &track->voice->echo;
    if (echo->rows == 0)
        return;
    uint8_t *wanted = track->wanted;
    echo_frame *frame = &echo->frames[echo->at];
    echo->at = (uint8_t)((echo->at + 1) % ECHO_FRAMES);

    if (track->voice->envelope.stage >= ENVELOPE_RELEASE) {
        if (frame->filled) {
            wanted[REG_CONTROL] = frame->control;
            wanted[REG_LOW] = frame->low;
            wanted[REG_HIGH] = frame->high;
            frame->control = quieter(frame->control, echo->later_drop);
            return;
        }
        wanted[REG_CONTROL] &= 0xf0;
    }
    *frame = (echo_frame){.filled = wanted[REG_HIGH] <= INT8_MAX,
                          .control = quieter(wanted[REG_CONTROL], echo->first_drop),
                          .low = wanted[REG_LOW],
                          .high = wanted[REG_HIGH]};
}

static void play_frame(void *state, const driver_context *context) {
    if (context->chip == 0 && context->frame < ntrq_driver.lead_in)
        return;
    for (uint32_t number = 0; number < NTRQ_VOICES; number++) {
        ntrq_track track = ntrq_track_of(state, context, number);
        step_voice(&track);
        if (ntrq_is_pulse(&track))
            step_echo(&track);
    }
    ntrq_send_registers(state, context);
}

static void start(void *state, const driver_context *context) {
    ntrq_player *player = state;
    for (uint32_t number = 0; number < NTRQ_VOICES; number++)
        player->voices[number] = (ntrq_voice){.note = FIRST_NOTE,
                                              .previous_note = NO_NOTE,
                                              .envelope.stage = ENVELOPE_OFF,
                                              .track_volume = NTRQ_FULL_VOLUME,
                                              .note_volume = NTRQ_FULL_VOLUME};
    ntrq_index_kit(&player->sampler, context->tables[NTRQ_KIT_TABLE]);
    ntrq_reset_registers(player, context);
}

const ctq_driver ntrq_driver = {
    .state_size = sizeof(ntrq_player),
    .lead_in = 1,
    .waits_first = true,
    .measures_without_frames = true,
    .start = start,
    .row = ntrq_play_row,
    .frame = play_frame,
    .restate = ntrq_restate_registers,
    .upload = ntrq_upload_kit,
};
