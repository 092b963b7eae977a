// When rows start: by the module's speed table, by what the drivers ask for, or by outside pulses.
// It knows nothing of what is in the rows.

#ifndef PLAYER_ROW_CLOCK_H
#define PLAYER_ROW_CLOCK_H

#include "lib/player/driver.h"

typedef struct {
    const ctq_song *song;
    uint32_t frame_time; // the song's own
    uint8_t speed_row;
    uint8_t last_speed; // in frames, of the table's row before; 0 if there was none
    bool on_table;      // it was sent to a row of the speed table, so the song's `speed` is over
    int64_t time_left;  // of this row, under a tempo; what a row overruns is taken from the next
    bool row_is_timed;  // this row's time has been added to time_left
    uint16_t counter;   // frames of this row so far, or a fractional speed's sum
    uint16_t row_frame; // frames since the row, or this repeat of it, began
    uint8_t row_repeat;
    uint8_t lead_in;  // frames still to pass before the first row
    bool waits_first; // see ctq_driver
    bool before_first_row;
    bool external;
    uint32_t pulses;
} row_clock;

// Counts a frame, and says whether it ends the row's time.
bool row_clock_count_frame(row_clock *clock, const ctq_row *speeds, const driver_flow *flow);
// How many frames the row will have lasted when it is over.
uint16_t row_clock_frames(const row_clock *clock, const ctq_row *speeds, const driver_flow *flow);
// Under a tempo, how long the row would last if it need not end with a frame. Otherwise 0.
uint64_t row_clock_exact_time(const row_clock *clock, const ctq_row *speeds,
                              const driver_flow *flow);

// A row starts: moves on through the speed table.
void row_clock_next_speed(row_clock *clock, const ctq_row *speeds);
// Obeys and clears the flow's `speed_row`.
void row_clock_take_request(row_clock *clock, driver_flow *flow);
// At a whole speed, forgets what a fractional one left in the counter.
void row_clock_realign(row_clock *clock, const ctq_row *speeds, const driver_flow *flow);

#endif
