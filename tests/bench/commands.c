// Timing whole commands: see bench.h.

#include "src/files/disk.h"
#include "tests/bench/bench.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATH_SIZE = 1024, PIPE_READ = 1 << 16, MAX_WORDS = 8 };

static const double SLOW_PEER = 1; // seconds; it is not run again into a pipe

static void find_program(const char *name, char *path) {
    const char *ours = getenv("CHIPTRQ");
    ours = ours ? ours : "build/chiptrq";
    const char *slash = strrchr(ours, '/');
    if (strcmp(name, "chiptrq") == 0)
        snprintf(path, PATH_SIZE, "%s", ours);
    else
        snprintf(path, PATH_SIZE, "%.*splayers/%s", slash ? (int)(slash + 1 - ours) : 0, ours,
                 name);
}

static double to_seconds(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

bench_times bench_run(char *const *words, bool piped) {
    char path[PATH_SIZE];
    int ends[2];
    find_program(words[0], path);
    if (pipe(ends) != 0)
        peer_fail(path, "cannot make a pipe");
    double start = bench_wall_time();
    // The child of a fork would be charged for dropping its copy of our memory.
    pid_t child;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, piped ? ends[1] : STDERR_FILENO, STDOUT_FILENO);
    if (posix_spawn(&child, path, &files, NULL, words, (char *[]){NULL}) != 0)
        peer_fail(path, "cannot run it");
    posix_spawn_file_actions_destroy(&files);
    close(ends[1]);
    for (char bytes[PIPE_READ]; read(ends[0], bytes, sizeof bytes) > 0;)
        continue;
    close(ends[0]);
    int status = 1;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child || status != 0)
        peer_fail(path, "it failed");
    return (bench_times){bench_wall_time() - start,
                         to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime)};
}

static double time_discarded(void *words) {
    return bench_run(words, false).cpu;
}

static double time_piped(void *words) {
    return bench_run(words, true).cpu;
}

// Silence after a song's end would be too easy.
static uint32_t seconds_of_music(ctq_buffer bytes, uint32_t wanted) {
    ctq_report report = {0};
    ctq_file file;
    ctq_length length = {0};
    if (!ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report) ||
        !ctq_file_length(&file, 0, &length, &report))
        peer_fail("chiptrq", report.error);
    ctq_file_free(&file);
    uint64_t seconds = length.time / CTQ_SECOND;
    return length.ending == CTQ_STOPS && seconds < wanted ? (uint32_t)seconds : wanted;
}

void bench_against(const char *what, bench_song ours, bench_song theirs, const char *player,
                   uint32_t seconds, double target) {
    const bench_song songs[] = {ours, theirs};
    char paths[2][PATH_SIZE];
    char length[16];
    seconds = seconds_of_music(theirs.file, seconds);
    snprintf(length, sizeof length, "%u", seconds);
    for (int i = 0; i < 2; i++) {
        snprintf(paths[i], PATH_SIZE, "build/race-%d-%d.%s", (int)getpid(), i, songs[i].extension);
        if (!disk_write(paths[i], buffer_view(&songs[i].file), NULL))
            peer_fail(paths[i], "cannot write it");
    }
    char *render[2][MAX_WORDS] = {{"chiptrq", "render", paths[0], "--seconds", length, "-o", "-"},
                                  {"chiptrq", "render", paths[1], "--seconds", length, "-o", "-"}};
    char *play[] = {(char *)player, paths[1], length, NULL};
    char **other = player ? play : render[1];
    bench_runner runners[] = {{.run = time_discarded, .user = render[0]},
                              {.run = time_discarded, .user = other},
                              {.run = time_piped, .user = render[0]},
                              {.run = time_piped, .user = other}};
    char piped[PATH_SIZE] = "";
    bench_race(runners, 2);
    if (runners[1].median < SLOW_PEER) {
        bench_race(runners + 2, 2);
        snprintf(piped, sizeof piped, "; into a pipe, %.2fx",
                 runners[3].median / runners[2].median);
    }
    bench_row(what, runners[1].median / runners[0].median, "x", target > 0 ? AT_LEAST : NO_TARGET,
              target, "%u s in %.1f ms; %s %.1f ms%s", seconds, runners[0].median * 1e3,
              player ? player : theirs.extension, runners[1].median * 1e3, piped);
    unlink(paths[0]);
    unlink(paths[1]);
}
