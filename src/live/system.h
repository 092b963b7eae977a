// What the live parts need of the operating system: a clock, threads, and a way to wake one.

#ifndef LIVE_SYSTEM_H
#define LIVE_SYSTEM_H

#include "chiptrq/stream.h"

#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <sys/types.h>

// A time on the monotonic clock, or a stretch of it, in nanoseconds.
typedef int64_t nanoseconds;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER (INT64_MAX / 2)

nanoseconds clock_now(void);
nanoseconds clock_thread_time(void); // the processor time that this thread has used

static inline nanoseconds time_min(nanoseconds a, nanoseconds w) {
    return a < w ? a : w;
}

static inline nanoseconds time_max(nanoseconds a, nanoseconds w) {
    return a > w ? a : w;
}

// The new thread blocks signals, so that they all reach the front end.
bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *argument);
// Turns real-time scheduling of this thread on or off, if the user is allowed to.
void system_set_realtime(bool on);
// A recursive mutex with priority inheritance.
bool system_init_mutex(pthread_mutex_t *mutex);
bool system_init_condition(pthread_cond_t *condition);
// Waits for the condition, or until the clock reaches `deadline`, which may be NEVER.
void system_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, nanoseconds deadline);
// Also sets close-on-exec.
bool system_set_nonblocking(int descriptor);
void system_close(int *descriptor); // sets it to -1; does nothing if it is -1

// Starts a program with these as its standard input (-1 for none) and output, and no standard
// error. 0 on failure.
pid_t system_spawn(char *const words[], int input, int output);
bool system_own_program(char path[PATH_MAX]); // the file that this process runs
// Runs a program with no input, and keeps the start of its standard output as a string. False if it
// fails, or takes longer than `patience`.
bool system_capture(char *const words[], char *out, size_t size, nanoseconds patience);

enum { TOKEN_SIZE = 25 };
// 96 random bits, in hex.
bool system_token(char token[TOKEN_SIZE], ctq_report *report);

// A pipe that wakes a thread: `read_end` is readable from wakeup_send until wakeup_clear.
typedef struct {
    int read_end;
    int write_end;
} wakeup;

#define NO_WAKEUP ((wakeup){-1, -1})

bool wakeup_open(wakeup *w, ctq_report *report);
void wakeup_close(wakeup *w);
void wakeup_send(const wakeup *w);
void wakeup_clear(const wakeup *w);

// The descriptors and the deadline that a thread will sleep on. Start from EMPTY_WAIT_SET.
enum { WAIT_SET_SIZE = 12 };

typedef struct {
    struct pollfd descriptors[WAIT_SET_SIZE];
    uint32_t count;
    nanoseconds deadline;
} wait_set;

#define EMPTY_WAIT_SET ((wait_set){.deadline = NEVER})

void wait_set_add(wait_set *set, int descriptor, short events); // ignores a descriptor of -1
void wait_set_deadline(wait_set *set, nanoseconds time);
void wait_set_sleep(wait_set *set);

#endif
