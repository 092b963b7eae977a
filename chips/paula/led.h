// The "LED" filter: the second-order low-pass that an Amiga switches in with its power light.

#ifndef CHIPS_PAULA_LED_H
#define CHIPS_PAULA_LED_H

#include <stdint.h>

typedef struct {
    float forward[2];
    float back[2];
    float input[2]; // by channel
    float output[2][2];
} led_filter;

void led_init(led_filter *filter, uint32_t rate);
// Filters the samples from `from` up to `to` in place.
void led_run(led_filter *filter, float *const channels[2], uint32_t from, uint32_t to);
// Passes them unfiltered, but keeps up with them, so that switching in makes no click.
void led_bypass(led_filter *filter, float *const channels[2], uint32_t from, uint32_t to);

#endif
