#include "tests/bench/bench.h"

#include "src/files/disk.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_RUNNERS = 4, FEWEST_ROUNDS = 3, TEXT_SIZE = 512, LONGEST_LAG = 100 /* ms */ };

static const double LONG_RACE = 4; // seconds
static const double COMPARED = 30; // seconds of a song
static const double LOUDNESS_WINDOW = 0.05;

static void spell(char *out, double number, const char *unit) {
    int decimals = fabs(number) >= 100 ? 0 : fabs(number) >= 10 ? 1 : 2;
    snprintf(out, TEXT_SIZE, "%.*f%s", decimals, number, unit);
}

void bench_row(const char *what, double figure, const char *unit, bench_goal goal, double target,
               const char *format, ...) {
    char spelt[TEXT_SIZE];
    char aim[TEXT_SIZE] = "";
    const char *verdict = "";
    spell(spelt, figure, unit);
    if (goal != NO_TARGET) {
        snprintf(aim, sizeof aim, "%s %g%s", goal == AT_LEAST ? ">=" : "<=", target, unit);
        verdict = (goal == AT_LEAST ? figure >= target : figure <= target) ? "met" : "MISSED";
    }
    printf("%-48s %9s  %-10s %-6s  ", what, spelt, aim, verdict);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

void bench_skip(const char *what, const char *why) {
    printf("%-48s   skipped: %s\n", what, why);
    fflush(stdout);
}

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / CTQ_SECOND;
}

double bench_cpu_time(void) {
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

double bench_wall_time(void) {
    return read_clock(CLOCK_MONOTONIC);
}

static int by_size(const void *one, const void *other) {
    double difference = *(const double *)one - *(const double *)other;
    return (difference > 0) - (difference < 0);
}

double bench_median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_size);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void bench_race(bench_runner *runners, size_t count) {
    double times[MAX_RUNNERS][BENCH_ROUNDS];
    double total = 0;
    size_t rounds = 0;
    if (count > MAX_RUNNERS)
        peer_fail("bench", "too many runners");
    for (; rounds < BENCH_ROUNDS && (rounds < FEWEST_ROUNDS || total < LONG_RACE); rounds++)
        for (size_t i = 0; i < count; i++)
            total += times[i][rounds] = runners[i].run(runners[i].user);
    for (size_t i = 0; i < count; i++)
        runners[i].median = bench_median(times[i], rounds);
}

// Players differ by some frames in when they start, so the loudness is taken at its best fit.
void bench_likeness(byte_view ours, const peer *us, byte_view theirs, const peer *them) {
    signal_buffer heard[] = {peer_render(us, ours, 0, COMPARED, SIDE_MID),
                             peer_render(them, theirs, 0, COMPARED, SIDE_MID)};
    spectrum_gap gap = measure_spectrum_gap(heard[0], heard[1], 100, 10000);
    double match = -1;
    for (int lag = -LONGEST_LAG; lag <= LONGEST_LAG; lag += 5)
        match =
            fmax(match, measure_loudness_match(signal_part(heard[0], fmax(0, lag / 1e3), COMPARED),
                                               signal_part(heard[1], fmax(0, -lag / 1e3), COMPARED),
                                               LOUDNESS_WINDOW));
    bench_row("  spectrum against the peer's", gap.mean, " dB", NO_TARGET, 0,
              "%s; at worst %.1f dB (%.0f Hz); loudness correlates %.3f", them->name, gap.worst,
              gap.worst_hz, match);
    signal_free(&heard[0]);
    signal_free(&heard[1]);
}

static aliasing aliasing_of(const peer *player, byte_view file, double hz) {
    signal_buffer heard = peer_render(player, file, 0, 2, SIDE_MID);
    signal_buffer steady = signal_part(heard, 0.5, 2);
    double strongest = measure_pitch(steady); // a player that is out of tune is not marked down
    aliasing found = measure_aliasing(steady, strongest / fmax(1, round(strongest / hz)));
    signal_free(&heard);
    return found;
}

void bench_aliasing(const char *what, byte_view file, double hz, const peer *ours,
                    const peer *theirs, double target_db) {
    aliasing found[] = {aliasing_of(ours, file, hz), aliasing_of(theirs, file, hz)};
    bench_row(what, found[0].worst, " dB", AT_LEAST, target_db,
              "%s %.1f dB; with all noise, %.1f and %.1f", theirs->name, found[1].worst,
              found[0].total, found[1].total);
}

ctq_buffer bench_example(const char *name, const char *extension) {
    char path[TEXT_SIZE];
    ctq_report report = {0};
    ctq_buffer file = {0};
    snprintf(path, sizeof path, "examples/%s", name);
    if (!disk_read(path, &file, &report))
        peer_fail(path, report.error);
    return extension ? peer_convert(buffer_view(&file), extension) : file;
}

static ctq_buffer read_below(const char *folder, const char *path, const char *why_not) {
    char whole[TEXT_SIZE];
    ctq_buffer file = {0};
    snprintf(whole, sizeof whole, "%s/%s", folder ? folder : "", path);
    if (!folder || !disk_read(whole, &file, NULL))
        bench_skip(path, why_not);
    return file;
}

ctq_buffer bench_corpus(const char *path) {
    return read_below("../shared/corpus", path, "it is not in ../shared/corpus");
}

ctq_buffer bench_hvsc(const char *path) {
    return read_below(getenv("HVSC"), path, "set HVSC to the folder that holds MUSICIANS");
}

extern const bench_case *const __start_bench_cases[];
extern const bench_case *const __stop_bench_cases[];

static bool run_apart(const bench_case *bench) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        bench->run();
        exit(EXIT_SUCCESS);
    }
    int status = 1;
    if (child > 0 && waitpid(child, &status, 0) == child && status == 0)
        return true;
    fprintf(stderr, "FAILED: %s: %s\n", bench->file, bench->name);
    return false;
}

int main(int argc, char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    bool all_ran = true;
    for (const bench_case *const *at = __start_bench_cases; at < __stop_bench_cases; at++)
        if (strstr((*at)->file, word) || strstr((*at)->name, word))
            all_ran &= run_apart(*at);
    return all_ran ? EXIT_SUCCESS : EXIT_FAILURE;
}
