// The parts of a sound file's start that libsndfile cannot write for us.

#ifndef RENDER_SOUNDFILE_HEADERS_H
#define RENDER_SOUNDFILE_HEADERS_H

#include "lib/base/bytes.h"
#include "src/render/soundfile.h"

// Puts the length into a header that is about to be sent, ahead of the sound.
void flac_promise_length(ctq_buffer *start, const soundfile_spec *spec);

// The MP3 encoder's tags hold only Latin-1. For other text, this ID3v2.3 tag takes their place.
bool id3_is_needed(const soundfile_spec *spec);
void id3_write(ctq_buffer *out, const soundfile_spec *spec);

#endif
