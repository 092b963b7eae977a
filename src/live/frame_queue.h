// A lock-free queue of frames with a mixer at its far end. One thread pushes and another reads.
//
// All memory is allocated and freed by the pushing side, so reading is safe in an audio callback.
// When a frame is late the chips run on as they are, which draws a note out rather than clicks;
// when it is very late they fade.

#ifndef LIVE_FRAME_QUEUE_H
#define LIVE_FRAME_QUEUE_H

#include "chiptrq/mixer.h"
#include "src/live/live.h"

typedef struct playout playout;

playout *playout_new(void);
void playout_free(playout *p);

// The pushing side.

// Copies the frame. `rate` counts only for a fresh one. False if the queue's bounds or memory
// do not allow it; nothing more should then be pushed before a fresh frame.
bool playout_push(playout *p, const live_frame *live, uint32_t rate, moment now);
// Lets the reader have the oldest frame that it could not yet see, or all of them.
void playout_release_one(playout *p);
void playout_release(playout *p);
// When the reader will have used up all that was pushed.
moment playout_dry_at(const playout *p);
moment playout_queued(const playout *p);
// How often a song's frame has come too late.
uint32_t playout_late_frames(const playout *p);

// The reading side.

// In real time: always writes `count` pairs.
void playout_read(playout *p, int16_t *out, size_t count, moment now);
// At the frames' own pace: writes fewer than `count` pairs once they are used up.
size_t playout_drain(playout *p, int16_t *out, size_t count);
// Makes the writes of all released frames, without the time between them.
void playout_skip(playout *p);
const ctq_mixer *playout_mixer(const playout *p); // NULL before the first fresh frame

#endif
