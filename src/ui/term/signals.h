// Waiting for descriptors and signals at once, with no race between them.

#ifndef UI_TERM_SIGNALS_H
#define UI_TERM_SIGNALS_H

#include <stdbool.h>
#include <stdint.h>

enum { CAUGHT_END = 1, CAUGHT_RESIZE = 2, CAUGHT_STOP = 4, CAUGHT_CONTINUE = 8 };

#define NEVER UINT64_MAX

// Holds the signals back except during signals_wait. Call it before any thread starts, so that
// none of them takes one.
void signals_hold(void);
// Sleeps until either descriptor (-1 for none) is readable, a signal comes, or signals_now
// reaches `deadline`. Returns what was caught.
int signals_wait(int first, int second, uint64_t deadline, bool *first_is_readable);
// Has `tidy` called if the process crashes, or no longer. `tidy` must
// raise the signal again. A sanitizer that wants a signal keeps it.
void signals_on_crash(void (*tidy)(int number), bool on);
// Stops the process as Ctrl-Z in a shell would, and returns once it is continued.
void signals_stop(void);
uint64_t signals_now(void); // nanoseconds on the monotonic clock

#endif
