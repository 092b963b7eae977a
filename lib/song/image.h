// A module as one run of bytes, for undo, copying and comparing. It holds addresses of
// descriptions, so it is no file format.
//
// It is a list of parts in rising order, so that two images can be walked side by side.

#ifndef SONG_IMAGE_H
#define SONG_IMAGE_H

#include "lib/base/bytes.h"

typedef enum {
    PART_TITLE,
    PART_AUTHOR,
    PART_COMMENT,
    PART_REGION,
    PART_ROWS,
    PART_CHIPS,
    PART_SONGS,
    PART_SONG,    // `group` is the song
    PART_ORDER,   // likewise; `item` is the track, or CTQ_MAX_TRACKS for the master's
    PART_SPEED,   // `item` is the row
    PART_PATTERN, // `item` is as for module_pattern
    PART_ROW,     // `group` is the bank times CTQ_MAX_TABLES, plus the table; `item` is the row
    PART_ATTACHMENT,
    PART_SAMPLE_PLACES,
    PART_SAMPLE, // these are in order of their bytes, so a sample that only moves stays where it is
} part_sort;

// Each part starts with this.
typedef struct {
    uint8_t sort;
    uint8_t group;
    uint16_t item;
    uint32_t size; // of what follows
} part_head;

typedef struct {
    part_head head;
    const uint8_t *bytes;
} image_part;

// Replaces what the buffer held. Equal modules give equal bytes. False if memory ran out.
bool image_write(const ctq_module *module, ctq_buffer *image);
ctq_module *image_read(byte_view image); // NULL if memory ran out
image_part image_part_at(byte_view image, size_t offset);
// Negative if `a` comes first, and 0 if they are the same part of two modules.
int image_part_order(image_part a, image_part b);

#endif
