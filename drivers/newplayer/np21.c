// The driver of NewPlayer 21.G5.
//
// Laxity wrote it anew around 20.G4's tables. Its effects move the note's own frequency, which
// only wave rows with no offset play; and most of its commands wait until their row sounds.

#include "drivers/newplayer/np21_state.h"

// Taking a row.

static void take_command(np_voice *voice, laxity_voice *lax, np_super super) {
    if ((super.command & 0xe0) == NP21_INSTRUMENT) {
        voice->next.instrument = super.command % NP_INSTRUMENT_ROWS;
        lax->new_instrument = true;
        lax->wave_row = super.argument;
    } else if ((super.command & 0xf0) == NP21_PORTAMENTO) {
        lax->portamento = (uint16_t)((super.command & 0x0f) << 8 | super.argument);
        lax->effect = PORTAMENTO;
    } else {
        lax->command = super;
        lax->has_command = true;
    }
}

static void take_event(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    ctq_cell cell = voice->cell;
    voice->next.note = cell.note;
    voice->tied = cell.tie || cell.note > CTQ_LAST_NOTE;
    voice->due = NP_LATENCY + 1;
    if (cell.note <= CTQ_LAST_NOTE)
        voice->next.transpose = (uint8_t)voice->transpose;
    if (cell.instrument != CTQ_NONE) {
        voice->next.instrument = cell.instrument;
        lax->new_instrument = true;
        lax->wave_row = NO_WAVE_ROW;
    }
    np_super super;
    if (np_cell_super(player.context->tables[NP_SUPER], cell, &super))
        take_command(voice, lax, super);
}

static void restart(np_player player, np_voice *voice) {
    uint8_t mode = np_instrument(player, voice->next.instrument, NP21_MODE);
    // The age is compared as a signed byte, so one that wraps round is too young half the time.
    bool old_enough = (uint8_t)(own(player, voice)->age - NP_LATENCY) < OLD_AGE;
    voice->now.gate = NP_GATE_SHUT;
    if (!old_enough || !(mode & NP21_HARD_RESTART))
        return;
    if (!(mode & NP21_KEEPS_DECAY) || np_setting(player, NP21_PLAIN_RESTART))
        voice->attack_decay = np_field(player, NP_SUPER, 0, NP_SUPER_COMMAND);
    voice->sustain_release = np_field(player, NP_SUPER, 0, NP_SUPER_ARGUMENT);
}

// Sounding it.

static void set_pitch(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    lax->pitch = (uint8_t)((voice->now.note + voice->now.transpose) % NP_PITCHES);
    if (lax->effect != PORTAMENTO) {
        lax->frequency = tuned(player, voice, lax->pitch);
        lax->effect = NO_EFFECT;
    }
}

static void queue_pulse(np_player player, np_voice *voice, uint8_t at) {
    own(player, voice)->next_pulse = at;
    voice->pulse.timer = 0;
}

static void queue_filter(np_player player, uint8_t at) {
    whole(player)->next_filter = at;
    player.state->filter.timer = 0;
}

static void start_programs(np_player player, np_voice *voice) {
    np_filter *filter = &player.state->filter;
    uint8_t instrument = voice->next.instrument;
    uint8_t mode = np_instrument(player, instrument, NP21_FILTER_MODE);
    uint8_t pointer = np_instrument(player, instrument, NP21_FILTER);
    uint8_t runs_on =
        own(player, voice)->new_instrument ? 0 : np_instrument(player, instrument, NP21_FLAGS);
    uint32_t bit = 1U << voice->number;
    if (!(runs_on & NP21_PULSE_RUNS_ON))
        queue_pulse(player, voice, np_instrument(player, instrument, NP21_PULSE));
    if (!mode) {
        filter->routing &= (uint8_t)~bit;
        return;
    }
    filter->pass = (uint8_t)(mode << 4);
    filter->routing = (uint8_t)((mode & 0xf0) | (filter->routing & 0x0f) | bit);
    if (pointer && !(runs_on & NP21_FILTER_RUNS_ON))
        queue_filter(player, pointer);
}

static void start_note(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    uint8_t instrument = voice->next.instrument;
    uint8_t mode = np_instrument(player, instrument, NP21_MODE);
    if (lax->new_instrument) {
        lax->attack_decay = np_instrument(player, instrument, NP_ATTACK_DECAY);
        voice->next_sustain_release = np_instrument(player, instrument, NP_SUSTAIN_RELEASE);
        lax->effect = NO_EFFECT;
    }
    voice->now.note = voice->next.note;
    voice->now.transpose = voice->next.transpose;
    voice->now.gate = NP_GATE_OPEN;
    set_pitch(player, voice);
    voice->attack_decay = lax->attack_decay;
    voice->sustain_release = voice->next_sustain_release;

    uint8_t row = lax->wave_row;
    if (row == NO_WAVE_ROW)
        row = np_instrument(player, instrument, NP21_WAVE);
    np_start_wave(voice, row, mode & NP21_WAVE_SPEED);
    start_programs(player, voice);
    if ((mode & (NP21_HARD_RESTART | NP21_SOFT_RESTART)) != NP21_SOFT_RESTART)
        voice->waveform = mode & NP21_RESETS_WAVE ? SID_TEST | SID_GATE : SID_GATE;
    lax->new_instrument = false;
    lax->age = 0;
}

// A tie, a rest or a hold acts after the frame's writes, so it is heard a frame after a new note.
static void follow_tie(np_player player, np_voice *voice) {
    const laxity_voice *lax = own(player, voice);
    voice->tied = false;
    voice->now.transpose = voice->next.transpose;
    if (voice->next.note == CTQ_NOTE_ON) {
        voice->now.gate = NP_GATE_OPEN;
    } else if (voice->next.note == CTQ_NOTE_OFF) {
        voice->now.gate = NP_GATE_SHUT;
    } else if (voice->next.note != CTQ_NONE) {
        voice->now.note = voice->next.note;
        if ((voice->now.note + voice->now.transpose) % NP_PITCHES != lax->pitch)
            set_pitch(player, voice);
    }
}

static void start_vibrato(np_voice *voice, laxity_voice *lax, np_super super) {
    uint8_t period = (uint8_t)((super.argument >> 4) + 1);
    voice->vibrato = (np_vibrato){.timer = period / 2,
                                  .period = period,
                                  .shift = super.argument & 0x0f,
                                  .growth = super.command & 0x0f};
    lax->half_steps += period & 1;
    lax->effect = VIBRATO;
}

static void set_program(np_player player, np_voice *voice, np_super super) {
    if (super.command == NP21_CUTOFF) {
        player.state->filter.timer = FILTER_STOPPED;
        player.state->filter.cutoff = super.argument;
    } else if (super.command != NP21_PULSE_PROGRAM) {
        queue_filter(player, super.argument);
    } else if (np_setting(player, NP21_OWN_PULSE)) {
        queue_pulse(player, voice, super.argument);
    } else { // whichever voice gives the command, it is the first that obeys
        queue_pulse(player, &player.state->voices[0], super.argument);
    }
}

static uint8_t with_decay(uint8_t attack_decay, np_super super) {
    return (uint8_t)((attack_decay & 0xf0) | (super.command & 0x0f));
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    laxity_voice *lax = own(player, voice);
    switch (super.command & 0xf0) {
    case NP21_SLIDE_UP:
    case NP21_SLIDE_DOWN:
        np_start_slide(voice, super);
        lax->effect = SLIDE;
        break;
    case NP21_VIBRATO:
        start_vibrato(voice, lax, super);
        break;
    case NP21_ENVELOPE:
        voice->attack_decay = lax->attack_decay = with_decay(lax->attack_decay, super);
        voice->sustain_release = voice->next_sustain_release = super.argument;
        break;
    case NP21_NOTE_ENVELOPE:
        voice->attack_decay = with_decay(voice->attack_decay, super);
        voice->sustain_release = super.argument;
        break;
    case NP21_WAVE_ROW:
        voice->wave.row = super.argument;
        break;
    case NP21_PROGRAM:
        set_program(player, voice, super);
        break;
    case NP21_VOLUME:
        player.state->volume = super.argument & 0x0f;
        break;
    default:
        break;
    }
}

// The frame.

static void write_voice(np_player player, const np_voice *voice) {
    np_write_frequency(player, voice);
    np_write_voice(player, voice, SID_SUSTAIN_RELEASE, voice->sustain_release);
    np_write_voice(player, voice, SID_ATTACK_DECAY, voice->attack_decay);
    np_write_pulse(player, voice);
    np_write_control(player, voice);
}

static void run_voice(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    bool sounds = voice->due == 1;
    bool restarts = voice->due == NP_LATENCY + 1 && !voice->tied;
    if (voice->due)
        voice->due--;
    if (sounds && !voice->tied) {
        start_note(player, voice);
        if (voice->live) {
            np21_step_wave(player, voice);
            np_open_live_gate(player, voice);
        }
    } else if (restarts) {
        restart(player, voice);
        np21_step_wave(player, voice);
    } else {
        np21_step_pulse(player, voice);
        np21_step_effect(player, voice);
        np21_step_wave(player, voice);
    }
    if (sounds && lax->has_command) {
        lax->has_command = false;
        run_command(player, voice, lax->command);
    }
    write_voice(player, voice);
    if (sounds && voice->tied)
        follow_tie(player, voice);
}

static void play_voice(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    if (lax->age < OLD_AGE || np_setting(player, NP21_AGE_WRAPS))
        lax->age++;
    if (voice->has_row && !ctq_cell_is_empty(voice->cell)) {
        if (voice->due) { // rows come faster than the player was made for
            voice->due = 1;
            run_voice(player, voice);
        }
        take_event(player, voice);
        if (voice->live)
            voice->due = 1;
    }
    voice->has_row = false;
    np_watch_live_release(player, voice);
    run_voice(player, voice);
}

// The plain shuffle has two speeds if the song's speed is 0, and four if it is 1.
static uint32_t shuffle_place(np_player player) {
    const np_speed *speed = &player.state->speed;
    bool two = np_setting(player, NP21_PLAIN_SHUFFLE) && speed->value == 0;
    return speed->step % (two ? 2U : SHUFFLE_SPEEDS);
}

static void step_shuffle(np_player player) {
    np_speed *speed = &player.state->speed;
    if (np_setting(player, NP21_PLAIN_SHUFFLE)) {
        speed->step++;
        return;
    }
    uint32_t following = np_shuffles(player) ? shuffle_place(player) + 1 : 1;
    speed->step = np_byte(player, NP_FILTER, following) ? speed->step + 1 : 0;
}

static void take_row(void *state, const driver_context *context, const driver_row *row) {
    np_player player = {state, context};
    const np_speed *speed = &player.state->speed;
    const np_voice *voice = &player.state->voices[row->voice];
    np_take_row(state, context, row);
    whole(player)->stopped &= voice->halted;
    bool claimed = np_claim_speed(player, row);
    if (row->live)
        return;
    if (voice->has_row && voice->last_row) // the first list to end stops them all
        context->flow->stop = whole(player)->stopping = true;
    if (speed->commanded && np_shuffles(player)) {
        int value = np_byte(player, NP_FILTER, shuffle_place(player));
        context->flow->row_frames =
            (int16_t)((value > NP_FIRST_SPEED ? value : NP_FIRST_SPEED) + 1);
    } else if (claimed) {
        context->flow->row_frames = (int16_t)(speed->value + 1);
    }
}

static void look_at_stop(np_player player) {
    driver_row row;
    whole(player)->idle_at_stop = 0;
    for (uint32_t i = 0; i < NP_VOICES; i++)
        if (driver_next_row(player.context, i, &row) && ctq_cell_is_empty(row.cell))
            whole(player)->idle_at_stop |= (uint8_t)(1U << i);
}

static void play_frame(void *state, const driver_context *context) {
    np_player player = {state, context};
    if (whole(player)->stopped)
        return;
    if (np_row_began(player))
        step_shuffle(player);
    for (uint32_t i = NP_VOICES; i-- > 0;)
        if (!player.state->voices[i].halted)
            play_voice(player, &player.state->voices[i]);
    np_write(player, SID_CUTOFF_HIGH, player.state->filter.cutoff);
    np_write(player, SID_RESONANCE_ROUTING, player.state->filter.routing);
    np_write_volume(player);
    np21_step_filter(player);
    if (whole(player)->stopping)
        look_at_stop(player);
}

static void keep_time(void *state, const driver_context *context) {
    np_player player = {state, context};
    if (!np_row_began(player))
        return;
    step_shuffle(player);
    for (uint32_t i = 0; i < NP_VOICES; i++)
        player.state->voices[i].has_row = false;
}

static void start(void *state, const driver_context *context) {
    np21_state *np21 = state;
    np_start(state, context);
    for (uint32_t i = 0; i < NP_VOICES; i++)
        np21->voices[i].age = NP_LATENCY;
}

static void end(void *state, const driver_context *context) {
    np_player player = {state, context};
    if (!whole(player)->stopping) {
        np_end(state, context);
        return;
    }
    // The first voice to take an event stops the player, and those before it have had their frame.
    for (uint32_t i = NP_VOICES; i-- > 0 && whole(player)->idle_at_stop >> i & 1;)
        play_voice(player, &player.state->voices[i]);
    whole(player)->stopping = false;
    whole(player)->stopped = true;
    for (uint32_t i = 0; i < NP_VOICES; i++) {
        player.state->voices[i].halted = true;
        np_write_voice(player, &player.state->voices[i], SID_CONTROL, 0);
    }
}

const ctq_driver np21_driver = {
    .state_size = sizeof(np21_state),
    .latency = NP_HEARD_AFTER,
    .lead_in = 1,
    .measures_without_frames = true,
    .start = start,
    .row = take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = end,
    .keep_time = keep_time,
};
