// A real SID in place of a sound card: a thread that takes frames from some queues when their time
// comes, and sends them to a MIDI port as ASID. Make all of these calls from one thread.

#ifndef LIVE_DEVICE_ASID_STREAM_H
#define LIVE_DEVICE_ASID_STREAM_H

#include "src/live/frame_queue.h"

#define ASID_PREFIX "asid:"             // before a port's name, makes it a device's
#define ASID_LATENCY (10 * MILLISECOND) // about what a frame takes on a MIDI cable

typedef struct asid_stream asid_stream;

asid_stream *asid_stream_open(const char *port, frame_queue *const *queues, uint32_t count,
                              ctq_report *report);
void asid_stream_close(asid_stream *s);             // leaves the chip silent
const char *asid_stream_name(const asid_stream *s); // the port's, in full
// Says whether there are frames to wait for. False if the port has gone.
bool asid_stream_run(asid_stream *s, bool on);

#endif
