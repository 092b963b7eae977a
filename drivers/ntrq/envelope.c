#include "drivers/ntrq/envelope.h"

#include <stdbool.h>

// Quirk, fast rates wait: the first wait is the table's value even where that is a step size.
void envelope_start(ntrq_envelope *envelope, const envelope_shape *shape) {
    *envelope = (ntrq_envelope){.stage = ENVELOPE_ATTACK, .wait = shape->attack.rate};
}

void envelope_release(ntrq_envelope *envelope, const envelope_shape *shape) {
    if (envelope->stage < ENVELOPE_RELEASE) {
        envelope->stage = ENVELOPE_RELEASE;
        envelope->wait = shape->release.rate;
    }
}

void envelope_cut(ntrq_envelope *envelope) {
    envelope->stage = ENVELOPE_OFF;
    envelope->level = 0;
}

static bool waiting(ntrq_envelope *envelope, envelope_slope slope) {
    if (slope.digit == 0 || envelope->wait == 0) {
        return false;
    }
    envelope->wait--;
    return true;
}

static bool is_slow(envelope_slope slope) {
    return slope.digit >= NTRQ_FIRST_SLOW_RATE;
}

// Moves the level down by one turn of `slope`. True once it has come to rest on `floor`; a slow
// slope spends one more wait there first.
static bool fall(ntrq_envelope *envelope, envelope_slope slope, uint8_t floor) {
    if (waiting(envelope, slope)) {
        return false;
    }
    if (is_slow(slope)) {
        envelope->wait = slope.rate;
        if (envelope->level > floor) {
            envelope->level--;
            return false;
        }
    } else if (slope.digit != 0 && envelope->level - slope.rate > floor) {
        envelope->level -= slope.rate;
        return false;
    }
    envelope->level = floor;
    return true;
}

static void step_decay(ntrq_envelope *envelope, const envelope_shape *shape) {
    if (fall(envelope, shape->decay, shape->sustain)) {
        envelope->stage = ENVELOPE_SUSTAIN;
        envelope->wait = shape->gate;
    }
}

static void step_release(ntrq_envelope *envelope, const envelope_shape *shape) {
    if (fall(envelope, shape->release, 0)) {
        envelope->stage = ENVELOPE_OFF;
    }
}

static void step_attack(ntrq_envelope *envelope, const envelope_shape *shape) {
    const envelope_slope slope = shape->attack;
    const uint8_t peak = shape->decay.digit != 0 ? NTRQ_FULL_VOLUME : shape->sustain;
    if (waiting(envelope, slope)) {
        return;
    }
    if (is_slow(slope)) {
        envelope->wait = slope.rate;
        if (envelope->level < peak) {
            envelope->level++;
            return;
        }
    } else if (slope.digit != 0) {
        envelope->level += slope.rate;
        if (envelope->level >= peak) {
            envelope->level = peak;
            envelope->stage = ENVELOPE_DECAY;
        }
        return;
    }
    envelope->level = peak;
    envelope->stage = ENVELOPE_DECAY;
    step_decay(envelope, shape);
}

static void step_sustain(ntrq_envelope *envelope, const envelope_shape *shape) {
    if (shape->gate == 0) {
        return;
    }
    if (envelope->wait > 0) {
        envelope->wait--;
        return;
    }
    envelope->stage = ENVELOPE_RELEASE;
    step_release(envelope, shape);
}

void envelope_step(ntrq_envelope *envelope, const envelope_shape *shape) {
    switch (envelope->stage) {
    case ENVELOPE_ATTACK:
        step_attack(envelope, shape);
        break;
    case ENVELOPE_DECAY:
        step_decay(envelope, shape);
        break;
    case ENVELOPE_SUSTAIN:
        step_sustain(envelope, shape);
        break;
    case ENVELOPE_RELEASE:
        step_release(envelope, shape);
        break;
    case ENVELOPE_OFF:
        envelope->level = 0;
        break;
    }
}
