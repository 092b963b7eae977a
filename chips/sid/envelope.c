#include "chips/sid/envelope.h"

#include "chips/sid/registers.h"

enum { COUNTER_LOOP = 0x7fff, PEAK = 0xff, SUSTAIN_STEP = 0x11 };

// In cycles: the data sheet's attack times over 256 steps, as the chip rounds them.
static const uint16_t periods[16] = {9,   32,  63,   95,   149,  220,   267,   313,
                                     392, 977, 1954, 3126, 3907, 11720, 19532, 31251};

// Passing one of these levels, either way, sets the divider; that makes the fall exponential.
static const uint8_t dividers[PEAK + 1] = {
    [PEAK] = 1, [93] = 2, [54] = 4, [26] = 8, [14] = 16, [6] = 30, [0] = 1};

static void enter(sid_envelope *envelope, sid_stage stage) {
    envelope->stage = stage;
    envelope->period = periods[stage == SID_ATTACK  ? envelope->attack_decay >> 4
                               : stage == SID_DECAY ? envelope->attack_decay & 0x0f
                                                    : envelope->sustain_release & 0x0f];
}

void sid_envelope_init(sid_envelope *envelope) {
    *envelope = (sid_envelope){.divider = 1, .frozen = true};
    enter(envelope, SID_RELEASE);
}

void sid_envelope_write(sid_envelope *envelope, uint32_t reg, uint8_t value) {
    sid_stage stage = envelope->stage;
    if (reg == SID_ATTACK_DECAY) {
        envelope->attack_decay = value;
    } else if (reg == SID_SUSTAIN_RELEASE) {
        envelope->sustain_release = value;
    } else if (reg == SID_CONTROL && !(value & SID_GATE)) {
        stage = SID_RELEASE;
    } else if (reg == SID_CONTROL && stage == SID_RELEASE) {
        stage = SID_ATTACK;
        envelope->frozen = false;
    }
    enter(envelope, stage);
}

// The ADSR delay: the counter is only ever compared for equality, so when it is already past a
// new, shorter period it has to go all the way round, which takes up to 33 ms.
static uint32_t cycles_to_match(const sid_envelope *envelope) {
    return envelope->period - envelope->counter +
           (envelope->counter < envelope->period ? 0 : COUNTER_LOOP);
}

// Sustain too is an equality: raised above the level, it is never met and the note dies away.
static bool is_holding(const sid_envelope *envelope) {
    return envelope->frozen || (envelope->stage == SID_DECAY &&
                                envelope->level == (envelope->sustain_release >> 4) * SUSTAIN_STEP);
}

// The level wraps: an attack from the peak goes to zero, and a release from zero to the peak.
static void step_level(sid_envelope *envelope) {
    envelope->counter = 0;
    envelope->matches = 0;
    envelope->level = (uint8_t)(envelope->level + (envelope->stage == SID_ATTACK ? 1 : -1));
    if (!dividers[envelope->level])
        return;
    envelope->divider = dividers[envelope->level];
    envelope->frozen = envelope->level == 0;
    if (envelope->level == PEAK && envelope->stage == SID_ATTACK)
        enter(envelope, SID_DECAY);
}

uint32_t sid_envelope_step(sid_envelope *envelope, uint32_t limit) {
    uint32_t first = cycles_to_match(envelope);
    if (limit < first) {
        envelope->counter = (envelope->counter + limit) % COUNTER_LOOP;
        return limit;
    }
    uint32_t more = envelope->stage == SID_ATTACK ? 0 : envelope->divider - envelope->matches - 1;
    uint32_t wait = first + more * envelope->period;
    if (wait <= limit && !is_holding(envelope)) {
        step_level(envelope);
        return wait;
    }
    uint32_t rest = limit - first;
    envelope->counter = rest % envelope->period;
    envelope->matches = (envelope->matches + 1 + rest / envelope->period) % envelope->divider;
    return limit;
}

void sid_envelope_run(sid_envelope *envelope, uint32_t cycles) {
    while (cycles > 0)
        cycles -= sid_envelope_step(envelope, cycles);
}
