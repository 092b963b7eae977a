// The default DPCM kit, synthesised. Each slot has the size of NTRQ's own, and the same kind of
// drum, so a song makes the same register writes with either kit.

#ifndef DRIVERS_NTRQ_DRUMS_H
#define DRIVERS_NTRQ_DRUMS_H

#include <stddef.h>
#include <stdint.h>

enum { DRUM_COUNT = 16 };

const char *drum_name(int slot);

// In bytes: a whole number of DPCM blocks.
size_t drum_size(int slot);

// Fills drum_size(slot) bytes, to be played at rate F.
void drum_synthesise(int slot, uint8_t *out);

#endif
