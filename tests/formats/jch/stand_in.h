// A stand-in for a player: the instructions that the signature looks for, which never run, and a
// routine that replays what a song writes. So it proves only bytes that are read as that same song.

#ifndef TESTS_FORMATS_JCH_STAND_IN_H
#define TESTS_FORMATS_JCH_STAND_IN_H

#include "formats/jch/player.h"
#include "tests/formats/jch/samples.h"

enum { LOAD = 0x1000, FRAGMENTS = 0x3800, VARIABLES = 0x3d00, LOG = 0x4000 };
enum { LOG_FRAME = 32, LOG_FRAMES = 200, END = LOG + LOG_FRAME * (LOG_FRAMES + 1) };

typedef struct {
    uint8_t memory[CODE_MEMORY_SIZE];
    jch_code names;
    uint32_t code_end;
} tune;

// A table or variable of the player's. One that has no address yet is given one.
uint8_t *named(tune *t, const char *name);
// `build` has further instructions, and ends with NULL. The song must stop within the log.
void put_stand_in(tune *t, const jch_player *player, const char *const *build,
                  const ctq_file *song);

#endif
