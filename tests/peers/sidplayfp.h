// libsidplayfp with its reSIDfp engine, as a peer for tests and benchmarks. It has no ROMs.

#ifndef TESTS_PEERS_SIDPLAYFP_H
#define TESTS_PEERS_SIDPLAYFP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sid_peer sid_peer;

typedef struct {
    uint32_t song;     // from 0
    uint32_t rate;     // Hz
    const char *model; // "6581" or "8580"; NULL to follow the header
    bool quick;        // interpolates instead of resampling, for when only the registers matter
    bool watch_kernal; // see sid_peer_missed_kernal
} sid_peer_options;

// Opens a PSID or RSID file; NULL if the library refuses it. It plays the same every time.
sid_peer *sid_peer_open(const uint8_t *bytes, size_t size, const sid_peer_options *options);
void sid_peer_free(sid_peer *peer);
// One channel. Ask for at least 260 samples at a time. False if the tune has stopped.
bool sid_peer_render(sid_peer *peer, int16_t *out, size_t count);
// The last value written to each register of a chip. False if there is no such chip.
bool sid_peer_registers(sid_peer *peer, uint32_t chip, uint8_t registers[32]);
// With `watch_kernal`: whether the tune has gone into a part of the KERNAL that the library lacks,
// which is all but the way into an IRQ. Unwatched, such a tune goes on to make some noise.
bool sid_peer_missed_kernal(sid_peer *peer);

#ifdef __cplusplus
}
#endif

#endif
