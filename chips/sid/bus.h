// A bus sums voices at twice the output rate. Its samples are called ticks.
//
// Every SID waveform is made of straight lines, so a voice only says where one line gives way to
// the next: by how much the level jumps there and by how much the slope bends. Each such corner is
// spread over five ticks by a B-spline, whose nulls lie on all that would alias into the audible
// band, and reading the bus adds the corners up again. A B-spline moves neither the sum nor the
// centre of what it spreads, so in double precision the sums do not drift.

#ifndef CHIPS_SID_BUS_H
#define CHIPS_SID_BUS_H

#include "lib/base/inline.h"
#include "lib/player/core.h"

enum {
    SID_OVERSAMPLING = 2,
    SID_SPLINE_TAPS = 5,
    SID_SPLINE_PHASES = 32,
    SID_SPAN_TICKS = SID_OVERSAMPLING * CORE_MAX_SPAN,
    SID_OVERRUN = SID_OVERSAMPLING * 2 + 2, // ticks past a span's end at which a write may fall
    SID_BUS_TAIL = SID_OVERRUN + SID_SPLINE_TAPS,
};

// For a second copy of an inner loop, which makes the same sums in fewer instructions.
#ifdef __x86_64__
#define SID_WITH_AVX2 __attribute__((target("avx2,bmi,bmi2")))
#else
#define SID_WITH_AVX2
#endif

typedef double sid_pair __attribute__((vector_size(16)));
enum { SID_LEVEL, SID_SLOPE };

typedef struct {
    struct {
        sid_pair weight; // the same twice, for jump and bend
        sid_pair change; // to the next phase
    } taps[SID_SPLINE_PHASES][SID_SPLINE_TAPS];
} sid_spline;

typedef struct {
    sid_pair corners[SID_SPAN_TICKS + SID_BUS_TAIL];
    sid_pair sum; // at the tick that is to be read next
} sid_bus;

// The line that one voice is drawing on a bus.
typedef struct {
    double tick; // at which it has this level
    double level;
    double slope;
} sid_line;

void sid_spline_init(sid_spline *spline);
// Makes `ticks` the new tick 0. All before it have been read.
void sid_bus_rewind(sid_bus *bus, uint32_t ticks);

// Leaves the line for a new one. The tick must not have been read yet.
static inline void sid_bus_draw(sid_bus *bus, const sid_spline *spline, sid_line *line,
                                sid_line next) {
    double bend = next.slope - line->slope;
    double jump = next.level - (line->level + line->slope * (next.tick - line->tick));
    *line = next;
    // Half a bend goes with the jump, since a slope starts to count only a tick later.
    sid_pair corner = {jump + bend / 2, bend};
    double place = next.tick * SID_SPLINE_PHASES;
    uint32_t whole = (uint32_t)(int32_t)place;
    double between = place - (int32_t)whole;
    uint32_t phase = whole % SID_SPLINE_PHASES;
    sid_pair *out = bus->corners + whole / SID_SPLINE_PHASES;
#pragma GCC unroll 5
    for (size_t tap = 0; tap < SID_SPLINE_TAPS; tap++)
        out[tap] +=
            corner * (spline->taps[phase][tap].weight + spline->taps[phase][tap].change * between);
}

// Returns the level at `tick`. `sum` stands in for the bus's own during a run of reads.
static inline double sid_bus_read(sid_bus *bus, sid_pair *sum, size_t tick) {
    *sum += bus->corners[tick] + (sid_pair){(*sum)[SID_SLOPE], 0};
    bus->corners[tick] = (sid_pair){0, 0};
    return (*sum)[SID_LEVEL];
}

#endif
