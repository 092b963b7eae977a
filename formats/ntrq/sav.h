// NTRQ's save file: the cartridge's 8 KiB of battery RAM.
//
// The model holds the music. Whatever else a save has (options, unused steps, stray values) is kept
// as differences: the bytes in which it differs from what write.c makes of that music.

#ifndef FORMATS_NTRQ_SAV_H
#define FORMATS_NTRQ_SAV_H

#include "drivers/ntrq/tables.h"
#include "lib/base/bytes.h"

// Offsets.
enum {
    SAV_VERSION = 0x0004,
    SAV_PATTERN_LENGTH = 0x0005,
    SAV_LAST_PATTERN = 0x0006, // NTRQ crashes on editing a pattern up to here that does not fit
    SAV_OPTIONS = 0x0007,
    SAV_TRACKS_ON = 0x0008,   // for each song
    SAV_FIRST_SPEED = 0x0010, // for each song
    SAV_SPEEDS = 0x0018,      // pairs of value and next row
    SAV_FIRST_STEP = 0x0040,  // for each song
    SAV_LAST_STEP = 0x0048,   // for each song
    SAV_ORDERS = 0x0050,      // for each track, pairs of pattern and transpose
    SAV_MASTER = 0x0550,
    SAV_PATTERN_LOW = 0x05d0,
    SAV_PATTERN_HIGH = 0x0650, // bit 7 is the editor's
    SAV_PATTERNS = 0x06d0,     // pairs of note and command
    SAV_INSTRUMENTS = 0x1e10,
    SAV_PITCH = 0x1ed0,
    SAV_EFFECTS = 0x1f50,
    SAV_DUTY = 0x1f90,
    SAV_RATES = 0x1fd0, // all attacks, all decays, all releases
    SAV_SIZE = 0x2000,
};

enum {
    SAV_SONGS = 8,
    SAV_STEPS = 128, // shared by the songs
    SAV_SPEED_ROWS = 20,
    SAV_MAX_PATTERNS = 128,
    SAV_MIN_ROWS = 16,
    SAV_MAX_ROWS = 64,

    SAV_CURRENT_VERSION = 0x16,
    SAV_LAST_VERSION = 0x19, // NTRQ 1.8 and 1.9 stamp their own number on the same layout
    SAV_MASTER_ON = 1 << NTRQ_VOICES,
    SAV_NO_TRANSPOSE = 0x40,
    SAV_KEY_OFF = 0x58,
    SAV_TIE = 0x80,
    SAV_EMPTY = 0xff,
};

#define SAV_SIGNATURE "NTRQ"

// layout.c: what reading and writing share.

uint32_t sav_patterns_that_fit(uint32_t rows);
size_t sav_step_offset(uint32_t track, uint32_t step);
size_t sav_value_offset(uint32_t table, uint32_t row, uint32_t field); // not of the kit
ctq_cell sav_decode_cell(uint8_t note, uint8_t command, bool only_dpcm);
ctq_master sav_decode_master(uint8_t command);
// Each gives the byte, or -1 if there is none for it.
int sav_encode_note(ctq_cell cell, bool only_dpcm);
int sav_encode_command(ctq_cell cell);
int sav_encode_master(ctq_master master);

// read.c, songs.c: any SAV_SIZE bytes can be read. Notes say what will not play as in NTRQ.

ctq_module *sav_read(byte_view save, ctq_report *report);
bool sav_read_songs(ctq_module *module, byte_view save, ctq_report *report);

// write.c: fills the image as far as it can. False, with a note for each, if things did not fit.
bool sav_write(const ctq_module *module, uint8_t image[SAV_SIZE], ctq_report *report);

#endif
