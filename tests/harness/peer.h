// One interface to our player and other people's, so that they can be compared. They play 16-bit
// stereo at PEER_RATE from a file in memory. A failure ends the process.

#ifndef TESTS_HARNESS_PEER_H
#define TESTS_HARNESS_PEER_H

#include "lib/base/bytes.h"
#include "tests/harness/measure.h"

enum { PEER_RATE = 44100, PEER_BLOCK = 2048 };

typedef struct {
    const char *name;
    void *(*open)(byte_view file, uint32_t song, const void *options);
    void (*read)(void *playing, int16_t *pairs, size_t count); // at most PEER_BLOCK
    void (*close)(void *playing);
    const void *options;
} peer;

extern const peer peer_chiptrq; // copy it and set `options` to a model's name, if you like
extern const peer peer_gme;     // NSF, and VGM for the SN76489

signal_buffer peer_render(const peer *player, byte_view file, uint32_t song, double seconds,
                          signal_side side);
// A file in another format, as `chiptrq convert` makes it from the first song.
ctq_buffer peer_convert(byte_view file, const char *extension);
_Noreturn void peer_fail(const char *who, const char *why);

#endif
