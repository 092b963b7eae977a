// Tells from a program's writes alone whether it makes sound, and what it plays.

#ifndef FORMATS_MACHINES_LISTENER_H
#define FORMATS_MACHINES_LISTENER_H

#include "lib/player/core.h"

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

void listener_init(listener *ear, const ctq_rig *rig);
// Takes the writes from the last call up to the time `now`.
heard listener_hear(listener *ear, const ctq_write *writes, uint32_t count, uint64_t now);
bool heard_sound(heard stretch);

#endif
