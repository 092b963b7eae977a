// What a 6502 reads from a SID: the third voice's oscillator and envelope, without the sound.
//
// Give it every write and ask when the program reads. It works only when it is called, and then
// by the stretch and not by the cycle. Times count cycles from power-on and never go back.

#ifndef CHIPS_SID_READBACK_H
#define CHIPS_SID_READBACK_H

#include "chips/sid/envelope.h"
#include "chips/sid/oscillator.h"

typedef struct {
    sid_oscillators oscillators;
    sid_envelope envelope;
    uint64_t cycle;
} sid_readback;

void sid_readback_init(sid_readback *chip, uint32_t model); // SID_6581 or SID_8580
void sid_readback_write(sid_readback *chip, uint64_t cycle, uint8_t reg, uint8_t value);
uint8_t sid_readback_read(sid_readback *chip, uint64_t cycle, uint8_t reg); // SID_OSC3, SID_ENV3

#endif
