// A frame as it is played live: its writes, and how it joins the frames before it.

#ifndef LIVE_LIVE_H
#define LIVE_LIVE_H

#include "src/live/register_cache.h"
#include "src/live/system.h"

// These values travel over the sound link.
enum {
    LIVE_RESET = 1,      // it starts on newly reset chips; always with LIVE_IMMEDIATE
    LIVE_IMMEDIATE = 2,  // play it now: queued frames are applied but take no time
    LIVE_NO_SONG = 4,    // no song is playing, so it may be shortened or lengthened
    LIVE_SUSPEND = 8,    // no frames follow for a while: fade out, and keep the chips' state
    LIVE_BEAT = 16,      // the metronome clicks as it starts
    LIVE_BAR = 32,       // with LIVE_BEAT: it is a bar's first beat
    LIVE_TYPED = 64,     // it starts notes from the keyboard, whose voices need not wait their turn
    LIVE_MAY_TYPE = 128, // such notes are likely, so it should be mixed a little at a time

    LIVE_FULL_GAIN = 1 << 12,
};

// The shortest buffer that a device is asked for: 20 ms keeps a typed note prompt. A device with a
// longer buffer reads more at a time, and must be given its frames that much earlier.
#define LIVE_SHORT_BUFFER (20 * MILLISECOND)

typedef struct {
    ctq_frame frame;             // without uploads
    const register_cache *chips; // the rig, and its memory with this frame's changes marked
    uint8_t flags;
    uint16_t gain;
    uint8_t typed[CTQ_MAX_CHIPS]; // with LIVE_TYPED: a bit for each of those voices
    bool starts;        // a song's first frame, which may wait until its samples are uploaded
    bool playing_along; // the user plays notes, so low latency matters more than safety
} live_frame;

#endif
