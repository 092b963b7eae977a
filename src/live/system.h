// What the live parts need of the operating system: a clock, threads, and a way to wake one.

#ifndef LIVE_SYSTEM_H
#define LIVE_SYSTEM_H

#include "chiptrq/stream.h"

#include <poll.h>
#include <pthread.h>

// A time on the monotonic clock, or a stretch of it, in nanoseconds.
typedef int64_t moment;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER (INT64_MAX / 2)

moment moment_now(void);
moment moment_of_thread(void); // the processor time that this thread has used

static inline moment moment_min(moment a, moment b) {
    return a < b ? a : b;
}

static inline moment moment_max(moment a, moment b) {
    return a > b ? a : b;
}

// The thread takes no signals, so that they all reach the front end.
bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *argument);
// Puts this thread ahead of ordinary ones, or back among them, where the user may do so.
void system_hurry(bool on);
// A mutex that nests, and lends its holder the priority of whoever waits.
bool system_init_mutex(pthread_mutex_t *mutex);
// Makes a descriptor non-blocking, and keeps it from child programs.
bool system_tame(int descriptor);
void system_close(int *descriptor); // leaves -1, and allows it

enum { TOKEN_SIZE = 25 };
// 96 random bits, in hex.
bool system_token(char token[TOKEN_SIZE], ctq_report *report);

// A descriptor that is readable from a ring until it is next cleared.
typedef struct {
    int listen;
    int pull;
} bell;

#define NO_BELL ((bell){-1, -1})

bool bell_open(bell *b, ctq_report *report);
void bell_close(bell *b);
void bell_ring(const bell *b);
void bell_clear(const bell *b);

// What a thread is about to sleep on. Start from NO_ALARMS.
enum { MAX_ALARMS = 12 };

typedef struct {
    struct pollfd descriptors[MAX_ALARMS];
    uint32_t count;
    moment time;
} alarms;

#define NO_ALARMS ((alarms){.time = NEVER})

void alarm_on(alarms *set, int descriptor, short events); // ignores a descriptor of -1
void alarm_at(alarms *set, moment time);
void alarms_wait(alarms *set);

#endif
