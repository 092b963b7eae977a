// The DPCM kit: a table of slots, and how NTRQ lays it out in its ROM.
//
// A slot plays its sample, or else the built-in drum that its one field names. A table with
// neither anywhere stands for the default kit.
//
// The image is a start byte for each slot, in blocks from $C000, and then the samples end to end.
// A sample plays up to the next one's start.

#ifndef DRIVERS_NTRQ_KIT_H
#define DRIVERS_NTRQ_KIT_H

#include "chips/2a03/dpcm.h"
#include "lib/song/sample_kit.h"

enum {
    KIT_DRUM = 0, // the field: 0 for none, else the drum's number + 1
    KIT_STARTS = 64,
    KIT_SLOTS = KIT_STARTS - 1, // the last start ends the last sample
    KIT_INDEX_SIZE = 16 * DPCM_BANK_SLOTS + 1,
    KIT_ADDRESS = 0xc900,
    KIT_IMAGE_SIZE = 0xfe00 - KIT_ADDRESS,
    KIT_CAPACITY = KIT_IMAGE_SIZE - KIT_STARTS,
    KIT_FIRST_BLOCK = (KIT_ADDRESS + KIT_STARTS - 0xc000) / DPCM_BLOCK,
};

extern const ctq_kit ntrq_kit;

// The kit of this chip, or NULL if it has none.
ctq_row *kit_of_chip(const ctq_module *module, uint32_t chip);
// That of the first chip that has one, or NULL.
ctq_row *kit_of_module(const ctq_module *module);

bool kit_is_default(const ctq_row *kit);
// If the table is empty, enters the default kit's drums in their slots.
void kit_enter_defaults(ctq_row *kit);

// 0 for an empty slot.
uint32_t kit_slot_size(const ctq_row *kit, uint32_t slot);
// The bytes of KIT_CAPACITY that are free; negative if the kit is too large. An empty slot below a
// full one takes a block of silence.
int32_t kit_free_space(const ctq_row *kit);
bool kit_fits(const ctq_row *kit, ctq_report *report);
// The most bytes that this slot could hold, in place of what it has.
uint32_t kit_room_in_slot(const ctq_row *kit, uint32_t slot);

// These replace one slot, or all. Size 0 empties a slot. They refuse what does not fit, and say by
// how much.
bool kit_put(ctq_module *module, ctq_row *kit, uint32_t slot, const kit_sample *sample,
             ctq_report *report);
bool kit_replace(ctq_module *module, ctq_row *kit, const kit_sample *samples, ctq_report *report);

// Leaves out what is past KIT_CAPACITY. Returns the bytes in use, and zeroes the rest.
uint32_t kit_write_image(const ctq_row *kit, uint8_t image[KIT_IMAGE_SIZE]);
// The start of the image: every byte that a note can read as a sample's start. Banks past 07 read
// theirs from among the samples.
void kit_write_index(const ctq_row *kit, uint8_t index[KIT_INDEX_SIZE]);

#endif
