#include "lib/player/tempo.h"
#include "src/cli/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MEASURING_LIMIT = 10 }; // seconds of processor time, after which no further song is measured

static const char *const endings[] = {
    [CTQ_STOPS] = "stops", [CTQ_LOOPS] = "loops", [CTQ_ENDLESS] = "endless"};

static double seconds(uint64_t time) {
    return (double)time / (double)CTQ_SECOND;
}

static const char *region_name(const ctq_file *file) {
    return (file->module ? file->module->region : file->program->region) == CTQ_PAL ? "pal"
                                                                                    : "ntsc";
}

// What only a module's song has.
static void print_json_timing(const ctq_module *module, uint32_t index) {
    const ctq_song *song = module->songs[index];
    printf(", \"bpm\": %.2f, \"tempo\": %u, \"speed\": %u, \"calls\": %u, \"beat_rows\": %u, "
           "\"bar_rows\": %u, \"pitch_mode\": \"%s\"",
           song_opening_bpm(module, index), song->tempo, song->speed, song->calls,
           song_beat_rows(song), song_bar_rows(song), song->period_pitch ? "period" : "linear");
}

static void print_json(const ctq_file *file, const ctq_length *lengths, uint32_t measured) {
    cli_print_json("{\n  \"format\": ", file->format);
    cli_print_json(",\n  \"title\": ", ctq_file_title(file));
    cli_print_json(",\n  \"author\": ", ctq_file_author(file));
    if (file->module || file->program)
        cli_print_json(",\n  \"region\": ", region_name(file));
    printf(",\n  \"chips\": [");
    ctq_rig rig = ctq_file_rig(file);
    for (uint32_t i = 0; i < rig.count; i++)
        cli_print_json(i ? ", " : "", ctq_core_name(rig.chips[i].core));
    printf("],\n  \"kinds\": [");
    for (uint32_t i = 0; file->module && i < file->module->chip_count; i++)
        cli_print_json(i ? ", " : "", file->module->chips[i].kind->name);
    cli_print_json("],\n  \"comment\": ", file->module ? file->module->comment : "");
    printf(",\n  \"first_song\": %u,\n  \"songs\": [", ctq_file_first_song(file));
    for (uint32_t i = 0; i < ctq_file_song_count(file); i++) {
        cli_print_json(i ? ",\n    {\"name\": " : "\n    {\"name\": ", ctq_file_song_name(file, i));
        printf(", \"seconds\": %.3f, \"ending\": \"%s\"", seconds(lengths[i].time),
               i < measured ? endings[lengths[i].ending] : "unmeasured");
        if (lengths[i].ending == CTQ_LOOPS)
            printf(", \"loop_seconds\": %.3f", seconds(lengths[i].loop_time));
        if (file->module)
            print_json_timing(file->module, i);
        putchar('}');
    }
    printf("\n  ],\n  \"files\": [");
    for (uint32_t i = 0; i < file->member_count; i++) {
        cli_print_json(i ? ",\n    {\"name\": " : "\n    {\"name\": ", file->members[i].name);
        cli_print_json(", \"kind\": ", file->members[i].kind);
        printf(", \"bytes\": %u}", file->members[i].size);
    }
    printf("%s]\n}\n", file->member_count ? "\n  " : "");
}

static void print_time(const char *before, uint64_t time) {
    uint64_t hundredths = (time + CTQ_SECOND / 200) / (CTQ_SECOND / 100);
    printf("%s%u:%02u.%02u", before, (unsigned)(hundredths / 6000),
           (unsigned)(hundredths / 100 % 60), (unsigned)(hundredths % 100));
}

static void print_chips(const ctq_file *file) {
    ctq_rig rig = ctq_file_rig(file);
    for (uint32_t i = 0; i < rig.count; i++) {
        const ctq_wiring *chip = &rig.chips[i];
        const char *model = ctq_core_model(chip->core, chip->model);
        printf("chip:    %s, %s%s%u Hz\n",
               file->module ? file->module->chips[i].kind->title : ctq_core_name(chip->core),
               model ? model : "", model ? ", " : "", chip->clock);
    }
    if (rig.count)
        printf("region:  %s\n", region_name(file));
}

// A song that sets none of these gets no line, as in release 1.0.0.
static void print_timing(const ctq_module *module, uint32_t index) {
    const ctq_song *song = module->songs[index];
    if (!song->tempo && !song->speed && !song->beat_rows && !song->bar_rows &&
        !song->period_pitch && song->calls <= 4)
        return;
    printf("timing:  %.1f BPM", song_opening_bpm(module, index));
    if (song->tempo)
        printf(", tempo %u", song->tempo);
    if (song->speed)
        printf(", speed %u", song->speed);
    if (song->calls > 1)
        printf(", %u calls a frame", song->calls);
    printf(", %u rows a beat, %u a bar%s\n", song_beat_rows(song), song_bar_rows(song),
           song->period_pitch ? ", period pitch" : "");
}

static void print_comment(const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        printf("comment: %.*s\n", (int)length, text);
        text += length + (text[length] != 0);
    }
}

static void print_plain(const ctq_file *file, const ctq_length *lengths, uint32_t measured) {
    printf("format:  %s\n", file->format);
    if (*ctq_file_title(file))
        printf("title:   %s\n", ctq_file_title(file));
    if (*ctq_file_author(file))
        printf("author:  %s\n", ctq_file_author(file));
    print_chips(file);
    for (uint32_t i = 0; i < measured; i++) {
        printf("song %u:%s", i, i < 10 ? "  " : " ");
        print_time("", lengths[i].time);
        if (lengths[i].ending == CTQ_LOOPS)
            print_time(", loops to ", lengths[i].loop_time);
        else
            printf(", %s", lengths[i].ending == CTQ_STOPS ? "stops" : "no end or loop in reach");
        printf("%s%s\n", *ctq_file_song_name(file, i) ? "  " : "", ctq_file_song_name(file, i));
        if (file->module)
            print_timing(file->module, i);
    }
    if (file->module)
        print_comment(file->module->comment);
    for (uint32_t i = 0; i < file->member_count; i++)
        printf("file:    %-18s %6u bytes  %s\n", file->members[i].name, file->members[i].size,
               file->members[i].kind);
}

static void describe(const ctq_file *file, bool json, ctq_report *report) {
    uint32_t count = ctq_file_song_count(file);
    ctq_length *lengths = calloc(count + 1, sizeof *lengths);
    bool good = lengths || ctq_fail_memory(report);
    uint32_t measured = 0;
    while (lengths && good && measured < count && clock() < MEASURING_LIMIT * CLOCKS_PER_SEC) {
        good = ctq_file_length(file, measured, &lengths[measured], report);
        measured++;
    }
    if (measured < count)
        ctq_note(report, "measuring takes too long, so songs %u to %u have no length", measured,
                 count - 1);
    if (lengths && good)
        (json ? print_json : print_plain)(file, lengths, measured);
    free(lengths);
}

static int run(const cli_line *line) {
    disk_settings settings;
    if (!cli_load_settings(line, &settings))
        return CLI_USAGE;
    settings.load.list_only = true;
    ctq_report report = {0};
    ctq_file file;
    if (disk_load(line->words[0], &settings, &file, &report))
        describe(&file, cli_flag(line, "json"), &report);
    ctq_file_free(&file);
    return cli_report_load(line->words[0], &report);
}

static const cli_option options[] = {
    {"json", 0, NULL, "print JSON"},
    {0},
};

const cli_command command_info = {
    .name = "info",
    .usage = "FILE",
    .summary = "show a file's title, chips and songs, or list a disk image",
    .options = options,
    .loads_files = true,
    .min_words = 1,
    .max_words = 1,
    .run = run,
};
