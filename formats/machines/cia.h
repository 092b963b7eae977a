// The timers of the C64's 6526 CIA. Nothing is clocked: each question is answered from the cycle
// at which it is asked, and cycles must never go back. The delays are those of the first, NMOS
// chips.

#ifndef FORMATS_MACHINES_CIA_H
#define FORMATS_MACHINES_CIA_H

#include <stdbool.h>
#include <stdint.h>

#define CIA_NEVER UINT64_MAX

// Registers. Timer B's follow timer A's.
enum { CIA_DIRECTION_A = 2, CIA_TIMER_A = 4, CIA_INTERRUPTS = 13, CIA_CONTROL_A = 14 };

typedef struct {
    uint16_t latch;
    uint32_t count; // at the chip's `cycle`; above the latch while it is being loaded
    uint8_t control;
} cia_timer;

typedef struct {
    cia_timer timers[2];
    uint64_t cycle;
    // When it pulls its interrupt line, or pulled it, or CIA_NEVER. Only reading CIA_INTERRUPTS
    // lets the line go; masking the cause does not.
    uint64_t interrupt_at;
    uint8_t raised; // a bit for each timer that has run out
    uint8_t enabled;
    uint8_t stored[CIA_INTERRUPTS]; // the ports, the time of day and the serial register
} cia;

void cia_reset(cia *chip);
uint8_t cia_read(cia *chip, uint64_t cycle, uint8_t reg);
void cia_write(cia *chip, uint64_t cycle, uint8_t reg, uint8_t value);

// The next cycle at which one of these timers (a bit each) may run out, or CIA_NEVER.
uint64_t cia_next_underflow(cia *chip, uint64_t cycle, uint8_t timers);

#endif
