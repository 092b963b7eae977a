// A program's length and loop, from its writes alone.
//
// A player's memory seldom repeats exactly, since counters and sweeps run on. So each frame is
// reduced to a mark of what changed in the registers that carry the tune, and the loop is where
// the marks have gone round again, whole, and for long enough to rule out a repeated verse.
// Samples keep no step with the frames, so music that has nothing else is cut into marks by its
// own values.

#ifndef FORMATS_MACHINES_MEASURE_H
#define FORMATS_MACHINES_MEASURE_H

#include "chiptrq/file.h"

// The `measure` of any program whose sources are hosts. A note says so if the song is silent.
bool measure(const ctq_program *program, uint32_t song, ctq_length *length, ctq_report *report);

#endif
