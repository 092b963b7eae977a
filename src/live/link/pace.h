// How early the editor sends each frame, and how much of its samples it may have under way.
//
// The desk plays at its own device's pace and never resamples. It only says how long frames have
// been waiting; by sending earlier or later, the editor absorbs both jitter and drift.

#ifndef LIVE_LINK_PACE_H
#define LIVE_LINK_PACE_H

#include "src/live/link/messages.h"

enum { PACE_MEMORY = 200, PACE_CHUNK = 1024 }; // reports; bytes of a sample

// Start from {0}.
typedef struct {
    moment least_slack[PACE_MEMORY];
    uint32_t reports;
    moment mean_slack;
    moment latency;
    moment jitter;     // as far as is known
    moment round_trip; // the shortest
    uint32_t window;   // chunks
    uint32_t credit;
} link_pace;

// A frame has cut in, so the desk's queue starts again.
void pace_restart(link_pace *pace);
void pace_report(link_pace *pace, const link_heard *heard);
// Samples are about to be sent while music plays; the line may have changed since the last.
void pace_go_gently(link_pace *pace);
// An echo has come. `playing` is whether music shares the line with the samples.
void pace_echo(link_pace *pace, moment round_trip, bool playing);

typedef enum { PACE_LOOSE, PACE_JAMMING, PACE_LISTENING, PACE_UPLOADING } pace_mood;

moment pace_lead(const link_pace *pace, pace_mood mood);
// From a frame's place on the editor's clock to the ear, less the journey, which the screen's
// text makes too.
moment pace_delay(const link_pace *pace);

#endif
