// The 2A03's clock in an NES, in Hz.

#ifndef CHIPS_2A03_CLOCK_H
#define CHIPS_2A03_CLOCK_H

enum { APU_NTSC_CLOCK = 1789773, APU_PAL_CLOCK = 1662607 };

// A video frame, in nanoseconds: 29,780.5 and 33,247.5 cycles.
enum { APU_NTSC_FRAME_TIME = 16639261, APU_PAL_FRAME_TIME = 19997209 };
enum { APU_MIN_CLOCK = 400000, APU_MAX_CLOCK = 8000000 }; // what a song or a log may ask for

#endif
