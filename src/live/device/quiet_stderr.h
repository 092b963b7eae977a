// Keeps what PortAudio, ALSA and JACK print off the terminal. They write to standard error,
// from any of their threads, and PortAudio cannot be told not to.

#ifndef LIVE_DEVICE_QUIET_STDERR_H
#define LIVE_DEVICE_QUIET_STDERR_H

#include <stdbool.h>

// Gives this thread, and those that it starts, descriptors of their own: `keep`, and /dev/null
// for the standard three. False where the system cannot.
bool hush_thread(int keep);

// The second best: standard error goes nowhere for a moment, while other threads' messages wait.
// Pass what the first returns to the second.
int hush_begin(void);
void hush_end(int saved);

#endif
