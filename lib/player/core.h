// What a chip's core, its model of the hardware, gives the mixer and the file formats.
//
// The mixer owns the state. A core allocates nothing and has no globals, and it must be safe on
// any value in any register, since writes may come from a file or over the sound link.

#ifndef PLAYER_CORE_H
#define PLAYER_CORE_H

#include "chiptrq/chip.h"
#include "lib/dsp/span.h"
#include "lib/player/core_follow.h"
#include "lib/player/core_formats.h"

struct ctq_core {
    const char *name;
    const char *const *models; // ends with NULL
    const ctq_voice *voices;   // their names and labels
    uint8_t voice_count;
    uint8_t channels; // 1, or 2 for left and right
    uint8_t register_count;
    uint32_t min_clock;
    uint32_t max_clock;
    uint32_t memory_size; // a power of two, or 0
    size_t state_size;    // handed over zeroed, and aligned to 64 bytes
    // For a cartridge's chip, the console's own. It is set up with that chip's model, whose filters
    // it is heard through, and the two count as one when the mixer makes room for several chips.
    const ctq_core *expands;

    void (*init)(void *state, const core_setup *setup);
    // For each span the mixer calls begin, then write for each write in order of time, then
    // finish, which stores span->samples samples in each channel. They are free of DC, and a
    // song at full tilt peaks near 0.7, so that the chips balance.
    void (*begin)(void *state, const core_span *span);
    void (*write)(void *state, uint32_t cycle, uint8_t reg, uint16_t value); // cycle <= cycles
    void (*finish)(void *state, float *const channels[2]);
    // Whether the last finish left the right channel out, as being the same as the left. May be
    // NULL.
    bool (*was_mono)(const void *state);
    // Chips with the same `join`, clock, level, pan and width can draw into one buffer, which saves
    // filtering two. Until this is called again with NULL, the chip's sound comes out of `next`,
    // which is run after it, and its own finish stores nothing. Chips are joined only when new.
    // False if the two do not go together after all. May be NULL.
    bool (*join)(void *state, void *next);
    // Called between spans. A muted voice keeps running, unheard.
    void (*mute)(void *state, uint8_t voices);
    // See ctq_mixer_sketch; the points span this many cycles.
    void (*sketch)(const void *state, uint32_t voice, uint32_t cycles, float *points,
                   uint32_t count);
    // The voices, a bit each, that a write is meant for; 0 if it is for the whole chip. With it, a
    // note from the keyboard need not wait for a slower chip: see align.h. May be NULL.
    uint8_t (*written_voices)(uint8_t reg, uint16_t value);
    const core_follow *follow;

    // For the file formats. Each is NULL where it does not apply; see core_formats.h.

    // What an export writes in place of `value`, to keep these voices (a bit each) silent.
    uint16_t (*muted_value)(uint8_t voices, uint8_t reg, uint16_t value);
    const core_addresses *addresses;
    const listener_rules *listener;
    uint8_t nsf_bit; // of a cartridge's chip, in an NSF's header
    const core_samples *samples;
    const core_replay *replay;
    const core_vgm *vgm;
};

// Zeroed, and aligned as a core's state must be. NULL if memory ran out.
void *allocate_aligned(size_t size);
// Takes what lies within the core's memory.
void core_upload(const ctq_core *core, uint8_t *memory, const ctq_upload *upload);
// Writes a register or, at cycle 0, a counter. Anything else is dropped.
void core_write(const ctq_core *core, void *state, uint32_t cycle, uint8_t reg, uint16_t value);
uint16_t core_counter_value(const ctq_core *core, const void *state, uint32_t index);

// The first chip of the rig with this core, or -1.
int32_t rig_find(const ctq_rig *rig, const ctq_core *core);

// The register that the chip's machine has at this address, or -1.
int32_t core_register_at(const ctq_core *core, uint16_t address);
// And the other way round; 0 if it has none.
uint16_t core_address_of(const ctq_core *core, uint8_t reg);

#endif
