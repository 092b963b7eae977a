// NTRQ's software ADSR, stepped once a frame. The instrument's A, D and R digits choose rates from
// the AD-R table: 0 is at once, 1 to 3 give levels a frame, and 4 to F give frames a level.

#ifndef DRIVERS_NTRQ_ENVELOPE_H
#define DRIVERS_NTRQ_ENVELOPE_H

#include <stdint.h>

enum { NTRQ_FULL_VOLUME = 15, NTRQ_FIRST_SLOW_RATE = 4 };

typedef enum {
    ENVELOPE_ATTACK,
    ENVELOPE_DECAY,
    ENVELOPE_SUSTAIN,
    ENVELOPE_RELEASE,
    ENVELOPE_OFF,
} envelope_stage;

typedef struct {
    uint8_t digit; // as the instrument has it
    uint8_t rate;  // what the AD-R table gives for it
} envelope_slope;

typedef struct {
    envelope_slope attack, decay, release;
    uint8_t sustain;
    uint8_t gate; // frames at the sustain level; 0 holds until key off
} envelope_shape;

typedef struct {
    envelope_stage stage;
    uint8_t level;
    uint8_t wait;
} ntrq_envelope;

void envelope_start(ntrq_envelope *envelope, const envelope_shape *shape);
void envelope_release(ntrq_envelope *envelope, const envelope_shape *shape);
void envelope_cut(ntrq_envelope *envelope);
void envelope_step(ntrq_envelope *envelope, const envelope_shape *shape);

#endif
