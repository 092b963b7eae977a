// libopenmpt as a second opinion on a MOD. Running out of memory ends the process.

#ifndef TESTS_PEERS_OPENMPT_H
#define TESTS_PEERS_OPENMPT_H

#include "lib/base/bytes.h"

typedef struct {
    double our_seconds;
    double peer_seconds;
    double contour; // the correlation of the loudness in windows of 50 ms
} openmpt_match;

// Plays song 0 of `file` beside the peer's playing of `mod`, for at most `seconds`.
// The peer cuts each tick to whole samples, so at a low rate it runs ahead.
// False if the peer refuses the MOD.
bool openmpt_compare(const ctq_file *file, byte_view mod, uint32_t rate, double seconds,
                     openmpt_match *match);

#endif
