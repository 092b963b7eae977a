// Names for the files of a batch.

#include "src/cli/batch.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_PART = 100 }; // bytes; two of them and the rest stay within a file system's 255

batch_job *batch_jobs(const batch *work, size_t *count) {
    *count = work->jobs.size / sizeof(batch_job);
    return (batch_job *)work->jobs.bytes;
}

// Of text from a song, only letters and digits go into a name.
static void put_words(ctq_buffer *name, const char *text) {
    bool gap = true;
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        bool kept = *at >= 0x80 || (*at >= '0' && *at <= '9') ||
                    ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z');
        if (kept)
            buffer_printf(name, gap ? "-%c" : "%c", *at);
        gap = !kept;
    }
}

// The input's name without its folder and extension, and a disk's file after it.
static void put_input_name(ctq_buffer *name, const char *input) {
    const char *member = NULL;
    char *path = disk_split(input, &member);
    if (!path) {
        name->failed = true;
        return;
    }
    char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    for (bool packed = true; packed && strrchr(base, '.') > base;) {
        const char *extension = disk_extension(base);
        packed = strcasecmp(extension, "gz") == 0 || strcasecmp(extension, "zip") == 0;
        if (strncasecmp(base, "mod.", 4) != 0 || packed) // Amiga files are named mod.TITLE
            *strrchr(base, '.') = 0;
    }
    char clean[MAX_PART];
    ctq_clean_text(clean, sizeof clean, base, strlen(base));
    buffer_printf(name, "%s", strcmp(path, "-") == 0 ? "input" : clean);
    if (member) {
        ctq_clean_text(clean, sizeof clean, member, strlen(member));
        put_words(name, clean);
    }
    free(path);
}

static bool is_taken(const batch *work, const char *output) {
    size_t count = 0;
    const batch_job *jobs = batch_jobs(work, &count);
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(jobs[i].output, output) == 0)
            return true;
    return false;
}

// `song_name` is NULL unless the file gives several outputs.
static bool add_job(batch *work, const char *folder, batch_job job, const char *song_name) {
    ctq_buffer name = {0};
    buffer_printf(&name, "%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    put_input_name(&name, job.input);
    if (song_name) {
        buffer_printf(&name, "-%02u", job.song);
        put_words(&name, song_name);
    }
    size_t stem = name.size;
    buffer_printf(&name, ".%s", work->render.format);
    for (unsigned copy = 2; !name.failed && is_taken(work, (char *)name.bytes); copy++) {
        name.size = stem;
        buffer_printf(&name, "_%u.%s", copy, work->render.format);
    }
    job.output = (char *)name.bytes;
    if (!name.failed)
        buffer_put(&work->jobs, &job, sizeof job);
    if (!name.failed && !work->jobs.failed)
        return true;
    ctq_buffer_free(&name);
    return false;
}

// A file that does not load gets one job, which will fail and say why.
static bool add_all_songs(batch *work, const char *folder, batch_job job) {
    ctq_file file;
    if (!disk_load(job.input, &work->load, &file, NULL))
        return add_job(work, folder, job, NULL);
    bool added = true;
    job.has_song = true;
    for (job.song = 0; added && job.song < ctq_file_song_count(&file); job.song++)
        added = add_job(work, folder, job, ctq_file_song_name(&file, job.song));
    ctq_file_free(&file);
    return added;
}

bool batch_plan_folder(batch *work, const char *folder, bool all_songs, const batch_job *model) {
    for (uint32_t i = 0; i < work->line->word_count; i++) {
        batch_job job = *model;
        job.input = work->line->words[i];
        if (!(all_songs ? add_all_songs(work, folder, job) : add_job(work, folder, job, NULL)))
            return false;
    }
    return true;
}

char *batch_stem_name(const char *output, const ctq_rig *rig, uint32_t track) {
    const char *extension = disk_extension(output);
    uint32_t chip = 0;
    const ctq_voice *voice = ctq_rig_voice(rig, track, &chip);
    ctq_buffer name = {0};
    buffer_printf(&name, "%.*s-%02u-%s", (int)(extension - 1 - output), output, track + 1,
                  ctq_core_name(rig->chips[chip].core));
    put_words(&name, voice->name);
    buffer_printf(&name, ".%s", extension);
    if (name.failed)
        ctq_buffer_free(&name);
    return (char *)name.bytes;
}
