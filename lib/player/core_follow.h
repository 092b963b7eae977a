// What a core gives so that a new chip can be put in the state that another has reached: after a
// seek, or for a listener who joins late. See follower.h.
//
// That takes more than its registers. How far an envelope has fallen, or a sample has played, lies
// in counters that no program can write. So the stream has registers of its own for them, from
// FIRST_COUNTER up. The sound link carries these, so a core's list may only grow at its end.

#ifndef PLAYER_CORE_FOLLOW_H
#define PLAYER_CORE_FOLLOW_H

#include "lib/player/builder.h"

enum { FIRST_COUNTER = 0x80 };

// 16 bits of an unsigned member of a core's state, which is kept within `min` and `max`.
typedef struct {
    size_t offset;
    uint8_t size;
    uint8_t shift;
    uint32_t min;
    uint32_t max;
} core_counter;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and its member
#define COUNTER_BITS(type, member, shift, min, max) \
    { offsetof(type, member), sizeof((type *)0)->member, shift, min, max }
// NOLINTEND(bugprone-macro-parentheses)
#define COUNTER(type, member, max) COUNTER_BITS(type, member, 0, 0, max)
#define WIDE_COUNTER(type, member, max) \
    COUNTER_BITS(type, member, 16, 0, max), COUNTER(type, member, max)

// One chip's last value in each register, and where its restatement goes.
typedef struct {
    uint16_t values[FIRST_COUNTER];
    bool written[FIRST_COUNTER];
    uint8_t chip;
    frame_builder *out;
} restatement;

void restate_value(const restatement *chip, uint32_t reg, uint32_t value);
// Of these registers, those that have been written get their last values, from the lowest up.
void restate_registers(const restatement *chip, uint32_t first, uint32_t count);

typedef struct {
    // Runs a chip whose voices are all muted, outside any span. Its writes all come at cycle 0.
    void (*skip)(void *state, uint32_t cycles);
    // Writes its registers in the order that the hardware needs. Release 1.0.0 drops the counters
    // that follow, so this comes as near as it can without them. NULL: any order will do.
    void (*restate)(const void *state, const restatement *chip);
    const core_counter *counters;
    uint8_t counter_count;
    // A counter has been set, at cycle 0: works out again what follows from it. May be NULL.
    void (*resume)(void *state);
} core_follow;

#endif
