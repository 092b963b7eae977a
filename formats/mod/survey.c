// Works out what kind of MOD a file is, since its mark alone does not say.

#include "formats/mod/mod.h"

#include <stdlib.h>

enum {
    UNIC_CELL_SIZE = 3,
    MAX_OLD_PATTERNS = 64,
    MAX_OLD_SAMPLE_SIZE = 0x12000,
    MAX_ODD_LETTERS = 48, // in all of a Soundtracker file's names, which often hold some rubbish
};

// 0 if there is no mark.
static uint32_t marked_channels(byte_view bytes) {
    // A mark's digits, where it has '#', are its count of channels.
    static const struct {
        char mark[MOD_MARK_SIZE + 1];
        uint8_t channels;
    } marks[] = {{"M.K.", 4}, {"M!K!", 4}, {"M&K!", 4}, {"N.T.", 4}, {"PATT", 4},
                 {"NSMS", 4}, {"LARD", 4}, {"FEST", 4}, {"OCTA", 8}, {"OKTA", 8},
                 {"WARD", 8}, {"CD#1", 0}, {"FLT#", 0}, {"EXO#", 0}, {"FA0#", 0},
                 {"TDZ#", 0}, {"#CHN", 0}, {"##CH", 0}, {"##CN", 0}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        uint32_t channels = marks[i].channels, at = 0;
        for (; at < MOD_MARK_SIZE; at++) {
            uint8_t letter = view_u8(bytes, MOD_MARK_AT + at);
            if (marks[i].mark[at] == '#' && letter >= '0' && letter <= '9')
                channels = channels * 10 + letter - '0';
            else if (marks[i].mark[at] == '#' || letter != (uint8_t)marks[i].mark[at])
                break;
        }
        if (at == MOD_MARK_SIZE)
            return channels;
    }
    return 0;
}

bool mod_has_mark(byte_view bytes) {
    return marked_channels(bytes) != 0;
}

static size_t sample_bytes(byte_view bytes, mod_dialect dialect) {
    size_t total = 0;
    for (uint32_t index = 0; index < mod_sample_count(dialect); index++)
        total += mod_decode_sample(bytes, dialect, index).size;
    return total;
}

// One more than the highest pattern among the first steps.
static uint32_t patterns_named(const mod_orders *orders, uint32_t steps) {
    uint32_t count = 0;
    for (uint32_t step = 0; step < steps; step++)
        if (orders->patterns[step] >= count && orders->patterns[step] < MOD_MAX_PATTERNS)
            count = orders->patterns[step] + 1U;
    return count;
}

// Orders past the song's end count too, unless the file's size shows that they are rubbish.
static void count_patterns(byte_view bytes, const mod_orders *orders, mod_layout *layout) {
    size_t samples = sample_bytes(bytes, layout->dialect);
    mod_layout played = *layout;
    played.patterns = patterns_named(orders, orders->length);
    layout->patterns = patterns_named(orders, MOD_ORDERS);
    size_t short_size = mod_patterns_end(&played) + samples;
    size_t full_size = mod_patterns_end(layout) + samples;
    if (mod_patterns_end(layout) > bytes.size ||
        (bytes.size >= short_size && bytes.size - short_size < (size_t)MOD_ROWS * MOD_CELL_SIZE)) {
        *layout = played;
        full_size = short_size;
    }
    layout->missing = (uint32_t)(full_size > bytes.size ? full_size - bytes.size : 0);
}

// What the patterns that the song plays are made of.
typedef struct {
    uint32_t notes;     // cells with anything in their first two bytes but a sample's high digit
    uint32_t wild;      // of those, the ones that no tracker writes
    uint32_t between;   // and the ones whose period is no note's
    uint32_t modern;    // cells with a command above 2
    uint32_t wide;      // with a 1 or 2 whose argument is too large for a slide
    uint32_t slow_bend; // with a 1 whose argument is too small for an arpeggio
    uint32_t arpeggios;
    uint32_t fades; // with a D that has an argument, below another D: a break stands alone
} census;

static void count_cell(census *count, uint32_t bits, uint32_t above, uint32_t spare_bits) {
    uint32_t period = bits >> 16 & 0xfff;
    uint32_t command = bits >> 8 & 15;
    uint32_t argument = bits & 0xff;
    if (period != 0 || (bits & spare_bits) != 0) {
        int32_t nearest = paula_period(paula_nearest_note(period), 0);
        count->notes++;
        if ((bits & spare_bits) != 0 || period < paula_period(PAULA_NOTES - 1, 0))
            count->wild++;
        else if (abs(nearest - (int32_t)period) > 1 + nearest / 400)
            count->between++;
    }
    count->modern += command > 2;
    count->wide += (command == 1 || command == 2) && argument >= 0x20;
    count->slow_bend += command == 1 && (argument == 1 || argument == 2);
    count->arpeggios += command == 0 && argument > 2;
    count->fades += command == 0xd && argument != 0 && (above >> 8 & 15) == 0xd;
}

static census take_census(byte_view bytes, const mod_layout *layout, const mod_orders *orders) {
    census count = {0};
    bool seen[UINT8_MAX + 1] = {0};
    size_t cells = (size_t)MOD_ROWS * layout->channels;
    uint32_t spare_bits = layout->dialect == MOD_PROTRACKER ? 0xe0000000 : 0xf0000000;
    for (uint32_t step = 0; step < orders->length; step++) {
        uint8_t pattern = orders->patterns[step];
        size_t at = mod_header_size(layout->dialect) + pattern * cells * MOD_CELL_SIZE;
        for (size_t cell = 0; cell < cells && !seen[pattern]; cell++, at += MOD_CELL_SIZE) {
            uint32_t above = cell < layout->channels
                                 ? 0
                                 : view_be32(bytes, at - layout->channels * MOD_CELL_SIZE);
            count_cell(&count, view_be32(bytes, at), above, spare_bits);
        }
        seen[pattern] = true;
    }
    return count;
}

// Soundtracker.

static uint32_t odd_letters(byte_view bytes, size_t at, size_t size) {
    uint32_t count = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t letter = view_u8(bytes, at + i);
        count += letter != 0 && (letter < ' ' || letter > '~');
    }
    return count;
}

static bool has_old_header(byte_view bytes) {
    uint32_t odd = odd_letters(bytes, 0, MOD_TITLE_SIZE);
    for (uint32_t index = 0; index < MOD_OLD_SAMPLE_COUNT; index++) {
        size_t numbers = mod_sample_at(index) + MOD_NAME_SIZE;
        odd += odd_letters(bytes, mod_sample_at(index), MOD_NAME_SIZE);
        if (2U * view_be16(bytes, numbers) > MAX_OLD_SAMPLE_SIZE ||
            view_be16(bytes, numbers + 2) > PAULA_FULL_VOLUME) // the volume is a word: no finetune
            return false;
    }
    uint8_t length = view_u8(bytes, mod_length_at(MOD_LATE));
    for (uint32_t step = 0; step < MOD_ORDERS; step++)
        if (view_u8(bytes, mod_length_at(MOD_LATE) + 2 + step) >= MAX_OLD_PATTERNS)
            return false;
    return odd <= MAX_ODD_LETTERS && length >= 1 && length <= MOD_ORDERS &&
           sample_bytes(bytes, MOD_LATE) > 0;
}

static mod_dialect old_dialect(const census *count) {
    if (count->modern == 0 && count->slow_bend == 0 && (count->wide > 0 || count->arpeggios == 0))
        return MOD_ULTIMATE;
    return count->fades > 0 ? MOD_EARLY : MOD_LATE;
}

// With no mark to go by, all must be right: the header, the notes and the file's size. The fewer
// notes there are, the more exact the size must be.
static bool survey_soundtracker(byte_view bytes, mod_layout *layout) {
    if (!has_old_header(bytes))
        return false;
    mod_orders orders = mod_decode_orders(bytes, MOD_LATE);
    *layout = (mod_layout){.dialect = MOD_LATE, .channels = PAULA_VOICES};
    count_patterns(bytes, &orders, layout);
    if (mod_patterns_end(layout) > bytes.size)
        return false;
    census count = take_census(bytes, layout, &orders);
    bool exact = bytes.size == mod_patterns_end(layout) + sample_bytes(bytes, MOD_LATE);
    layout->dialect = old_dialect(&count);
    return count.notes >= (exact ? 1 : 8) && count.wild + count.between <= count.notes / 16;
}

bool mod_is_soundtracker(byte_view bytes) {
    mod_layout layout;
    return !mod_has_mark(bytes) && survey_soundtracker(bytes, &layout);
}

// Marked files.

// Mod's Grave writes eight channels under the mark of four; only the size gives it away.
static bool is_mods_grave(byte_view bytes, mod_layout layout) {
    layout.channels = 8;
    for (uint32_t index = 0; index < PAULA_SAMPLE_COUNT; index++) {
        mod_sample sample = mod_decode_sample(bytes, MOD_PROTRACKER, index);
        if (sample.size > 0 && (sample.values[SAMPLE_VOLUME] != PAULA_FULL_VOLUME ||
                                sample.values[SAMPLE_FINETUNE] != 0))
            return false;
    }
    return view_matches(bytes, MOD_MARK_AT, "M.K.") &&
           view_u8(bytes, mod_length_at(MOD_PROTRACKER) + 1) == 0 &&
           bytes.size / 2 == (mod_patterns_end(&layout) + sample_bytes(bytes, MOD_PROTRACKER)) / 2;
}

static bool check_not_unic(byte_view bytes, const mod_layout *layout, const mod_orders *orders,
                           ctq_report *report) {
    size_t cells = (size_t)patterns_named(orders, MOD_ORDERS) * MOD_ROWS * layout->channels;
    size_t size = mod_header_size(MOD_PROTRACKER) + cells * UNIC_CELL_SIZE +
                  sample_bytes(bytes, MOD_PROTRACKER);
    if (bytes.size / 2 != size / 2)
        return true;
    census count = take_census(bytes, layout, orders);
    return count.wild + count.between <= count.notes / 16 ||
           ctq_fail(report, "packed by UNIC Tracker, which only borrows the mark of a MOD; "
                            "unpack it first");
}

static bool check_cells(byte_view bytes, const mod_layout *layout, const mod_orders *orders,
                        ctq_report *report) {
    census count = take_census(bytes, layout, orders);
    if (count.wild <= 4 + count.notes / 4 &&
        (layout->missing == 0 || count.wild + count.between <= 4 + count.notes / 3))
        return true;
    return ctq_fail_at(report, mod_header_size(MOD_PROTRACKER),
                       "these are no MOD patterns: the file is damaged, or packed in a format "
                       "that only borrows the mark");
}

static bool check_orders(byte_view bytes, const mod_layout *layout, const mod_orders *orders,
                         ctq_report *report) {
    size_t at = mod_length_at(MOD_PROTRACKER);
    size_t present = (bytes.size - mod_header_size(MOD_PROTRACKER)) /
                     ((size_t)MOD_ROWS * MOD_CELL_SIZE * layout->channels);
    if (orders->length == 0)
        return ctq_fail_at(report, at, "the song has no steps");
    for (uint32_t step = 0; step < orders->length; step++) {
        uint32_t pattern = orders->patterns[step];
        if (pattern >= MOD_MAX_PATTERNS || pattern >= present)
            return ctq_fail_at(report, at + 2 + step, "step %u plays pattern %u, %s", step, pattern,
                               pattern >= MOD_MAX_PATTERNS ? "but a MOD has at most 128"
                                                           : "but the file ends before that does");
    }
    return true;
}

bool mod_survey(byte_view bytes, mod_layout *layout, ctq_report *report) {
    *layout = (mod_layout){.dialect = MOD_PROTRACKER, .channels = marked_channels(bytes)};
    if (layout->channels == 0)
        return survey_soundtracker(bytes, layout) || ctq_fail(report, "not a MOD");
    if (layout->channels > MOD_MAX_CHANNELS)
        return ctq_fail_at(report, MOD_MARK_AT, "%u channels; the most is %d", layout->channels,
                           MOD_MAX_CHANNELS);
    mod_orders orders = mod_decode_orders(bytes, MOD_PROTRACKER);
    count_patterns(bytes, &orders, layout);
    if (is_mods_grave(bytes, *layout))
        layout->channels = 8;
    return check_not_unic(bytes, layout, &orders, report) &&
           check_orders(bytes, layout, &orders, report) &&
           check_cells(bytes, layout, &orders, report);
}
