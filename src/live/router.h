// The outlet sends live frames to whichever end can play them, and says when that end needs the
// next. With none, it keeps time by the clock.

#ifndef LIVE_ROUTER_H
#define LIVE_ROUTER_H

#include "src/live/device/device.h"
#include "src/live/link/sender.h"
#include "src/live/web/server.h"

typedef enum { OUTLET_CLOCK, OUTLET_DEVICE, OUTLET_LINK, OUTLET_WEB } outlet_end;

typedef struct {
    const bell *wake; // rung by the ends' own threads
    playout *queue;   // the device's
    device *speaker;
    link_sender *link; // these two may be NULL
    web_server *web;
    bool named_link; // it was asked for, and is not just a possibility

    outlet_end end;
    device_status speaker_status;
    uint32_t opening;   // which of the end's connections is in use
    bool needs_restate; // its chips know nothing; the caller clears this
    bool holding;       // an end is about to open, and the music should wait for it
    moment chosen_at;

    moment beat; // where the next frame belongs on the clock
    moment started_at;
    moment lead; // how early the device gets a frame
    moment extra_lead;
    moment nap; // how long the device's frames, and the screen, may be left to wait
    uint32_t late_frames;
} outlet;

bool outlet_init(outlet *o, bool takes_keys, const bell *wake); // from {0}
void outlet_free(outlet *o);
// `audio` is as in engine_options. On failure nothing changes.
bool outlet_choose(outlet *o, const char *audio, ctq_report *report);

// Hears from the ends, and picks the one to use.
void outlet_listen(outlet *o, moment now);
// When the next frame is needed.
moment outlet_due(const outlet *o, moment now);
// Returns when the frame will be heard.
moment outlet_send(outlet *o, const live_frame *live, moment now);
// Lets go of what was sent, and sets the alarms that the ends need.
void outlet_flush(outlet *o, const register_cache *chips, bool awake, moment now, alarms *next);
// Sets the view's sound, status and address.
void outlet_describe(const outlet *o, engine_view *view);

#endif
