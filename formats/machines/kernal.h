// A stand-in for the C64's KERNAL ROM. It is 6502 code, so a tune can copy it into RAM. It has the
// ways into and out of an interrupt and the clock, and returns at once from routines that make no
// sound.

#ifndef FORMATS_MACHINES_KERNAL_H
#define FORMATS_MACHINES_KERNAL_H

#include "formats/machines/cpu.h"

enum { KERNAL_START = 0xe000, KERNAL_SIZE = 0x2000 };
enum { KERNAL_MISSING = 0x02 }; // fills the rest of it, and jams the processor
enum { KERNAL_USER_BRK = 0x0316, KERNAL_NMI_VECTOR = 0xfffa, KERNAL_IRQ_VECTOR = 0xfffe };

// Fills in the ROM, and the vectors and variables in RAM that tunes rely on.
void kernal_reset(uint8_t rom[KERNAL_SIZE], uint8_t *ram, bool is_pal);
// Whether an interrupt handler may end with a jump to here.
bool kernal_ends_irq(uint16_t address);

#endif
