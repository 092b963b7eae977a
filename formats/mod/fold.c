// StarTrekker keeps a pattern of eight channels as two of four, and counts those in its orders.
// Digital Tracker has four more bytes after its mark.

#include "formats/mod/mod.h"

#include <string.h>

enum { HALF_ROW = PAULA_VOICES * MOD_CELL_SIZE, PATTERN_SIZE = 2 * HALF_ROW * MOD_ROWS };

static const uint8_t digital_tracker_bytes[] = {0, MOD_ROWS, 0, 0};

static bool has_halves(const ctq_buffer *file) {
    return view_matches(buffer_view(file), MOD_MARK_AT, "FLT8") ||
           view_matches(buffer_view(file), MOD_MARK_AT, "EXO8");
}

static bool has_more_bytes(const ctq_buffer *file) {
    return mod_has_mark(buffer_view(file)) && view_matches(buffer_view(file), MOD_MARK_AT, "FA0");
}

static void move_halves(ctq_buffer *file, const mod_layout *layout, bool joining) {
    for (uint32_t number = 0; number < layout->patterns; number++) {
        uint8_t *pattern = file->bytes + mod_header_size(MOD_PROTRACKER) + number * PATTERN_SIZE;
        uint8_t before[PATTERN_SIZE];
        memcpy(before, pattern, sizeof before);
        for (size_t joined = 0; joined < 2 * MOD_ROWS; joined++) {
            size_t apart = joined % 2 * MOD_ROWS + joined / 2;
            memcpy(pattern + (joining ? joined : apart) * HALF_ROW,
                   before + (joining ? apart : joined) * HALF_ROW, HALF_ROW);
        }
    }
}

static uint8_t *orders_of(const ctq_buffer *file) {
    return file->bytes + mod_length_at(MOD_PROTRACKER) + 2;
}

bool mod_unfold(ctq_buffer *file, mod_layout *layout, ctq_report *report) {
    size_t header = mod_header_size(MOD_PROTRACKER), more = sizeof digital_tracker_bytes;
    if (has_more_bytes(file) && file->size >= header + more) {
        file->size -= more;
        memmove(file->bytes + header, file->bytes + header + more, file->size - header);
    }
    for (uint32_t step = 0; has_halves(file) && step < MOD_ORDERS; step++)
        orders_of(file)[step] /= 2;
    if (!mod_survey(buffer_view(file), layout, report))
        return false;
    if (has_halves(file))
        move_halves(file, layout, true);
    return true;
}

void mod_fold(ctq_buffer *file, const mod_layout *layout) {
    size_t header = mod_header_size(MOD_PROTRACKER), more = sizeof digital_tracker_bytes;
    if (file->failed || layout->dialect != MOD_PROTRACKER)
        return;
    if (has_halves(file)) {
        move_halves(file, layout, false);
        for (uint32_t step = 0; step < MOD_ORDERS; step++)
            orders_of(file)[step] *= 2;
    } else if (has_more_bytes(file) && buffer_extend(file, more)) {
        memmove(file->bytes + header + more, file->bytes + header, file->size - header - more);
        memcpy(file->bytes + header, digital_tracker_bytes, more);
    }
}
