// Tells from a program's writes alone whether it makes sound, and what it plays.

#ifndef FORMATS_MACHINES_LISTENER_H
#define FORMATS_MACHINES_LISTENER_H

#include "chiptrq/stream.h"

enum { LISTENER_REGISTERS = 0x20 };

// What a kind of chip's registers mean to the ear.
typedef struct {
    const ctq_core *core; // NULL ends a list of these
    // The bits of each register that carry the tune. The rhythm finds the loop where the melody
    // never repeats, as under a vibrato that is never reset.
    uint8_t melody[LISTENER_REGISTERS];
    uint8_t rhythm[LISTENER_REGISTERS];
    // With none of these bits set the voices are silent, whatever else is written. A chip that has
    // no such switch leaves them 0.
    uint8_t volume_register;
    uint8_t volume_bits;
    // Samples played on this register are heard even then. 0 if there is none.
    uint8_t sample_register;
    // Whether the chip would sound for ever if it were left like this.
    bool (*sounds)(const uint8_t *registers);
} listener_rules;

// What was heard in a stretch of time.
typedef struct {
    uint32_t melody, rhythm; // hashes of the changes; 0 where nothing changed
    bool holds;              // a note is held at its end
    bool samples;            // a register changed so often that this is itself the sound,
    uint8_t sample_register; // and which
} heard;

typedef struct {
    const listener_rules *rules[CTQ_MAX_CHIPS];
    uint8_t registers[CTQ_MAX_CHIPS][LISTENER_REGISTERS];
    uint32_t changes[CTQ_MAX_CHIPS][LISTENER_REGISTERS];
    uint64_t counting_since;
    uint32_t chip_count;
} listener;

// `rules` is a list that has each of the rig's chips.
void listener_init(listener *ear, const ctq_rig *rig, const listener_rules *rules);
// Takes the writes from the last call up to the time `now`.
heard listener_hear(listener *ear, const ctq_write *writes, uint32_t count, uint64_t now);
bool heard_sound(heard stretch);

#endif
