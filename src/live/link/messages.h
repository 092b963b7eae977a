// The bodies of the sound link's larger messages. Each `get` checks all that it reads.

#ifndef LIVE_LINK_MESSAGES_H
#define LIVE_LINK_MESSAGES_H

#include "src/live/link/wire.h"
#include "src/live/live.h"

enum { LINK_MAX_WRITES = 1 << 16 }; // in a frame

// The desk's timing of the frames since its last report. A frame's slack is how long it waited to
// be played, minus how early it was sent. So it measures network delay and clock drift.
typedef struct {
    uint32_t frames; // received in all
    nanoseconds least_slack;
    nanoseconds mean_slack;
    nanoseconds latency; // of the desk's device
    uint32_t dropouts;
} link_timing;

void link_put_timing(wire *w, const link_timing *timing);
bool link_get_timing(wire_cursor *body, link_timing *timing);

void link_put_rig(wire *w, const ctq_rig *rig);
bool link_get_rig(wire_cursor *body, ctq_rig *rig, ctq_report *report);

void link_put_memory(wire *w, ctq_upload upload);
bool link_get_memory(wire_cursor *body, register_cache *chips, ctq_report *report);

// Values travel as differences from `chips`, which both of these keep up to date. `early` is how
// long before its playing time the frame was sent.
void link_put_frame(wire *w, register_cache *chips, const live_frame *live, nanoseconds early);
bool link_get_frame(wire_cursor *body, register_cache *chips, ctq_write writes[LINK_MAX_WRITES],
                    live_frame *live, nanoseconds *early, ctq_report *report);

#endif
