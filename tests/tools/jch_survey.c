// Counts the tunes of a collection that unpack, for each version of NewPlayer.
//
//     jch_survey [-v] FOLDER [LIST]
//
// LIST has a version, a tab and a path below FOLDER on each line. Without it, every .sid file
// below FOLDER is tried, and counted under the version that its code has. -v names each failure.

#include "formats/jch/song.h"
#include "src/files/disk.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_VERSIONS = 64, MAX_CAUSES = 32, SHOWN_CAUSES = 5, PATH_SIZE = 4096 };

typedef struct {
    char text[CTQ_LINE_SIZE];
    unsigned count;
} cause;

typedef struct {
    char name[CTQ_NAME_SIZE];
    unsigned tunes;
    unsigned unpacked;
    cause causes[MAX_CAUSES];
} version;

typedef struct {
    bool verbose;
    version versions[MAX_VERSIONS];
    jch_probe probe;
    ctq_report report;
} survey;

static version *find_version(survey *all, const char *name) {
    version *next = all->versions;
    while (next < &all->versions[MAX_VERSIONS - 1] && next->tunes && strcmp(next->name, name) != 0)
        next++;
    snprintf(next->name, sizeof next->name, "%s", name);
    return next;
}

// The place, in brackets, is no part of a cause.
static void count_cause(version *of, const char *message) {
    char text[CTQ_LINE_SIZE];
    const char *start = strstr(message, ": ") ? strstr(message, ": ") + 2 : message;
    const char *end = strstr(start, " (") ? strstr(start, " (") : start + strlen(start);
    snprintf(text, sizeof text, "%.*s", (int)(end - start), start);
    cause *next = of->causes;
    while (next < &of->causes[MAX_CAUSES - 1] && next->count && strcmp(next->text, text) != 0)
        next++;
    if (next->count++ == 0)
        memcpy(next->text, text, sizeof text);
}

static void try_tune(survey *all, const char *name, const char *path) {
    version *of = find_version(all, name);
    ctq_report *report = memset(&all->report, 0, sizeof all->report);
    const disk_settings settings = {.load.want_module = true};
    ctq_file file = {0};
    bool loaded = disk_load(path, &settings, &file, report);
    of->tunes++;
    if (file.module) {
        of->unpacked++;
    } else {
        const char *message =
            loaded && report->note_count ? report->notes[report->note_count - 1] : report->error;
        count_cause(of, message);
        if (all->verbose)
            printf("%s\t%s\t%s\n", name, path, message);
    }
    ctq_file_free(&file);
}

static void try_if_known(survey *all, const char *path) {
    ctq_file file = {0};
    if (disk_load(path, NULL, &file, NULL) && strcmp(file.format, "psid") == 0 &&
        jch_probe_song(&all->probe, (const c64_tune *)file.program, 0, NULL))
        try_tune(all, all->probe.player->version, path);
    ctq_file_free(&file);
}

static bool walk(survey *all, const char *path) {
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char inner[PATH_SIZE];
        if (entry->d_name[0] == '.' ||
            snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name) >= PATH_SIZE)
            continue;
        if (!walk(all, inner) && strcmp(disk_extension(inner), "sid") == 0)
            try_if_known(all, inner);
    }
    closedir(folder);
    return true;
}

static bool read_list(survey *all, const char *folder, const char *list) {
    FILE *lines = fopen(list, "r");
    if (!lines)
        return false;
    for (char line[PATH_SIZE]; fgets(line, sizeof line, lines);) {
        char path[2 * PATH_SIZE];
        char *tab = strchr(line, '\t');
        line[strcspn(line, "\r\n")] = '\0';
        if (!tab)
            continue;
        *tab = '\0';
        snprintf(path, sizeof path, "%s/%s", folder, tab + 1);
        try_tune(all, line, path);
    }
    fclose(lines);
    return true;
}

static int by_count(const void *a, const void *b) {
    return (int)((const cause *)b)->count - (int)((const cause *)a)->count;
}

static int by_tunes(const void *a, const void *b) {
    return (int)((const version *)b)->tunes - (int)((const version *)a)->tunes;
}

static void print_counts(survey *all) {
    qsort(all->versions, MAX_VERSIONS, sizeof(version), by_tunes);
    for (version *of = all->versions; of < all->versions + MAX_VERSIONS && of->tunes; of++) {
        printf("version %s: %u of %u unpack (%.1f%%)\n", of->name, of->unpacked, of->tunes,
               100.0 * of->unpacked / of->tunes);
        qsort(of->causes, MAX_CAUSES, sizeof(cause), by_count);
        for (const cause *next = of->causes; next < of->causes + SHOWN_CAUSES && next->count;
             next++)
            printf("  %5u  %s\n", next->count, next->text);
    }
}

int main(int argc, char **argv) {
    bool verbose = argc > 1 && strcmp(argv[1], "-v") == 0;
    argc -= verbose;
    argv += verbose;
    if (argc < 2 || argc > 3) {
        fputs("usage: jch_survey [-v] FOLDER [LIST]\n", stderr);
        return 2;
    }
    survey *all = calloc(1, sizeof *all);
    if (!all)
        return 1;
    all->verbose = verbose;
    bool done = argc == 3 ? read_list(all, argv[1], argv[2]) : walk(all, argv[1]);
    if (done)
        print_counts(all);
    else
        perror(argv[argc - 1]);
    free(all);
    return !done;
}
