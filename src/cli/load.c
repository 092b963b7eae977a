// The options of every command that loads a file.

#include "src/cli/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const cli_option cli_load_options[] = {
    {"region", 0, "REGION", "ntsc or pal, in place of the file's own"},
    {"model", 0, "MODEL", "the chip's model, such as 6581, 8580, a500 or sega"},
    {"calls", 0, "N", "how many times a frame the driver runs, up to 16"},
    {"set", 0, "NAME=HEX", "one of the driver's settings; it may be repeated"},
    {"dpcm", 0, "PATH", "DPCM drums from an NTRQ ROM or a folder of .dmc files"},
    {"base", 0, "ADDRESS", "where a Flashback dump starts, in hex (8000)"},
    {"as-game", 0, NULL, "play Flashback's jingles with the game's mistakes"},
    {0},
};

static bool is_model(const char *name) {
    for (uint32_t kind = 0; ctq_chip_kind_at(kind); kind++)
        for (uint32_t i = 0; ctq_core_model(ctq_chip_kind_at(kind)->core, i); i++)
            if (strcasecmp(ctq_core_model(ctq_chip_kind_at(kind)->core, i), name) == 0)
                return true;
    return false;
}

static bool parse_hex(const char *text, uint32_t *number) {
    text += text[0] == '&' || text[0] == '$';
    char *end = NULL;
    unsigned long long value = strtoull(text, &end, 16);
    *number = (uint32_t)value;
    return end != text && !*end && value <= UINT32_MAX;
}

// "NAME=HEX", or several with commas between.
static bool parse_switches(const char *text, disk_settings *settings) {
    do {
        char pair[CTQ_NAME_SIZE];
        size_t length = strcspn(text, ","), name_length = strcspn(text, "=,");
        disk_switch *next = &settings->switches[settings->switch_count];
        if (settings->switch_count++ == DISK_MAX_SWITCHES || length >= sizeof pair ||
            name_length == 0 || name_length == length || name_length >= sizeof next->name)
            return false;
        snprintf(pair, sizeof pair, "%.*s", (int)length, text);
        snprintf(next->name, sizeof next->name, "%.*s", (int)name_length, text);
        if (!parse_hex(pair + name_length + 1, &next->value))
            return false;
        text += length;
    } while (*text++);
    return true;
}

static bool read_switches(const cli_line *line, disk_settings *settings) {
    for (uint32_t i = 0; i < line->given_count; i++) {
        const char *value = line->given[i].value;
        if (strcmp(line->given[i].option->name, "set") == 0 && !parse_switches(value, settings)) {
            cli_usage(line, "--set takes NAME=HEX, up to %d times, not '%s'", DISK_MAX_SWITCHES,
                      value);
            return false;
        }
    }
    return cli_whole(line, "calls", 1, CTQ_MAX_CALLS, &settings->calls);
}

bool cli_load_settings(const cli_line *line, disk_settings *settings) {
    const char *region = cli_value(line, "region");
    const char *base = cli_value(line, "base");
    *settings = (disk_settings){.load.as_game = cli_flag(line, "as-game"),
                                .load.has_base = base != NULL,
                                .set_region = region != NULL,
                                .region = region && !strcasecmp(region, "pal") ? CTQ_PAL : CTQ_NTSC,
                                .model = cli_value(line, "model"),
                                .dpcm = cli_value(line, "dpcm")};
    if (region && settings->region == CTQ_NTSC && strcasecmp(region, "ntsc") != 0)
        cli_usage(line, "--region takes ntsc or pal, not '%s'", region);
    else if (settings->model && !is_model(settings->model))
        cli_usage(line, "no chip has a model called '%s'", settings->model);
    else if (base && !parse_hex(base, &settings->load.base))
        cli_usage(line, "--base takes an address in hex, not '%s'", base);
    else
        return read_switches(line, settings);
    return false;
}

int cli_load(const cli_line *line, const char *path, ctq_file *file) {
    *file = (ctq_file){0};
    disk_settings settings;
    if (!cli_load_settings(line, &settings))
        return CLI_USAGE;
    ctq_report report = {0};
    disk_load(path, &settings, file, &report);
    return cli_report_load(path, &report);
}

int cli_song(const cli_line *line, const char *path, const ctq_file *file, uint32_t *song) {
    *song = ctq_file_first_song(file);
    if (!cli_whole(line, "song", 0, UINT16_MAX, song))
        return CLI_USAGE;
    ctq_report report = {0};
    ctq_file_has_song(file, *song, &report);
    return cli_report(path, &report);
}
