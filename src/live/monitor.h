// The monitor follows what is being heard, wherever that is. It holds each frame back until its
// time comes, then shows its cue and plays it on chips of its own, for the scopes.

#ifndef LIVE_MONITOR_H
#define LIVE_MONITOR_H

#include "src/live/frame_queue.h"
#include "src/live/transport.h"

enum { MONITOR_DEPTH = 256 };

typedef struct {
    playout *chips;
    struct {
        cue cue;
        moment heard_at;
        uint8_t flags;
        bool on_chips;
    } waiting[MONITOR_DEPTH];
    uint64_t added;
    uint64_t shown;
    bool lost; // a frame did not fit, so the chips wait for a fresh one

    cue heard;
    bool sounding;
    moment loud_at;
    moment watched_at; // when a scope was last drawn
    moment told_at;    // when there was last something new to see
} monitor;

bool monitor_init(monitor *m); // from {0}
void monitor_free(monitor *m);

void monitor_add(monitor *m, const live_frame *live, const cue *c, moment heard_at, moment now);
// Moves on to `now`, and asks to be called no sooner than `nap` from then.
// True if the screen should be drawn again.
bool monitor_advance(monitor *m, moment now, moment nap, alarms *next);
void monitor_sketch(monitor *m, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                    uint32_t count);

#endif
