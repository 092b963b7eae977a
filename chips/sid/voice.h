// A voice's sound: its waveform times its envelope, drawn on a bus from corner to corner.

#ifndef CHIPS_SID_VOICE_H
#define CHIPS_SID_VOICE_H

#include "chips/sid/bus.h"
#include "chips/sid/envelope.h"
#include "chips/sid/shapes.h"

typedef struct {
    sid_envelope envelope;
    sid_line line;
    sid_bus *bus;
    double gain; // on its way to the bus
} sid_voice;

// What the three voices share.
typedef struct {
    sid_oscillators oscillators;
    sid_shapes shapes;
    sid_spline spline;
    double ticks_per_cycle;
} sid_source;

// Draws one of the oscillators' stretches, starting at `tick`. It runs the voice's envelope, and
// leaves the oscillators to the caller.
void sid_voice_draw(sid_voice *voice, const sid_source *source, uint32_t index, double tick,
                    uint32_t stretch);
// Takes the voice off its bus and puts it on another.
void sid_voice_route(sid_voice *voice, const sid_source *source, sid_bus *bus, double tick);

#endif
