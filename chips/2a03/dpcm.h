// The 2A03's delta coding: each bit, lowest first, moves a 7-bit level two steps up or down.

#ifndef CHIPS_2A03_DPCM_H
#define CHIPS_2A03_DPCM_H

#include "chips/2a03/clock.h"
#include "chiptrq/stream.h"

enum {
    DPCM_STEP = 2,
    DPCM_CENTRE = 64,
    DPCM_SILENCE = 0x55,
    DPCM_TOP_RATE = 15,
    DPCM_BLOCK = 64,    // samples start on these
    DPCM_UNPLAYED = 15, // bytes at the end of a sample's last block, which NTRQ stops short of
    DPCM_MAX_SIZE = 64 * DPCM_BLOCK,
    DPCM_BANK_SLOTS = 8, // the samples that a note can choose from
};

// The cycles that a bit lasts, by region and rate.
extern const uint16_t dpcm_bit_cycles[2][DPCM_TOP_RATE + 1];

// Bits a second.
double dpcm_rate_hz(ctq_region region, uint32_t rate);

// The bytes that `count` samples take: whole blocks.
size_t dpcm_encoded_size(size_t count);

// Encodes samples from -1 to 1, one a bit, into dpcm_encoded_size(count) bytes. Of all bit strings
// that start and end at the centre it finds the one with the least squared error, so a steep edge
// is begun early rather than followed late. False if memory ran out.
bool dpcm_encode(const float *samples, size_t count, uint8_t *out);

#endif
