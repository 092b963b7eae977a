#include "lib/song/merge/merge.h"
#include "src/cli/cli.h"

enum { BASE, OURS, THEIRS, FILES };

// Git gives an empty base for a file that both branches added.
static bool load_base(const char *path, const ctq_module *ours, ctq_file *file,
                      ctq_report *report) {
    ctq_buffer bytes = {0};
    bool good = disk_read(path, &bytes, report);
    size_t size = bytes.size;
    ctq_buffer_free(&bytes);
    if (!good || size > 0)
        return good && disk_load(path, NULL, file, report);
    file->module = ctq_module_new(ours->chips[0].kind);
    return file->module || ctq_fail_memory(report);
}

static bool load_all(char *const *paths, const char *name, ctq_file files[FILES]) {
    static const char *const sides[FILES] = {"the base", "our side", "their side"};
    for (uint32_t i = OURS; i < OURS + FILES; i++) {
        uint32_t side = i % FILES;
        ctq_report report = {0};
        if (side == BASE ? load_base(paths[side], files[OURS].module, &files[side], &report)
                         : disk_load(paths[side], NULL, &files[side], &report)) {
            if (files[side].module)
                continue;
            ctq_fail(&report, "it is a tune or a log, which has no patterns to merge");
        }
        cli_say("%s: %s: %s", name ? name : paths[side], sides[side], report.error);
        return false;
    }
    return true;
}

static int merge(const cli_line *line, ctq_file files[FILES]) {
    const char *out = cli_flag(line, "output") ? cli_value(line, "output") : line->words[OURS];
    const char *name = line->word_count > FILES ? line->words[FILES] : NULL;
    if (!load_all(line->words, name, files))
        return CLI_FAILED;
    name = name ? name : out;
    ctq_report merged = {0};
    if (!merge_modules(files[BASE].module, files[OURS].module, files[THEIRS].module, &merged))
        return cli_report_load(name, &merged);
    ctq_report saved = {0};
    disk_save(out, &files[OURS], NULL, &saved);
    if (cli_report(name, &saved) != CLI_DONE)
        return CLI_FAILED;
    cli_report(name, &merged);
    if (merged.lost)
        cli_say("%s: merged, with our side kept at each conflict; check those in the editor", name);
    return merged.lost || saved.lost ? CLI_FAILED : CLI_DONE;
}

static int run(const cli_line *line) {
    ctq_file files[FILES] = {0};
    int status = merge(line, files);
    for (uint32_t side = 0; side < FILES; side++)
        ctq_file_free(&files[side]);
    return status;
}

static const cli_option options[] = {
    {"output", 'o', "OUT", "write the merged song here, and leave OURS alone"},
    {0},
};

const cli_command command_merge = {
    .name = "merge",
    .usage = "BASE OURS THEIRS [NAME]",
    .summary = "merge two changed copies of a song into OURS, as a merge driver for git",
    .options = options,
    .min_words = FILES,
    .max_words = FILES + 1,
    .run = run,
};
