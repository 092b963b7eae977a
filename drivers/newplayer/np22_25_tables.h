// NewPlayer 22.4X, 23.FX, 24.1X and 25.FX, by Dane: their fields and values.

#ifndef DRIVERS_NEWPLAYER_NP22_25_TABLES_H
#define DRIVERS_NEWPLAYER_NP22_25_TABLES_H

#include "drivers/newplayer/tables.h"

// The instrument fields of 23.FX and 25.FX.
enum {
    NP22_25_MODE = 2,
    NP22_25_PASS,
    NP22_25_FILTER,
    NP22_25_PULSE,
    NP22_25_FINE_TUNE,
    NP22_25_WAVE
};

// Wave commands. Each player has some of them.
enum {
    NP22_25_WAVE_FINE_TUNE = 0x7b,
    NP22_25_WAVE_SUSTAIN = 0x7c,
    NP22_25_WAVE_PASS = 0x7d,
    NP22_25_WAVE_SPEED = 0x7e,
};

// Super commands, by their high digit.
enum {
    NP22_25_SET_WAVE = 0x40,
    NP22_25_VIBRATO = 0x60,
    NP22_25_SUSTAIN = 0x90,
    NP22_25_WAVE_ROW = 0xa0,
    NP22_25_VOLUME = 0xf0,
};

enum { NP22_25_RESTART_DECAY = 0x0f }; // for instruments that do not set it
enum { NP22_25_WIDE_SLIDE = 0x10 };    // the bit of a slide command that counts 1000

// Row 00 of the super table may overrule the song's clock, as may 25.FX's filter row 00. Each of
// these gives 0 if the song's own holds.
uint8_t np22_25_table_calls(const ctq_row *super);
// The speed has a digit for the odd rows, and then one for the even.
uint8_t np22_23_table_speed(const ctq_row *super);
uint8_t np25_table_speed(const ctq_row *filter, const ctq_row *settings);

// 22.4X. What its fourth and fifth fields mean depends on the voice.
enum { NP22_MODE = 2, NP22_STEP_OR_FILTER, NP22_TURN_OR_SWEEP, NP22_WIDTH, NP22_WAVE, NP22_CYCLE };
enum { NP22_PLAYS_CYCLES = 0xf0 };                  // any of these bits of NP22_MODE
enum { NP22_WAVE_WIDTH = 0x7d, NP22_SWEEP = 0x80 }; // a wave command, and a super command
// Its table 2 has a row for each call, and four rows make a frame's cycle.
enum { NP22_CYCLES = NP_FILTER, NP22_CALLS = 4, NP22_CYCLE_ROWS = 85 };
enum { NP22_LOW, NP22_HIGH, NP22_WAVEFORM, NP22_CYCLE_FIELDS };
enum { NP22_TO_WAVE = 0xfe, NP22_JUMP = 0xff }; // as a cycle's first byte
enum { NP22_WIDE_SLIDES = NP_OWN_SETTINGS, NP22_SETTINGS };

// 23.FX.
enum { NP23_FILTER = 0x70, NP23_PULSE = 0x80, NP23_FINE_TUNE = 0xc0, NP23_FINE_TUNE_END = 0xe0 };
enum { NP23_HARD_RESTART = 0x80, NP23_DRUM = 0x40 }; // of NP22_25_MODE, with the setting NP23_DRUMS
enum {
    NP23_RESTART_ATTACK_DECAY = NP_OWN_SETTINGS,
    NP23_RESTART_SUSTAIN_RELEASE,
    NP23_SAVES_TIME,
    NP23_DRUMS,
    NP23_WIDE_SLIDES,
    NP23_SETTINGS,
};

// 24.1X. Its table 1 has filter sweeps, and its table 2 bends the pitch.
enum { NP24_WIDTH = 2, NP24_WIDTH_STEP, NP24_FILTER, NP24_TUNE_2, NP24_TUNE_3, NP24_WAVE };
enum { NP24_SWEEPS = NP_PULSE, NP24_BENDS = NP_FILTER };
enum { NP24_CUTOFF, NP24_SWEEP_LOW, NP24_SWEEP_HIGH, NP24_ROUTING };
enum { NP24_BEND_HIGH, NP24_BEND_LOW }; // then NP_FRAMES and NP_NEXT
enum { NP24_SIXTEENTHS = NP_OWN_SETTINGS, NP24_SETTINGS };

// 25.FX. Four of its commands do a second thing if their low digit is not 0.
enum {
    NP25_SLIDES_END = 0x30,
    NP25_NOTE_VIBRATO = 0x60,
    NP25_FIXED_VIBRATO = 0x70,
    NP25_DOUBLE = 0x80,
    NP25_CUTOFF = 0xb0,
    NP25_DRIFT = 0xc0,
    NP25_CALLS = 0xd0,
    NP25_SPEED = 0xe0,
};
enum { NP25_FIRST_SPEED, NP25_SPEED_NOW, NP25_FIRST_DRIFT }; // bytes of the filter table
enum { NP25_RESONANCE = NP_OWN_SETTINGS, NP25_SAVES_TIME, NP25_QUICK_START, NP25_SETTINGS };

extern const ctq_driver np22_driver;
extern const ctq_driver np23_driver;
extern const ctq_driver np24_driver;
extern const ctq_driver np25_driver;

#endif
