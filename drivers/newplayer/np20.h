// NewPlayer 20.G4, by Jens-Christian Huus: its fields and values.

#ifndef DRIVERS_NEWPLAYER_NP20_H
#define DRIVERS_NEWPLAYER_NP20_H

#include "drivers/newplayer/tables.h"

// Instrument fields, and the bits of the first.
enum { NP20_MODE = 2, NP20_FILTER_MODE, NP20_FILTER, NP20_PULSE, NP20_WAVE, NP20_RELEASE_WAVE };
enum { NP20_HARD_RESTART = 0x80, NP20_DRUM = 0x40, NP20_WAVE_SPEED = 0x0f };
enum { NP20_NO_PASS = 0x08 }; // as the filter mode's low nibble: the voice is not filtered

// The settings tell the builds of version 20 apart. Blank, they are 20.G4 as the editor runs it.
enum {
    NP20_SAVES_TIME = NP_OWN_SETTINGS,
    NP20_RESTART,
    NP20_RESTART_ATTACK_DECAY,
    NP20_RESTART_SUSTAIN_RELEASE,
    NP20_EARLY_SLIDE,
    NP20_SPARING_POINTERS,
    NP20_FIRST_CONTROL,
    NP20_SETTINGS,
};

// Where a hard restart's envelope comes from.
enum { NP20_RESTART_SUPER, NP20_RESTART_SETTINGS, NP20_RESTART_RELEASE_ONLY, NP20_RESTART_NEVER };

// Super commands, by their high nibble. Those not named give an instrument another wave pointer.
enum {
    NP20_SLIDES_END = 0x30,
    NP20_SET_WAVE = 0x40,
    NP20_VIBRATO = 0x60,
    NP20_SET_FILTER = 0x70, // to 8F, and only with NP20_SPARING_POINTERS
    NP20_SUSTAIN = 0x90,
    NP20_SPEED = 0xe0,
    NP20_VOLUME = 0xf0,
};

extern const ctq_driver np20_driver;

#endif
