// What every part of the synthesis is told: the chip's wiring, and the stretch of time to render.

#ifndef DSP_SPAN_H
#define DSP_SPAN_H

#include "chiptrq/stream.h"

enum { CORE_MAX_SPAN = 1024 }; // samples

// A stretch of time to render, and how the chip's cycles fall among the output samples.
// Positions are in samples, with 32 fractional bits: cycle c lies at origin + c * pace.
// The origin is below 2, and the span's last cycle lies below samples + 2.
typedef struct {
    uint32_t cycles;  // may be 0
    uint32_t samples; // at most CORE_MAX_SPAN; may be 0
    uint64_t origin;
    uint64_t pace;
} core_span;

// What the mixer shares among its cores: the band-limited step, for one. See steps.h.
typedef struct step_kernel step_kernel;

typedef struct {
    ctq_wiring wiring;
    uint32_t rate;
    const uint8_t *memory; // memory_size bytes, zero until uploaded to
    const step_kernel *kernel;
} core_setup;

#endif
