// The bodies of the sound link's larger messages. Each `get` checks all that it reads.

#ifndef LIVE_LINK_MESSAGES_H
#define LIVE_LINK_MESSAGES_H

#include "src/live/link/wire.h"
#include "src/live/live.h"

enum { LINK_MAX_WRITES = 1 << 16 }; // in a frame

// The desk's account of the frames since its last. A frame's slack is how long it waited to be
// played, less how early it was sent; so it is what the network and the two clocks did to it.
typedef struct {
    uint32_t frames; // received in all
    moment least_slack;
    moment mean_slack;
    moment latency; // of the desk's device
    uint32_t dropouts;
} link_heard;

void link_put_heard(wire *w, const link_heard *heard);
bool link_get_heard(wire_cursor *body, link_heard *heard);

void link_put_rig(wire *w, const ctq_rig *rig);
bool link_get_rig(wire_cursor *body, ctq_rig *rig, ctq_report *report);

void link_put_memory(wire *w, ctq_upload upload);
bool link_get_memory(wire_cursor *body, register_cache *chips, ctq_report *report);

// Values travel as differences from `chips`, which both of these keep up to date. `early` is
// how long before its turn the frame was sent.
void link_put_frame(wire *w, register_cache *chips, const live_frame *live, moment early);
bool link_get_frame(wire_cursor *body, register_cache *chips, ctq_write writes[LINK_MAX_WRITES],
                    live_frame *live, moment *early, ctq_report *report);

#endif
