#include "drivers/ntrq/kit.h"

#include "drivers/list.h"
#include "drivers/ntrq/drums.h"
#include "drivers/ntrq/rom.h"
#include "drivers/ntrq/tables.h"

#include <stdio.h>
#include <string.h>

enum { NO_DRUM = -1 };

ctq_row *kit_of_chip(const ctq_module *module, uint32_t chip) {
    if (chip >= module->chip_count || module->chips[chip].kind != &chip_2a03)
        return NULL;
    return ctq_chip_table(module, chip, NTRQ_KIT_TABLE);
}

ctq_row *kit_of_module(const ctq_module *module) {
    ctq_row *kit = NULL;
    for (uint32_t chip = 0; chip < module->chip_count && !kit; chip++)
        kit = kit_of_chip(module, chip);
    return kit;
}

static bool is_filled(const ctq_row *row) {
    return row->sample_size != 0 || row->values[KIT_DRUM] != 0;
}

// Slots up to the last that the table fills.
static uint32_t filled_slots(const ctq_row *kit) {
    uint32_t count = KIT_SLOTS;
    while (count > 0 && !is_filled(&kit[count - 1]))
        count--;
    return count;
}

static uint32_t slot_count(const ctq_row *kit) {
    uint32_t count = filled_slots(kit);
    return count ? count : DRUM_COUNT;
}

static int drum_in(const ctq_row *kit, uint32_t slot) {
    if (filled_slots(kit) == 0)
        return slot < DRUM_COUNT ? (int)slot : NO_DRUM;
    int drum = kit[slot].values[KIT_DRUM] - 1;
    return kit[slot].sample_size == 0 && drum < DRUM_COUNT ? drum : NO_DRUM;
}

bool kit_is_default(const ctq_row *kit) {
    for (uint32_t slot = 0; slot < DRUM_COUNT; slot++)
        if (drum_in(kit, slot) != (int)slot)
            return false;
    return slot_count(kit) == DRUM_COUNT;
}

void kit_enter_defaults(ctq_row *kit) {
    if (filled_slots(kit) != 0)
        return;
    for (int slot = 0; slot < DRUM_COUNT; slot++) {
        kit[slot].values[KIT_DRUM] = (uint16_t)(slot + 1);
        snprintf(kit[slot].name, sizeof kit[slot].name, "%s", drum_name(slot));
    }
}

uint32_t kit_slot_size(const ctq_row *kit, uint32_t slot) {
    int drum = drum_in(kit, slot);
    return drum == NO_DRUM ? kit[slot].sample_size : (uint32_t)drum_size(drum);
}

static uint32_t packed_size(const ctq_row *kit, uint32_t slot) {
    uint32_t size = kit_slot_size(kit, slot);
    return size ? size : DPCM_BLOCK;
}

int32_t kit_free_space(const ctq_row *kit) {
    int32_t space = KIT_CAPACITY;
    for (uint32_t slot = slot_count(kit); slot-- > 0;)
        space -= (int32_t)packed_size(kit, slot);
    return space;
}

bool kit_fits(const ctq_row *kit, ctq_report *report) {
    int32_t space = kit_free_space(kit);
    return space >= 0 ||
           ctq_fail(report, "the kit is %d bytes more than the %d that NTRQ has room for", -space,
                    KIT_CAPACITY);
}

uint32_t kit_room_in_slot(const ctq_row *kit, uint32_t slot) {
    ctq_row trial[KIT_SLOTS];
    memcpy(trial, kit, sizeof trial);
    kit_enter_defaults(trial);
    trial[slot].sample_size = DPCM_MAX_SIZE;
    int32_t room = DPCM_MAX_SIZE + kit_free_space(trial);
    return room < 0 ? 0 : room > DPCM_MAX_SIZE ? DPCM_MAX_SIZE : (uint32_t)room;
}

static bool fill_slot(ctq_module *module, ctq_row *row, const kit_sample *sample,
                      ctq_report *report) {
    if (!ctq_row_set_sample(module, row, sample->bytes, (uint32_t)sample->size))
        return ctq_fail_memory(report);
    row->values[KIT_DRUM] = 0;
    memcpy(row->name, sample->name, sizeof row->name);
    return true;
}

bool kit_put(ctq_module *module, ctq_row *kit, uint32_t slot, const kit_sample *sample,
             ctq_report *report) {
    uint32_t room = kit_room_in_slot(kit, slot);
    if (sample->size > room)
        return ctq_fail(report, "the sample is %zu bytes too long: slot %02X has room for %u",
                        sample->size - room, slot, room);
    kit_enter_defaults(kit);
    return fill_slot(module, &kit[slot], sample, report);
}

bool kit_replace(ctq_module *module, ctq_row *kit, const kit_sample *samples, ctq_report *report) {
    ctq_row trial[KIT_SLOTS] = {0};
    for (uint32_t slot = 0; slot < KIT_SLOTS; slot++) {
        if (samples[slot].size > DPCM_MAX_SIZE)
            return ctq_fail(
                report,
                "the sample for slot %02X is %zu bytes longer than the %d that can be played", slot,
                samples[slot].size - DPCM_MAX_SIZE, DPCM_MAX_SIZE);
        trial[slot].sample_size = (uint32_t)samples[slot].size;
    }
    if (!kit_fits(trial, report))
        return false;
    for (uint32_t slot = 0; slot < KIT_SLOTS; slot++)
        if (!fill_slot(module, &kit[slot], &samples[slot], report))
            return false;
    return true;
}

// Quirk, starts round down: a sample that follows one of an odd size opens with that one's tail.
static void write_starts(const ctq_row *kit, uint8_t starts[KIT_STARTS]) {
    uint32_t count = slot_count(kit);
    uint32_t used = 0;
    starts[0] = KIT_FIRST_BLOCK;
    for (uint32_t slot = 0; slot < count; slot++) {
        used += packed_size(kit, slot);
        if (used > KIT_CAPACITY)
            break;
        starts[slot + 1] = (uint8_t)(KIT_FIRST_BLOCK + used / DPCM_BLOCK);
    }
}

static uint32_t write_image(const ctq_row *kit, uint8_t image[KIT_IMAGE_SIZE], uint32_t enough) {
    uint32_t used = KIT_STARTS;
    memset(image, 0, KIT_IMAGE_SIZE);
    write_starts(kit, image);
    for (uint32_t slot = 0; slot < KIT_SLOTS && image[slot + 1] != 0 && used < enough; slot++) {
        int drum = drum_in(kit, slot);
        if (drum != NO_DRUM)
            drum_synthesise(drum, image + used);
        else if (kit[slot].sample_size != 0)
            memcpy(image + used, kit[slot].sample, kit[slot].sample_size);
        else
            memset(image + used, DPCM_SILENCE, DPCM_BLOCK);
        used += packed_size(kit, slot);
    }
    return used;
}

uint32_t kit_write_image(const ctq_row *kit, uint8_t image[KIT_IMAGE_SIZE]) {
    return write_image(kit, image, KIT_IMAGE_SIZE);
}

void kit_write_index(const ctq_row *kit, uint8_t index[KIT_INDEX_SIZE]) {
    uint8_t image[KIT_IMAGE_SIZE];
    write_image(kit, image, KIT_INDEX_SIZE);
    memcpy(index, image, KIT_INDEX_SIZE);
}

static size_t points_in(uint32_t room) {
    return room < DPCM_BLOCK ? 0 : (size_t)(room / DPCM_BLOCK * DPCM_BLOCK - DPCM_UNPLAYED) * 8;
}

static bool encode(const float *points, size_t count, ctq_buffer *out) {
    uint8_t *bytes = buffer_extend(out, dpcm_encoded_size(count));
    return bytes && dpcm_encode(points, count, bytes);
}

// To whole blocks, so that NTRQ plays all of it, and the next sample from its start.
static void pad(ctq_buffer *sample, uint32_t room) {
    size_t padded = dpcm_encoded_size(sample->size * 8);
    if (sample->size % DPCM_BLOCK != 0 && padded <= room)
        while (sample->size < padded && !sample->failed)
            buffer_u8(sample, DPCM_SILENCE);
}

static kit_key key(uint32_t slot, uint32_t rate) {
    return (kit_key){.note = (uint8_t)(slot % DPCM_BANK_SLOTS << 4 | rate),
                     .instrument = (uint8_t)(slot / DPCM_BANK_SLOTS)};
}

static void read_built_in(const ctq_row *kit, uint32_t slot, uint8_t *out) {
    drum_synthesise(drum_in(kit, slot), out);
}

const ctq_kit ntrq_kit = {
    .capacity = KIT_CAPACITY,
    .points_a_second = dpcm_rate_hz,
    .points_in = points_in,
    .encode = encode,
    .pad = pad,
    .key = key,
    .slot_size = kit_slot_size,
    .room_in_slot = kit_room_in_slot,
    .free_space = kit_free_space,
    .put = kit_put,
    .replace = kit_replace,
    .enter_defaults = kit_enter_defaults,
    .read_built_in = read_built_in,
    .read_rom = rom_read_kit,
    .patch_rom = rom_patch_kit,
};
