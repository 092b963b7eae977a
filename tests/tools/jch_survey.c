// Counts how a collection's JCH music fares, with the commonest causes of failure: the work files
// that play, match their own code and save back, and the tunes that unpack and go into a work file.
//
//     jch_survey [-v] [-w WORK_FILE]... FOLDER [LIST]
//
// LIST has a version, a tab and a path below FOLDER on each line. Without it, every .sid file
// below FOLDER is tried, and counted under the version that its code has. -v names each failure.
// Tunes go into the first work file of their version: one given with -w, or else the collection's.

#include "chips/sid/registers.h"
#include "formats/jch/work.h"
#include "formats/psid/psid.h"
#include "src/files/disk.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_SHARES = 128, MAX_CAUSES = 64, SHOWN_CAUSES = 5, MAX_PLAYERS = 8, PATH_SIZE = 4096 };
enum { FRAMES_TO_SOUND = 3000 };

typedef struct {
    char text[CTQ_LINE_SIZE];
    unsigned count;
} cause;

// Printed as "GROUP: 3 of 4 DEED".
typedef struct {
    char group[CTQ_LINE_SIZE];
    const char *deed;
    unsigned tried;
    unsigned passed;
    cause causes[MAX_CAUSES];
} share;

typedef struct {
    bool verbose;
    const char *path; // of the tune in hand
    share shares[MAX_SHARES];
    ctq_buffer work_files[MAX_PLAYERS]; // by jch_player_at
    jch_probe probe;
    ctq_report report;
} survey;

// `version` is NULL where there is no list.
typedef void visitor(survey *all, const char *version);

static ctq_report *fresh_report(survey *all) {
    return memset(&all->report, 0, sizeof all->report);
}

static const char *last_words(const ctq_report *report) {
    return report->note_count ? report->notes[report->note_count - 1] : report->error;
}

// The place, before the last colon or in brackets, is no part of a cause.
static void count_cause(share *of, const char *message) {
    char text[CTQ_LINE_SIZE];
    const char *start = strrchr(message, ':') ? strrchr(message, ':') + 1 : message;
    start += strspn(start, " ");
    const char *end = strstr(start, " (") ? strstr(start, " (") : start + strlen(start);
    snprintf(text, sizeof text, "%.*s", (int)(end - start), start);
    cause *next = of->causes;
    while (next < &of->causes[MAX_CAUSES - 1] && next->count && strcmp(next->text, text) != 0)
        next++;
    if (next->count++ == 0)
        memcpy(next->text, text, sizeof text);
}

// `failure` is NULL for a pass.
static void count(survey *all, const char *label, const char *version, const char *deed,
                  const char *failure) {
    char group[CTQ_LINE_SIZE];
    snprintf(group, sizeof group, "%s%s", label, version);
    share *of = all->shares;
    while (of < &all->shares[MAX_SHARES - 1] && of->tried &&
           (strcmp(of->group, group) != 0 || strcmp(of->deed, deed) != 0))
        of++;
    memcpy(of->group, group, sizeof group);
    of->deed = deed;
    of->tried++;
    of->passed += !failure;
    if (failure)
        count_cause(of, failure);
    if (failure && all->verbose)
        printf("%s\t%s\t%s\t%s\n", group, deed, all->path, failure);
}

// Work files.

static bool opens_a_gate(const ctq_file *file, ctq_report *report) {
    ctq_source *source = ctq_file_open(file, 0, report);
    bool opened = false;
    ctq_frame frame;
    for (uint32_t i = 0; source && !opened && i < FRAMES_TO_SOUND &&
                         source->next(source, &frame, report) != CTQ_FAILED;
         i++)
        for (const ctq_write *next = frame.writes; next < frame.writes + frame.write_count; next++)
            opened |= next->reg % SID_VOICE_REGISTERS == SID_CONTROL && next->value & SID_GATE &&
                      next->value & (SID_TRIANGLE | SID_SAWTOOTH | SID_PULSE | SID_NOISE);
    ctq_source_free(source);
    return opened || ctq_fail(report, "it is silent");
}

static bool saves_back(byte_view bytes, ctq_report *report) {
    ctq_file file;
    ctq_buffer saved = {0};
    const ctq_load_options options = {.want_module = true, .skip_proof = true};
    bool same = ctq_file_load(&file, bytes.bytes, bytes.size, &options, report) &&
                (file.module || ctq_fail(report, "%s", last_words(report))) &&
                ctq_file_save(&file, "prg", NULL, &saved, report) && saved.size == bytes.size &&
                memcmp(saved.bytes, bytes.bytes, bytes.size) == 0;
    ctq_file_free(&file);
    ctq_buffer_free(&saved);
    return same || ctq_fail(report, "its bytes change");
}

static void offer_work_file(survey *all, byte_view bytes) {
    char version[CTQ_NAME_SIZE];
    for (uint32_t i = 0; jch_player_at(i) && work_version(bytes, version); i++)
        if (!all->work_files[i].size && strcmp(jch_player_at(i)->version, version) == 0)
            buffer_put(&all->work_files[i], bytes.bytes, bytes.size);
}

static void try_work_file(survey *all, byte_view bytes, const char *version) {
    ctq_file file;
    ctq_report *report = fresh_report(all);
    bool loaded = ctq_file_load(&file, bytes.bytes, bytes.size, NULL, report);
    bool matches = file.module && report->note_count == 0;
    bool has_driver = jch_player_for(version);
    if (has_driver)
        count(all, "work files of ", version, "match their own code",
              matches ? NULL : last_words(report));
    bool plays = loaded && opens_a_gate(&file, report);
    count(all, "work files", "", "play", plays ? NULL : report->error);
    if (has_driver)
        count(all, "work files of ", version, "open and save back byte for byte",
              saves_back(bytes, fresh_report(all)) ? NULL : report->error);
    if (matches)
        offer_work_file(all, bytes);
    ctq_file_free(&file);
}

// The collection keeps a work file whole, behind a PSID header.
static void try_if_work_file(survey *all, const char *listed_version) {
    (void)listed_version;
    ctq_buffer psid = {0};
    char version[CTQ_NAME_SIZE];
    disk_read(all->path, &psid, NULL);
    byte_view whole = buffer_view(&psid);
    byte_view bytes = view_part(whole, view_be16(whole, PSID_DATA_OFFSET), SIZE_MAX);
    if (work_version(bytes, version))
        try_work_file(all, bytes, version);
    ctq_buffer_free(&psid);
}

// Packed tunes.

static void put_in_work_file(survey *all, const ctq_file *tune, const ctq_buffer *work,
                             const char *version) {
    ctq_report *report = fresh_report(all);
    ctq_buffer saved = {0};
    ctq_file back = {0};
    const ctq_save_options options = {.existing = work->bytes, .existing_size = work->size};
    bool fits = ctq_file_save(tune, "prg", &options, &saved, report);
    count(all, "unpacked to ", version, "go into a work file", fits ? NULL : last_words(report));
    if (fits) {
        ctq_file_load(&back, saved.bytes, saved.size, NULL, fresh_report(all));
        count(all, "unpacked to ", version, "then match the work file's code",
              back.module && report->note_count == 0 ? NULL : last_words(report));
    }
    ctq_file_free(&back);
    ctq_buffer_free(&saved);
}

static const char *version_of_code(survey *all) {
    ctq_file file = {0};
    bool known = disk_load(all->path, NULL, &file, NULL) && strcmp(file.format, "psid") == 0 &&
                 jch_probe_song(&all->probe, (const c64_tune *)file.program, 0, NULL);
    ctq_file_free(&file);
    return known ? all->probe.player->version : NULL;
}

static void try_tune(survey *all, const char *version) {
    version = version ? version : version_of_code(all);
    if (!version)
        return;
    const disk_settings settings = {.load.want_module = true};
    ctq_file file = {0};
    disk_load(all->path, &settings, &file, fresh_report(all));
    count(all, "version ", version, "unpack", file.module ? NULL : last_words(&all->report));
    for (uint32_t i = 0; file.module && jch_player_at(i); i++)
        if (jch_player_at(i)->kind == file.module->chips[0].kind && all->work_files[i].size)
            put_in_work_file(all, &file, &all->work_files[i], jch_player_at(i)->version);
    ctq_file_free(&file);
}

// The collection.

static bool walk(survey *all, const char *path, visitor *visit) {
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char inner[PATH_SIZE];
        if (entry->d_name[0] == '.' ||
            snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name) >= PATH_SIZE)
            continue;
        if (walk(all, inner, visit) || strcmp(disk_extension(inner), "sid") != 0)
            continue;
        all->path = inner;
        visit(all, NULL);
        all->path = NULL;
    }
    closedir(folder);
    return true;
}

static bool read_list(survey *all, const char *folder, const char *list, visitor *visit) {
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
        all->path = path;
        visit(all, line);
        all->path = NULL;
    }
    fclose(lines);
    return true;
}

static bool visit_all(survey *all, const char *folder, const char *list, visitor *visit) {
    bool done = list ? read_list(all, folder, list, visit) : walk(all, folder, visit);
    if (!done)
        perror(list ? list : folder);
    return done;
}

static int by_count(const void *a, const void *b) {
    return (int)((const cause *)b)->count - (int)((const cause *)a)->count;
}

static int by_name(const void *a, const void *b) {
    const share *first = a;
    const share *second = b;
    int order = strcmp(first->group, second->group);
    return order ? order : strcmp(first->deed, second->deed);
}

static void print_shares(survey *all) {
    size_t used = 0;
    while (used < MAX_SHARES && all->shares[used].tried)
        used++;
    qsort(all->shares, used, sizeof(share), by_name);
    for (share *of = all->shares; of < all->shares + used; of++) {
        printf("%s: %u of %u %s (%.1f%%)\n", of->group, of->passed, of->tried, of->deed,
               100.0 * of->passed / of->tried);
        qsort(of->causes, MAX_CAUSES, sizeof(cause), by_count);
        for (const cause *next = of->causes; next < of->causes + SHOWN_CAUSES && next->count;
             next++)
            printf("  %5u  %s\n", next->count, next->text);
    }
}

static bool read_work_file(survey *all, const char *path) {
    ctq_buffer bytes = {0};
    char version[CTQ_NAME_SIZE];
    bool good = disk_read(path, &bytes, NULL) && work_version(buffer_view(&bytes), version);
    if (good)
        offer_work_file(all, buffer_view(&bytes));
    else
        fprintf(stderr, "%s: it is no work file\n", path);
    ctq_buffer_free(&bytes);
    return good;
}

static int run(survey *all, int argc, char **argv) {
    int option;
    while ((option = getopt(argc, argv, "vw:")) == 'v' || option == 'w') {
        all->verbose |= option == 'v';
        if (option == 'w' && !read_work_file(all, optarg))
            return 1;
    }
    if (option != -1 || argc - optind < 1 || argc - optind > 2) {
        fputs("usage: jch_survey [-v] [-w WORK_FILE]... FOLDER [LIST]\n", stderr);
        return 2;
    }
    if (!visit_all(all, argv[optind], argv[optind + 1], try_if_work_file) ||
        !visit_all(all, argv[optind], argv[optind + 1], try_tune))
        return 1;
    print_shares(all);
    return 0;
}

int main(int argc, char **argv) {
    survey *all = calloc(1, sizeof *all);
    if (!all)
        return 1;
    int status = run(all, argc, argv);
    for (uint32_t i = 0; i < MAX_PLAYERS; i++)
        ctq_buffer_free(&all->work_files[i]);
    free(all);
    return status;
}
