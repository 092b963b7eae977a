// The SID's clock in a C64, in Hz.

#ifndef CHIPS_SID_CLOCK_H
#define CHIPS_SID_CLOCK_H

enum { SID_NTSC_CLOCK = 1022727, SID_PAL_CLOCK = 985248 };

// A C64's video frame, in nanoseconds.
enum { SID_NTSC_FRAME_TIME = 16715116, SID_PAL_FRAME_TIME = 19950307 };

#endif
