#include "formats/ntrq/sav.h"

// A run of byte values that stand for one command's arguments.
typedef struct {
    char key;
    uint8_t first_byte, last_byte;
    uint8_t first_argument;
} command_range;

// Bytes below these choose an instrument.
static const command_range pattern_commands[] = {
    {NTRQ_SLIDE, 0x20, 0x3f, 0},       {NTRQ_EFFECT, 0x40, 0x5f, NTRQ_NO_EFFECT},
    {NTRQ_PITCH, 0x60, 0x9f, 0},       {NTRQ_VOLUME, 0xa0, 0xaf, 0},
    {NTRQ_NOTE_VOLUME, 0xb0, 0xbf, 0}, {NTRQ_DUTY, 0xc0, 0xdf, 0},
    {NTRQ_SPEED, 0xe0, 0xf3, 0},       {NTRQ_DELAY, 0xf4, 0xfd, 0},
    {NTRQ_END_STEP, 0xfe, 0xfe, 0},    {NTRQ_SHORTEN, 0x60, 0x9f, 0},
    {NTRQ_OFFSET, 0xc0, 0xdf, 0},      {0},
};

static const command_range master_commands[] = {
    {CTQ_MASTER_JUMP, 0x00, 0x7f, 0},
    {CTQ_MASTER_REPEAT, 0x80, 0x9f, 0},
    {CTQ_MASTER_SECTION, 0xa0, 0xbf, 0},
    {CTQ_MASTER_VOLUME, 0xc0, 0xcf, 0},
    {CTQ_MASTER_FADE, 0xd0, 0xdf, 0},
    {CTQ_MASTER_SPEED, 0xe0, 0xf3, 0},
    {0},
};

static ctq_master decode(const command_range *range, uint8_t byte) {
    for (; range->key; range++)
        if (byte >= range->first_byte && byte <= range->last_byte)
            return (ctq_master){.command = range->key,
                                .argument =
                                    (uint8_t)(byte - range->first_byte + range->first_argument)};
    return (ctq_master){0};
}

static int encode(const command_range *range, char key, uint8_t argument) {
    if (key == 0)
        return SAV_EMPTY;
    for (; range->key; range++) {
        int byte = range->first_byte + argument - range->first_argument;
        if (range->key == key && byte >= range->first_byte && byte <= range->last_byte)
            return byte;
    }
    return -1;
}

ctq_cell sav_decode_cell(uint8_t note, uint8_t command, bool only_dpcm) {
    ctq_cell cell = CTQ_EMPTY_CELL;
    if (note == SAV_KEY_OFF) {
        cell.note = CTQ_NOTE_OFF;
    } else if (note != SAV_EMPTY) {
        cell.note = note % SAV_TIE;
        cell.tie = note >= SAV_TIE;
    }
    if (command < NTRQ_INSTRUMENT_ROWS)
        cell.instrument = command;
    ctq_master decoded = decode(pattern_commands, command);
    cell.command = decoded.command;
    cell.argument = decoded.argument;
    if (only_dpcm && cell.command == NTRQ_PITCH)
        cell.command = NTRQ_SHORTEN;
    if (only_dpcm && cell.command == NTRQ_DUTY)
        cell.command = NTRQ_OFFSET;
    return cell;
}

int sav_encode_note(ctq_cell cell, bool only_dpcm) {
    if (cell.note == CTQ_NOTE_OFF)
        return SAV_KEY_OFF;
    if (cell.note > CTQ_LAST_NOTE)
        return SAV_EMPTY;
    // Samples have no ties, so the tie flag is free to tell note 58 from a key off.
    int byte = cell.note | (cell.tie || (only_dpcm && cell.note == SAV_KEY_OFF) ? SAV_TIE : 0);
    return cell.note >= SAV_TIE || byte == SAV_KEY_OFF || byte == SAV_EMPTY ? -1 : byte;
}

int sav_encode_command(ctq_cell cell) {
    if (cell.instrument == CTQ_NONE)
        return encode(pattern_commands, cell.command, cell.argument);
    return cell.command == 0 && cell.instrument < NTRQ_INSTRUMENT_ROWS ? cell.instrument : -1;
}

ctq_master sav_decode_master(uint8_t command) {
    return decode(master_commands, command);
}

int sav_encode_master(ctq_master master) {
    return encode(master_commands, master.command, master.argument);
}

uint32_t sav_patterns_that_fit(uint32_t rows) {
    uint32_t count = (SAV_INSTRUMENTS - SAV_PATTERNS) / (2 * rows);
    return count < SAV_MAX_PATTERNS ? count : SAV_MAX_PATTERNS;
}

size_t sav_step_offset(uint32_t track, uint32_t step) {
    return SAV_ORDERS + 2 * (track * SAV_STEPS + step % SAV_STEPS);
}

size_t sav_value_offset(uint32_t table, uint32_t row, uint32_t field) {
    switch (table) {
    case CTQ_INSTRUMENTS:
        return SAV_INSTRUMENTS + row * NTRQ_INSTRUMENT_FIELDS + field;
    case NTRQ_PITCH_TABLE:
        return SAV_PITCH + row * 2 + field;
    case NTRQ_EFFECT_TABLE:
        return SAV_EFFECTS + row * 2 + field;
    case NTRQ_DUTY_TABLE:
        return SAV_DUTY + row * 2 + field;
    default:
        return SAV_RATES + field * NTRQ_RATE_ROWS + row;
    }
}
