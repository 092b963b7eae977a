// The JR Tracker driver's tables and commands, shared with its description and its files.

#ifndef DRIVERS_JR_JR_H
#define DRIVERS_JR_JR_H

#include "drivers/list.h"
#include "lib/player/driver.h"

enum { SN_TONES = 3, SN_NOISE = 3, SN_VOICES = 4 };
enum { SN_FULL = 15, SN_FIRST_PITCH = 12, SN_LAST_NOTE = 95, SN_ROWS = 128 };
// A noise's note is its rate, plus 4 if it is periodic.
enum { SN_NOISE_NOTES = 8, SN_PERIODIC = 4 };

enum { SN_ENVELOPES = CTQ_INSTRUMENTS + 1, SN_PITCHES, SN_SETTINGS };
enum { SN_VOLUME, SN_ENVELOPE, SN_RELEASE, SN_PITCH, SN_VIBRATO, SN_VIBRATO_DELAY };
enum { SN_LEVEL, SN_LEVEL_FRAMES, SN_LEVEL_NEXT };
enum { SN_OFFSET, SN_FINE, SN_PITCH_FRAMES, SN_PITCH_NEXT };
enum { SN_STYLE };

// How an instrument with no envelope, a plain one, plays.
enum { SN_JR_TRACKER, SN_TRACKER2 };

enum {
    SN_ARPEGGIO = 'A',
    SN_VIBRATE = 'B',
    SN_CUT = 'C',
    SN_DOWN = 'D',
    SN_SET_ENVELOPE = 'E',
    SN_DETUNE = 'F',
    SN_GLIDE = 'G',
    SN_SET_PITCH = 'P',
    SN_SIDES = 'S',
    SN_SPEED = 'T',
    SN_UP = 'U',
    SN_SET_VOLUME = 'V',
    SN_WAIT = 'W',
    SN_END_STEP = 'X',
    SN_END_NOW = 'Z',
};

// JR Tracker keeps time by turns of an empty BASIC loop. Nothing records how long one took, so
// it is fixed here: its default row of 576 turns is a sixteenth at 120 beats a minute.
#define SN_TURNS(count) ((uint64_t)(count) * (CTQ_SECOND / 8) / 576)

extern const ctq_driver sn_driver;

#endif
