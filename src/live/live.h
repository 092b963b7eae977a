// A frame as it is played live: its writes, and how it joins the frames before it.

#ifndef LIVE_LIVE_H
#define LIVE_LIVE_H

#include "src/live/register_cache.h"
#include "src/live/system.h"

// These values travel over the sound link.
enum {
    LIVE_FRESH = 1, // it is for new chips, just switched on; always with LIVE_CUT
    LIVE_CUT = 2,   // it is to be heard now: what waits before it is written, but takes no time
    LIVE_LOOSE = 4, // no song is playing, so it may be cut short or drawn out
    LIVE_REST = 8,  // nothing follows for now: fade out, and keep the chips as they are

    LIVE_FULL_GAIN = 1 << 12,
};

// The shortest buffer that a device is asked for. One with a longer buffer takes more at a time,
// and must be given its frames that much earlier.
#define LIVE_SHORT_BUFFER (20 * MILLISECOND)

typedef struct {
    ctq_frame frame;             // without uploads
    const register_cache *chips; // the rig, and its memory with this frame's changes marked
    uint8_t flags;
    uint16_t gain;
    bool starts;  // the music starts here, so it may as well wait for its samples
    bool jamming; // someone is playing along, so a short delay matters more than a safe one
} live_frame;

#endif
