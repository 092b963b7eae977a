// The SN76489's clock in most machines, in Hz.

#ifndef CHIPS_SN76489_CLOCK_H
#define CHIPS_SN76489_CLOCK_H

enum { PSG_NTSC_CLOCK = 3579545, PSG_PAL_CLOCK = 3546893 };

#endif
