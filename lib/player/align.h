// Makes chips sound a row together, though one driver takes frames to prepare a note and another
// takes none. The quicker chips' writes are held back, so every driver still sees its rows on time.
// A voice that is played from the keyboard is not held back, until the song gives it a note again.

#ifndef PLAYER_ALIGN_H
#define PLAYER_ALIGN_H

#include "chiptrq/song.h"
#include "lib/base/bytes.h"
#include "lib/player/builder.h"

enum { ALIGNER_TICKS = CTQ_MAX_CALLS }; // in a frame: one for each call that it may have

// Start from {0}.
typedef struct {
    ctq_buffer held;
    uint8_t live_voices[CTQ_MAX_CHIPS]; // a bit for each
} write_aligner;

void aligner_free(write_aligner *aligner);
void aligner_clear(write_aligner *aligner);
// Says who has given a voice its latest note: the keyboard, or the song.
void aligner_note(write_aligner *aligner, uint32_t chip, uint32_t voice, bool live);
// Takes the writes that are early out of the frame, and puts in those that have come due.
// Unless `on`, all are due: a note played over a stopped song has nothing to wait for.
void aligner_run(write_aligner *aligner, const ctq_module *module, frame_builder *frame,
                 uint32_t now, bool on);

#endif
