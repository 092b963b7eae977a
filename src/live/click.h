// The metronome's sound: a short sine wave that dies away, added to the chips' samples.

#ifndef LIVE_CLICK_H
#define LIVE_CLICK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// {0} is silent.
typedef struct {
    uint32_t played; // samples
    uint32_t length;
    float step; // radians a sample
} click;

void click_start(click *c, bool accented, uint32_t rate);
void click_add(click *c, int16_t *stereo, size_t count);

#endif
