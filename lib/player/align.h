// Makes chips sound a row together, though one driver takes frames to prepare a note and another
// takes none. The quicker chips' writes are held back, so every driver still sees its rows on time.

#ifndef PLAYER_ALIGN_H
#define PLAYER_ALIGN_H

#include "chiptrq/song.h"
#include "lib/base/bytes.h"
#include "lib/player/builder.h"

enum { ALIGNER_TICKS = CTQ_MAX_CALLS }; // in a frame: one for each call that it may have

// Start from {0}.
typedef struct {
    ctq_buffer held;
} write_aligner;

void aligner_free(write_aligner *aligner);
void aligner_clear(write_aligner *aligner);
// Takes the writes that are early out of the frame, and puts in those that have come due.
// Unless `on`, all are due: a note played over a stopped song has nothing to wait for.
void aligner_run(write_aligner *aligner, const ctq_module *module, frame_builder *frame,
                 uint32_t now, bool on);

#endif
