// EFx, "invert loop": it walks along a sample's loop and turns each byte upside down.
//
// The song's samples stay as they are. The changed bytes go to the chip's memory as uploads, and
// a bit for each is kept, so that a seek or a new listener can be brought up to date.

#ifndef DRIVERS_PROTRACKER_INVERT_H
#define DRIVERS_PROTRACKER_INVERT_H

#include "drivers/protracker/channel.h"
#include "lib/player/driver.h"

enum { INVERT_REACH = 1024 }; // bytes of a loop that can be inverted

typedef struct {
    uint8_t speed;
    uint8_t count;
    uint32_t position; // in the loop
} inverter;

typedef struct {
    uint8_t bits[PAULA_SAMPLE_COUNT][INVERT_REACH / 8];
} inverted_bytes;

// `sample` counts from 1.
void invert_step(inverter *inversion, inverted_bytes *inverted, const driver_context *context,
                 uint32_t sample);
void invert_upload(const inverted_bytes *inverted, const driver_context *context);

#endif
