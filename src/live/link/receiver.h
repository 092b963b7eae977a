// The desk's side of one link: bytes in, frames into a frame queue, and replies out. It does no I/O
// and reads no clock. It trusts nothing that arrives, and its memory is bounded.

#ifndef LIVE_LINK_RECEIVER_H
#define LIVE_LINK_RECEIVER_H

#include "src/live/frame_queue.h"
#include "src/live/link/wire.h"

typedef struct link_receiver link_receiver;

// The queue must outlive it. It plays nothing until link_receiver_set_device is called.
link_receiver *link_receiver_new(frame_queue *out);
// Lets what has arrived be played, and then fade.
void link_receiver_free(link_receiver *r);

// A device has opened, or with a rate of 0 has gone.
void link_receiver_set_device(link_receiver *r, uint32_t rate, nanoseconds latency);
// False for a stream that breaks the protocol; it must be given no more.
bool link_receiver_take(link_receiver *r, byte_view bytes, nanoseconds now, ctq_report *report);
void link_receiver_midi(link_receiver *r, byte_view bytes);
// Sends a timing report if one is due; `underruns` is the device's. Returns when to call again.
nanoseconds link_receiver_tick(link_receiver *r, uint32_t underruns, nanoseconds now);
// Whether the editor is sending sound, even if there is no device to play it.
bool link_receiver_is_playing(const link_receiver *r, nanoseconds now);
wire *link_receiver_wire(link_receiver *r); // for its replies

#endif
