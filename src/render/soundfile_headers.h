// The parts of a sound file's start that libsndfile cannot write for us.

#ifndef RENDER_SOUNDFILE_HEADERS_H
#define RENDER_SOUNDFILE_HEADERS_H

#include "lib/base/bytes.h"
#include "src/render/soundfile.h"

// These put the length into a header that is about to be sent, ahead of the sound.
void wav_promise_length(ctq_buffer *start, const soundfile_spec *spec);
void flac_promise_length(ctq_buffer *start, const soundfile_spec *spec);

// Appends an ID3v2.3 tag, if there is a title or an author. The MP3 encoder's own has only Latin-1.
void id3_write(ctq_buffer *out, const soundfile_spec *spec);

#endif
