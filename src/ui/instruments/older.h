// An older driver's instruments, for a track of the standard one on the same hardware.

#ifndef UI_INSTRUMENTS_OLDER_H
#define UI_INSTRUMENTS_OLDER_H

#include "chiptrq/song.h"

// The first chip of `from` that has such instruments for this track, or -1.
int older_chip(const ctq_module *from, ctq_track track);
// A module of the track's kind, with that chip's instruments as they sound on the track's voice.
// NULL if memory ran out.
ctq_module *older_instruments(const ctq_module *from, uint32_t chip, ctq_track track);

#endif
