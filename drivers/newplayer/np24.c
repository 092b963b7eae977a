// The driver of NewPlayer 24.1X, the slim one: straight sweeps, and a table that bends voice 3.

#include "drivers/newplayer/np22_25.h"
#include "drivers/newplayer/np22_25_tables.h"

enum { BEND_VOICE = 2, CUTOFF_LOW_SHIFT = 5 };

typedef struct {
    np_state shared;
    uint8_t width_steps[NP_VOICES];
    uint16_t cutoff; // the register's eleven bits at the top
    uint16_t sweep;
    uint8_t bend_at;
    uint8_t bend_frames;
} np24_state;

static np24_state *own(np_player player) {
    return (np24_state *)player.state;
}

static void enter_bend(np_player player, uint8_t at) {
    own(player)->bend_at = at;
    own(player)->bend_frames = np_byte(player, NP24_BENDS, at + NP_FRAMES);
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    if (voice->number != BEND_VOICE)
        return;
    enter_bend(player, super.argument);
    voice->next.slide = true;
}

static void step_bend(np_player player, np_voice *voice) {
    np24_state *state = own(player);
    if (state->bend_frames == 0)
        enter_bend(player, np_byte(player, NP24_BENDS, state->bend_at + NP_NEXT));
    state->bend_frames--;
    voice->slide.speed =
        (uint16_t)(np_byte(player, NP24_BENDS, state->bend_at + NP24_BEND_HIGH) << 8 |
                   np_byte(player, NP24_BENDS, state->bend_at + NP24_BEND_LOW));
    np_step_slide(voice, false);
}

static void start_sweep(np_player player, uint8_t at) {
    np24_state *state = own(player);
    uint8_t cutoff = np_byte(player, NP24_SWEEPS, at + NP24_CUTOFF);
    uint8_t routing = np_byte(player, NP24_SWEEPS, at + NP24_ROUTING);
    if (cutoff)
        state->cutoff = (uint16_t)(cutoff << 8);
    int fine_step = np_setting(player, NP24_SIXTEENTHS) ? 0x10 : 1;
    state->sweep = (uint16_t)(np_byte(player, NP24_SWEEPS, at + NP24_SWEEP_HIGH) * 0x100 +
                              np_byte(player, NP24_SWEEPS, at + NP24_SWEEP_LOW) * fine_step);
    state->shared.filter.pass = routing & 0xf0;
    state->shared.filter.routing = routing | NP22_25_FULL_RESONANCE;
}

static void start_note(np_player player, np_voice *voice) {
    uint8_t instrument = voice->now.instrument;
    uint8_t sweep = np_instrument(player, instrument, NP24_FILTER);
    uint8_t tune =
        voice->number ? np_instrument(player, instrument, NP24_TUNE_2 + voice->number - 1U) : 0;
    np_start_wave(voice, np_instrument(player, instrument, NP24_WAVE), 0);
    voice->pulse.width = np22_25_plain_width(np_instrument(player, instrument, NP24_WIDTH));
    own(player)->width_steps[voice->number] = np_instrument(player, instrument, NP24_WIDTH_STEP);
    voice->fine_tune = np22_25_fine_tune(player, voice, tune);
    voice->slide.offset = 0;
    if (sweep)
        start_sweep(player, sweep);
    np22_25_start_envelope(player, voice);
}

static void run(np_player player, np_voice *voice, bool busy) {
    (void)busy;
    voice->pulse.width += own(player)->width_steps[voice->number];
    np22_25_step_wave(player, voice, NULL);
    if (voice->now.slide)
        step_bend(player, voice);
}

static void play_frame(void *state, const driver_context *context) {
    static const np_rules rules = {.command = run_command,
                                   .restart = np22_25_always_restart,
                                   .start_note = start_note,
                                   .run = run,
                                   .write = np22_25_write_voice,
                                   .first_control = SID_TEST | SID_GATE};
    np_player player = {state, context};
    np24_state *slim = state;
    for (uint32_t i = 0; i < NP_VOICES; i++)
        np_play_voice(player, &player.state->voices[i], &rules);
    slim->cutoff += slim->sweep;
    np_write(player, SID_CUTOFF_LOW, slim->cutoff >> CUTOFF_LOW_SHIFT & 0x07);
    np_write(player, SID_CUTOFF_HIGH, slim->cutoff >> 8);
    np_write(player, SID_RESONANCE_ROUTING, player.state->filter.routing);
    np_write_volume(player);
}

const ctq_driver np24_driver = {
    .state_size = sizeof(np24_state),
    .latency = NP_HEARD_AFTER,
    .measures_without_frames = true,
    .start = np_start,
    .row = np_take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = np_end,
};
