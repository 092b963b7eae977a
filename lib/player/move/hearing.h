// What a voice's registers come to, in the standard driver's terms. This is how an older driver's
// instrument becomes sequences: it is played once, and each call is written down.

#ifndef MOVE_HEARING_H
#define MOVE_HEARING_H

#include "chiptrq/chip.h"

enum { HEARD_VALUES = 10, UNHEARD = -1 };

typedef struct {
    uint16_t registers[UINT8_MAX + 1];
    ctq_wiring wiring;
    uint32_t voice;
    uint32_t cycles;    // of this call
    uint64_t memory[4]; // the hearing's own, zeroed at first
} heard_chip;

typedef struct {
    double pitch;    // as in ctq_voice; of a voice that has none, the standard driver's note
    double level;    // from 0 to 1
    bool is_warming; // the driver is still preparing the note, if it has not begun
    bool is_let_go;  // its gate is shut
    bool is_shared;  // it takes its pitch from another voice, or filters one
    int16_t values[HEARD_VALUES]; // of the hearing's `fields`, or UNHEARD
} heard_voice;

typedef struct {
    const ctq_core *core;
    const char *fields[HEARD_VALUES]; // of a standard instrument on the same chip
    bool has_envelope;                // among those, so that the level needs no sequence there
    heard_voice (*hear)(heard_chip *chip);
    // Is told of each write, for what the registers' last values do not show. May be NULL.
    void (*follow)(heard_chip *chip, uint8_t reg);
} hearing;

// NULL for a chip whose older instruments need none.
const hearing *hearing_of(const ctq_core *core);

#endif
