// The driver of NewPlayer 23.FX, in which each instrument chooses the calls that it runs in.

#include "drivers/newplayer/np22_25.h"
#include "drivers/newplayer/np22_25_tables.h"

enum { CALLS = 4 };

typedef struct {
    np_state shared;
    uint8_t replay_speeds[NP_VOICES];
} np23_state;

static uint8_t *replay_speed(np_player player, const np_voice *voice) {
    return &((np23_state *)player.state)->replay_speeds[voice->number];
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    uint32_t kind = super.command & 0xf0;
    if (kind == NP23_FILTER)
        np_enter_filter(player, super.argument);
    else if (kind == NP23_PULSE)
        np_enter_pulse(player, voice, super.argument);
    else if (kind == NP22_25_WAVE_ROW)
        voice->wave.row = super.argument;
    else if (kind >= NP23_FINE_TUNE && kind < NP23_FINE_TUNE_END)
        np_patch_instrument(player, super.command, NP22_25_FINE_TUNE, super.argument);
    else if (kind == NP22_25_VOLUME)
        player.state->volume = super.argument;
    else
        np22_25_common_command(player, voice, super, NP22_25_WAVE,
                               np_setting(player, NP23_WIDE_SLIDES));
}

// As in 20.G4, it is the instrument of the note that ends that counts.
static bool restart(np_player player, np_voice *voice) {
    if (voice->hard_restart) {
        voice->attack_decay = np_setting(player, NP23_RESTART_ATTACK_DECAY);
        voice->sustain_release = np_setting(player, NP23_RESTART_SUSTAIN_RELEASE);
    }
    return voice->hard_restart;
}

// The resonance is full after a note that is not filtered, and 0 after one that is.
static void start_filter(np_player player, const np_voice *voice, uint8_t pass) {
    np_filter *filter = &player.state->filter;
    uint32_t bit = 1U << voice->number;
    if (pass) {
        np_enter_filter(player, np_instrument(player, voice->now.instrument, NP22_25_FILTER));
        filter->pass = pass;
        filter->routing = (uint8_t)((filter->routing & 0x0f) | bit);
    } else {
        filter->routing = (uint8_t)((filter->routing & ~bit) | NP22_25_FULL_RESONANCE);
    }
    np_write(player, SID_RESONANCE_ROUTING, filter->routing);
}

static void start_note(np_player player, np_voice *voice) {
    uint8_t instrument = voice->now.instrument;
    uint8_t mode = np_instrument(player, instrument, NP22_25_MODE);
    uint8_t pass_and_speed = np_instrument(player, instrument, NP22_25_PASS);
    voice->hard_restart = mode & (np_setting(player, NP23_DRUMS) ? NP23_HARD_RESTART : 0xf0);
    voice->fine_tune =
        np22_25_fine_tune(player, voice, np_instrument(player, instrument, NP22_25_FINE_TUNE));
    *replay_speed(player, voice) = pass_and_speed & 0x0f;
    np_start_wave(voice, np_instrument(player, instrument, NP22_25_WAVE), mode & 0x0f);
    np_enter_pulse(player, voice, np_instrument(player, instrument, NP22_25_PULSE));
    start_filter(player, voice, pass_and_speed & 0xf0);
    np22_25_start_envelope(player, voice);
}

// A new speed starts with the row after the next, whose time is already set.
static bool obey_wave_row(np_player player, np_voice *voice, uint8_t note, uint8_t value) {
    if (note != NP22_25_WAVE_SPEED)
        return np22_25_speed_or_pass(player, voice, note, value);
    voice->wave.speed = value;
    return true;
}

static void step_drum(np_player player, np_voice *voice) {
    if (!np22_25_find_wave_note(player, voice, obey_wave_row))
        return;
    voice->frequency = (uint16_t)(np_field(player, NP_WAVE, voice->wave.row, NP_WAVE_NOTE) << 8);
    np_advance_wave(player, voice);
}

static void run(np_player player, np_voice *voice, bool busy) {
    bool hurried = busy && np_setting(player, NP23_SAVES_TIME);
    if (!hurried) {
        np_step_pulse(player, voice);
        if (voice->number == np_field(player, NP_FILTER, 0, NP_NEXT))
            np_step_filter(player);
    }
    if (np_setting(player, NP23_DRUMS) &&
        np_instrument(player, voice->now.instrument, NP22_25_MODE) & NP23_DRUM)
        step_drum(player, voice);
    else
        np22_25_step_pitch(player, voice, obey_wave_row, hurried);
}

static void write_voice(np_player player, const np_voice *voice) {
    np_write(player, SID_CUTOFF_HIGH, player.state->filter.cutoff);
    np22_25_write_voice(player, voice);
}

static bool runs_in_this_call(np_player player, const np_voice *voice) {
    static const uint8_t speeds_that_run[CALLS] = {1 | 2 | 4, 4, 2 | 4, 4};
    const driver_context *context = player.context;
    uint32_t quarter = context->song->calls == 2 ? context->call * 2U : context->call;
    return !voice->halted && *replay_speed(player, voice) & speeds_that_run[quarter % CALLS];
}

static void play_frame(void *state, const driver_context *context) {
    static const np_rules rules = {.command = run_command,
                                   .restart = restart,
                                   .start_note = start_note,
                                   .run = run,
                                   .write = write_voice,
                                   .first_control = SID_TEST | SID_GATE};
    np_player player = {state, context};
    np22_25_keep_time(state, context);
    for (uint32_t i = NP_VOICES; i-- > 0;) {
        np_voice *voice = &player.state->voices[i];
        if (context->call == 0) {
            np_play_voice(player, voice, &rules);
        } else if (runs_in_this_call(player, voice)) {
            run(player, voice, false);
            write_voice(player, voice);
        }
    }
    np_write_volume(player);
}

const ctq_driver np23_driver = {
    .state_size = sizeof(np23_state),
    .multispeed = true,
    .latency = NP_HEARD_AFTER,
    .measures_without_frames = true,
    .start = np_start,
    .row = np22_23_take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = np_end,
    .keep_time = np22_25_keep_time,
};
