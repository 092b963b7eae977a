// A program's length and loop, from its writes alone.
//
// A player's memory seldom repeats exactly, since counters and sweeps run on. So each frame is
// reduced to a mark of what changed in the registers that carry the tune, and the loop is where
// the marks have gone round again, whole, and for long enough to rule out a repeated verse.

#ifndef FORMATS_MACHINES_MEASURE_H
#define FORMATS_MACHINES_MEASURE_H

#include "chiptrq/file.h"

enum { MEASURE_REGISTERS = 0x20 };

typedef struct {
    // The bits of each register that must repeat. The rhythm settles it where the melody never
    // does, as under a vibrato that is never reset.
    uint8_t melody[MEASURE_REGISTERS];
    uint8_t rhythm[MEASURE_REGISTERS];
    // With none of these bits set the chip is silent, whatever else is written.
    uint8_t volume_register;
    uint8_t volume_bits;
    // Whether the chip would sound for ever if it were left like this.
    bool (*sounds)(const uint8_t *registers);
} measure_rules;

bool measure(const ctq_program *program, uint32_t song, const measure_rules *rules,
             ctq_length *length, ctq_report *report);

#endif
