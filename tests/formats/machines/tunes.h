// Tunes of a few bytes of 6502 code, for the tests of the host and its formats.

#ifndef TESTS_FORMATS_MACHINES_TUNES_H
#define TESTS_FORMATS_MACHINES_TUNES_H

#include "formats/psid/psid.h"
#include "tests/harness/logs.h"
#include "tests/harness/songs.h"

#define WORD(address) ((address)&0xff), ((address) >> 8)
#define LDA(value) 0xa9, (value)
#define LDA_FROM(address) 0xad, WORD(address)
#define STA(address) 0x8d, WORD(address)
#define STX(address) 0x8e, WORD(address)
#define INC(address) 0xee, WORD(address)
#define JSR(address) 0x20, WORD(address)
#define JMP(address) 0x4c, WORD(address)
#define POKE(address, value) LDA(value), STA(address)
#define POKE_WORD(address, value) POKE(address, (value)&0xff), POKE((address) + 1, (value) >> 8)
#define RTS 0x60
#define RTI 0x40
#define SEI 0x78
#define CLI 0x58

enum { TUNE_INIT = 0x1000, TUNE_PLAY = 0x1100, PAL_FRAME = 19950307, PAL_CLOCK = 985248 };

// A PAL PSID of version 2, with one song, and its two routines at the addresses above.
ctq_buffer tune_psid(byte_view init, byte_view play);
void tune_set(ctq_buffer *psid, size_t field, uint16_t value);
// Makes it an RSID.
void tune_make_real(ctq_buffer *psid);

// These free the bytes.
ctq_file tune_load(ctq_buffer *bytes);
// Fails the test unless loading, or else playing a minute, fails with this in its line.
void tune_check_fails(ctq_buffer *bytes, const char *cause);

// What a call of the song's play routine writes, as "chip:register=value" with spaces between.
// Call -1 is the set-up.
typedef struct {
    char writes[256];
    uint32_t duration;
    uint32_t times[8]; // of the first writes
} tune_call;

tune_call tune_frame(const ctq_file *file, uint32_t song, int call);

#endif
