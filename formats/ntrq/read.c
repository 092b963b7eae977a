// A save's patterns and tables.

#include "formats/ntrq/sav.h"

#include "drivers/list.h"
#include "drivers/ntrq/kit.h"
#include "lib/song/parts.h"

enum {
    INDEXED_ROWS = 128, // NTRQ doubles a row's number in a byte
    STEEPEST_RATE = 0x80,
    FIRST_FALSE_BANK = KIT_STARTS / DPCM_BANK_SLOTS,
};

static size_t pattern_offset(byte_view save, uint32_t pattern) {
    size_t high = view_u8(save, SAV_PATTERN_HIGH + pattern) & 0x7f;
    return high << 8 | view_u8(save, SAV_PATTERN_LOW + pattern);
}

static bool read_pattern(ctq_pattern *pattern, byte_view bytes, uint32_t rows, bool only_dpcm) {
    if (!ctq_pattern_resize(pattern, rows))
        return false;
    for (uint32_t row = 0; row < rows; row++) {
        size_t at = 2 * (row % INDEXED_ROWS);
        pattern->cells[row] =
            sav_decode_cell(view_u8(bytes, at), view_u8(bytes, at + 1), only_dpcm);
    }
    return !ctq_pattern_is_empty(pattern) || ctq_pattern_resize(pattern, 0);
}

static bool has_false_bank(const ctq_pattern *pattern) {
    for (uint32_t row = 0; row < pattern->length; row++) {
        uint8_t instrument = pattern->cells[row].instrument;
        if (instrument != CTQ_NONE && instrument % DPCM_LOOP >= FIRST_FALSE_BANK)
            return true;
    }
    return false;
}

static bool read_patterns(ctq_module *module, byte_view save, ctq_report *report) {
    ctq_pattern *patterns = ctq_track_patterns(module, 0);
    const uint32_t rows = module->pattern_length;
    const size_t size = 2 * (rows < INDEXED_ROWS ? rows : INDEXED_ROWS);
    uint8_t players[CTQ_MAX_PATTERNS];
    int lost = -1;
    int false_bank = -1;

    pattern_voices(module, 0, players);
    for (int number = CTQ_MAX_PATTERNS - 1; number >= 0; number--) {
        if (!players[number] && (uint32_t)number >= sav_patterns_that_fit(rows))
            continue;
        byte_view bytes = view_part(save, pattern_offset(save, (uint32_t)number), size);
        if (bytes.size < size)
            lost = players[number] ? number : lost;
        else if (!read_pattern(&patterns[number], bytes, rows, players[number] == 1 << NTRQ_DPCM))
            return ctq_fail_memory(report);
        if (players[number] & 1 << NTRQ_DPCM && has_false_bank(&patterns[number]))
            false_bank = number;
    }
    if (lost >= 0)
        ctq_note(report,
                 "pattern %02X lies outside the file: it is silent here, where NTRQ plays "
                 "its own ROM as notes",
                 lost);
    if (false_bank >= 0)
        ctq_note(report,
                 "pattern %02X picks a DPCM bank past 07: what plays there depends on the "
                 "bytes of the kit's first sample",
                 false_bank);
    return true;
}

static void read_tables(ctq_module *module, byte_view save) {
    for (uint32_t table = 0; table < NTRQ_KIT_TABLE; table++) {
        const ctq_table_kind *kind = &chip_2a03.tables[table];
        ctq_row *rows = ctq_chip_table(module, 0, table);
        for (uint32_t row = 0; row < kind->row_count; row++)
            for (uint32_t field = 0; field < kind->field_count; field++)
                rows[row].values[field] = view_u8(save, sav_value_offset(table, row, field));
    }
    // A table of zeroes would mean the default rates, so set a value that no envelope reads.
    ctq_row *rates = ctq_chip_table(module, 0, NTRQ_RATE_TABLE);
    if (ntrq_rates_are_blank(rates))
        rates[0].values[NTRQ_DECAY] = 1;
    kit_enter_defaults(kit_of_chip(module, 0));
}

static void check_rates(const ctq_row *rates, ctq_report *report) {
    for (uint32_t row = 1; row < NTRQ_FIRST_SLOW_RATE; row++)
        if (rates[row].values[NTRQ_DECAY] > STEEPEST_RATE ||
            rates[row].values[NTRQ_RELEASE] > STEEPEST_RATE) {
            ctq_note(report,
                     "AD-R row %X falls by more than 80 a frame: that ends at once here, "
                     "where NTRQ overflows and takes volumes from its own code",
                     row);
            return;
        }
}

ctq_module *sav_read(byte_view save, ctq_report *report) {
    ctq_module *module = ctq_module_new(&chip_2a03);
    if (!module) {
        ctq_fail_memory(report);
        return NULL;
    }
    uint8_t rows = view_u8(save, SAV_PATTERN_LENGTH);
    module->pattern_length = rows ? rows : 1;
    read_tables(module, save);
    check_rates(ctq_chip_table(module, 0, NTRQ_RATE_TABLE), report);
    if (sav_read_songs(module, save, report) && read_patterns(module, save, report))
        return module;
    ctq_module_free(module);
    return NULL;
}
