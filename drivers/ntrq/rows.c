// What a cell does to a voice: its instrument first, then its command, then its note.

#include "drivers/ntrq/player.h"

static void reset_vibrato(ntrq_voice *voice) {
    voice->vibrato_phase = 0;
    voice->vibrato_offset = 0;
}

// Quirk, DPCM effects leak: the DPCM track has no effects of its own, and sets pulse 1's vibrato
// phase and hardware sweep in place of a vibrato and a software sweep.
static void leak_effect(const ntrq_track *track, uint8_t index) {
    ntrq_voice *pulse = &track->player->voices[NTRQ_PULSE_1];
    uint8_t kind = ntrq_pitch_row(track->tables, index).first;
    if (index == NTRQ_NO_EFFECT)
        pulse->hardware_sweep = 0;
    else if (kind < EFFECT_WRAPPING_SWEEP)
        pulse->vibrato_phase = index;
    else if (kind < EFFECT_HARDWARE_SWEEP)
        pulse->hardware_sweep = index;
}

// Effects stack: each kind replaces only its own. A voice keeps those that it cannot play, unused.
static void add_effect(const ntrq_track *track, uint8_t index) {
    ntrq_voice *voice = track->voice;
    ntrq_pair effect = ntrq_pitch_row(track->tables, index);
    if (effect.first < EFFECT_WRAPPING_SWEEP) {
        voice->vibrato = index;
    } else if (effect.first < EFFECT_HARDWARE_SWEEP) {
        voice->software_sweep = index;
    } else if (effect.first < EFFECT_DETUNE) {
        voice->hardware_sweep = index;
    } else if (effect.first < EFFECT_ECHO) {
        voice->detune = (int8_t)effect.second;
    } else if (effect.first < EFFECT_UNUSED) {
        voice->echo.rows = effect.first & 15;
        voice->echo.first_drop = effect.second >> 4;
        voice->echo.later_drop = effect.second & 15;
    }
}

static void clear_pitch_effects(ntrq_voice *voice) {
    voice->vibrato = voice->software_sweep = voice->hardware_sweep = 0;
    voice->detune = 0;
}

static void set_effect(const ntrq_track *track, uint8_t index) {
    if (index < NTRQ_NO_EFFECT)
        return;
    if (track->number == NTRQ_DPCM) {
        leak_effect(track, index);
        return;
    }
    if (index == NTRQ_NO_EFFECT) {
        clear_pitch_effects(track->voice);
        track->voice->echo.rows = 0;
        // Quirk, stuck vibrato: the triangle stays where its vibrato was until the next note.
        if (!ntrq_is_pulse(track))
            return;
        index = 0; // as with an AU of 00, the pitch table's first row is taken for an effect
    }
    add_effect(track, index);
    reset_vibrato(track->voice);
}

static void set_instrument(const ntrq_track *track, uint8_t instrument) {
    ntrq_voice *voice = track->voice;
    voice->instrument = instrument % NTRQ_INSTRUMENT_ROWS;
    if (track->number == NTRQ_DPCM)
        return;
    clear_pitch_effects(voice);
    add_effect(track, ntrq_instrument_value(track, NTRQ_AU));
    voice->pitch.start = ntrq_instrument_value(track, NTRQ_PT);
    if (ntrq_is_pulse(track)) {
        voice->duty.start = voice->duty.row = ntrq_instrument_value(track, NTRQ_DT);
        track->wanted[REG_SWEEP] = SWEEP_OFF;
        driver_write(track->context, track->first_register + REG_SWEEP, SWEEP_OFF);
    }
}

static void set_pitch_table(const ntrq_track *track, uint8_t row) {
    if (track->number == NTRQ_DPCM)
        track->player->sampler.shorten = row;
    track->voice->pitch.start = track->voice->pitch.row = row;
    if (track->number == NTRQ_TRIANGLE)
        track->sent[REG_HIGH] = STALE;
}

static void set_duty_table(const ntrq_track *track, uint8_t row, bool with_note) {
    if (track->number == NTRQ_DPCM)
        track->player->sampler.offset = row;
    track->voice->duty.start = row;
    if (!with_note)
        track->voice->duty.row = row;
}

static void obey_command(const ntrq_track *track, ctq_cell cell) {
    ntrq_voice *voice = track->voice;
    switch (cell.command) {
    case NTRQ_SLIDE:
        voice->slide.speed = cell.argument;
        voice->slide.pending = cell.argument != 0;
        break;
    case NTRQ_EFFECT:
        set_effect(track, cell.argument);
        break;
    case NTRQ_PITCH:
    case NTRQ_SHORTEN:
        set_pitch_table(track, cell.argument);
        break;
    case NTRQ_VOLUME:
        voice->track_volume = cell.argument & 15;
        break;
    case NTRQ_NOTE_VOLUME:
        voice->note_volume = cell.argument & 15;
        break;
    case NTRQ_DUTY:
    case NTRQ_OFFSET:
        set_duty_table(track, cell.argument, cell.note != CTQ_NONE);
        break;
    case NTRQ_SPEED:
        track->context->flow->speed_row = cell.argument;
        break;
    case NTRQ_DELAY:
        voice->delay = cell.argument;
        // Quirk, delay drops the pitch: until a delayed tie or key off, the high period bits are
        // set.
        track->wanted[REG_HIGH] = STALE;
        break;
    case NTRQ_END_STEP:
        track->context->flow->end_step = track->context->flow->realign = true;
        break;
    default:
        break;
    }
}

static void key_off(const ntrq_track *track) {
    ntrq_voice *voice = track->voice;
    if (track->number == NTRQ_DPCM) {
        track->player->wanted[REG_STATUS] &= STATUS_TONES;
    } else if (track->number == NTRQ_TRIANGLE) {
        voice->gate_open = false;
    } else {
        envelope_shape shape = ntrq_envelope_shape(track->tables, voice->instrument);
        envelope_release(&voice->envelope, &shape);
    }
}

// A duty row that counts notes is not restarted by one, unless a command overruled the instrument.
static void restart_duty(const ntrq_track *track) {
    table_cursor *duty = &track->voice->duty;
    if (duty->start == ntrq_instrument_value(track, NTRQ_DT) &&
        ntrq_duty_row(track->tables, duty->row).first & DUTY_COUNTS_NOTES)
        return;
    duty->row = duty->start;
    duty->wait = ntrq_duty_row(track->tables, duty->row).first & DUTY_TIME;
}

static void key_on(const ntrq_track *track, bool has_own_effect) {
    ntrq_voice *voice = track->voice;
    voice->age = 0;
    voice->sweep_frames = 0;
    voice->pitch.row = voice->pitch.start;
    voice->pitch.wait = 0;
    if (!has_own_effect)
        add_effect(track, ntrq_instrument_value(track, NTRQ_AU));
    reset_vibrato(voice);

    envelope_shape shape = ntrq_envelope_shape(track->tables, voice->instrument);
    if (track->number == NTRQ_TRIANGLE) {
        voice->gate_open = true;
        voice->gate_left = shape.gate;
        track->sent[REG_HIGH] = STALE;
    } else {
        envelope_start(&voice->envelope, &shape);
    }
    if (ntrq_is_pulse(track)) {
        track->sent[REG_LOW] = track->sent[REG_HIGH] = STALE;
        track->wanted[REG_SWEEP] = SWEEP_OFF;
        restart_duty(track);
    }
}

static void play_note(const ntrq_track *track, ctq_cell cell, int8_t transpose) {
    if (track->number == NTRQ_DPCM) {
        ntrq_cue_sample(track, cell.note);
        return;
    }
    ntrq_start_pitch(track, (uint8_t)(cell.note + transpose));
    if (cell.command != NTRQ_NOTE_VOLUME)
        track->voice->note_volume = track->voice->track_volume;
    if (!cell.tie)
        key_on(track, cell.command == NTRQ_EFFECT && cell.argument >= NTRQ_NO_EFFECT);
}

// The echo's loop of frames starts again every so many rows, which ties it to the tempo.
static void count_echo_row(ntrq_echo *echo) {
    if (echo->rows_left > 0) {
        echo->rows_left--;
    } else {
        echo->rows_left = echo->rows;
        echo->at = 0;
    }
}

void ntrq_play_row(void *state, const driver_context *context, const driver_row *row) {
    ntrq_track track = ntrq_track_of(state, context, row->voice);
    if (!row->live)
        count_echo_row(&track.voice->echo);
    track.voice->delay = 0;
    if (row->voice == NTRQ_DPCM)
        track.player->sampler.offset = 0;

    if (row->cell.instrument != CTQ_NONE)
        set_instrument(&track, row->cell.instrument);
    obey_command(&track, row->cell);
    if (row->cell.note == CTQ_NOTE_OFF)
        key_off(&track);
    else if (row->cell.note <= CTQ_LAST_NOTE)
        play_note(&track, row->cell, row->transpose);
}
