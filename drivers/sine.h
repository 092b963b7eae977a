// The sine that NTRQ and ProTracker both use for vibrato.

#ifndef DRIVERS_SINE_H
#define DRIVERS_SINE_H

#include <stdint.h>

enum { SINE_HALF_WAVE = 32 }; // steps

// 255 × the sine's size, rounded down. The caller gives it its sign in the second half wave.
uint8_t sine_size(uint32_t step);

#endif
