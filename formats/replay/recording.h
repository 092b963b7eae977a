// A song's writes, kept for export: once through, and then for long enough to see where they
// repeat exactly. That may be later than the song's own loop, since notes still sounding at its
// end make the second pass differ from the first.

#ifndef FORMATS_REPLAY_RECORDING_H
#define FORMATS_REPLAY_RECORDING_H

#include "lib/base/repeat.h"

enum { RECORDING_MEMORIES = 2, RECORDING_MEMORY_SIZE = 0x8000 };

typedef struct {
    uint32_t first_write;
    uint32_t write_count;
    uint32_t first_upload;
    uint32_t upload_count;
    uint32_t duration;
    uint32_t rows; // that a module's song has begun by its end
} recorded_frame;

// A change to sample memory after the set-up.
typedef struct {
    uint8_t chip;
    uint32_t address;
    uint32_t size;
    uint32_t offset; // in upload_bytes, which has each sample once
} recorded_upload;

// Frame 0 is the set-up. Muted voices are written as silent ones.
typedef struct {
    ctq_rig rig;
    ctq_length length;
    uint32_t frame_count;
    ctq_buffer frames; // recorded_frame
    ctq_buffer writes; // ctq_write
    // The loop as the song has it. For one that stops, a last frame in which nothing is written.
    repeat plain;
    // Its tempo gives the passes of the loop different counts of frames. The second stands for all
    // that follow.
    bool uneven;
    // Of the first chips that have samples, as the set-up leaves it.
    uint8_t memory[RECORDING_MEMORIES][RECORDING_MEMORY_SIZE];
    ctq_buffer uploads; // recorded_upload
    ctq_buffer upload_bytes;
} recording;

// NULL on failure.
recording *recording_new(const ctq_file *file, uint32_t song, ctq_report *report);
void recording_free(recording *take);

// Without its uploads.
ctq_frame recording_frame(const recording *take, uint32_t index);
const recorded_upload *recording_uploads(const recording *take, uint32_t index, uint32_t *count);
// Where the marks, one for each frame, repeat for certain; no period if they do not. False if
// memory ran out.
bool recording_exact_loop(const recording *take, const ctq_buffer *marks, repeat *loop);

// The part of its sample memory that this chip of the rig may come to play. `reached` has a bit
// for each 4 KiB, and is 0 for a chip without samples.
typedef struct {
    const uint8_t *memory;
    uint32_t start;
    uint32_t end;
    uint8_t reached;
} recorded_samples;

recorded_samples recording_samples(const recording *take, uint32_t chip);
bool recording_has_samples(const recording *take);

// Notes for an export whose loop is not the song's own for ever.
void recording_explain_difference(ctq_report *report);
void recording_explain_unevenness(uint32_t song, ctq_report *report);

// The song that the options pick for a format that holds one.
uint32_t recording_song(const ctq_file *file, const ctq_save_options *options);

#endif
