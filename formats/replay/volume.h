// Lanes packed into one stretch of the machine's memory, where each may quote all before it.

#ifndef FORMATS_REPLAY_VOLUME_H
#define FORMATS_REPLAY_VOLUME_H

#include "formats/replay/lane.h"

enum { VOLUME_CHAINS = 1 << 14 };

// Start from {0}, with the address of its first byte.
typedef struct {
    uint32_t address;
    ctq_buffer bytes;
    ctq_buffer played;              // every event so far, quoted or not
    uint32_t chains[VOLUME_CHAINS]; // by hash, the latest event at which a token starts
} volume;

// Appends the lane in the fewest bytes that it finds. False if memory ran out.
bool volume_add(volume *store, const lane *cut);
// Empties it, so that it can be used again.
void volume_clear(volume *store);

#endif
