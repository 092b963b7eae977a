// The bytes of a WAV file.

#ifndef RENDER_SOUNDFILE_WAV_H
#define RENDER_SOUNDFILE_WAV_H

#include "lib/base/bytes.h"
#include "src/render/soundfile.h"

// All that comes before the sound. wav_set_length completes it, and may be used again.
void wav_header(ctq_buffer *out, const soundfile_spec *spec);
void wav_set_length(ctq_buffer *header, const soundfile_spec *spec);

// Both return the size in bytes. The second works in place.
size_t wav_encode(const float *values, size_t count, render_depth depth, uint8_t *out);
size_t wav_encode_16(int16_t *values, size_t count);

#endif
