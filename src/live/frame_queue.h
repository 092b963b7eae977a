// A lock-free queue of frames, from which mixed samples are read. One thread pushes and another
// reads.
//
// All memory is allocated and freed by the pushing side, so reading is safe in an audio callback.
// When a frame is late the chips keep running unchanged, which lengthens a note instead of
// clicking; when it is very late they fade out.

#ifndef LIVE_FRAME_QUEUE_H
#define LIVE_FRAME_QUEUE_H

#include "chiptrq/mixer.h"
#include "src/live/live.h"

#define FRAME_QUEUE_PATIENCE (100 * MILLISECOND) // for a late frame, before the sound fades

typedef struct frame_queue frame_queue;

frame_queue *frame_queue_new(void);
void frame_queue_free(frame_queue *q);

// The pushing side.

// Copies the frame. `rate` is used only with LIVE_RESET. False if the queue is full or memory ran
// out; the next frame pushed must then have LIVE_RESET.
bool frame_queue_push(frame_queue *q, const live_frame *live, uint32_t rate, nanoseconds now);
// Pushed frames are hidden from the reader until released: the oldest hidden one, or all of them.
void frame_queue_release_one(frame_queue *q);
void frame_queue_release(frame_queue *q);
// When the reader will have used up all that was pushed.
nanoseconds frame_queue_empty_at(const frame_queue *q);
nanoseconds frame_queue_duration(const frame_queue *q);
// How often a song's frame has come too late.
uint32_t frame_queue_late_frames(const frame_queue *q);

// The reading side.

// For a device: always writes `count` stereo pairs, even if the frames run out.
void frame_queue_read(frame_queue *q, int16_t *out, size_t count, nanoseconds now);
// Writes fewer than `count` pairs once the frames run out.
size_t frame_queue_drain(frame_queue *q, int16_t *out, size_t count);
// Applies the writes of all released frames at once, making no samples.
void frame_queue_skip(frame_queue *q);
const ctq_mixer *frame_queue_mixer(const frame_queue *q); // NULL before the first LIVE_RESET

typedef struct {
    const ctq_frame *frame; // these two are valid until the next call
    const ctq_rig *rig;
    uint8_t flags;
    nanoseconds ends_at; // by the clock
} queued_frame;

// For an output that wants writes, not samples: takes the next frame, if its time has come.
bool frame_queue_take(frame_queue *q, nanoseconds now, queued_frame *out);

#endif
