// Writes a sound file, whole or not at all; a pipe gets it as it is made. The same samples always
// give the same bytes. libsndfile encodes all but WAV, which is not worth the time of loading it.

#ifndef RENDER_SOUNDFILE_H
#define RENDER_SOUNDFILE_H

#include "chiptrq/report.h"

typedef enum { RENDER_16, RENDER_24, RENDER_FLOAT } render_depth;

typedef struct {
    const char *extension;
    uint32_t rate;
    uint32_t channels;
    render_depth depth;
    uint64_t samples;  // at most
    bool is_exact;     // and no fewer
    const char *title; // these two are only read by soundfile_open
    const char *author;
    uint64_t loop_start;
    uint64_t loop_length; // 0 for no loop
} soundfile_spec;

typedef struct soundfile soundfile;

#define SOUNDFILE_ENDINGS ".wav, .flac, .ogg, .opus or .mp3" // for messages

// The usual rate of the format that has this extension; 0 if there is no such format.
uint32_t soundfile_rate(const char *extension);

// "-" is standard output. NULL on failure.
soundfile *soundfile_open(const char *path, const soundfile_spec *spec, ctq_report *report);
// Whether it stores 16 bits, and so takes soundfile_write_16 with no loss.
bool soundfile_is_16(const soundfile *file);
// `count` is of samples for each channel. The second may spoil them.
bool soundfile_write(soundfile *file, const float *samples, size_t count, ctq_report *report);
bool soundfile_write_16(soundfile *file, int16_t *samples, size_t count, ctq_report *report);
// Frees it, and returns whether all was written. The file is removed on failure, or if not `keep`.
bool soundfile_close(soundfile *file, bool keep, ctq_report *report);

#endif
