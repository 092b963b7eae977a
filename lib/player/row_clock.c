#include "lib/player/row_clock.h"

static uint8_t speed_in_force(const row_clock *clock, const ctq_row *speeds) {
    return (uint8_t)speeds[clock->speed_row].values[CTQ_SPEED_VALUE];
}

// Frames that the row lasts, or 0 at a fractional speed.
static uint32_t whole_frames(const row_clock *clock, uint8_t speed, const driver_flow *flow) {
    if (flow->this_row_frames > 0)
        return (uint32_t)flow->this_row_frames;
    if (flow->row_frames > 0)
        return (uint32_t)flow->row_frames;
    if (clock->song->speed && !clock->on_table)
        return clock->song->speed;
    return speed < CTQ_FIRST_FRACTION ? speed + 1U : 0;
}

// Under a tempo: how long a row and a frame last, in one unit.
typedef struct {
    int64_t row;
    int64_t frame;
    int64_t slack; // a row is over when no more than this is left
} tempo_times;

static uint32_t tempo_in_force(const row_clock *clock, const driver_flow *flow) {
    return flow->tempo ? flow->tempo : clock->song->tempo;
}

static tempo_times times_at_tempo(const row_clock *clock, uint8_t speed, const driver_flow *flow) {
    enum { TICKS_A_BEAT = 24 }; // four rows at speed 6
    int64_t tempo = tempo_in_force(clock, flow);
    int64_t frame_time = flow->frame_time ? flow->frame_time : clock->frame_time;
    int64_t ticks = whole_frames(clock, speed, flow);
    if (clock->song->rounded_tempo && ticks) {
        int64_t frames_a_minute = 60 * (((int64_t)CTQ_SECOND + frame_time / 2) / frame_time);
        int64_t ticks_a_minute = tempo * TICKS_A_BEAT;
        // In a groove, what the division leaves over is that of the row before.
        bool in_groove = flow->row_frames <= 0 && (clock->on_table || !clock->song->speed);
        int64_t left_over =
            ticks_a_minute % (in_groove && clock->last_speed ? clock->last_speed : ticks);
        return (tempo_times){frames_a_minute - left_over, ticks_a_minute / ticks, 0};
    }
    int64_t tick = 60 * (int64_t)CTQ_SECOND / TICKS_A_BEAT;
    int64_t frame = frame_time * tempo;
    return (tempo_times){ticks ? tick * ticks : tick * 256 / speed, frame, frame / 2};
}

static bool count_frame_at_tempo(row_clock *clock, tempo_times times) {
    bool is_rounded = times.slack == 0;
    if (is_rounded && (clock->time_left < INT16_MIN || clock->time_left > UINT16_MAX))
        clock->time_left = 0; // it was counted in the exact tempo's unit
    clock->time_left += (clock->row_is_timed ? 0 : times.row) - times.frame;
    // Rows that are shorter than a frame run up no debt, but FamiTracker's do, to 16 bits.
    if (is_rounded)
        clock->time_left += clock->time_left < INT16_MIN ? UINT16_MAX + 1 : 0;
    else if (clock->time_left < -times.frame)
        clock->time_left = -times.frame;
    clock->row_is_timed = clock->time_left > times.slack;
    return !clock->row_is_timed;
}

static uint32_t frames_left_at_tempo(const row_clock *clock, tempo_times times) {
    int64_t left = clock->time_left + (clock->row_is_timed ? 0 : times.row) - times.slack;
    int64_t frames = left > 0 && times.frame ? (left - 1) / times.frame : 0;
    return frames < INT16_MAX ? (uint32_t)frames : INT16_MAX;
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
    if (tempo_in_force(clock, flow))
        return count_frame_at_tempo(clock, times_at_tempo(clock, speed, flow));
    uint32_t frames = whole_frames(clock, speed, flow);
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
        uint32_t frames = whole_frames(clock, speed, flow);
        if (tempo_in_force(clock, flow))
            left += frames_left_at_tempo(clock, times_at_tempo(clock, speed, flow));
        else if (!frames)
            left += (0xffU - (clock->counter & 0xffU)) / speed;
        else if (frames > clock->counter)
            left += frames - clock->counter - 1;
    }
    return (uint16_t)(clock->row_frame + 1 + left);
}

uint64_t row_clock_exact_time(const row_clock *clock, const ctq_row *speeds,
                              const driver_flow *flow) {
    if (!tempo_in_force(clock, flow))
        return 0;
    tempo_times times = times_at_tempo(clock, speed_in_force(clock, speeds), flow);
    int64_t frame_time = flow->frame_time ? flow->frame_time : clock->frame_time;
    return times.frame ? (uint64_t)((double)times.row / (double)times.frame * (double)frame_time)
                       : 0;
}

void row_clock_next_speed(row_clock *clock, const ctq_row *speeds) {
    if (!is_timing_a_row(clock))
        return;
    clock->last_speed = (uint8_t)(speed_in_force(clock, speeds) + 1);
    clock->speed_row = (uint8_t)speeds[clock->speed_row].values[CTQ_SPEED_NEXT];
}

void row_clock_take_request(row_clock *clock, driver_flow *flow) {
    if (flow->speed_row == FLOW_UNSET)
        return;
    clock->speed_row = (uint8_t)flow->speed_row;
    clock->on_table = true;
    clock->last_speed = 0;
    flow->speed_row = FLOW_UNSET;
    flow->row_frames = FLOW_UNSET;
}

void row_clock_realign(row_clock *clock, const ctq_row *speeds, const driver_flow *flow) {
    if (whole_frames(clock, speed_in_force(clock, speeds), flow))
        clock->counter = 0;
}
