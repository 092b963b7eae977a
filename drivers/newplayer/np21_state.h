// What the two halves of 21.G5's driver share.

#ifndef DRIVERS_NEWPLAYER_NP21_STATE_H
#define DRIVERS_NEWPLAYER_NP21_STATE_H

#include "drivers/newplayer/newplayer.h"
#include "drivers/newplayer/np21.h"

enum {
    FILTER_STOPPED = 0xff, // as its timer
    NO_WAVE_ROW = 0xff,
    OLD_AGE = 0x80,
    SHUFFLE_SPEEDS = 4,
};

typedef enum { NO_EFFECT, SLIDE, VIBRATO, PORTAMENTO } effect;

typedef struct {
    uint8_t age; // of the note, in frames
    bool new_instrument;
    bool has_command;
    np_super command;
    uint8_t wave_row;     // in place of the instrument's
    uint8_t attack_decay; // for each note, until the next instrument
    uint8_t next_pulse;

    uint8_t pitch;      // the note with its transpose
    uint16_t frequency; // of that, moved by the effect
    effect effect;
    uint16_t portamento;
    uint8_t half_steps; // a vibrato of odd period starts with half a step
} laxity_voice;

typedef struct {
    np_state shared;
    laxity_voice voices[NP_VOICES];
    uint8_t next_filter;
    bool stopping;
    uint8_t idle_at_stop; // a bit for each voice that has no event on the row where it stops
    bool stopped;
} np21_state;

static inline np21_state *whole(np_player player) {
    return (np21_state *)player.state;
}

static inline laxity_voice *own(np_player player, const np_voice *voice) {
    return &whole(player)->voices[voice->number];
}

static inline uint16_t tuned(np_player player, const np_voice *voice, uint32_t pitch) {
    return (uint16_t)(np_pitch(player, pitch) + np_setting(player, NP_FINE_TUNE + voice->number));
}

// One frame of each (np21_programs.c).
void np21_step_pulse(np_player player, np_voice *voice);
void np21_step_effect(np_player player, np_voice *voice);
void np21_step_wave(np_player player, np_voice *voice);
void np21_step_filter(np_player player);

#endif
