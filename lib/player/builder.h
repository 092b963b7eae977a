// Gathers the writes and uploads of one frame, for any source.

#ifndef PLAYER_BUILDER_H
#define PLAYER_BUILDER_H

#include "chiptrq/stream.h"

// Start from {0}.
typedef struct frame_builder {
    ctq_write *writes;
    uint32_t write_count;
    uint32_t write_capacity;
    ctq_upload *uploads;
    uint32_t upload_count;
    uint32_t upload_capacity;
    uint32_t time[CTQ_MAX_CHIPS]; // of each chip's next write by driver_write
    bool discard;                 // keep nothing: for measuring and seeking
    bool failed;                  // memory ran out
} frame_builder;

void builder_free(frame_builder *builder);
void builder_clear(frame_builder *builder);
void builder_write(frame_builder *builder, ctq_write write);
void builder_upload(frame_builder *builder, ctq_upload upload);
// What was gathered, valid until the builder is next used. Late writes are pulled into the frame.
ctq_frame builder_frame(frame_builder *builder, uint32_t duration);

#endif
