// NTRQ's commands and tables, and how its player reads them.

#ifndef DRIVERS_NTRQ_TABLES_H
#define DRIVERS_NTRQ_TABLES_H

#include "chiptrq/chip.h"
#include "drivers/ntrq/envelope.h"

enum { NTRQ_PULSE_1, NTRQ_PULSE_2, NTRQ_TRIANGLE, NTRQ_NOISE, NTRQ_DPCM, NTRQ_VOICES };

enum {
    NTRQ_SLIDE = 'S',
    NTRQ_EFFECT = 'E',
    NTRQ_PITCH = 'P',
    NTRQ_VOLUME = 'V',
    NTRQ_NOTE_VOLUME = 'N',
    NTRQ_DUTY = 'D',
    NTRQ_SPEED = 'T',
    NTRQ_DELAY = 'W',
    NTRQ_END_STEP = 'X',
    // NTRQ stores these two as NTRQ_PITCH and NTRQ_DUTY. Their own keys keep them from being
    // taken for pointers into those tables.
    NTRQ_SHORTEN = 'L',
    NTRQ_OFFSET = 'O',
};

enum {
    NTRQ_PITCH_TABLE = CTQ_INSTRUMENTS + 1,
    NTRQ_EFFECT_TABLE,
    NTRQ_DUTY_TABLE,
    NTRQ_RATE_TABLE,
    NTRQ_KIT_TABLE,
    NTRQ_TABLES,
};

enum {
    NTRQ_INSTRUMENT_ROWS = 32,
    NTRQ_PITCH_ROWS = 64,
    NTRQ_EFFECT_ROWS = 32,
    NTRQ_DUTY_ROWS = 32,
    NTRQ_RATE_ROWS = 16,
    NTRQ_NO_EFFECT = NTRQ_PITCH_ROWS, // effects are numbered on from the pitch table
    NTRQ_NOTES = 87,                  // A-1 to B-8
};

enum { NTRQ_AD, NTRQ_SR, NTRQ_GT, NTRQ_PT, NTRQ_DT, NTRQ_AU, NTRQ_INSTRUMENT_FIELDS };
enum { NTRQ_ATTACK, NTRQ_DECAY, NTRQ_RELEASE, NTRQ_RATE_FIELDS };

// Where each meaning of a pitch row's first byte starts; below these it is semitones up.
enum { PITCH_FIXED = 0x50, PITCH_DOWN = 0xb0, PITCH_WAIT = 0xf0, PITCH_JUMP = 0xff };

// Where each kind of effect starts; below these it is a vibrato.
enum {
    EFFECT_WRAPPING_SWEEP = 0x40,
    EFFECT_LIMITED_SWEEP = 0x60,
    EFFECT_HARDWARE_SWEEP = 0x80,
    EFFECT_DETUNE = 0xa0,
    EFFECT_ECHO = 0xb0,
    EFFECT_UNUSED = 0xd0,
    EFFECT_TIME = 0x1f, // mask of a sweep's frames
};

// The parts of a duty row's first byte.
enum { DUTY_WIDTH = 0xc0, DUTY_COUNTS_NOTES = 0x20, DUTY_TIME = 0x1f };

enum { NOISE_METALLIC = 0x10 }; // in a noise note, above its period
enum { DPCM_LOOP = 0x10 };      // in the DPCM track's instrument, above its bank

typedef struct {
    uint8_t first, second;
} ntrq_pair;

// Quirk, tables run on: NTRQ checks no index. The pitch, effect, duty and AD-R tables lie end to
// end, and an index past one reads the next. Indexes wrap at 128.
ntrq_pair ntrq_pitch_row(ctq_row *const *tables, uint8_t index); // effects too
ntrq_pair ntrq_duty_row(ctq_row *const *tables, uint8_t index);

// An AD-R table that is all zero stands for the one that NTRQ starts with.
bool ntrq_rates_are_blank(const ctq_row *rates);
uint8_t ntrq_rate(const ctq_row *rates, uint32_t stage, uint32_t row);
envelope_shape ntrq_envelope_shape(ctq_row *const *tables, uint8_t instrument);

// The period of a note, which may lie up to two octaves below note 0.
uint16_t ntrq_period(ctq_region region, int note);

#endif
