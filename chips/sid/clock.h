// The SID's clock in a C64, in Hz.

#ifndef CHIPS_SID_CLOCK_H
#define CHIPS_SID_CLOCK_H

enum { SID_NTSC_CLOCK = 1022727, SID_PAL_CLOCK = 985248 };

#endif
