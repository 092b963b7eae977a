// The timers of the C64's 6526 CIA. Nothing is clocked: each question is answered from the cycle
// at which it is asked, and cycles must never go back.

#ifndef FORMATS_MACHINES_CIA_H
#define FORMATS_MACHINES_CIA_H

#include <stdbool.h>
#include <stdint.h>

#define CIA_NEVER UINT64_MAX

// Registers. Timer B's follow timer A's.
enum { CIA_TIMER_A = 4, CIA_SERIAL = 12, CIA_INTERRUPTS = 13, CIA_CONTROL_A = 14 };

typedef struct {
    uint16_t latch;
    uint16_t count; // at the chip's `cycle`
    uint8_t control;
} cia_timer;

typedef struct {
    cia_timer timers[2];
    uint64_t cycle;
    uint8_t raised; // a bit for each timer that has run out
    uint8_t enabled;
    uint8_t serial;
} cia;

uint8_t cia_read(cia *chip, uint64_t cycle, uint8_t reg);
void cia_write(cia *chip, uint64_t cycle, uint8_t reg, uint8_t value);

// Whether it holds its interrupt line.
bool cia_interrupts(cia *chip, uint64_t cycle);
// The next cycle at which one of these timers (a bit each) may run out, or CIA_NEVER.
uint64_t cia_next_underflow(cia *chip, uint64_t cycle, uint8_t timers);

#endif
