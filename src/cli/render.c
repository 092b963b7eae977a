#include "src/cli/batch.h"
#include "src/render/options.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_THREADS = 256 };

static bool read_settings(const cli_line *line, render_settings *settings, ctq_report *report) {
    for (const render_option *option = render_options; option->name; option++) {
        const char *value = cli_value(line, option->name);
        if (value && !render_set_option(settings, option, value, report))
            return false;
    }
    settings->format = cli_value(line, "format");
    if (settings->format && !render_knows(settings->format))
        return ctq_fail(report, "--format takes wav, flac, ogg, opus or mp3, not '%s'",
                        settings->format);
    return render_check_options(settings, report);
}

static bool read_options(const cli_line *line, batch *work) {
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    *work = (batch){.line = line,
                    .stems = cli_flag(line, "stems"),
                    .mute = cli_value(line, "mute"),
                    .threads = processors > 0 ? (uint32_t)processors : 1};
    if (!cli_load_settings(line, &work->load))
        return false;
    ctq_report report = {0};
    if (!read_settings(line, &work->render, &report)) {
        cli_usage(line, "%s", report.error);
        return false;
    }
    return cli_whole(line, "jobs", 1, MAX_THREADS, &work->threads);
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool make_folder(const char *path) {
    if (disk_make_folder(path, 0777) || is_folder(path))
        return true;
    cli_say("%s: cannot make the folder: %s", path, strerror(errno));
    return false;
}

static int plan_file(batch *work, const char *out, batch_job job) {
    const char *extension = disk_extension(out);
    if (!work->render.format && extension[0] && !render_knows(extension))
        return cli_usage(work->line, "'%s' must end in " SOUNDFILE_ENDINGS, out);
    if (strcmp(out, "-") == 0 && isatty(STDOUT_FILENO))
        return cli_usage(work->line, "-o - writes sound to standard output, which is a terminal");
    job.input = work->line->words[0];
    job.output = strdup(out);
    if (job.output)
        buffer_put(&work->jobs, &job, sizeof job);
    if (job.output && !work->jobs.failed)
        return CLI_DONE;
    free(job.output);
    cli_say("out of memory");
    return CLI_FAILED;
}

static int plan(batch *work) {
    const cli_line *line = work->line;
    const char *out = cli_value(line, "output");
    if (!out || !out[0])
        return cli_usage(line, "it needs -o OUT");
    const char *song = cli_value(line, "song");
    bool all_songs = song && strcmp(song, "all") == 0;
    batch_job job = {.has_song = song && !all_songs};
    if (job.has_song && !cli_whole(line, "song", 0, UINT16_MAX, &job.song))
        return CLI_USAGE;

    bool many = all_songs || line->word_count > 1;
    bool is_pipe = strcmp(out, "-") == 0;
    bool is_file = !is_folder(out) && out[strlen(out) - 1] != '/' &&
                   (is_pipe || render_knows(disk_extension(out)) || !(many || work->stems));
    if (is_file && (many || (is_pipe && work->stems)))
        return cli_usage(line, "that makes several files, so -o must name a folder");
    if (is_file)
        return plan_file(work, out, job);
    for (uint32_t i = 0; all_songs && i < line->word_count; i++)
        if (strcmp(line->words[i], "-") == 0)
            return cli_usage(line, "--song all needs a file, not standard input");
    work->render.format = work->render.format ? work->render.format : "wav";
    if (!make_folder(out))
        return CLI_FAILED;
    if (batch_plan_folder(work, out, all_songs, &job))
        return CLI_DONE;
    cli_say("out of memory");
    return CLI_FAILED;
}

static int run(const cli_line *line) {
    batch work;
    if (!read_options(line, &work))
        return CLI_USAGE;
    int status = plan(&work);
    if (status == CLI_DONE)
        status = batch_run(&work);
    size_t count = 0;
    batch_job *jobs = batch_jobs(&work, &count);
    for (size_t i = 0; i < count; i++)
        free(jobs[i].output);
    ctq_buffer_free(&work.jobs);
    return status;
}

static const cli_option options[] = {
    {"output", 'o', "OUT", "a sound file, a folder, or - for standard output"},
    {"song", 0, "N", "which song, counting from 0, or all"},
    {"seconds", 0, "S", "exactly this long"},
    {"loops", 0, "N", "times through a song's loop (1)"},
    {"fade", 0, "S", "fade out over this many seconds"},
    {"rate", 0, "HZ", "samples a second (44100; Opus 48000)"},
    {"bits", 0, "BITS", "16, 24 or float (16)"},
    {"format", 0, "FORMAT", "wav, flac, ogg, opus or mp3 (by OUT's extension)"},
    {"mono", 0, NULL, "one channel"},
    {"mute", 0, "TRACKS", "leave these out: numbers from 1, or labels, with commas"},
    {"normalize", 0, NULL, "bring the peak to -1 dB"},
    {"stems", 0, NULL, "one file for each track"},
    {"loop-points", 0, NULL, "the intro and one seamless loop, marked for game engines"},
    {"jobs", 'j', "N", "songs to render at once (one for each processor)"},
    {0},
};

const cli_command command_render = {
    .name = "render",
    .usage = "FILE... -o OUT",
    .summary = "write songs as WAV, FLAC, Ogg Vorbis, Opus or MP3",
    .options = options,
    .loads_files = true,
    .min_words = 1,
    .max_words = UINT32_MAX,
    .run = run,
};
