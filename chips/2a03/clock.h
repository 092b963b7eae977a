// The 2A03's clock in an NES, in Hz.

#ifndef CHIPS_2A03_CLOCK_H
#define CHIPS_2A03_CLOCK_H

enum { APU_NTSC_CLOCK = 1789773, APU_PAL_CLOCK = 1662607 };

#endif
