// The sound device. A thread of its own opens it, watches it and opens it again
// when it has gone, so that nobody else waits. A process has at most one.

#ifndef LIVE_DEVICE_DEVICE_H
#define LIVE_DEVICE_DEVICE_H

#include "src/live/device/portaudio_stream.h"

#define DEVICE_WAYS_OUT "use `chiptrq ssh HOST` from your desk, --audio web, or render"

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
    moment latency;    // from a read of the playouts to the ear
    uint32_t openings; // grows with each, after which the playouts need fresh frames
    uint32_t listings; // grows when the list of devices changes
    uint32_t underruns;
} device_status;

// It plays the sum of the playouts, and rings `changed` when its status does. It starts unwanted;
// with no playouts it must stay so, and only lists.
device *device_new(playout *const *playouts, uint32_t count, moment buffer, const bell *changed);
void device_free(device *d);

// `name` is a device's name or a part of it, "" for the default, or NULL for none.
void device_choose(device *d, const char *name);
// A running stream costs a few percent of a core, so it runs only while there is sound. So does
// the search for a device that is missing.
void device_run(device *d, bool on);
device_status device_look(device *d);
// The devices last seen. If there has been no search yet, it starts one.
uint32_t device_list(device *d, engine_device devices[ENGINE_MAX_DEVICES]);

#endif
