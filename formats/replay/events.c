// A lane's frames as events, before any is quoted.

#include "formats/replay/lane.h"

enum { MAX_REST = 64, MAX_SWEEP = 32, MAX_WORD_SWEEP = 16, NEIGHBOURHOOD = 8 };

static uint32_t end_of(const lane *cut) {
    return cut->loop.start + cut->loop.period;
}

static uint16_t value_at(const lane *cut, uint32_t frame) {
    return view_le16(buffer_view(&cut->bytes), 2 * (size_t)frame);
}

static uint16_t step_at(const lane *cut, uint32_t frame) {
    return (uint16_t)(value_at(cut, frame) - value_at(cut, frame - 1));
}

// Whether the player may come to this frame with another value in the pair.
static bool is_entrance(const lane *cut, uint32_t frame) {
    return frame == 0 ||
           (frame == cut->loop.start && value_at(cut, frame - 1) != value_at(cut, end_of(cut) - 1));
}

static bool is_rest(const lane *cut, uint32_t frame) {
    if (cut->kind->type == LANE_PAIR)
        return !is_entrance(cut, frame) && step_at(cut, frame) == 0;
    return lane_item(&cut->bytes, &cut->ends, frame).size == 0;
}

static bool is_small(uint16_t step) {
    return (uint16_t)(step + 0x80) < 0x100;
}

// Whether the nearest change on either side is by the same step.
static bool is_steady(const lane *cut, uint32_t frame) {
    uint16_t before = 0;
    uint16_t after = 0;
    for (uint32_t away = 1; away <= NEIGHBOURHOOD; away++) {
        if (!before && away < frame)
            before = step_at(cut, frame - away);
        if (!after && frame + away < end_of(cut))
            after = step_at(cut, frame + away);
    }
    return before == step_at(cut, frame) || after == step_at(cut, frame);
}

static bool is_step(const lane *cut, uint32_t frame, step_policy policy) {
    if (policy == STEP_NEVER || is_entrance(cut, frame))
        return false;
    return policy == STEP_ALWAYS || is_steady(cut, frame) ||
           (policy == STEP_IF_SMALL && is_small(step_at(cut, frame)));
}

// Each of these encodes one event from `frame`, stops before `end`, and returns the frames taken.

static uint32_t encode_rest(const lane *cut, uint32_t frame, uint32_t end, ctq_buffer *out) {
    uint32_t run = 1;
    while (run < MAX_REST && frame + run < end && is_rest(cut, frame + run))
        run++;
    // A loop of nothing but rest is stretched, so that the player seldom has to go round it.
    bool for_ever = cut->exact && frame == cut->loop.start && frame + run == end;
    buffer_u8(out, TOKEN_REST + (for_ever ? MAX_REST : run) - 1);
    return run;
}

static uint32_t encode_sweep(const lane *cut, uint32_t frame, uint32_t end, ctq_buffer *out) {
    uint16_t step = step_at(cut, frame);
    uint32_t longest = is_small(step) ? MAX_SWEEP : MAX_WORD_SWEEP;
    uint32_t run = 1;
    while (run < longest && frame + run < end && step_at(cut, frame + run) == step)
        run++;
    buffer_u8(out, (is_small(step) ? TOKEN_SWEEP : TOKEN_SWEEP_WORD) + run - 1);
    buffer_u8(out, step);
    if (!is_small(step))
        buffer_u8(out, step >> 8);
    return run;
}

static uint32_t encode_event(const lane *cut, uint32_t frame, uint32_t end, step_policy policy,
                             ctq_buffer *out) {
    if (is_rest(cut, frame))
        return encode_rest(cut, frame, end, out);
    if (cut->kind->type == LANE_PAIR && is_step(cut, frame, policy))
        return encode_sweep(cut, frame, end, out);
    if (cut->kind->type == LANE_PAIR)
        buffer_u8(out, TOKEN_SET);
    byte_view bytes = lane_item(&cut->bytes, &cut->ends, frame);
    buffer_put(out, bytes.bytes, bytes.size);
    return 1;
}

bool lane_encode(const lane *cut, step_policy policy, lane_events *events) {
    *events = (lane_events){0};
    for (uint32_t frame = 0; frame < end_of(cut); events->count++) {
        if (frame == cut->loop.start)
            events->loop = events->count;
        uint32_t end = frame < cut->loop.start ? cut->loop.start : end_of(cut);
        frame += encode_event(cut, frame, end, policy, &events->bytes);
        lane_end_item(&events->bytes, &events->ends);
    }
    return !events->bytes.failed && !events->ends.failed;
}

void lane_events_free(lane_events *events) {
    ctq_buffer_free(&events->bytes);
    ctq_buffer_free(&events->ends);
}
