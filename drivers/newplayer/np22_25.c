#include "drivers/newplayer/np22_25.h"

#include "drivers/newplayer/np22_25_tables.h"

bool np22_25_find_wave_note(np_player player, np_voice *voice, np22_25_wave_command *obey) {
    np_wave *wave = &voice->wave;
    for (uint32_t passed = 0; passed < NP_WAVE_ROWS; passed++) {
        uint8_t note = np_field(player, NP_WAVE, wave->row, NP_WAVE_NOTE);
        uint8_t value = np_field(player, NP_WAVE, wave->row, NP_WAVE_FORM);
        if (note == NP_WAVE_JUMP)
            wave->row = value;
        else if (obey && obey(player, voice, note, value))
            wave->row++;
        else
            return true;
    }
    return false;
}

bool np22_25_step_wave(np_player player, np_voice *voice, np22_25_wave_command *obey) {
    if (!np22_25_find_wave_note(player, voice, obey))
        return true;
    bool fixed =
        np_wave_pitch(player, voice, np_field(player, NP_WAVE, voice->wave.row, NP_WAVE_NOTE));
    np_advance_wave(player, voice);
    return fixed;
}

bool np22_25_speed_or_pass(np_player player, np_voice *voice, uint8_t note, uint8_t value) {
    if (note == NP22_25_WAVE_SPEED)
        np_start_wave(voice, voice->wave.row, value);
    else if (note == NP22_25_WAVE_PASS)
        player.state->filter.pass = value;
    return note == NP22_25_WAVE_SPEED || note == NP22_25_WAVE_PASS;
}

void np22_25_start_vibrato(np_voice *voice, np_super super) {
    np_vibrato *vibrato = &voice->vibrato;
    vibrato->step = (uint16_t)((super.argument & 0x07) << 8 | (super.argument & 0xf8));
    vibrato->timer = super.command & 0x0f;
    vibrato->period = (uint8_t)(vibrato->timer * 2);
    vibrato->down = false;
    vibrato->offset = 0;
    voice->next.vibrato = NP22_25_FIXED_VIBRATO;
}

void np22_25_step_pitch(np_player player, np_voice *voice, np22_25_wave_command *obey,
                        bool hurried) {
    bool fixed = np22_25_step_wave(player, voice, obey);
    if (voice->now.slide) {
        np_step_slide(voice, fixed);
    } else if (voice->now.vibrato && !hurried) {
        if (voice->now.vibrato != NP22_25_FIXED_VIBRATO)
            np_size_vibrato(player, voice);
        np_step_vibrato(voice);
    }
}

void np22_25_write_voice(np_player player, const np_voice *voice) {
    np_write_pulse(player, voice);
    np_write_frequency(player, voice);
    np_write_envelope(player, voice);
    np_write_control(player, voice);
}

bool np22_25_always_restart(np_player player, np_voice *voice) {
    (void)player;
    voice->attack_decay = NP22_25_RESTART_DECAY;
    voice->sustain_release = 0;
    return true;
}

void np22_25_start_envelope(np_player player, np_voice *voice) {
    voice->attack_decay = np_instrument(player, voice->now.instrument, NP_ATTACK_DECAY);
    voice->sustain_release = voice->next_sustain_release;
}

uint8_t np22_25_fine_tune(np_player player, const np_voice *voice, uint8_t own) {
    return (uint8_t)(own + np_setting(player, NP_FINE_TUNE + voice->number));
}

uint16_t np22_25_plain_width(uint8_t value) {
    return (uint16_t)(value << 8 | value);
}

void np22_25_common_command(np_player player, np_voice *voice, np_super super, uint32_t wave_field,
                            bool wide_slides) {
    uint32_t kind = super.command & 0xf0;
    if (kind < NP22_25_SET_WAVE) {
        np_start_slide(voice, super);
        if (wide_slides)
            voice->slide.speed |= (uint16_t)((kind & NP22_25_WIDE_SLIDE) << 8);
    } else if (kind < NP22_25_VIBRATO) {
        np_patch_instrument(player, super.command, wave_field, super.argument);
    } else if (kind == NP22_25_VIBRATO) {
        np22_25_start_vibrato(voice, super);
    } else if (kind == NP22_25_SUSTAIN) {
        voice->next_sustain_release = super.argument;
    }
}

// The clock.

uint8_t np22_25_table_calls(const ctq_row *super) {
    uint16_t calls = super->values[NP_SUPER_COMMAND];
    return calls == 2 || calls == 4 ? (uint8_t)calls : 0;
}

static uint8_t playable_speed(uint16_t mix) {
    return mix >> 4 >= NP_FIRST_SPEED && (mix & 0x0f) >= NP_FIRST_SPEED ? (uint8_t)mix : 0;
}

uint8_t np22_23_table_speed(const ctq_row *super) {
    return playable_speed(super->values[NP_SUPER_ARGUMENT]);
}

// The byte is also the cutoff of a filter program that is at rest, so it may be FF for "keep", and
// an imported song cannot have it cleared. Such a song has fixed tuning and the player's copy of
// the byte beside it, and its speed is in the speed table until the byte is changed.
uint8_t np25_table_speed(const ctq_row *filter, const ctq_row *settings) {
    uint16_t mix = filter->values[NP25_FIRST_SPEED];
    bool as_imported = settings->values[NP_FIXED_TUNING] && mix == filter->values[NP25_SPEED_NOW];
    return as_imported || mix == NP_KEEP ? 0 : playable_speed(mix);
}

void np22_25_take_row(np_player player, const driver_row *row, uint8_t speed) {
    const driver_context *context = player.context;
    np_speed *clock = &player.state->speed;
    np_take_row(player.state, context, row);
    if (row->live)
        return;
    uint8_t calls = np22_25_table_calls(context->tables[NP_SUPER]);
    if (calls != clock->table_calls)
        context->flow->calls = clock->table_calls = calls;
    speed = clock->commanded ? clock->value : speed;
    int16_t frames = (int16_t)((speed >> clock->step % 2 * 4 & 0x0f) + 1);
    if (clock->commanded)
        context->flow->row_frames = frames;
    else if (speed || clock->from_table)
        context->flow->row_frames = (int16_t)(speed ? frames : FLOW_UNSET);
    clock->from_table = speed;
}

void np22_23_take_row(void *state, const driver_context *context, const driver_row *row) {
    np22_25_take_row((np_player){state, context}, row,
                     np22_23_table_speed(context->tables[NP_SUPER]));
}

void np22_25_keep_time(void *state, const driver_context *context) {
    np_player player = {state, context};
    if (np_row_began(player))
        player.state->speed.step ^= 1;
}
