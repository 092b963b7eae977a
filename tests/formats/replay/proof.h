// The two proofs of an export: it reads back as the same writes, and another player agrees.

#ifndef TESTS_FORMATS_REPLAY_PROOF_H
#define TESTS_FORMATS_REPLAY_PROOF_H

#include "tests/harness/peer.h"
#include "tests/harness/songs.h"

// Each frame must last as long, leave the same registers and sample memory, and restart the same
// things. It runs for two and a half times the song's length, or up to the end of one that stops.
void check_reads_back(const ctq_file *song, uint32_t number, byte_view exported,
                      uint32_t exported_number);

// The loudness contours must correlate, once the other player's late start is taken out.
// It frees `theirs`.
void check_sounds_alike(const ctq_file *song, uint32_t number, signal_buffer theirs);

#endif
