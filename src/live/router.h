// The router sends live frames to whichever output can play them, and says when that output needs
// the next frame. With no output, it keeps time by the clock.

#ifndef LIVE_ROUTER_H
#define LIVE_ROUTER_H

#include "src/live/device/device.h"
#include "src/live/link/sender.h"
#include "src/live/web/server.h"

typedef enum { OUTPUT_CLOCK, OUTPUT_DEVICE, OUTPUT_LINK, OUTPUT_WEB } router_output;

// What the user has chosen, opened and ready to be used. Start from {0}.
typedef struct {
    link_sender *link; // these two may be NULL
    web_server *web;
    bool named_link; // the user asked for the link; it is not just being looked for
    bool wants_device;
    char device[CTQ_LINE_SIZE];
} router_choice;

// `audio` is as in engine_options. It may be slow, and needs no router.
bool router_choice_open(router_choice *choice, const char *audio, const wakeup *wake,
                        ctq_report *report);
void router_choice_close(router_choice *choice);

typedef struct {
    frame_queue *queue; // the device's
    device *device;
    router_choice chosen;

    router_output output;
    device_status device_status;
    uint32_t opening;     // the output's count of openings, to notice a reconnection
    bool needs_restate;   // the output's chips need their whole state; the caller clears this
    bool awaiting_output; // an output is about to open, and the music should wait for it
    nanoseconds chosen_at;

    nanoseconds frame_time; // where the next frame belongs on the clock
    nanoseconds started_at;
    nanoseconds lead; // how early the device gets a frame
    nanoseconds extra_lead;
    nanoseconds batch_time; // how long work may be put off, to do it in batches
    uint32_t late_frames;
} router;

bool router_init(router *r, bool takes_keys, const wakeup *wake); // from {0}
void router_free(router *r);
void router_choose(router *r, const router_choice *choice); // which it takes over

// Reads each output's status, and picks the one to use.
void router_poll(router *r, nanoseconds now);
// When the next frame is needed.
nanoseconds router_due(const router *r, nanoseconds now);
// Returns when the frame will be heard.
nanoseconds router_send(router *r, const live_frame *live, nanoseconds now);
// Delivers the frames that were sent, and adds to `next` what the outputs are waiting for.
void router_flush(router *r, const register_cache *chips, bool awake, nanoseconds now,
                  wait_set *next);
// Sets the view's sound, status and address.
void router_describe(const router *r, engine_view *view);

#endif
