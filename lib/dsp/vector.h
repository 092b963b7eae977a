// The inner loops of the synthesis, once for each width of vector that a processor may have.
//
// All are built from one text, vector_loops.h. Every sample sees the same operations in the same
// order at any width, so all give the same bits. For the same reason multiplies are never fused
// with adds (-ffp-contract=off).

#ifndef DSP_VECTOR_H
#define DSP_VECTOR_H

#include "lib/dsp/edges.h"
#include "lib/dsp/span.h"

enum { VECTOR_BLOCK = 16 }; // floats in the widest vector; loops run on to a multiple of this

typedef struct step_queue step_queue;
typedef struct step_pulse step_pulse;
typedef struct step_bytes step_bytes;
typedef struct step_buffer step_buffer;
typedef struct pole_filter pole_filter;

// Two channels on their way out, and the gain that each has still to get.
typedef struct {
    const float *samples[2];
    float gain[2];
} stereo_view;

typedef struct {
    const char *name;
    uint32_t lanes; // 4 is portable, 8 needs AVX2 and BMI2, and 16 needs AVX-512 (F, BW, DQ and VL)
    void (*draw_steps)(step_buffer *buffer);
    void (*halve)(step_buffer *buffer); // adds what is `doubled` to its changes
    // These four add to a queue that has room; see steps.h.
    void (*list_pulse)(const step_pulse *pulse, step_queue *out);
    void (*list_noise)(const step_kernel *kernel, uint64_t firings, divider timer, float size,
                       step_queue *out);
    void (*list_bytes)(const step_kernel *kernel, const step_bytes *run, step_queue *out);
    void (*list_edges)(edge_list edges, resistor_dac *dac, uint32_t start, step_queue *out);
    edge_list (*merge_bursts)(const step_kernel *kernel, edge_list edges, burst_list noise,
                              level_edge *room);
    void (*filter)(const pole_filter *filter, const float *in, float *out, uint32_t count);
    // out = base + in * gain; `out` may be `base`.
    void (*accumulate)(float *out, const float *base, const float *in, float gain, uint32_t count);
    // Gives each side this share of the other in place of its own.
    void (*narrow)(float *left, float *right, float crossed, uint32_t count);
    // Clamps and interleaves. It stores exactly `count` pairs, but may read a block past them.
    void (*to_16)(const stereo_view *in, int16_t *out, size_t count);
} vector_loops;

// Those that this processor can run, from the portable ones at 0 upwards; NULL past the last.
const vector_loops *vector_loops_at(uint32_t index);
const vector_loops *vector_loops_best(void);

extern const vector_loops vector_portable;
extern const vector_loops vector_avx2;
extern const vector_loops vector_avx512;

#endif
