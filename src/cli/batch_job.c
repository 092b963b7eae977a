// One job of a batch: a song of a file, to a sound file or its stems.

#include "src/cli/batch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

// A track can be named by its number from 1, its label, "2:label" in chip 2, or its voice's name.
static bool is_track(const ctq_rig *rig, uint32_t track, const char *word, size_t length) {
    uint32_t chip = 0;
    const ctq_voice *voice = ctq_rig_voice(rig, track, &chip);
    char number[16];
    char full[32];
    snprintf(number, sizeof number, "%u", track + 1);
    snprintf(full, sizeof full, "%u:%s", chip + 1, voice->label);
    const char *const names[] = {number, full, voice->name, chip == 0 ? voice->label : number};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strlen(names[i]) == length && strncasecmp(names[i], word, length) == 0)
            return true;
    return false;
}

static bool find_muted(const char *list, const ctq_rig *rig, uint64_t *muted, ctq_report *report) {
    for (const char *word = list; word; word = strchr(word, ',') ? strchr(word, ',') + 1 : NULL) {
        size_t length = strcspn(word, ",");
        uint32_t track = 0;
        while (track < ctq_rig_tracks(rig) && !is_track(rig, track, word, length))
            track++;
        if (track == ctq_rig_tracks(rig))
            return ctq_fail(report, "there is no track '%.*s' to mute; it has 1 to %u", (int)length,
                            word, track);
        *muted |= UINT64_C(1) << track;
    }
    return true;
}

static bool spares_inputs(const batch *work, const char *output, ctq_report *report) {
    for (uint32_t i = 0; access(output, F_OK) == 0 && i < work->line->word_count; i++) {
        const char *member = NULL;
        char *input = disk_split(work->line->words[i], &member);
        bool same = !input || disk_same_file(strcmp(input, "-") ? input : "/dev/stdin", output);
        free(input);
        if (same)
            return ctq_fail(report, "that is an input, which is never overwritten");
    }
    return true;
}

static bool write_stems(const batch *work, const batch_job *job, const ctq_file *file,
                        const render_settings *settings, ctq_report *report) {
    ctq_rig rig = ctq_file_rig(file);
    char *paths[CTQ_MAX_TRACKS] = {0};
    bool good = true;
    for (uint32_t track = 0; good && track < ctq_rig_tracks(&rig); track++) {
        if (settings->muted >> track & 1)
            continue;
        paths[track] = batch_stem_name(job->output, &rig, track);
        good = paths[track] ? spares_inputs(work, paths[track], report) : ctq_fail_memory(report);
    }
    good = good && render_stems(file, (const char *const *)paths, settings, report);
    for (uint32_t track = 0; track < CTQ_MAX_TRACKS; track++)
        free(paths[track]);
    return good;
}

bool batch_render(const batch *work, const batch_job *job, render_settings settings,
                  const char **about, ctq_report *report) {
    *about = job->input;
    ctq_file file;
    if (!disk_load(job->input, &work->load, &file, report))
        return false;
    settings.song = job->has_song ? job->song : ctq_file_first_song(&file);
    bool output_failed = false;
    settings.output_failed = &output_failed;
    ctq_rig rig = ctq_file_rig(&file);
    bool done = ctq_file_has_song(&file, settings.song, report) &&
                find_muted(work->mute, &rig, &settings.muted, report);
    if (done && work->stems) {
        done = write_stems(work, job, &file, &settings, report);
    } else if (done) {
        output_failed = !spares_inputs(work, job->output, report);
        done = !output_failed && render_file(&file, job->output, &settings, report);
    }
    if (output_failed)
        *about = job->output;
    ctq_file_free(&file);
    return done;
}
