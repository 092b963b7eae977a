// NewPlayer 21.G5, by Laxity: its fields and values.

#ifndef DRIVERS_NEWPLAYER_NP21_H
#define DRIVERS_NEWPLAYER_NP21_H

#include "drivers/newplayer/tables.h"

// Instrument fields, and the bits of the first and of the flags.
enum { NP21_MODE = 2, NP21_FILTER_MODE, NP21_FILTER, NP21_PULSE, NP21_FLAGS, NP21_WAVE };
enum {
    NP21_HARD_RESTART = 0x80,
    NP21_SOFT_RESTART = 0x40,
    NP21_KEEPS_DECAY = 0x20,
    NP21_RESETS_WAVE = 0x10,
    NP21_WAVE_SPEED = 0x0f,
};
enum { NP21_PULSE_RUNS_ON = 0x01, NP21_FILTER_RUNS_ON = 0x02 };

// The settings tell the builds of version 21 apart. All zero is 21.G5.
enum {
    NP21_AGE_WRAPS = NP_OWN_SETTINGS,
    NP21_EARLY_FEEL,
    NP21_PLAIN_RESTART,
    NP21_PLAIN_SHUFFLE,
    NP21_OWN_PULSE,
    NP21_SETTINGS,
};

// Super commands, by their high nibble.
enum {
    NP21_SLIDE_UP = 0x00,
    NP21_SLIDE_DOWN = 0x20,
    NP21_INSTRUMENT = 0x40, // to 5F
    NP21_VIBRATO = 0x60,
    NP21_PORTAMENTO = 0x80,
    NP21_ENVELOPE = 0x90,
    NP21_NOTE_ENVELOPE = 0xa0,
    NP21_WAVE_ROW = 0xc0,
    NP21_PROGRAM = 0xd0, // the filter's, except these two:
    NP21_CUTOFF = 0xd1,
    NP21_PULSE_PROGRAM = 0xd2,
    NP21_SPEED = 0xe0,
    NP21_VOLUME = 0xf0,
};

extern const ctq_driver np21_driver;

#endif
