// For the NewPlayer drivers' tests: a typed song, and what it writes frame by frame.

#ifndef TESTS_DRIVERS_NEWPLAYER_NEWPLAYER_FRAMES_H
#define TESTS_DRIVERS_NEWPLAYER_NEWPLAYER_FRAMES_H

#include "chips/sid/registers.h"
#include "tests/harness/songs.h"

enum { NP_TEST_FRAMES = 400 };

// The registers of a voice, from 1. Those with WORD are read with the register above them.
enum { WORD = 0x100 };
#define FREQUENCY(voice) (WORD | ((voice)-1) * SID_VOICE_REGISTERS)
#define WIDTH(voice) (FREQUENCY(voice) + SID_WIDTH_LOW)
#define CONTROL(voice) (((voice)-1) * SID_VOICE_REGISTERS + SID_CONTROL)
#define AD(voice) (CONTROL(voice) + 1)
#define SR(voice) (CONTROL(voice) + 2)

// Plays `text` on a chip of this kind. Unless it has a song of its own, rows last four frames and
// voices 1, 2 and 3 loop patterns 01, 02 and 03. In `text`, "table" stands for "table KIND".
test_registers *np_play(const char *kind, const char *text);

// `expected` has the register's value in hex for each frame from `first` on.
void np_expect(const char *file, int line, const test_registers *frames, uint32_t reg,
               uint32_t first, const char *expected);
#define EXPECT(frames, reg, first, expected) \
    np_expect(__FILE__, __LINE__, frames, reg, first, expected)

// Both at once, for a song of which one register matters.
#define NP_PLAYS(kind, text, reg, first, expected) \
    np_plays(__FILE__, __LINE__, np_play(kind, text), reg, first, expected)
void np_plays(const char *file, int line, test_registers *frames, uint32_t reg, uint32_t first,
              const char *expected);

#endif
