// The layout of a ProTracker song: its tables, notes and commands, for the driver and the formats.

#ifndef DRIVERS_PROTRACKER_PROTRACKER_H
#define DRIVERS_PROTRACKER_PROTRACKER_H

#include "chips/paula/core.h"
#include "chiptrq/song.h"
#include "drivers/list.h"

enum { PAULA_SAMPLES = CTQ_INSTRUMENTS, PAULA_SETTINGS };

enum { PAULA_SAMPLE_COUNT = 31, PAULA_MAX_SAMPLE_SIZE = 2 * 0xffff };

// A sample's fields. The loop is counted in words, and one word or less is no loop.
enum { SAMPLE_VOLUME, SAMPLE_FINETUNE, SAMPLE_LOOP_START, SAMPLE_LOOP_LENGTH };

enum { SETTING_PLAYER, SETTING_RANGE, SETTING_TIMING };
enum { PLAYER_PROTRACKER, PLAYER_FASTTRACKER, PLAYER_SOUNDTRACKER };
enum { RANGE_WIDE, RANGE_AMIGA };
enum { TIMING_CIA, TIMING_VBLANK };

// Notes count semitones from C-0. At C-4, period 428, a cycle of 32 bytes sounds as middle C.
enum {
    PAULA_NOTES = 96,
    PAULA_MIDDLE_C = 48,
    PAULA_FIRST_AMIGA_NOTE = 36, // ProTracker's C-1
    PAULA_LAST_AMIGA_NOTE = 71,  // its B-3
};

enum {
    COMMAND_ARPEGGIO = '0',
    COMMAND_SLIDE_UP = '1',
    COMMAND_SLIDE_DOWN = '2',
    COMMAND_GLIDE = '3',
    COMMAND_VIBRATO = '4',
    COMMAND_GLIDE_AND_FADE = '5',
    COMMAND_VIBRATO_AND_FADE = '6',
    COMMAND_TREMOLO = '7',
    COMMAND_CUE = '8',
    COMMAND_OFFSET = '9',
    COMMAND_FADE = 'A',
    COMMAND_JUMP = 'B',
    COMMAND_VOLUME = 'C',
    COMMAND_BREAK = 'D',
    COMMAND_EXTENDED = 'E',
    COMMAND_SPEED = 'F',
    COMMAND_SPEED_ROW = 'T',
};

// The high digit of COMMAND_EXTENDED's argument.
enum {
    EXTENDED_FILTER,
    EXTENDED_NUDGE_UP,
    EXTENDED_NUDGE_DOWN,
    EXTENDED_GLISSANDO,
    EXTENDED_VIBRATO_SHAPE,
    EXTENDED_FINETUNE,
    EXTENDED_LOOP,
    EXTENDED_TREMOLO_SHAPE,
    EXTENDED_CUE,
    EXTENDED_RETRIGGER,
    EXTENDED_LOUDER,
    EXTENDED_SOFTER,
    EXTENDED_CUT,
    EXTENDED_DELAY,
    EXTENDED_HOLD,
    EXTENDED_INVERT,
};

enum {
    PAULA_FIRST_TEMPO = 0x20, // below this, COMMAND_SPEED gives frames a row
    PAULA_LAST_BREAK_ROW = 63,
    PAULA_RATE_PER_BPM = 400, // in the units of ctq_song.rate: tempo 125 is 50 frames a second
};

// A sample's loop in words, cut to fit the sample. Its length is 0 if there is none.
typedef struct {
    uint32_t start;
    uint32_t length;
} paula_loop;

paula_loop paula_sample_loop(const ctq_row *sample);

static inline bool paula_is_amiga_note(int32_t note) {
    return note >= PAULA_FIRST_AMIGA_NOTE && note <= PAULA_LAST_AMIGA_NOTE;
}

// COMMAND_BREAK's argument is read as two decimal digits.
static inline uint32_t paula_break_row(uint32_t argument) {
    uint32_t row = (argument >> 4) * 10 + (argument & 15);
    return row > PAULA_LAST_BREAK_ROW ? 0 : row;
}

// `finetune` is a signed digit: 1 to 7 are eighths of a semitone up, and F to 8 down.
uint16_t paula_period(uint32_t note, uint32_t finetune);
// The lowest note that is at least as high as the period; the last note if there is none.
uint32_t paula_note_at_or_above(uint32_t period, uint32_t finetune);
uint32_t paula_nearest_note(uint32_t period);

extern const ctq_driver paula_driver;

#endif
