// A stand-in for the C64's KERNAL: its ways into and out of an interrupt, and a few routines that
// make no sound and can be skipped.

#ifndef FORMATS_MACHINES_KERNAL_H
#define FORMATS_MACHINES_KERNAL_H

#include "formats/machines/c64_io.h"

// Sets the vectors and variables that tunes rely on, and has jumps into the ROMs trapped.
void kernal_reset(c64 *machine);
void kernal_enter_irq(c64 *machine);
void kernal_enter_nmi(c64 *machine);
// Whether the processor is where the KERNAL would end an IRQ.
bool kernal_at_irq_exit(const c64 *machine);
// Does what the ROMs would do from where the processor is, until it is back in RAM. False if that
// needs the real ones.
bool kernal_stand_in(c64 *machine);

#endif
