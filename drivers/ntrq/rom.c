#include "drivers/ntrq/rom.h"

#include "drivers/ntrq/kit.h"

enum {
    INES_BANKS = 4, // offset of the count of program banks
    INES_HEADER = 16,
    BANK_SIZE = 0x4000,
    LAST_BANK_ADDRESS = 0xc000,
};

static bool names_ntrq(byte_view rom) {
    for (size_t at = 0; at < rom.size; at++)
        if (view_matches(rom, at, "NTRQ"))
            return true;
    return false;
}

// The kit is in the last bank, which is always mapped. 0 on failure.
static size_t find_kit(byte_view rom, ctq_report *report) {
    size_t banks = view_u8(rom, INES_BANKS);
    size_t bank = INES_HEADER + (banks - 1) * BANK_SIZE;
    size_t kit = bank + KIT_ADDRESS - LAST_BANK_ADDRESS;
    if (!view_matches(rom, 0, "NES\x1a") || banks == 0)
        ctq_fail(report, "not a NES ROM");
    else if (!view_has(rom, bank, BANK_SIZE))
        ctq_fail(report, "this ROM is cut short: it has %zu of %zu bytes", rom.size,
                 bank + BANK_SIZE);
    else if (view_u8(rom, kit) != KIT_FIRST_BLOCK || !names_ntrq(view_part(rom, bank, BANK_SIZE)))
        ctq_fail(report, "a NES ROM, but not NTRQ's");
    else
        return kit;
    return 0;
}

// The ROM has no sizes, so each slot gets the blocks that NTRQ plays for it.
bool rom_read_kit(byte_view rom, ctq_module *module, ctq_row *kit, ctq_report *report) {
    size_t at = find_kit(rom, report);
    if (at == 0)
        return false;
    byte_view samples = view_part(rom, at + KIT_STARTS, KIT_CAPACITY);
    kit_sample slots[KIT_SLOTS] = {0};
    for (uint32_t slot = 0; slot < KIT_SLOTS; slot++) {
        int start = (view_u8(rom, at + slot) - KIT_FIRST_BLOCK) * DPCM_BLOCK;
        int end = (view_u8(rom, at + slot + 1) - KIT_FIRST_BLOCK) * DPCM_BLOCK;
        if (end < start)
            break;
        byte_view sample = view_part(samples, (size_t)start, (size_t)(end - start));
        slots[slot] = (kit_sample){.bytes = sample.bytes, .size = sample.size};
    }
    if (slots[0].size == 0 && slots[1].size == 0)
        return ctq_fail_at(report, at, "this ROM's kit has no samples");
    return kit_replace(module, kit, slots, report);
}

bool rom_patch_kit(ctq_buffer *rom, const ctq_row *kit, ctq_report *report) {
    size_t at = find_kit(buffer_view(rom), report);
    if (at == 0 || !kit_fits(kit, report))
        return false;
    kit_write_image(kit, rom->bytes + at);
    return true;
}
