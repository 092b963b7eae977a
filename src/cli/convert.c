#include "formats/format.h"
#include "src/cli/cli.h"
#include "src/render/render.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

// A 6502 tune is unpacked into a song only if the output format needs one.
static bool needs_module(const char *path) {
    const char *member = NULL;
    char *name = disk_split(path, &member);
    bool needed = !name || !format_takes_programs(disk_extension(name));
    free(name);
    return needed;
}

static bool is_work_file(const char *path) {
    ctq_file file = {0};
    struct stat status;
    bool is = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
              disk_load(path, &(disk_settings){.load.skip_proof = true}, &file, NULL) &&
              strcmp(file.format, "jch") == 0;
    ctq_file_free(&file);
    return is;
}

// One file of a disk may be saved as another on it, but not as itself, nor as the whole disk.
static bool is_input(const char *in, const char *out) {
    const char *in_member = NULL;
    const char *out_member = NULL;
    char *in_file = disk_split(in, &in_member);
    char *out_file = disk_split(out, &out_member);
    bool same = in_file && out_file && disk_same_file(in_file, out_file) &&
                (!in_member || !out_member || strcasecmp(in_member, out_member) == 0);
    free(in_file);
    free(out_file);
    return same;
}

static int convert(const cli_line *line, const disk_settings *settings, ctq_file *file) {
    const char *in = line->words[0];
    const char *out = line->words[1];
    ctq_report report = {0};
    if (disk_load(in, settings, file, &report) && settings->load.want_module && !file->module)
        ctq_fail(&report, "%s",
                 report.note_count
                     ? report.notes[report.note_count - 1]
                     : "it is a program or a log: it plays, but has no song to convert");
    if (cli_report_load(in, &report) != CLI_DONE)
        return CLI_FAILED;

    ctq_save_options options = {.one_song = cli_flag(line, "song")};
    int status = cli_song(line, in, file, &options.song);
    if (status != CLI_DONE)
        return status;
    // An export is made again and again, but `convert *.ctq` is a slip.
    bool is_export = !needs_module(out) || strcasecmp(disk_extension(out), "mid") == 0;
    bool is_alike = strcasecmp(disk_extension(in), disk_extension(out)) == 0;
    if ((!is_export || is_alike) && !cli_may_overwrite(line, out))
        return CLI_FAILED;
    return cli_save(out, file, &options);
}

static int run(const cli_line *line) {
    disk_settings settings;
    if (!cli_load_settings(line, &settings))
        return CLI_USAGE;
    if (is_input(line->words[0], line->words[1])) {
        cli_say("%s: that is the input, which is never overwritten", line->words[1]);
        return CLI_FAILED;
    }
    const char *extension = disk_extension(line->words[1]);
    if (render_knows(extension)) {
        cli_say("%s: sound files are made by chiptrq render IN -o OUT", line->words[1]);
        return CLI_FAILED;
    }
    bool to_prg = strcasecmp(extension, "prg") == 0;
    settings.load.want_module =
        needs_module(line->words[1]) || (to_prg && is_work_file(line->words[1]));
    // A work file that stays one keeps its own code, however the driver would play it.
    settings.load.skip_proof = to_prg && !settings.load.want_module;
    ctq_file file = {0};
    int status = convert(line, &settings, &file);
    ctq_file_free(&file);
    return status;
}

static const cli_option options[] = {
    {"song", 0, "N", "only this song, counting from 0"},
    {"force", 'f', NULL, "do not ask before replacing a song"},
    {0},
};

const cli_command command_convert = {
    .name = "convert",
    .usage = "IN OUT",
    .summary = "save a song in the format that OUT's extension names",
    .options = options,
    .loads_files = true,
    .min_words = 2,
    .max_words = 2,
    .run = run,
};
