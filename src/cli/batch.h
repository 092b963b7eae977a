// The render command's work: a list of jobs, and the threads that do them.

#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "src/cli/cli.h"
#include "src/render/render.h"

typedef struct {
    const char *input;
    bool has_song; // if false, the file's first song is used
    uint32_t song;
    char *output; // for stems, the name that each track's name is added to
    bool failed;
} batch_job;

typedef struct {
    const cli_line *line;
    disk_settings load;
    render_settings render;
    bool stems;
    const char *mute; // the option's text, or NULL
    uint32_t threads;
    ctq_buffer jobs; // of batch_job
} batch;

batch_job *batch_jobs(const batch *work, size_t *count);
// Adds the jobs for every input, with names of their own in the folder. False if memory ran out.
bool batch_plan_folder(batch *work, const char *folder, bool all_songs, const batch_job *model);
// The name of a track's stem. The caller frees it; NULL if memory ran out.
char *batch_stem_name(const char *output, const ctq_rig *rig, uint32_t track);

// Does the jobs, says what went wrong, and returns an exit status.
int batch_run(batch *work);
// Does one job, on any thread. `*about` is set to the file that the report is about.
bool batch_render(const batch *work, const batch_job *job, render_settings settings,
                  const char **about, ctq_report *report);

#endif
