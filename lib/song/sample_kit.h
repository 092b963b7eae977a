// A kit is a table of coded samples that share one memory, as the 2A03's DPCM samples do. Its rows
// are called slots. The driver says, in the table's description, how they are coded and stored.

#ifndef SONG_SAMPLE_KIT_H
#define SONG_SAMPLE_KIT_H

#include "chiptrq/song.h"
#include "lib/base/bytes.h"

enum { KIT_TOP_RATE = 15 }; // a sample plays at one of sixteen rates

typedef struct {
    char name[CTQ_NAME_SIZE];
    const uint8_t *bytes;
    size_t size;
    uint8_t slower; // how many rates below KIT_TOP_RATE it was coded for
} kit_sample;

// What to enter in a pattern to hear a slot.
typedef struct {
    uint8_t note;
    uint8_t instrument;
} kit_key;

// `rows` is the table in a module. Sizes are in bytes.
struct ctq_kit {
    uint32_t capacity;

    double (*points_a_second)(ctq_region region, uint32_t rate);
    // How many points of sound fit in `room`; 0 if that is too small for any sample.
    size_t (*points_in)(uint32_t room);
    // Fills the empty `out` from points between -1 and 1. False if memory ran out.
    bool (*encode)(const float *points, size_t count, ctq_buffer *out);
    // Adds the silence that a ready-coded sample needs to be played whole, if there is room.
    void (*pad)(ctq_buffer *sample, uint32_t room);

    kit_key (*key)(uint32_t slot, uint32_t rate);
    uint32_t (*slot_size)(const ctq_row *rows, uint32_t slot); // 0 if it is empty
    // The most that a slot could hold, in place of what it has.
    uint32_t (*room_in_slot)(const ctq_row *rows, uint32_t slot);
    int32_t (*free_space)(const ctq_row *rows); // negative if the kit is too large

    // These replace one slot, or all from a sample for each. Size 0 empties a slot. They refuse
    // what does not fit, and say by how much.
    bool (*put)(ctq_module *module, ctq_row *rows, uint32_t slot, const kit_sample *sample,
                ctq_report *report);
    bool (*replace)(ctq_module *module, ctq_row *rows, const kit_sample *samples,
                    ctq_report *report);

    // Each of these may be NULL.

    // Where an empty table stands for built-in samples, enters them in their slots.
    void (*enter_defaults)(ctq_row *rows);
    // Gives the slot_size bytes of a slot that has a built-in sample.
    void (*read_built_in)(const ctq_row *rows, uint32_t slot, uint8_t *out);
    // For a driver whose original keeps the kit in its ROM. A failure changes nothing.
    bool (*read_rom)(byte_view rom, ctq_module *module, ctq_row *rows, ctq_report *report);
    bool (*patch_rom)(ctq_buffer *rom, const ctq_row *rows, ctq_report *report);
};

// A kit in a module. All is NULL where there is none.
typedef struct {
    const ctq_kit *kind;
    const ctq_table_kind *table;
    ctq_row *rows;
} sample_kit;

const ctq_table_kind *sample_kit_table(const ctq_chip_kind *kind); // NULL if it has no kit
sample_kit sample_kit_of_chip(const ctq_module *module, uint32_t chip);
sample_kit sample_kit_first(const ctq_module *module);

#endif
