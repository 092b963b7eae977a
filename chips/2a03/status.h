// What a program reads from $4015: which notes and samples are still playing, and the two
// interrupt flags. The sound is made further down the stream, so this keeps its own count.

#ifndef CHIPS_2A03_STATUS_H
#define CHIPS_2A03_STATUS_H

#include "chiptrq/stream.h"

// Start from {0} and a region. Times are the processor's cycles.
typedef struct {
    ctq_region region;
    uint8_t registers[0x18];
    uint8_t lengths[4];
    uint8_t flags;
    uint32_t tick; // of the frame counter's four, the next
    uint64_t tick_due;
    uint64_t sample_end; // 0 while none plays
} apu_status;

void apu_status_write(apu_status *status, uint64_t now, uint8_t reg, uint8_t value);
uint8_t apu_status_read(apu_status *status, uint64_t now);

#endif
