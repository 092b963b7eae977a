// A bare chip on a mixer, to write registers to and listen to. A failure ends the process.
//
//     probe *chip = probe_new(probe_wiring("sn76489", "ti", 3579545), 44100);
//     probe_write(chip, 0, 254);
//     signal_buffer heard = probe_listen(chip, 0.5);

#ifndef TESTS_HARNESS_PROBE_H
#define TESTS_HARNESS_PROBE_H

#include "chiptrq/mixer.h"
#include "tests/harness/measure.h"

enum { PROBE_WRITES = 256 };

typedef struct {
    ctq_mixer *mixer;
    uint32_t rate;
    ctq_write writes[PROBE_WRITES];
    uint32_t write_count;
    signal_buffer sides[2]; // what was last heard on the left and the right
} probe;

// NTSC, at full level and width. `model` may be NULL.
ctq_wiring probe_wiring(const char *core, const char *model, uint32_t clock);
probe *probe_new(ctq_wiring wiring, uint32_t rate);
void probe_free(probe *chip);

// These take effect when the next listening starts.
void probe_write(probe *chip, uint8_t reg, uint16_t value);
void probe_upload(probe *chip, uint32_t address, const void *bytes, uint32_t size);
// Runs the chip, and returns the left side. It belongs to the probe, until the next listening.
signal_buffer probe_listen(probe *chip, double seconds);

#endif
