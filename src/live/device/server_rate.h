// ALSA's way to a sound server takes any rate and resamples it, so it cannot say which is the
// server's own. This asks the server: PulseAudio, or PipeWire in its place.

#ifndef LIVE_DEVICE_SERVER_RATE_H
#define LIVE_DEVICE_SERVER_RATE_H

#include <stdint.h>

// The rate of the server's default output. 0 if there is no server, or the build has no libpulse.
uint32_t server_rate(void);

#endif
