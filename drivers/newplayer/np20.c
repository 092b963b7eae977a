// The driver of NewPlayer 20.G4.

#include "drivers/newplayer/np20.h"

#include "drivers/newplayer/newplayer.h"

typedef struct {
    np_state shared;
    // The player keeps "this note is fixed, do not slide it" in a scratch byte, which a drum does
    // not set. So a drum slides only if whatever used the byte last has left it zero.
    uint8_t scratch;
} np20_state;

static uint8_t *scratch(np_player player) {
    return &((np20_state *)player.state)->scratch;
}

static void change_instrument(np_player player, np_super super) {
    bool sets_filter = super.command >= NP20_SET_FILTER && super.command < NP20_SUSTAIN &&
                       np_setting(player, NP20_SPARING_POINTERS);
    if (sets_filter) {
        np_patch_instrument(player, super.command - NP20_SET_FILTER, NP20_FILTER, super.argument);
        return;
    }
    np_patch_instrument(player, super.command, NP20_WAVE, super.argument);
    np_patch_instrument(player, super.command, NP20_RELEASE_WAVE, super.argument);
    *scratch(player) = super.argument;
}

static void run_command(np_player player, np_voice *voice, np_super super) {
    uint32_t kind = super.command & 0xf0;
    *scratch(player) = super.command & 0x0f;
    if (kind < NP20_SLIDES_END) {
        np_start_slide(voice, super);
        if (np_setting(player, NP20_EARLY_SLIDE))
            voice->slide.offset = 0;
    } else if (kind == NP20_VIBRATO) {
        np_start_vibrato(voice, super);
    } else if (kind == NP20_SUSTAIN) {
        voice->next_sustain_release = super.argument;
    } else if (kind == NP20_VOLUME) {
        player.state->volume = super.argument;
    } else if (kind != NP20_SPEED) {
        change_instrument(player, super);
    }
}

static void release(np_player player, np_voice *voice) {
    uint8_t row = np_instrument(player, voice->now.instrument, NP20_RELEASE_WAVE);
    if (row != np_instrument(player, voice->now.instrument, NP20_WAVE))
        voice->wave.row = row;
}

// It is the note that ends, not the one that comes, whose instrument asks for a hard restart.
static bool restart(np_player player, np_voice *voice) {
    uint8_t source = np_setting(player, NP20_RESTART);
    if (!voice->hard_restart || source == NP20_RESTART_NEVER)
        return false;
    if (source == NP20_RESTART_SUPER) {
        voice->attack_decay = np_field(player, NP_SUPER, 0, NP_SUPER_COMMAND);
        voice->sustain_release = np_field(player, NP_SUPER, 0, NP_SUPER_ARGUMENT);
        return true;
    }
    if (source == NP20_RESTART_SETTINGS)
        voice->attack_decay = np_setting(player, NP20_RESTART_ATTACK_DECAY);
    voice->sustain_release = np_setting(player, NP20_RESTART_SUSTAIN_RELEASE);
    return true;
}

static bool restarts_program(np_player player, uint8_t pointer) {
    return pointer || !np_setting(player, NP20_SPARING_POINTERS);
}

static void start_filter(np_player player, const np_voice *voice) {
    np_filter *filter = &player.state->filter;
    uint8_t mode = np_instrument(player, voice->now.instrument, NP20_FILTER_MODE);
    uint8_t pointer = np_instrument(player, voice->now.instrument, NP20_FILTER);
    uint8_t pass = mode & 0x0f;
    uint32_t bit = 1U << voice->number;
    *scratch(player) = mode & 0xf0;
    if (pass && restarts_program(player, pointer))
        np_enter_filter(player, pointer);
    if (pass && pass != NP20_NO_PASS) {
        filter->pass = (uint8_t)(pass << 4);
        filter->routing = (uint8_t)((mode & 0xf0) | (filter->routing & 0x0f) | bit);
        np_write_volume(player);
    } else {
        filter->routing &= (uint8_t)~bit;
    }
    np_write(player, SID_RESONANCE_ROUTING, filter->routing);
}

static void start_note(np_player player, np_voice *voice) {
    uint8_t instrument = voice->now.instrument;
    uint8_t mode = np_instrument(player, instrument, NP20_MODE);
    uint8_t pulse = np_instrument(player, instrument, NP20_PULSE);
    voice->hard_restart = mode & NP20_HARD_RESTART;
    np_start_wave(voice, np_instrument(player, instrument, NP20_WAVE), mode & NP20_WAVE_SPEED);
    if (restarts_program(player, pulse))
        np_enter_pulse(player, voice, pulse);
    start_filter(player, voice);
    voice->attack_decay = np_instrument(player, instrument, NP_ATTACK_DECAY);
    voice->sustain_release = voice->next_sustain_release;
}

static void step_wave(np_player player, np_voice *voice) {
    np_wave *wave = &voice->wave;
    uint8_t note = np_field(player, NP_WAVE, wave->row, NP_WAVE_NOTE);
    if (note == NP_WAVE_STAY)
        wave->row--;
    else if (note == NP_WAVE_JUMP)
        wave->row = np_field(player, NP_WAVE, wave->row, NP_WAVE_FORM);
    note = np_field(player, NP_WAVE, wave->row, NP_WAVE_NOTE);

    voice->fine_tune = np_setting(player, NP_FINE_TUNE + voice->number);
    if (np_instrument(player, voice->now.instrument, NP20_MODE) & NP20_DRUM)
        voice->frequency = (uint16_t)(note << 8);
    else
        *scratch(player) = np_wave_pitch(player, voice, note);
    np_advance_wave(player, voice);
}

static void run(np_player player, np_voice *voice, bool busy) {
    // To save raster time, a packed tune may skip some work in the frame that takes an event.
    bool hurried = busy && np_setting(player, NP20_SAVES_TIME);
    if (!hurried) {
        np_step_pulse(player, voice);
        if (voice->number == np_field(player, NP_FILTER, 0, NP_NEXT))
            np_step_filter(player);
    }
    step_wave(player, voice);
    if (voice->now.slide) {
        np_step_slide(voice, *scratch(player));
    } else if (voice->now.vibrato && !hurried) {
        np_size_vibrato(player, voice);
        np_step_vibrato(voice);
        *scratch(player) = (uint8_t)(voice->vibrato.step >> 8);
    }
}

static void write_voice(np_player player, const np_voice *voice) {
    np_write_pulse(player, voice);
    np_write(player, SID_CUTOFF_HIGH, player.state->filter.cutoff);
    np_write_frequency(player, voice);
    np_write_envelope(player, voice);
    np_write_control(player, voice);
    np_write_volume(player);
}

// The further calls of a multispeed frame run the wave program alone.
static void play_between_frames(np_player player, np_voice *voice) {
    if (voice->halted)
        return;
    step_wave(player, voice);
    np_write_control(player, voice);
    if (!voice->now.slide && !voice->now.vibrato)
        np_write_frequency(player, voice);
}

static void take_row(void *state, const driver_context *context, const driver_row *row) {
    np_player player = {state, context};
    const np_speed *speed = &player.state->speed;
    np_take_row(state, context, row);
    bool claimed = np_claim_speed(player, row);
    if (row->live || !speed->commanded)
        return;
    if (np_shuffles(player)) // the second of the two speeds comes first
        context->flow->row_frames = (int16_t)(np_byte(player, NP_FILTER, ~speed->step & 1U) + 1);
    else if (claimed)
        context->flow->row_frames = (int16_t)(speed->value + 1);
}

static void keep_time(void *state, const driver_context *context) {
    np_player player = {state, context};
    if (np_row_began(player) && np_shuffles(player))
        player.state->speed.step ^= 1;
}

static void play_frame(void *state, const driver_context *context) {
    np_player player = {state, context};
    const np_rules rules = {.command = run_command,
                            .release = release,
                            .restart = restart,
                            .start_note = start_note,
                            .run = run,
                            .write = write_voice,
                            .first_control = np_setting(player, NP20_FIRST_CONTROL),
                            .slide_outlasts_note = np_setting(player, NP20_EARLY_SLIDE)};
    keep_time(state, context);
    for (uint32_t i = NP_VOICES; i-- > 0;) {
        if (context->call == 0)
            np_play_voice(player, &player.state->voices[i], &rules);
        else
            play_between_frames(player, &player.state->voices[i]);
    }
}

const ctq_driver np20_driver = {
    .state_size = sizeof(np20_state),
    .multispeed = true,
    .latency = NP_HEARD_AFTER,
    .measures_without_frames = true,
    .start = np_start,
    .row = take_row,
    .frame = play_frame,
    .restate = np_restate,
    .end = np_end,
    .keep_time = keep_time,
};
