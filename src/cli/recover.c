// chiptrq recover [--json], and chiptrq recover ID -o OUT

#include "src/cli/cli.h"
#include "src/files/kept.h"
#include "src/render/render.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void print_json(const kept_entry *entry, bool first) {
    char time[CTQ_NAME_SIZE] = "";
    struct tm utc;
    if (gmtime_r(&entry->time.tv_sec, &utc))
        strftime(time, sizeof time, "%Y-%m-%dT%H:%M:%SZ", &utc);
    cli_print_json(first ? "\n  {\"id\": " : ",\n  {\"id\": ", entry->id.text);
    cli_print_json(", \"path\": ", entry->path);
    cli_print_json(", \"time\": ", time);
    cli_print_json(", \"why\": ", kept_reason_word(entry->why));
    cli_print_json(", \"base\": ", entry->base.text);
    printf(", \"bytes\": %zu}", entry->size);
}

static void print_plain(const kept_entry *entry) {
    char path[2 * PATH_MAX];
    ctq_clean_text(path, sizeof path, entry->path, sizeof entry->path);
    printf("%s  %s  %-19s  %s\n", entry->id.text, kept_local_time(entry).text,
           kept_reason_phrase(entry->why), path[0] ? path : "(no name)");
}

static int list(bool json) {
    kept_list all = kept_list_all(NULL);
    if (json)
        putchar('[');
    for (size_t i = 0; i < all.count; i++) {
        if (json)
            print_json(&all.entries[i], i == 0);
        else
            print_plain(&all.entries[i]);
    }
    if (json)
        puts(all.count ? "\n]" : "]");
    else if (all.count == 0)
        cli_say("no versions are kept");
    free(all.entries);
    return CLI_DONE;
}

// In its own format a version comes back byte for byte, even if it is damaged.
static int write_as_kept(const kept_entry *entry, const char *out, bool *whole) {
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    *whole =
        disk_read(entry->file, &bytes, &report) && disk_replace(out, buffer_view(&bytes), &report);
    ctq_buffer_free(&bytes);
    return cli_report(out, &report);
}

static int write_converted(const kept_entry *entry, const char *out) {
    ctq_report report = {0};
    ctq_file file;
    kept_load(entry, NULL, &file, &report);
    int status = cli_report_load(entry->id.text, &report);
    if (status == CLI_DONE && render_knows(disk_extension(out))) {
        report = (ctq_report){0};
        render_file(&file, out, &(render_settings){.song = ctq_file_first_song(&file)}, &report);
        status = cli_report(out, &report);
    } else if (status == CLI_DONE) {
        status = cli_save(out, &file, NULL);
    }
    ctq_file_free(&file);
    return status;
}

static int write_out(const cli_line *line, const char *id, const char *out) {
    ctq_report report = {0};
    kept_entry entry;
    if (!kept_find(NULL, id, &entry, &report)) {
        cli_say("%s: %s; chiptrq recover lists them", id, report.error);
        return CLI_FAILED;
    }
    if (!cli_may_overwrite(line, out))
        return CLI_FAILED;
    bool whole = false;
    bool as_kept =
        strcmp(out, "-") == 0 || strcasecmp(disk_extension(out), kept_extension(&entry)) == 0;
    int status = as_kept ? write_as_kept(&entry, out, &whole) : write_converted(&entry, out);
    // Another format may leave something out, so after that the work still waits to be recovered.
    if (whole && strcmp(out, "-") != 0 && !kept_settle(&entry, KEPT_RECOVERED, &report))
        cli_say("%s: %s", id, report.error);
    return status;
}

static int run(const cli_line *line) {
    const char *out = cli_value(line, "output");
    if (line->word_count == 0 && !out)
        return list(cli_flag(line, "json"));
    if (line->word_count == 0 || !out || !out[0] || cli_flag(line, "json"))
        return cli_usage(line, "it takes either --json, or ID -o OUT");
    return write_out(line, line->words[0], out);
}

static const cli_option options[] = {
    {"json", 0, NULL, "list them as JSON"},
    {"output", 'o', "OUT", "write version ID, in the format that OUT's extension names"},
    {"force", 'f', NULL, "do not ask before replacing a file"},
    {0},
};

const cli_command command_recover = {
    .name = "recover",
    .usage = "[ID -o OUT]",
    .summary = "list unsaved work and overwritten songs, or write one out",
    .options = options,
    .max_words = 1,
    .run = run,
};
