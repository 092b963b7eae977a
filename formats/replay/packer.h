// Lanes packed into one stretch of the machine's memory, where each may quote all before it.

#ifndef FORMATS_REPLAY_PACKER_H
#define FORMATS_REPLAY_PACKER_H

#include "formats/replay/lane.h"

enum { PACKER_CHAINS = 1 << 14 };

// Start from {0}, with the address of its first byte.
typedef struct {
    uint32_t address;
    ctq_buffer bytes;
    ctq_buffer played;              // every event so far, quoted or not
    uint32_t chains[PACKER_CHAINS]; // by hash, the latest event at which a token starts
} lane_packer;

// Appends the lane in the fewest bytes that it finds. False if memory ran out.
bool packer_add(lane_packer *packer, const lane *cut);
// Empties it, so that it can be used again.
void packer_clear(lane_packer *packer);

#endif
