// What the SID's adapter shares with its description.

#ifndef STANDARD_SID_H
#define STANDARD_SID_H

#include "drivers/standard/adapter.h"

// An instrument's own fields. The first four point at sequences.
enum {
    SID_PULSE_FIELD = STD_OWN_FIELD,
    SID_CUTOFF_FIELD,
    SID_RESONANCE_FIELD,
    SID_ROUTING_FIELD,
    SID_WAVE_FIELD,
    SID_ATTACK_FIELD,
    SID_DECAY_FIELD,
    SID_SUSTAIN_FIELD,
    SID_RELEASE_FIELD,
    SID_RESTART_FIELD,
};

// A timbre's low digit has a bit for each waveform, as the chip has them.
enum { TIMBRE_WAVES = 0x0f, TIMBRE_RING = 0x10, TIMBRE_SYNC = 0x20, TOP_TIMBRE = 0x3f };
// A routing has a bit for each of the filter's outputs, and is 0 for a voice that goes round it.
enum { ROUTE_LOW_PASS = 1, TOP_ROUTING = 7 };

enum {
    SET_WIDTH = 'U',
    SWEEP_WIDTH = '5',
    SET_CUTOFF = 'J',
    SWEEP_CUTOFF = '6',
    SET_RESONANCE = 'Z',
    SET_ROUTING = 'N',
    SET_ATTACK_DECAY = 'X',
    SET_SUSTAIN_RELEASE = 'Y',
};

extern const std_adapter std_sid_adapter;

#endif
