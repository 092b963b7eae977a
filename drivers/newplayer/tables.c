#include "drivers/newplayer/tables.h"

uint16_t np_standard_pitch(uint32_t note) {
    // clang-format off
    // An octave a line. B-7 is flat, since it would not fit the register.
    static const uint16_t pitches[NP_NOTES] = {
          278,   295,   312,   331,   351,   371,   394,   417,   442,   468,   496,   526,
          557,   590,   625,   662,   701,   743,   787,   834,   884,   937,   992,  1051,
         1114,  1179,  1250,  1324,  1403,  1486,  1575,  1669,  1768,  1873,  1985,  2103,
         2228,  2359,  2500,  2647,  2805,  2972,  3150,  3337,  3536,  3747,  3970,  4206,
         4456,  4718,  5000,  5295,  5611,  5945,  6300,  6675,  7073,  7494,  7940,  8412,
         8912,  9436, 10000, 10590, 11222, 11890, 12600, 13350, 14146, 14988, 15880, 16824,
        17824, 18872, 20000, 21180, 22444, 23780, 25200, 26700, 28292, 29976, 31760, 33648,
        35648, 37744, 40000, 42360, 44888, 47560, 50400, 53400, 56584, 59952, 63520, 64814,
    };
    // clang-format on
    return note < NP_NOTES ? pitches[note] : 0;
}

unsigned np_attack_ms(uint32_t rate) {
    static const unsigned times[16] = {2,   8,   16,  24,  38,   56,   68,   80,
                                       100, 250, 500, 800, 1000, 3000, 5000, 8000};
    return times[rate & 0x0f];
}

unsigned np_fall_ms(uint32_t rate) {
    return 3 * np_attack_ms(rate);
}

static np_super slide(uint8_t command, uint8_t speed) {
    uint32_t step = speed * 4U;
    return (np_super){(uint8_t)(command | step >> 8), (uint8_t)step};
}

// The player counts the frames of a swing, and how often a semitone is halved. Both fall as the
// command's digits rise.
static np_super vibrato(uint8_t argument) {
    uint32_t frames = (17U - (argument >> 4)) / 2;
    uint32_t halvings = (15U - (argument & 0x0f)) / 2;
    return (np_super){0x60, (uint8_t)(frames << 4 | halvings)};
}

static np_super wobble(uint8_t argument) {
    uint32_t half_swing = (17U - (argument >> 4)) / 4;
    return (np_super){(uint8_t)(0x60 | half_swing), (uint8_t)(argument << 4)};
}

bool np_cell_super(const ctq_row *super_table, ctq_cell cell, np_super *super) {
    const uint16_t *entry = super_table[cell.argument % NP_SUPER_ROWS].values;
    switch (cell.command) {
    case NP_SUPER_KEY:
        *super = (np_super){(uint8_t)entry[NP_SUPER_COMMAND], (uint8_t)entry[NP_SUPER_ARGUMENT]};
        return true;
    case NP_UP_KEY:
        *super = slide(0x00, cell.argument);
        return true;
    case NP_DOWN_KEY:
        *super = slide(0x20, cell.argument);
        return true;
    case NP_VIBRATO_KEY:
        *super = vibrato(cell.argument);
        return true;
    case NP_WOBBLE_KEY:
        *super = wobble(cell.argument);
        return true;
    default:
        return false;
    }
}
