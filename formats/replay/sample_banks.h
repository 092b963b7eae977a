// An NSF's DPCM samples, in banks of 4 KiB that are switched in as the song comes to play them.

#ifndef FORMATS_REPLAY_SAMPLE_BANKS_H
#define FORMATS_REPLAY_SAMPLE_BANKS_H

#include "formats/replay/recording.h"

// Those of the image's banks that hold samples. Start from {0}.
typedef struct {
    uint8_t banks[UINT8_MAX + 1];
    uint32_t count;
} sample_banks;

// The NSF's bank registers, as a chip with one lane.
extern const ctq_core sample_bank_switches;

// Appends to the image the banks that the song needs and it lacks. Adds sample_bank_switches to the
// end of the recording's rig, and its writes to the frames. False if memory ran out.
bool sample_banks_place(sample_banks *placed, recording *take, ctq_buffer *image);

#endif
