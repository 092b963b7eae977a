#include "lib/player/row_clock.h"

static uint8_t speed_in_force(const row_clock *clock, const ctq_row *speeds) {
    return (uint8_t)speeds[clock->speed_row].values[CTQ_SPEED_VALUE];
}

// Frames that the row lasts, or 0 at a fractional speed.
static uint32_t whole_frames(uint8_t speed, const driver_flow *flow) {
    if (flow->this_row_frames > 0)
        return (uint32_t)flow->this_row_frames;
    if (flow->row_frames > 0)
        return (uint32_t)flow->row_frames;
    return speed < CTQ_FIRST_FRACTION ? speed + 1U : 0;
}

static bool is_timing_a_row(const row_clock *clock) {
    return !clock->before_first_row || clock->waits_first;
}

// Quirk, one counter: a whole speed counts on from what a fractional one left, as in NTRQ.
bool row_clock_count_frame(row_clock *clock, const ctq_row *speeds, const driver_flow *flow) {
    if (clock->lead_in) {
        clock->lead_in--;
        return false;
    }
    if (clock->external) {
        bool due = clock->pulses > 0;
        clock->pulses -= due;
        return due;
    }
    if (!is_timing_a_row(clock))
        return true;
    uint8_t speed = speed_in_force(clock, speeds);
    uint32_t frames = whole_frames(speed, flow);
    if (frames) {
        clock->counter = clock->counter + 1U >= frames ? 0 : (uint16_t)(clock->counter + 1);
        return clock->counter == 0;
    }
    uint32_t sum = (clock->counter & 0xffU) + speed;
    clock->counter = sum & 0xff;
    return sum > 0xff;
}

uint16_t row_clock_frames(const row_clock *clock, const ctq_row *speeds, const driver_flow *flow) {
    uint32_t left = clock->lead_in;
    if (is_timing_a_row(clock)) {
        uint8_t speed = speed_in_force(clock, speeds);
        uint32_t frames = whole_frames(speed, flow);
        if (!frames)
            left += (0xffU - (clock->counter & 0xffU)) / speed;
        else if (frames > clock->counter)
            left += frames - clock->counter - 1;
    }
    return (uint16_t)(clock->row_frame + 1 + left);
}

void row_clock_next_speed(row_clock *clock, const ctq_row *speeds) {
    if (is_timing_a_row(clock))
        clock->speed_row = (uint8_t)speeds[clock->speed_row].values[CTQ_SPEED_NEXT];
}

void row_clock_take_request(row_clock *clock, driver_flow *flow) {
    if (flow->speed_row == FLOW_UNSET)
        return;
    clock->speed_row = (uint8_t)flow->speed_row;
    flow->speed_row = FLOW_UNSET;
    flow->row_frames = FLOW_UNSET;
}

void row_clock_realign(row_clock *clock, const ctq_row *speeds, const driver_flow *flow) {
    if (whole_frames(speed_in_force(clock, speeds), flow))
        clock->counter = 0;
}
