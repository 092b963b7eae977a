// A voice's envelope: an 8-bit level, stepped by a rate counter and, on the way down, a divider.

#ifndef CHIPS_SID_ENVELOPE_H
#define CHIPS_SID_ENVELOPE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { SID_RELEASE, SID_ATTACK, SID_DECAY } sid_stage;

typedef struct {
    uint32_t counter; // cycles since the rate counter last matched
    uint32_t period;  // the count that it is waiting for
    uint32_t matches; // since the level last stepped
    uint32_t divider; // matches to a step down
    sid_stage stage;  // sustain is a decay that has arrived
    uint8_t level;
    uint8_t attack_decay;
    uint8_t sustain_release;
    bool frozen; // at zero, until the next attack
} sid_envelope;

void sid_envelope_init(sid_envelope *envelope);
// `reg` counts from the voice's first register.
void sid_envelope_write(sid_envelope *envelope, uint32_t reg, uint8_t value);
// Runs until the level steps, for `limit` cycles at most. Returns the cycles that it ran.
uint32_t sid_envelope_step(sid_envelope *envelope, uint32_t limit);
void sid_envelope_run(sid_envelope *envelope, uint32_t cycles);

#endif
