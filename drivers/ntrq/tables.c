#include "drivers/ntrq/tables.h"

enum { INDEX_MASK = 0x7f, PERIODS_BELOW_NOTE_0 = 24 };

static const uint8_t default_rates[NTRQ_RATE_ROWS] = {0,  5,  3,  2,  0,  2,  4,  8,
                                                      10, 12, 16, 24, 32, 40, 48, 64};

// NTRQ's tuning. Only slides use the first two octaves, as speeds.
static const uint16_t ntsc_periods[] = {
    8191, 7678, 7247, 6840, 6456, 6094, 5752, 5429, 5124, 4836, 4565, 4309, 4067, 3838, 3623, 3419,
    3228, 3046, 2875, 2714, 2561, 2418, 2282, 2154, 2033, 1919, 1811, 1709, 1613, 1523, 1437, 1356,
    1280, 1208, 1140, 1076, 1016, 959,  905,  854,  806,  761,  718,  678,  640,  604,  570,  538,
    507,  479,  452,  427,  403,  380,  359,  338,  319,  301,  284,  268,  253,  239,  225,  213,
    201,  189,  179,  169,  159,  150,  142,  134,  126,  119,  112,  106,  100,  94,   89,   84,
    79,   75,   70,   66,   63,   59,   56,   52,   49,   47,   44,   41,   39,   37,   35,   33,
    31,   29,   27,   26,   24,   23,   21,   20,   19,   18,   17,   16,   15,   14,   13};

// Quirk, short PAL table: it lacks the eight notes from A-7, so all above play too high.
static const uint16_t pal_periods[] = {
    8191, 7678, 7247, 6840, 6456, 6094, 5752, 5429, 5124, 4836, 4565, 4309, 4067, 3838, 3623,
    3419, 3228, 3046, 2875, 2714, 2561, 2418, 2282, 2154, 1888, 1782, 1682, 1588, 1499, 1414,
    1335, 1260, 1189, 1122, 1059, 1000, 944,  891,  841,  793,  749,  707,  667,  629,  594,
    561,  529,  499,  471,  445,  420,  396,  374,  353,  333,  314,  297,  280,  264,  249,
    235,  222,  209,  198,  186,  176,  166,  157,  148,  139,  132,  124,  117,  110,  104,
    98,   93,   87,   82,   78,   73,   69,   65,   62,   58,   55,   52,   49,   46,   43,
    41,   38,   36,   34,   32,   30,   19,   18,   17,   16,   15,   14,   13};

// Quirk, notes off the scale: past the last note NTRQ reads the periods' high bytes as low ones.
uint16_t ntrq_period(ctq_region region, int note) {
    const uint16_t *periods = region == CTQ_PAL ? pal_periods : ntsc_periods;
    size_t count = (region == CTQ_PAL ? sizeof pal_periods : sizeof ntsc_periods) / sizeof *periods;
    int index = note + PERIODS_BELOW_NOTE_0;
    size_t at = (size_t)index;
    if (at < count)
        return periods[at];
    return at < 2 * count ? periods[at - count] >> 8 : 0;
}

bool ntrq_rates_are_blank(const ctq_row *rates) {
    for (const ctq_row *row = rates; row < rates + NTRQ_RATE_ROWS; row++)
        if (row->values[NTRQ_ATTACK] | row->values[NTRQ_DECAY] | row->values[NTRQ_RELEASE])
            return false;
    return true;
}

uint8_t ntrq_rate(const ctq_row *rates, uint32_t stage, uint32_t row) {
    uint8_t rate = (uint8_t)rates[row].values[stage];
    return rate == 0 && ntrq_rates_are_blank(rates) ? default_rates[row] : rate;
}

static ntrq_pair pair_of(const ctq_row *row) {
    return (ntrq_pair){(uint8_t)row->values[0], (uint8_t)row->values[1]};
}

ntrq_pair ntrq_duty_row(ctq_row *const *tables, uint8_t index) {
    uint32_t row = index & INDEX_MASK;
    if (row < NTRQ_DUTY_ROWS)
        return pair_of(&tables[NTRQ_DUTY_TABLE][row]);
    uint32_t stage = (row - NTRQ_DUTY_ROWS) * 2 / NTRQ_RATE_ROWS;
    uint32_t rate = (row - NTRQ_DUTY_ROWS) * 2 % NTRQ_RATE_ROWS;
    if (stage >= NTRQ_RATE_FIELDS)
        return (ntrq_pair){0};
    const ctq_row *rates = tables[NTRQ_RATE_TABLE];
    return (ntrq_pair){ntrq_rate(rates, stage, rate), ntrq_rate(rates, stage, rate + 1)};
}

ntrq_pair ntrq_pitch_row(ctq_row *const *tables, uint8_t index) {
    uint8_t row = index & INDEX_MASK;
    if (row < NTRQ_PITCH_ROWS)
        return pair_of(&tables[NTRQ_PITCH_TABLE][row]);
    row -= NTRQ_PITCH_ROWS;
    if (row < NTRQ_EFFECT_ROWS)
        return pair_of(&tables[NTRQ_EFFECT_TABLE][row]);
    return ntrq_duty_row(tables, row - NTRQ_EFFECT_ROWS);
}

static envelope_slope slope(ctq_row *const *tables, uint32_t stage, uint32_t digit) {
    digit &= 15;
    return (envelope_slope){(uint8_t)digit, ntrq_rate(tables[NTRQ_RATE_TABLE], stage, digit)};
}

envelope_shape ntrq_envelope_shape(ctq_row *const *tables, uint8_t instrument) {
    const uint16_t *values = tables[CTQ_INSTRUMENTS][instrument].values;
    return (envelope_shape){
        .attack = slope(tables, NTRQ_ATTACK, values[NTRQ_AD] >> 4),
        .decay = slope(tables, NTRQ_DECAY, values[NTRQ_AD]),
        .release = slope(tables, NTRQ_RELEASE, values[NTRQ_SR]),
        .sustain = values[NTRQ_SR] >> 4 & 15,
        .gate = (uint8_t)values[NTRQ_GT],
    };
}
