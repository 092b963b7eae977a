// The VRC6's registers: four for each voice, as at $9000, $A000 and $B000.

#ifndef CHIPS_VRC6_REGISTERS_H
#define CHIPS_VRC6_REGISTERS_H

enum { VRC6_PULSE_1, VRC6_PULSE_2, VRC6_SAW, VRC6_VOICES };

// Add 4 times the voice to the first three. There is one VRC6_SCALING for all.
enum { VRC6_CONTROL, VRC6_PERIOD_LOW, VRC6_PERIOD_HIGH, VRC6_SCALING, VRC6_REGISTERS = 0x0b };

enum {
    VRC6_ALWAYS_HIGH = 0x80, // in a pulse's control, above three bits of duty and four of volume
    VRC6_SAW_RATE = 0x3f,    // in the saw's
    VRC6_ENABLE = 0x80,      // above the period's high four bits
    VRC6_HALT = 0x01,        // in VRC6_SCALING
    VRC6_TIMES_16 = 0x02,
    VRC6_TIMES_256 = 0x04,
};

#endif
