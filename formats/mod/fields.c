// Where the fields of a MOD are, and what they mean.

#include "formats/mod/mod.h"

#include <string.h>

enum {
    SAMPLE_LENGTH_AT = MOD_NAME_SIZE,
    SAMPLE_FINETUNE_AT = SAMPLE_LENGTH_AT + 2,
    SAMPLE_VOLUME_AT,
    SAMPLE_LOOP_START_AT,
    SAMPLE_LOOP_LENGTH_AT = SAMPLE_LOOP_START_AT + 2,

    // Soundtracker has a tempo where later trackers have the restart position.
    USUAL_OLD_TEMPO = 0x78,
    SLOWEST_OLD_TIMER = 240,
    OLD_TIMER_UNIT = 122,
    TIMER_CLOCK = PAULA_PAL_CLOCK / 5,
    MAX_PERIOD = 0xfff,

    // A packed sample is a mark, 16 differences, and then a digit for each byte to pick one.
    DIFFERENCES_AT = 5,
    DIGITS_AT = DIFFERENCES_AT + 16,
};

static const char command_keys[] = "0123456789ABCDEF";

uint32_t mod_sample_count(mod_dialect dialect) {
    return dialect == MOD_PROTRACKER ? PAULA_SAMPLE_COUNT : MOD_OLD_SAMPLE_COUNT;
}

size_t mod_sample_at(uint32_t index) {
    return MOD_TITLE_SIZE + (size_t)index * (MOD_NAME_SIZE + MOD_NUMBERS_SIZE);
}

size_t mod_length_at(mod_dialect dialect) {
    return mod_sample_at(mod_sample_count(dialect));
}

size_t mod_header_size(mod_dialect dialect) {
    return mod_length_at(dialect) + 2 + MOD_ORDERS +
           (dialect == MOD_PROTRACKER ? MOD_MARK_SIZE : 0);
}

size_t mod_cell_count(const mod_layout *layout) {
    return (size_t)layout->patterns * MOD_ROWS * layout->channels;
}

size_t mod_patterns_end(const mod_layout *layout) {
    return mod_header_size(layout->dialect) + mod_cell_count(layout) * MOD_CELL_SIZE;
}

mod_sample mod_decode_sample(byte_view header, mod_dialect dialect, uint32_t index) {
    size_t at = mod_sample_at(index);
    uint32_t words = view_be16(header, at + SAMPLE_LENGTH_AT);
    uint8_t volume = view_u8(header, at + SAMPLE_VOLUME_AT);
    uint16_t start = view_be16(header, at + SAMPLE_LOOP_START_AT);
    uint16_t length = view_be16(header, at + SAMPLE_LOOP_LENGTH_AT);
    // Soundtracker counts the loop's start in bytes, and so do files carelessly converted from it.
    if (dialect != MOD_PROTRACKER || (start + length > words && start / 2U + length <= words))
        start /= 2;
    return (mod_sample){
        .size = 2 * words,
        .values = {[SAMPLE_VOLUME] = volume < PAULA_FULL_VOLUME ? volume : PAULA_FULL_VOLUME,
                   [SAMPLE_FINETUNE] = view_u8(header, at + SAMPLE_FINETUNE_AT) & 15,
                   [SAMPLE_LOOP_START] = start,
                   [SAMPLE_LOOP_LENGTH] = length > 1 ? length : 0},
    };
}

mod_orders mod_decode_orders(byte_view header, mod_dialect dialect) {
    size_t at = mod_length_at(dialect);
    uint32_t length = view_u8(header, at);
    uint32_t restart = view_u8(header, at + 1);
    mod_orders orders = {.length = length < MOD_ORDERS ? length : MOD_ORDERS,
                         .rate = MOD_USUAL_RATE};
    for (uint32_t step = 0; step < MOD_ORDERS; step++)
        orders.patterns[step] = view_u8(header, at + 2 + step);
    if (restart == USUAL_OLD_TEMPO || restart == 0)
        return orders;
    if (dialect == MOD_PROTRACKER && restart < orders.length && restart != MOD_NO_RESTART)
        orders.loop = restart;
    if (dialect != MOD_PROTRACKER && restart < SLOWEST_OLD_TIMER - 6)
        orders.rate = 1000U * TIMER_CLOCK / ((SLOWEST_OLD_TIMER - restart) * OLD_TIMER_UNIT);
    return orders;
}

static ctq_cell with_command(ctq_cell cell, char command, uint32_t argument) {
    cell.command = command;
    cell.argument = (uint8_t)argument;
    if (command == COMMAND_ARPEGGIO && argument == 0)
        cell.command = 0;
    return cell;
}

static ctq_cell decode_ultimate(ctq_cell cell) {
    uint32_t up = cell.argument & 15;
    if (cell.command == '1')
        return with_command(cell, COMMAND_ARPEGGIO, cell.argument);
    if (cell.command == '2' && up != 0)
        return with_command(cell, COMMAND_SLIDE_UP, up);
    if (cell.command == '2' && cell.argument != 0)
        return with_command(cell, COMMAND_SLIDE_DOWN, cell.argument >> 4);
    return with_command(cell, 0, 0);
}

static ctq_cell decode_soundtracker(ctq_cell cell, mod_dialect dialect) {
    if (cell.command == COMMAND_BREAK && dialect == MOD_EARLY)
        return with_command(cell, COMMAND_FADE, cell.argument);
    if (cell.command == COMMAND_BREAK)
        return with_command(cell, COMMAND_BREAK, 0);
    if (cell.command == COMMAND_SPEED && (cell.argument & 15) != 0)
        return with_command(cell, COMMAND_SPEED, cell.argument & 15);
    if (cell.command == COMMAND_SPEED || (cell.command == COMMAND_EXTENDED && cell.argument > 1))
        return with_command(cell, 0, 0);
    return cell;
}

// A cell is, in hex digits: the sample's high digit, three of period, its low digit, the command,
// and two of argument.
ctq_cell mod_decode_cell(uint32_t bits, mod_dialect dialect) {
    uint32_t period = bits >> 16 & MAX_PERIOD;
    uint32_t sample = (dialect == MOD_PROTRACKER ? bits >> 24 & 0x10 : 0) | (bits >> 12 & 15);
    ctq_cell cell = with_command(CTQ_EMPTY_CELL, command_keys[bits >> 8 & 15], bits & 0xff);
    if (period != 0 && period != MAX_PERIOD)
        cell.note = (uint8_t)paula_nearest_note(period);
    if (sample != 0)
        cell.instrument = (uint8_t)(sample - 1);
    if (cell.command == COMMAND_VOLUME && cell.argument > PAULA_FULL_VOLUME)
        cell.argument = PAULA_FULL_VOLUME;
    if (dialect == MOD_PROTRACKER)
        return cell;
    return dialect == MOD_ULTIMATE ? decode_ultimate(cell) : decode_soundtracker(cell, dialect);
}

static ctq_cell to_dialect(ctq_cell cell, mod_dialect dialect) {
    if (dialect == MOD_EARLY && cell.command == COMMAND_FADE)
        return with_command(cell, 'D', cell.argument);
    if (dialect == MOD_ULTIMATE && cell.command == COMMAND_ARPEGGIO)
        return with_command(cell, '1', cell.argument);
    if (dialect == MOD_ULTIMATE && cell.command == COMMAND_SLIDE_UP)
        return with_command(cell, '2', cell.argument);
    if (dialect == MOD_ULTIMATE && cell.command == COMMAND_SLIDE_DOWN)
        return with_command(cell, '2', (uint32_t)cell.argument << 4);
    return cell;
}

uint32_t mod_encode_cell(ctq_cell cell, mod_dialect dialect) {
    cell = to_dialect(cell, dialect);
    uint32_t period = cell.note < PAULA_NOTES ? paula_period(cell.note, 0) & MAX_PERIOD : 0;
    uint32_t sample = cell.instrument < PAULA_SAMPLE_COUNT ? cell.instrument + 1U : 0;
    uint32_t bits = (sample & 0x10) << 24 | period << 16 | (sample & 15) << 12;
    if (cell.command == 0)
        return bits;
    uint32_t command =
        (uint32_t)(cell.command <= '9' ? cell.command - '0' : cell.command - 'A' + 10);
    return bits | (command & 15) << 8 | cell.argument;
}

bool mod_same_cell(ctq_cell a, ctq_cell b) {
    return a.note == b.note && a.instrument == b.instrument && a.command == b.command &&
           a.argument == b.argument;
}

bool mod_sample_is_packed(byte_view stored) {
    return view_matches(stored, 0, "ADPCM");
}

size_t mod_decode_sound(byte_view stored, uint8_t *out, uint32_t size) {
    memset(out, 0, size);
    if (size == 0 || !mod_sample_is_packed(stored)) {
        if (stored.size > 0)
            memcpy(out, stored.bytes, size < stored.size ? size : stored.size);
        return size;
    }
    uint8_t level = 0;
    for (uint32_t at = 0; at < size && view_has(stored, DIGITS_AT + at / 2, 1); at++) {
        uint32_t digit = (uint32_t)view_u8(stored, DIGITS_AT + at / 2) >> at % 2 * 4 & 15;
        out[at] = level = (uint8_t)(level + view_u8(stored, DIFFERENCES_AT + digit));
    }
    return DIGITS_AT + size / 2;
}
