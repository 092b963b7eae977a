// The sound device. A thread of its own opens it, watches it and opens it again
// when it has gone, so that nobody else waits. A process has at most one.

#ifndef LIVE_DEVICE_DEVICE_H
#define LIVE_DEVICE_DEVICE_H

#include "src/live/device/portaudio_stream.h"

#define NO_DEVICE_ADVICE "use `chiptrq ssh HOST` from your desk, --audio web, or render"

typedef struct device device;

typedef enum {
    DEVICE_UNWANTED,
    DEVICE_OPENING,
    DEVICE_READY,
    DEVICE_MISSING, // it has never been found
    DEVICE_LOST,
} device_state;

typedef struct {
    device_state state;
    char name[CTQ_NAME_SIZE]; // of the device in use, or else the one asked for
    uint32_t rate;
    nanoseconds latency; // from reading the queues to hearing the sound
    uint32_t openings;   // counts them; after each, the queues need a LIVE_RESET
    uint32_t listings;   // grows when the list of devices changes
    uint32_t underruns;
    char error[CTQ_LINE_SIZE]; // why the last search failed, if there is more to say than that
} device_status;

// It plays the sum of the queues, and sends `changed` when its status changes. It starts as
// DEVICE_UNWANTED. With no queues it can only list devices, and none may be chosen.
device *device_new(frame_queue *const *queues, uint32_t count, nanoseconds buffer,
                   const wakeup *changed);
void device_free(device *d);

// `name` is a device's name or a part of it, "asid:PORT" for a real SID, "" for the default,
// or NULL for none.
void device_choose(device *d, const char *name);
// Says whether there is sound to play. A running stream costs a few percent of a core, so it runs
// only then; so does the search for a missing device.
void device_run(device *d, bool on);
device_status device_look(device *d);
// The devices last seen. If there has been no search yet, it starts one.
uint32_t device_list(device *d, engine_device devices[ENGINE_MAX_DEVICES]);

#endif
