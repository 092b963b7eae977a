// The driver of NewPlayer 22.4X. It works a frame out in its first call, and its voices differ:
//
//     voice 1   sweeps its pulse width on every call
//     voice 2   sets the filter, and plays cycles: a frequency and a waveform for every call
//     voice 3   plays cycles

#include "drivers/newplayer/np22_25.h"
#include "drivers/newplayer/np22_25_tables.h"

enum { PULSE_VOICE, FILTER_VOICE };
enum { LOWEST_CUTOFF = 6, CUTOFF_STEP = 8 };

typedef struct {
    bool on;      // in place of the wave program
    bool playing; // in this frame
    uint8_t at;
    uint8_t next;
} np22_cycle;

typedef struct {
    np_state shared;
    np22_cycle cycles[NP_VOICES];
    int16_t pulse_step;
    uint16_t pulse_frames; // until it turns
    uint8_t pulse_turn;
    uint8_t sweep;
} np22_state;

static np22_state *own(np_player player) {
    return (np22_state *)player.state;
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    np22_25_common_command(player, voice, super, NP22_WAVE, np_setting(player, NP22_WIDE_SLIDES));
    if ((super.command & 0xf0) != NP22_SWEEP)
        return;
    own(player)->sweep = super.argument;
    if (super.command & 0x0f)
        player.state->filter.routing = super.command & 0x0f;
}

static void start_filter(np_player player, uint8_t start, uint8_t sweep) {
    np_filter *filter = &player.state->filter;
    if (!start && !sweep)
        return;
    if (start & 0xf0)
        filter->pass = start & 0xf0;
    filter->cutoff = (uint8_t)(LOWEST_CUTOFF + (start & 0x0f) * CUTOFF_STEP);
    own(player)->sweep = sweep;
}

static void start_note(np_player player, np_voice *voice) {
    np22_state *state = own(player);
    uint8_t instrument = voice->now.instrument;
    uint8_t mode = np_instrument(player, instrument, NP22_MODE);
    uint8_t fourth = np_instrument(player, instrument, NP22_STEP_OR_FILTER);
    uint8_t fifth = np_instrument(player, instrument, NP22_TURN_OR_SWEEP);
    bool pulses = voice->number == PULSE_VOICE;
    // Three bits of speed, so that 3F leaves a wave program after the cycles at speed 7.
    np_start_wave(voice, np_instrument(player, instrument, NP22_WAVE),
                  mode & (pulses ? 0x0f : 0x07));
    state->cycles[voice->number] =
        (np22_cycle){.on = !pulses && mode & NP22_PLAYS_CYCLES,
                     .next = np_instrument(player, instrument, NP22_CYCLE)};
    voice->pulse.width = np22_25_plain_width(np_instrument(player, instrument, NP22_WIDTH));
    voice->fine_tune = np22_25_fine_tune(player, voice, 0);
    if (pulses) {
        state->pulse_step = fourth;
        state->pulse_frames = state->pulse_turn = fifth;
    } else if (voice->number == FILTER_VOICE) {
        start_filter(player, fourth, fifth);
    }
    np22_25_start_envelope(player, voice);
}

static void read_cycle(np_player player, np_voice *voice, uint32_t call) {
    uint32_t at = own(player)->cycles[voice->number].at + call * NP22_CYCLE_FIELDS;
    voice->frequency = (uint16_t)(np_byte(player, NP22_CYCLES, at + NP22_HIGH) << 8 |
                                  np_byte(player, NP22_CYCLES, at + NP22_LOW));
    voice->waveform = np_byte(player, NP22_CYCLES, at + NP22_WAVEFORM);
}

static void step_cycle(np_player player, np_voice *voice) {
    np22_cycle *cycle = &own(player)->cycles[voice->number];
    for (uint32_t jumps = 0; jumps <= UINT8_MAX; jumps++) {
        uint8_t first = np_byte(player, NP22_CYCLES, cycle->next);
        uint8_t second = np_byte(player, NP22_CYCLES, cycle->next + 1U);
        if (first == NP22_JUMP) {
            cycle->next = second;
        } else if (first == NP22_TO_WAVE) {
            cycle->on = false;
            voice->wave.row = second;
            return;
        } else {
            cycle->playing = true;
            cycle->at = cycle->next;
            cycle->next += NP22_CALLS * NP22_CYCLE_FIELDS;
            read_cycle(player, voice, 0);
            return;
        }
    }
}

static bool obey_wave_row(np_player player, np_voice *voice, uint8_t note, uint8_t value) {
    if (note != NP22_WAVE_WIDTH)
        return np22_25_speed_or_pass(player, voice, note, value);
    voice->pulse.width = np22_25_plain_width(value);
    return true;
}

static void run(np_player player, np_voice *voice, bool busy) {
    (void)busy;
    const np22_cycle *cycle = &own(player)->cycles[voice->number];
    if (cycle->on)
        step_cycle(player, voice);
    if (!cycle->on)
        np22_25_step_pitch(player, voice, obey_wave_row, false);
}

// The sweep keeps its pace even if the song has fewer than four calls.
static void step_pulse(np_player player) {
    np22_state *state = own(player);
    np_pulse *pulse = &player.state->voices[PULSE_VOICE].pulse;
    pulse->width = (uint16_t)(pulse->width + state->pulse_step * NP22_CALLS);
    if (state->pulse_frames && --state->pulse_frames == 0) {
        state->pulse_step = (int16_t)-state->pulse_step;
        state->pulse_frames = (uint16_t)(state->pulse_turn * 2);
    }
}

static void play_first_call(np_player player) {
    static const np_rules rules = {.command = run_command,
                                   .restart = np22_25_always_restart,
                                   .start_note = start_note,
                                   .run = run,
                                   .write = np22_25_write_voice,
                                   .first_control = SID_TEST | SID_GATE};
    np_filter *filter = &player.state->filter;
    step_pulse(player);
    for (uint32_t i = 0; i < NP_VOICES; i++) {
        own(player)->cycles[i].playing = false;
        np_play_voice(player, &player.state->voices[i], &rules);
    }
    filter->cutoff += own(player)->sweep;
    np_write(player, SID_CUTOFF_HIGH, filter->cutoff);
    np_write(player, SID_RESONANCE_ROUTING, NP22_25_FULL_RESONANCE | filter->routing);
    np_write_volume(player);
}

static void play_further_call(np_player player, uint8_t call) {
    np_voice swept = player.state->voices[PULSE_VOICE];
    swept.pulse.width = (uint16_t)(swept.pulse.width + own(player)->pulse_step * call);
    if (!swept.halted)
        np_write_pulse(player, &swept);
    for (uint32_t i = 0; i < NP_VOICES; i++) {
        np_voice *voice = &player.state->voices[i];
        if (!own(player)->cycles[i].playing)
            continue;
        read_cycle(player, voice, call);
        np_write_frequency(player, voice);
        np_write_control(player, voice);
    }
}

static void start(void *state, const driver_context *context) {
    np_filter *filter = &((np_state *)state)->filter;
    filter->pass = SID_LOW_PASS;
    filter->routing = 1U << FILTER_VOICE;
    np_start(state, context);
    // Switching a voice into the filter thumps, unless it is done before any time has passed.
    np_player player = {state, context};
    np_write(player, SID_RESONANCE_ROUTING, NP22_25_FULL_RESONANCE | filter->routing);
    np_write(player, SID_MODE_VOLUME, filter->pass | SID_VOLUME);
}

static void play_frame(void *state, const driver_context *context) {
    np_player player = {state, context};
    np22_25_keep_time(state, context);
    if (context->call == 0)
        play_first_call(player);
    else
        play_further_call(player, context->call);
}

const ctq_driver np22_driver = {
    .state_size = sizeof(np22_state),
    .multispeed = true,
    .latency = NP_HEARD_AFTER,
    .measures_without_frames = true,
    .start = start,
    .row = np22_23_take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = np_end,
    .keep_time = np22_25_keep_time,
};
