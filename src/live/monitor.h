// The monitor follows what is being heard, on any output. It holds each frame back until the time
// when it is heard, then publishes its status and plays it on chips of its own, for the scopes.

#ifndef LIVE_MONITOR_H
#define LIVE_MONITOR_H

#include "src/live/frame_queue.h"
#include "src/live/transport.h"

enum { MONITOR_DEPTH = 256 };

typedef struct {
    frame_queue *chips;
    struct {
        play_status status;
        nanoseconds heard_at;
        uint8_t flags;
        bool on_chips;
    } waiting[MONITOR_DEPTH];
    uint64_t added;
    uint64_t shown;
    bool lost; // a frame did not fit, so the chips wait for a LIVE_RESET

    play_status heard;
    bool sounding;
    nanoseconds loud_at;
    nanoseconds watched_at; // when a scope was last drawn
    nanoseconds redrawn_at; // when there was last something new to see
} monitor;

bool monitor_init(monitor *m); // from {0}
void monitor_free(monitor *m);

void monitor_add(monitor *m, const live_frame *live, const play_status *status,
                 nanoseconds heard_at, nanoseconds now);
// Moves on to `now`, and sets a deadline for the next call, at least `batch_time` later. True if
// the screen should be drawn again.
bool monitor_advance(monitor *m, nanoseconds now, nanoseconds batch_time, wait_set *next);
void monitor_sketch(monitor *m, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                    uint32_t count);

#endif
