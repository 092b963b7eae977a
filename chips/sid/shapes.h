// What the DACs make of each waveform and of the envelope, tabled once for a model.
//
// Detail that passes too fast to be heard is not worth drawing, so a waveform is tabled at each
// depth: at depth d a turn has 2^d pieces, found from index 2^d on. A coarse waveform repeats as
// exactly as a fine one, so the choice adds no aliasing.

#ifndef CHIPS_SID_SHAPES_H
#define CHIPS_SID_SHAPES_H

#include "chips/sid/oscillator.h"

enum { SID_RAMP_DEPTH = 5, SID_BLEND_DEPTH = 10 };

typedef struct {
    float level;  // the mean over the piece
    uint32_t run; // pieces from this one to the next that differs, or to the next half turn
} sid_stair;

typedef struct {
    float envelope[256];
    float noise[256];
    float ramp_starts[2 << SID_RAMP_DEPTH]; // a ramp is cut at the DAC's kinks
    float ramp_slopes[SID_RAMP_DEPTH + 1];  // for each unit of phase
    uint32_t ramp_depth;                    // 0 if it has none
    sid_stair blends[SID_BLENDS][2 << SID_BLEND_DEPTH];
} sid_shapes;

void sid_shapes_init(sid_shapes *shapes, const sid_model *model);

#endif
