// The table programs and effects of NewPlayer 21.G5.

#include "drivers/newplayer/np21_state.h"

void np21_step_pulse(np_player player, np_voice *voice) {
    np_pulse *pulse = &voice->pulse;
    uint8_t *next = &own(player, voice)->next_pulse;
    if (np_expired(&pulse->timer)) {
        np_enter_pulse(player, voice, *next);
        *next = np_byte(player, NP_PULSE, pulse->at + NP_NEXT);
    }
    int step = np_byte(player, NP_PULSE, pulse->at + NP_STEP);
    pulse->width = (uint16_t)(pulse->width + (pulse->down ? -step : step));
}

static void step_vibrato(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    np_vibrato *vibrato = &voice->vibrato;
    uint32_t pitch = (uint32_t)voice->now.note + voice->now.transpose;
    uint32_t shift = (uint32_t)vibrato->shift + lax->half_steps;
    bool early = np_setting(player, NP21_EARLY_FEEL);
    uint16_t step = (uint16_t)(np_pitch(player, pitch + 1) - np_pitch(player, pitch));
    if (early)
        step = (uint16_t)(step + vibrato->feel * 0x100);
    step = (uint16_t)(shift < 16 ? step >> shift : 0);
    if (!early)
        step += vibrato->feel;
    lax->frequency = (uint16_t)(lax->frequency + (vibrato->down ? -step : step));
    lax->half_steps = 0;
    vibrato->feel += vibrato->growth;
    if (++vibrato->timer >= vibrato->period) {
        vibrato->down ^= 1;
        vibrato->timer = 0;
    }
}

static void step_portamento(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    uint16_t target = tuned(player, voice, lax->pitch);
    // The distance is a signed word, so a glide over half the range goes the other way round.
    int distance = (uint16_t)(lax->frequency - target);
    if (distance > INT16_MAX)
        distance -= UINT16_MAX + 1;
    if (distance < 0)
        distance = distance + lax->portamento < 0 ? distance + lax->portamento : 0;
    else
        distance = distance > lax->portamento ? distance - lax->portamento : 0;
    lax->frequency = (uint16_t)(target + distance);
}

void np21_step_effect(np_player player, np_voice *voice) {
    laxity_voice *lax = own(player, voice);
    int slide = voice->slide.down ? -voice->slide.speed : voice->slide.speed;
    if (lax->effect == SLIDE)
        lax->frequency = (uint16_t)(lax->frequency + slide);
    else if (lax->effect == VIBRATO)
        step_vibrato(player, voice);
    else if (lax->effect == PORTAMENTO)
        step_portamento(player, voice);
}

void np21_step_wave(np_player player, np_voice *voice) {
    np_wave *wave = &voice->wave;
    uint8_t row = wave->row;
    uint8_t note = np_field(player, NP_WAVE, row, NP_WAVE_NOTE);
    voice->fine_tune = np_setting(player, NP_FINE_TUNE + voice->number);
    if (note == 0)
        voice->frequency = own(player, voice)->frequency;
    else // 80 is the note itself, as no effect has moved it
        np_wave_pitch(player, voice, note == NP_WAVE_FIXED ? 0 : note);

    np_advance_wave(player, voice);
    if (wave->row == row)
        return;
    note = np_field(player, NP_WAVE, wave->row, NP_WAVE_NOTE);
    if (note == NP_WAVE_STAY)
        wave->row = row;
    else if (note == NP_WAVE_JUMP)
        wave->row = np_field(player, NP_WAVE, wave->row, NP_WAVE_FORM);
}

// It runs only while a voice is filtered, and a row of no frames stops it.
void np21_step_filter(np_player player) {
    np_filter *filter = &player.state->filter;
    uint8_t *next = &whole(player)->next_filter;
    if (!(filter->routing & 0x0f) || filter->timer == FILTER_STOPPED)
        return;
    if (np_expired(&filter->timer)) {
        np_enter_filter(player, *next);
        filter->timer--;
        *next = np_byte(player, NP_FILTER, filter->at + NP_NEXT);
    } else {
        filter->cutoff += np_byte(player, NP_FILTER, filter->at + NP_STEP);
    }
}
