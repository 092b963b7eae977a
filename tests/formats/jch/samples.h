// Files for the JCH formats' tests, made here: none holds a real player.

#ifndef TESTS_FORMATS_JCH_SAMPLES_H
#define TESTS_FORMATS_JCH_SAMPLES_H

#include "tests/harness/songs.h"

// Where the sample work file keeps things.
enum {
    SAMPLE_CODE = 0x1040,
    SAMPLE_PITCHES = 0x1100,
    SAMPLE_FINE_TUNES = 0x11c0,
    SAMPLE_START_UP = 0x1200,
    SAMPLE_WAVE_NOTES = 0x1300,
    SAMPLE_WAVE_FORMS = 0x1400,
    SAMPLE_FILTER = 0x1500,
    SAMPLE_PULSE = 0x1600,
    SAMPLE_INSTRUMENTS = 0x1700,
    SAMPLE_SEQUENCES_LOW = 0x1800,
    SAMPLE_SEQUENCES_HIGH = 0x1900,
    SAMPLE_SUPER = 0x1a00,
    SAMPLE_LISTS = 0x1b00, // 0x400 each
    SAMPLE_SEQUENCES = 0x2700,
    SAMPLE_END = 0x2a00,
};

// A work file with one song of three sequences. Its player only writes 5A to the first register.
ctq_buffer sample_work_file(const char *version);
uint8_t *sample_at(const ctq_buffer *work_file, uint32_t address);

// Bytes given as hex, with spaces between. Returns how many.
size_t put_hex(uint8_t *out, const char *hex);
// The error that loading gives; the test fails if there is none.
const char *load_error(byte_view bytes, const char *member, ctq_report *report);
// Fails the test unless both songs leave the SID the same in each of these frames.
void check_same_writes(const ctq_file *a, const ctq_file *b, uint32_t song, uint32_t frames);

#endif
