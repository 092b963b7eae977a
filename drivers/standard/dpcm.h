// The 2A03's sample voice under the standard driver: its samples, key maps and effects.
//
// A key map is a run of rows in the table of keys, up to one that has no note. An instrument
// without one plays the samples in order, from C-4 up.

#ifndef STANDARD_DPCM_H
#define STANDARD_DPCM_H

#include "drivers/standard/nes.h"
#include "lib/song/sample_kit.h"

enum { APU_KEYS = NES_OWN_FIELD, APU_FIELDS };
enum { APU_KEY_TABLE = NES_OWN_TABLE, APU_SAMPLE_TABLE, APU_TABLES };
enum { KEY_NOTE, KEY_SAMPLE, KEY_RATE, KEY_LOOP, KEY_LEVEL, KEY_FIELDS };
enum { SAMPLE_RATE_FIELD };

enum {
    APU_SAMPLES = 64,
    APU_KEY_ROWS = 1024,
    APU_MAX_SAMPLE = 0xff1, // bytes
    APU_FIRST_KEY = 48,     // of an instrument with no key map
    KEY_NO_NOTE = 0xff,
    KEY_NO_LEVEL = 0x80,
};

typedef struct {
    uint16_t key[KEY_FIELDS]; // of the last note
    bool has_key;
    bool playing;
    bool was_sounding;
    bool was_released;
    bool starts; // again, in the next call
    bool level_is_due;
    uint8_t level;
    bool has_rate; // from Wxx
    uint8_t rate;
    uint8_t offset;
    uint8_t retrigger; // frames
    uint8_t retrigger_count;
    uint64_t in_memory; // a bit for each sample
} std_sampler;

extern const ctq_kit std_dpcm_kit;

// The next size that the chip can play whole.
uint32_t sampler_playable_size(uint32_t size);

bool sampler_take_effect(std_sampler *sampler, ctq_effect effect);
void sampler_follow_cell(std_sampler *sampler, const std_track *track, ctq_cell cell);
void sampler_upload(std_sampler *sampler, const driver_context *context);
void sampler_write(std_sampler *sampler, const std_track *track, bool all);

#endif
