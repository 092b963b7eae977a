// Keeps what PortAudio, ALSA and JACK print off the terminal. They write to standard error,
// from any of their threads, and PortAudio cannot be told not to.

#ifndef LIVE_DEVICE_QUIET_STDERR_H
#define LIVE_DEVICE_QUIET_STDERR_H

#include <stdbool.h>

// Gives this thread, and those that it starts, a descriptor table of their own, with only `keep`
// open and /dev/null as standard input, output and error. False where the system cannot.
bool quiet_stderr_for_thread(int keep);

// The fallback: between these two calls, standard error is discarded and other threads' messages
// wait. Pass what the first returns to the second.
int quiet_stderr_begin(void);
void quiet_stderr_end(int saved);

#endif
