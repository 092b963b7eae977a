// The benchmarks' harness. Each runs in a process of its own, from the project's root, and prints
// rows: what was measured, the figure, and how it stands against its target. A missed target is
// marked, and is no failure. docs/internals/performance.md has the method.
//
//     BENCH(paula) {
//         bench_song song = {bench_example("paula.ctq", "mod"), "mod"};
//         bench_against("Paula, example", song, song, "libxmp", 180, 1.5);
//     }
//
// What needs a terminal or a sound server is a script, tests/bench/bench_*.py; see rows.py.

#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "tests/harness/peer.h"

typedef struct {
    const char *file;
    const char *name;
    void (*run)(void);
} bench_case;

#define BENCH(name)                                                                             \
    static void bench_##name(void);                                                             \
    static const bench_case name##_case = {__FILE__, #name, bench_##name};                      \
    __attribute__((used, section("bench_cases"))) static const bench_case *const name##_entry = \
        &name##_case;                                                                           \
    static void bench_##name(void)

typedef enum { NO_TARGET, AT_LEAST, AT_MOST } bench_goal;

// `unit` follows the numbers directly: "x", " ms". The format makes a remark.
CTQ_PRINTF(6)
void bench_row(const char *what, double figure, const char *unit, bench_goal goal, double target,
               const char *format, ...);
void bench_skip(const char *what, const char *why);

// Timing.

enum { BENCH_ROUNDS = 21 };

double bench_cpu_time(void); // of this thread, in seconds
double bench_wall_time(void);
double bench_median(double *values, size_t count); // sorts them

typedef struct {
    double (*run)(void *user); // does the work once, and returns the seconds that it took
    void *user;
    double median;
} bench_runner;

// Runs them in turn, BENCH_ROUNDS times, or as few as three if they take long.
void bench_race(bench_runner *runners, size_t count);

// Whole commands. Their files go in build/.

typedef struct {
    double wall;
    double cpu; // its own and the kernel's for it
} bench_times;

// The first word is "chiptrq", or a program beside that. Its output goes to /dev/null, or into a
// pipe that is read as fast as it fills.
bench_times bench_run(char *const *words, bool piped);

typedef struct {
    ctq_buffer file;
    const char *extension;
} bench_song;

// Prints the speed of `chiptrq render -o -` as a multiple of that of a program in players/, or of
// its own on the other file if `player` is NULL. A song that stops is timed to its end. A
// target of 0 is none.
void bench_against(const char *what, bench_song ours, bench_song theirs, const char *player,
                   uint32_t seconds, double target);

// Comparing sound.

// Prints how spectrum and loudness agree.
void bench_likeness(byte_view ours, const peer *us, byte_view theirs, const peer *them);
// The file holds one steady note of `hz` from 0.5 s to 2 s.
void bench_aliasing(const char *what, byte_view file, double hz, const peer *ours,
                    const peer *theirs, double target_db);

// Songs. The process's end frees them.

// A file of examples/, converted unless `extension` is NULL.
ctq_buffer bench_example(const char *name, const char *extension);
// A file below ../shared/corpus, or below the folder that $HVSC names (the one with MUSICIANS in
// it). If it is not there, these print that it was skipped, and the size is 0.
ctq_buffer bench_corpus(const char *path);
ctq_buffer bench_hvsc(const char *path);

#endif
