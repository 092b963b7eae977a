// Rendering a song to a sound file, for the render command and the editor.

#ifndef RENDER_RENDER_H
#define RENDER_RENDER_H

#include "chiptrq/file.h"
#include "src/render/soundfile.h"

typedef struct {
    uint32_t song;
    uint32_t rate; // 0 for 44,100 Hz, or the nearest that the format has
    render_depth depth;
    double seconds; // exactly this long; 0 to go by the song
    uint32_t loops; // times through the loop; 0 means 1
    double fade;    // seconds
    bool mono;
    bool normalize;
    bool loop_points;
    uint64_t muted;     // a bit for each track
    const char *format; // an extension; NULL for that of the path
    // Called now and then with the share done, from 0 to 1; false stops the render. May be NULL.
    bool (*progress)(void *user, double done);
    void *user;
    bool *output_failed; // set if an error is about the output, not the song. May be NULL
} render_settings;

bool render_knows(const char *extension);
// Writes `path` whole or not at all; "-" is standard output.
bool render_file(const ctq_file *file, const char *path, const render_settings *settings,
                 ctq_report *report);
// One file for each track, in `paths`, all of one length; a NULL path leaves its track out.
bool render_stems(const ctq_file *file, const char *const *paths, const render_settings *settings,
                  ctq_report *report);

#endif
