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

// Which of this release's chips a desk has: a bit for each of ctq_core_at.
void link_put_chips(wire *w);
uint64_t link_get_chips(wire_cursor *body);
uint64_t link_first_chips(void); // those of release 1.0.0, whose desks do not say
bool link_has_chip(uint64_t chips, const ctq_core *core);

// A silent chip that every desk has. It takes the place of one that a desk lacks, so that the
// others keep their numbers and their levels.
ctq_wiring link_stand_in(void);

void link_put_rig(wire *w, const ctq_rig *rig);
// A chip that this release lacks gets a stand-in, a bit in `lacking`, and a note in the report.
bool link_get_rig(wire_cursor *body, ctq_rig *rig, uint8_t *lacking, ctq_report *report);

void link_put_memory(wire *w, ctq_upload upload);
bool link_get_memory(wire_cursor *body, register_cache *chips, uint8_t lacking, ctq_report *report);

// Values travel as differences from `chips`, which both of these keep up to date. `early` is how
// long before its playing time the frame was sent. Writes to the chips in `lacking` are left out.
void link_put_frame(wire *w, register_cache *chips, const live_frame *live, uint8_t lacking,
                    nanoseconds early);
bool link_get_frame(wire_cursor *body, register_cache *chips, ctq_write writes[LINK_MAX_WRITES],
                    live_frame *live, nanoseconds *early, ctq_report *report);

#endif
