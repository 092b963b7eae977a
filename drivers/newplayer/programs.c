// The wave, pulse and filter programs, the slide and the vibrato.

#include "drivers/newplayer/newplayer.h"

enum { SLIDE_DOWN_BIT = 0x20 };

bool np_expired(uint8_t *timer) {
    return --*timer & 0x80;
}

uint16_t np_pulse_width(uint8_t value) {
    return (uint16_t)((value & 0x0f) << 8 | (value & 0xf0));
}

void np_start_wave(np_voice *voice, uint8_t row, uint8_t speed) {
    voice->wave = (np_wave){.row = row, .timer = speed, .speed = speed};
}

bool np_wave_pitch(np_player player, np_voice *voice, uint8_t note) {
    bool fixed = note >= NP_WAVE_FIXED;
    uint32_t pitch = fixed ? note : (uint32_t)note + voice->now.note + voice->now.transpose;
    voice->frequency = (uint16_t)(np_pitch(player, pitch) + voice->fine_tune);
    return fixed;
}

void np_advance_wave(np_player player, np_voice *voice) {
    np_wave *wave = &voice->wave;
    voice->waveform = np_field(player, NP_WAVE, wave->row, NP_WAVE_FORM);
    if (np_expired(&wave->timer)) {
        wave->timer = wave->speed;
        wave->row++;
    }
}

void np_enter_pulse(np_player player, np_voice *voice, uint8_t at) {
    np_pulse *pulse = &voice->pulse;
    uint8_t value = np_byte(player, NP_PULSE, at + NP_VALUE);
    uint8_t frames = np_byte(player, NP_PULSE, at + NP_FRAMES);
    pulse->at = at;
    pulse->down = frames & NP_PULSE_DOWN;
    pulse->timer = frames & (NP_PULSE_DOWN - 1);
    if (value != NP_KEEP)
        pulse->width = np_pulse_width(value);
}

void np_step_pulse(np_player player, np_voice *voice) {
    np_pulse *pulse = &voice->pulse;
    if (np_expired(&pulse->timer))
        np_enter_pulse(player, voice, np_byte(player, NP_PULSE, pulse->at + NP_NEXT));
    int step = np_byte(player, NP_PULSE, pulse->at + NP_STEP);
    pulse->width = (uint16_t)(pulse->width + (pulse->down ? -step : step));
}

void np_enter_filter(np_player player, uint8_t at) {
    np_filter *filter = &player.state->filter;
    uint8_t value = np_byte(player, NP_FILTER, at + NP_VALUE);
    filter->at = at;
    filter->timer = np_byte(player, NP_FILTER, at + NP_FRAMES);
    if (value != NP_KEEP)
        filter->cutoff = value;
}

void np_step_filter(np_player player) {
    np_filter *filter = &player.state->filter;
    if (np_expired(&filter->timer))
        np_enter_filter(player, np_byte(player, NP_FILTER, filter->at + NP_NEXT));
    filter->cutoff += np_byte(player, NP_FILTER, filter->at + NP_STEP);
}

void np_start_slide(np_voice *voice, np_super super) {
    voice->slide.down = super.command & SLIDE_DOWN_BIT;
    voice->slide.speed = (uint16_t)((super.command & 0x0f) << 8 | super.argument);
    voice->next.slide = true;
}

void np_step_slide(np_voice *voice, bool fixed_note) {
    np_slide *slide = &voice->slide;
    slide->offset = (uint16_t)(slide->offset + (slide->down ? -slide->speed : slide->speed));
    if (!fixed_note)
        voice->frequency += slide->offset;
}

void np_start_vibrato(np_voice *voice, np_super super) {
    uint8_t period = super.argument >> 4;
    voice->vibrato = (np_vibrato){.timer = (uint8_t)(period - 1),
                                  .period = period,
                                  .shift = super.argument & 0x0f,
                                  .growth = super.command & 0x0f,
                                  .begun = true};
    voice->next.vibrato = true;
}

void np_size_vibrato(np_player player, np_voice *voice) {
    np_vibrato *vibrato = &voice->vibrato;
    // The semitone is that of the note as written: the transpose does not count.
    int semitone = np_pitch(player, voice->now.note + 1U) - np_pitch(player, voice->now.note);
    uint16_t widest = (uint16_t)(semitone + vibrato->feel * 0x100);
    vibrato->step = (uint16_t)(vibrato->shift < 16 ? widest >> vibrato->shift : 0);
    vibrato->feel += vibrato->growth;
    player.state->vibrato_was_sized = true;
    player.state->last_vibrato_step = (uint8_t)vibrato->step;
}

void np_step_vibrato(np_voice *voice) {
    np_vibrato *vibrato = &voice->vibrato;
    if (np_expired(&vibrato->timer)) {
        vibrato->down ^= 1;
        vibrato->timer = vibrato->period;
    }
    int step = vibrato->down ? -vibrato->step : vibrato->step;
    vibrato->offset = (uint16_t)(vibrato->offset + step);
    voice->frequency += vibrato->offset;
}
