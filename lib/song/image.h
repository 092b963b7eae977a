// A module as one run of bytes, for undo, copying and comparing. It holds addresses of
// descriptions, so it is no file format.

#ifndef SONG_IMAGE_H
#define SONG_IMAGE_H

#include "lib/base/bytes.h"

// Replaces what the buffer held. Equal modules give equal bytes. False if memory ran out.
bool image_write(const ctq_module *module, ctq_buffer *image);
ctq_module *image_read(byte_view image); // NULL if memory ran out
bool image_same_samples(byte_view a, byte_view b);

#endif
