// An older driver's instruments for the standard one. Each is played, and what it does to the chip
// is written down as sequences.

#ifndef STANDARD_RECORD_H
#define STANDARD_RECORD_H

#include "chiptrq/song.h"

// A module of the standard kind `to`, with the instruments that `from` has for the same hardware,
// as they sound on this voice. NULL if it has none that can be recorded, or if memory ran out.
ctq_module *std_record_instruments(const ctq_module *from, const ctq_chip_kind *to, uint32_t voice);

#endif
