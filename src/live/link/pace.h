// How early the editor sends each frame, and how much sample memory it may have in transit.
//
// The desk plays at its own device's pace and never resamples. It only says how long frames have
// been waiting; by sending earlier or later, the editor absorbs both jitter and drift.

#ifndef LIVE_LINK_PACE_H
#define LIVE_LINK_PACE_H

#include "src/live/link/messages.h"

enum { PACE_HISTORY = 200, PACE_CHUNK = 1024 }; // timing reports kept; bytes uploaded at once

// Start from {0}.
typedef struct {
    nanoseconds least_slack[PACE_HISTORY];
    uint32_t reports;
    nanoseconds mean_slack;
    nanoseconds latency;
    nanoseconds jitter;     // an estimate
    nanoseconds round_trip; // the shortest
    uint32_t window;        // how many chunks may be in transit
    uint32_t good_echoes;
} link_pace;

// Call it after a LIVE_IMMEDIATE frame, which empties the desk's queue.
void pace_restart(link_pace *pace);
void pace_report(link_pace *pace, const link_timing *timing);
// Call it before uploading samples while music plays: the network may have slowed since last time.
void pace_shrink_window(link_pace *pace);
// A ping's echo has come. `playing` is whether music shares the connection with the samples.
void pace_echo(link_pace *pace, nanoseconds round_trip, bool playing);

typedef enum { PACE_NO_SONG, PACE_PLAYING_ALONG, PACE_LISTENING, PACE_UPLOADING } pace_mode;

nanoseconds pace_lead(const link_pace *pace, pace_mode mode);
// From a frame's time on the editor's clock until it is heard. The network's travel time is left
// out, because the screen's text is delayed by it too.
nanoseconds pace_delay(const link_pace *pace);

#endif
