// A song cut into lanes: a few registers each, which change together and so repeat together.
// Each chip lists its own (core_replay). See player.s for the tokens.

#ifndef FORMATS_REPLAY_LANE_H
#define FORMATS_REPLAY_LANE_H

#include "formats/replay/recording.h"
#include "lib/player/core.h"

enum {
    TOKEN_WRITE_LAST = 0x20,
    TOKEN_REST = 0x40,
    TOKEN_SWEEP = 0x80,
    TOKEN_SWEEP_WORD = 0xa0,
    TOKEN_SET = 0xb0,
    TOKEN_GO_TO = 0xb1,
    TOKEN_QUOTE_LONG = 0xb2,
    TOKEN_QUOTE_NEAR = 0xc0,
    TOKEN_QUOTE_FAR = 0xe0,
};

typedef struct {
    const lane_kind *kind;
    ctq_buffer bytes; // of each frame: a pair's value, or the tokens of its writes
    ctq_buffer ends;  // uint32_t: where each frame's bytes end
    repeat loop;
    bool exact; // it goes on as the song does, for ever
} lane;

// Without `seek_exact`, it takes the song's plain loop. Free it even after a failure.
bool lane_cut(lane *out, const recording *take, uint32_t chip, const lane_kind *kind,
              bool seek_exact, ctq_report *report);
// Frames `from` up to `to` of a lane that is no pair, as one that loops whole. False if memory ran
// out; free it even so.
bool lane_part(const lane *whole, uint32_t from, uint32_t to, lane *out);
void lane_free(lane *cut);

// Whether a pair's change is stored as a step or as the new value. A step can be quoted by the same
// sweep at any pitch; a value can be quoted whatever came before it.
typedef enum { STEP_NEVER, STEP_IF_STEADY, STEP_IF_SMALL, STEP_ALWAYS, STEP_POLICIES } step_policy;

typedef struct {
    ctq_buffer bytes;
    ctq_buffer ends; // uint32_t: where each event's bytes end
    uint32_t count;
    uint32_t loop; // the event that follows the last
} lane_events;

// False if memory ran out. Free them even so.
bool lane_encode(const lane *cut, step_policy policy, lane_events *events);
void lane_events_free(lane_events *events);

// Item `index` of bytes that are kept with their ends.
byte_view lane_item(const ctq_buffer *bytes, const ctq_buffer *ends, uint32_t index);
void lane_end_item(const ctq_buffer *bytes, ctq_buffer *ends);

#endif
