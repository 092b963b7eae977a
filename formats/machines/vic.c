#include "formats/machines/vic.h"

enum { SPRITES_ON = 0x15, SPRITES_TALL = 0x17, SPRITES = 8, SPRITE_LINES = 21 };
enum { SCROLL = 0x07, SCREEN_ON = 0x10, RASTER_HIGH = 0x80 };
enum { FIRST_TEXT_LINE = 0x30, LAST_TEXT_LINE = 0xf7 };
// Each run of stolen cycles includes the three in which the VIC asks for the bus. The first
// sprite's begins this long before the end of its line, and each further one's two cycles later.
enum { TEXT_START = 11, TEXT_CYCLES = 43, SPRITE_LEAD = 9, SPRITE_CYCLES = 5 };

static uint32_t picture_cycles(const vic *chip) {
    return chip->line_cycles * chip->lines;
}

static uint32_t line_at(const vic *chip, uint64_t cycle) {
    return (uint32_t)(cycle % picture_cycles(chip)) / chip->line_cycles;
}

static uint32_t wanted_line(const vic *chip) {
    return chip->registers[VIC_RASTER] | (uint32_t)(chip->registers[VIC_CONTROL] & RASTER_HIGH)
                                             << 1;
}

static uint64_t next_meeting(const vic *chip, uint64_t cycle) {
    uint64_t due = cycle - cycle % picture_cycles(chip) + wanted_line(chip) * chip->line_cycles;
    if (wanted_line(chip) >= chip->lines)
        return VIC_NEVER;
    return due > cycle ? due : due + picture_cycles(chip);
}

// A "bad line", on which it fetches a row of characters.
static bool fetches_text(const vic *chip, uint32_t line, uint64_t cycle) {
    uint8_t control = chip->registers[VIC_CONTROL];
    return (line & SCROLL) == (control & SCROLL) && line >= FIRST_TEXT_LINE &&
           line <= LAST_TEXT_LINE &&
           (cycle < chip->settled_until ? chip->settled_on : control & SCREEN_ON);
}

// A sprite is taken to have been where it is now since the picture began.
static bool fetches_sprite(const vic *chip, uint32_t line, uint32_t sprite) {
    uint32_t height = chip->registers[SPRITES_TALL] >> sprite & 1 ? 2 * SPRITE_LINES : SPRITE_LINES;
    return chip->registers[SPRITES_ON] >> sprite & 1 &&
           (uint8_t)(line - chip->registers[2 * sprite + 1]) < height;
}

static bool steals(vic *chip, uint64_t from, uint64_t start, uint32_t cycles) {
    chip->steal_at = start > from ? start : from;
    chip->steal_end = start + cycles;
    return chip->steal_end > from;
}

void vic_aim_steal(vic *chip, uint64_t cycle) {
    bool has_sprites = chip->registers[SPRITES_ON];
    // The last sprites of a line are fetched in the next.
    uint64_t from = cycle > TEXT_START ? cycle - TEXT_START : 0;
    uint32_t into_picture = (uint32_t)(from % picture_cycles(chip));
    uint32_t line = into_picture / chip->line_cycles;
    uint64_t start = from - into_picture % chip->line_cycles;
    for (uint32_t left = 2 * chip->lines; left > 0; left--) {
        if (fetches_text(chip, line, start) && steals(chip, cycle, start + TEXT_START, TEXT_CYCLES))
            return;
        if (!has_sprites && line < LAST_TEXT_LINE) { // on to the one before the next with text
            uint32_t skipped = (chip->registers[VIC_CONTROL] - line - 1) & SCROLL;
            line += skipped;
            start += skipped * chip->line_cycles;
        }
        start += chip->line_cycles;
        for (uint32_t sprite = 0; has_sprites && sprite < SPRITES; sprite++)
            if (fetches_sprite(chip, line, sprite) &&
                steals(chip, cycle, start - SPRITE_LEAD + 2 * sprite, SPRITE_CYCLES))
                return;
        line = line + 1 < chip->lines ? line + 1 : 0;
    }
    chip->steal_at = chip->steal_end = VIC_NEVER;
}

void vic_reset(vic *chip, uint32_t line_cycles, uint32_t lines) {
    *chip = (vic){.line_cycles = line_cycles, .lines = lines, .raised_at = VIC_NEVER};
    vic_write(chip, 0, VIC_RASTER, 0x37);
    vic_write(chip, 0, VIC_CONTROL, RASTER_HIGH | SCREEN_ON | 0x0b);
}

uint8_t vic_read(const vic *chip, uint64_t cycle, uint8_t reg) {
    switch (reg) {
    case VIC_CONTROL:
        return (uint8_t)((chip->registers[reg] & 0x7f) | (line_at(chip, cycle) >> 1 & RASTER_HIGH));
    case VIC_RASTER:
        return (uint8_t)line_at(chip, cycle);
    case VIC_RAISED:
        return (uint8_t)(0x70 | (chip->interrupt_at <= cycle) << 7 | (chip->raised_at <= cycle));
    case VIC_ENABLED:
        return chip->registers[reg] | 0xf0;
    default:
        return chip->registers[reg];
    }
}

// The screen switch counts only on the first line of text.
static void settle_screen(vic *chip, uint64_t cycle) {
    if (cycle < chip->settled_until || line_at(chip, cycle) <= FIRST_TEXT_LINE)
        return;
    chip->settled_until = cycle - cycle % picture_cycles(chip) + picture_cycles(chip);
    chip->settled_on = chip->registers[VIC_CONTROL] & SCREEN_ON;
}

void vic_write(vic *chip, uint64_t cycle, uint8_t reg, uint8_t value) {
    uint32_t wanted_before = wanted_line(chip);
    bool changes = chip->registers[reg] != value;
    if (reg == VIC_CONTROL)
        settle_screen(chip, cycle);
    chip->registers[reg] = value;
    if (reg == VIC_RAISED && value & 1)
        chip->raised_at = next_meeting(chip, cycle);
    if (wanted_line(chip) != wanted_before && chip->raised_at > cycle)
        chip->raised_at =
            wanted_line(chip) == line_at(chip, cycle) ? cycle : next_meeting(chip, cycle);
    chip->interrupt_at = chip->registers[VIC_ENABLED] & 1 ? chip->raised_at : VIC_NEVER;
    if (changes && reg <= SPRITES_TALL && reg % 2)
        vic_aim_steal(chip, cycle + 1);
}
