// The standard driver on the 2A03: what its adapter and its description share.

#ifndef STANDARD_2A03_H
#define STANDARD_2A03_H

#include "drivers/standard/dpcm.h"

enum { PULSE_1, PULSE_2, TRIANGLE, NOISE, DPCM, VOICES };
enum { ON_PULSES = 0x03, ON_TRIANGLE = 0x04, ON_NOISE = 0x08, ON_DPCM = 0x10 };
enum { ON_ALL_BUT_DPCM = ON_PULSES | ON_TRIANGLE | ON_NOISE, NOISE_STEPS = 16 };

extern const std_adapter std_2a03_adapter;

#endif
