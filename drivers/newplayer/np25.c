// The driver of NewPlayer 25.FX.

#include "drivers/newplayer/np22_25.h"
#include "drivers/newplayer/np22_25_tables.h"

typedef struct {
    np_state shared;
    bool note_began[NP_VOICES]; // in this frame, whose further calls leave the voice alone
    // The manual's "global filter": it grows with every call, and is added to the cutoff.
    uint16_t drift;
    uint8_t drift_at; // where its step is in the filter table
} np25_state;

static np25_state *own(np_player player) {
    return (np25_state *)player.state;
}

// Follows a chain of double commands to the command at its end, and gives the last instrument on
// the way. False if the chain has no end.
static bool follow_doubles(np_player player, np_super *super, uint8_t *instrument) {
    for (uint32_t passed = 0; passed <= NP_SUPER_ROWS; passed++) {
        if ((super->command & 0xf0) != NP25_DOUBLE)
            return true;
        *instrument = super->command & 0x0f;
        *super = (np_super){np_field(player, NP_SUPER, super->argument, NP_SUPER_COMMAND),
                            np_field(player, NP_SUPER, super->argument, NP_SUPER_ARGUMENT)};
    }
    return false;
}

static void start_note_vibrato(np_voice *voice, np_super super) {
    uint16_t step = voice->vibrato.step; // a fixed vibrato goes on with it until the row sounds
    np_start_vibrato(voice, super);
    voice->vibrato.step = step;
}

// When a command enters a program, the row that it names counts as over, and the next runs.
static void pass_through(uint8_t *at, uint8_t *timer, uint8_t pointer) {
    *at = pointer;
    *timer = 0;
}

static void command_chip(np_player player, np_super super) {
    np_filter *filter = &player.state->filter;
    bool second = super.command & 0x0f;
    switch (super.command & 0xf0) {
    case NP25_CUTOFF:
        if (second)
            pass_through(&filter->at, &filter->timer, super.argument);
        else
            filter->cutoff = super.argument;
        break;
    case NP25_DRIFT:
        own(player)->drift_at = super.argument;
        if (second)
            own(player)->drift = 0;
        break;
    case NP22_25_VOLUME:
        player.state->volume = super.argument;
        break;
    default: // the speed and the calls are the sequencer's: see take_row
        break;
    }
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    uint8_t instrument = CTQ_NONE;
    if (!follow_doubles(player, &super, &instrument))
        return;
    if (instrument != CTQ_NONE)
        np_choose_instrument(player, voice, instrument);
    uint32_t kind = super.command & 0xf0;
    bool second = super.command & 0x0f;
    if (kind < NP25_SLIDES_END)
        np_start_slide(voice, super);
    else if (kind < NP25_NOTE_VIBRATO)
        np_patch_instrument(player, super.command, NP22_25_WAVE, super.argument);
    else if (kind == NP25_NOTE_VIBRATO)
        start_note_vibrato(voice, super);
    else if (kind == NP25_FIXED_VIBRATO)
        np22_25_start_vibrato(voice, super);
    else if (kind == NP22_25_SUSTAIN)
        *(second ? &voice->sustain_release : &voice->next_sustain_release) = super.argument;
    else if (kind == NP22_25_WAVE_ROW && second)
        pass_through(&voice->pulse.at, &voice->pulse.timer, super.argument);
    else if (kind == NP22_25_WAVE_ROW)
        voice->wave.row = super.argument;
    else
        command_chip(player, super);
}

// As in 20.G4, it is the instrument of the note that ends that counts.
static bool restart(np_player player, np_voice *voice) {
    uint8_t decay = np_instrument(player, voice->now.instrument, NP22_25_MODE) >> 4;
    if (decay) {
        voice->attack_decay = decay;
        voice->sustain_release = 0;
    }
    return decay;
}

static void start_programs(np_player player, np_voice *voice) {
    uint8_t instrument = voice->now.instrument;
    uint8_t pulse = np_instrument(player, instrument, NP22_25_PULSE);
    uint8_t filter = np_instrument(player, instrument, NP22_25_FILTER);
    np_start_wave(voice, np_instrument(player, instrument, NP22_25_WAVE),
                  np_instrument(player, instrument, NP22_25_MODE) & 0x0f);
    if (pulse != NP_KEEP)
        np_enter_pulse(player, voice, pulse);
    if (filter)
        np_enter_filter(player, filter);
    voice->fine_tune =
        np22_25_fine_tune(player, voice, np_instrument(player, instrument, NP22_25_FINE_TUNE));
    np22_25_start_envelope(player, voice);
}

static void start_note(np_player player, np_voice *voice) {
    np_filter *filter = &player.state->filter;
    uint8_t mode = np_instrument(player, voice->now.instrument, NP22_25_PASS);
    uint32_t bit = 1U << voice->number;
    if (mode) {
        filter->pass = mode & 0xf0;
        filter->forced_routing = mode & 0x0f;
        filter->routing = (uint8_t)((filter->routing & 0x0f) | bit);
    } else {
        filter->routing &= (uint8_t)~bit;
    }
    if (filter->forced_routing)
        filter->routing = filter->forced_routing;
    start_programs(player, voice);
}

static bool obey_wave_row(np_player player, np_voice *voice, uint8_t note, uint8_t value) {
    if (note == NP22_25_WAVE_FINE_TUNE)
        voice->fine_tune = value;
    else if (note == NP22_25_WAVE_SUSTAIN)
        voice->sustain_release = value;
    else
        return np22_25_speed_or_pass(player, voice, note, value);
    return true;
}

// The player stores its speed as the step of filter row 00, so a program that gets there sweeps
// by it.
static void step_filter(np_player player) {
    np_filter *filter = &player.state->filter;
    const np_speed *speed = &player.state->speed;
    np_step_filter(player);
    if (filter->at != 0)
        return;
    uint8_t now = speed->commanded ? speed->value : np_byte(player, NP_FILTER, NP25_FIRST_SPEED);
    filter->cutoff = (uint8_t)(filter->cutoff + now - np_byte(player, NP_FILTER, NP25_SPEED_NOW));
}

static void run(np_player player, np_voice *voice, bool busy) {
    bool hurried = busy && np_setting(player, NP25_SAVES_TIME);
    if (!hurried) {
        np_step_pulse(player, voice);
        if (voice->number == 0)
            step_filter(player);
    }
    np22_25_step_pitch(player, voice, obey_wave_row, hurried);
}

// Later builds spend no frame on the test bit: they add it to the first wave row.
static void start_quickly(np_player player, np_voice *voice) {
    bool restarts = np_instrument(player, voice->now.instrument, NP22_25_MODE) >> 4;
    np22_25_step_pitch(player, voice, obey_wave_row, false);
    np_write_pulse(player, voice);
    np_write_frequency(player, voice);
    np_write_envelope(player, voice);
    np_write_voice(player, voice, SID_CONTROL,
                   (voice->waveform & voice->now.gate) | (restarts ? SID_TEST : 0U));
}

static void write_filter(np_player player) {
    np25_state *state = own(player);
    const np_filter *filter = &state->shared.filter;
    state->drift += (uint16_t)(np_byte(player, NP_FILTER, state->drift_at + 1U) << 8 |
                               np_byte(player, NP_FILTER, state->drift_at));
    uint32_t cutoff = (uint32_t)(filter->cutoff << 8 | filter->cutoff_low) + state->drift;
    np_write(player, SID_CUTOFF_LOW, cutoff);
    np_write(player, SID_CUTOFF_HIGH, cutoff >> 8);
    np_write(player, SID_RESONANCE_ROUTING,
             filter->routing | (uint32_t)np_setting(player, NP25_RESONANCE) << 4);
    np_write_volume(player);
}

static void start(void *state, const driver_context *context) {
    ((np25_state *)state)->drift_at = NP25_FIRST_DRIFT;
    np_start(state, context);
}

static void command_clock(np_player player, const driver_row *row) {
    np_speed *speed = &player.state->speed;
    np_super super;
    uint8_t instrument;
    if (!np_cell_super(player.context->tables[NP_SUPER], row->cell, &super) ||
        !follow_doubles(player, &super, &instrument))
        return;
    uint8_t value = super.argument;
    if ((super.command & 0xf0) == NP25_SPEED && !speed->claimed) {
        speed->commanded = speed->claimed = true;
        speed->value = value;
    } else if ((super.command & 0xf0) == NP25_CALLS) {
        player.context->flow->calls = value == 2 || value == 4 ? value : 1;
        speed->table_calls = np22_25_table_calls(player.context->tables[NP_SUPER]); // overruled
    }
}

static void take_row(void *state, const driver_context *context, const driver_row *row) {
    np_player player = {state, context};
    if (!row->live)
        command_clock(player, row);
    np22_25_take_row(player, row,
                     np25_table_speed(context->tables[NP_FILTER], context->tables[NP_SETTINGS]));
}

static void play_frame(void *state, const driver_context *context) {
    np_player player = {state, context};
    const np_rules rules = {.command = run_command,
                            .restart = restart,
                            .start_note = start_note,
                            .run = run,
                            .write = np22_25_write_voice,
                            .first_frame =
                                np_setting(player, NP25_QUICK_START) ? start_quickly : NULL,
                            .first_control = SID_TEST | SID_GATE};
    np22_25_keep_time(state, context);
    for (uint32_t i = NP_VOICES; i-- > 0;) {
        np_voice *voice = &player.state->voices[i];
        if (context->call == 0) {
            own(player)->note_began[i] = np_play_voice(player, voice, &rules);
        } else if (!voice->halted && !own(player)->note_began[i]) {
            run(player, voice, false);
            np22_25_write_voice(player, voice);
        }
    }
    write_filter(player);
}

const ctq_driver np25_driver = {
    .state_size = sizeof(np25_state),
    .multispeed = true,
    .latency = NP_HEARD_AFTER,
    .measures_without_frames = true,
    .start = start,
    .row = take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = np_end,
    .keep_time = np22_25_keep_time,
};
