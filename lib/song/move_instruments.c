// The instruments of a track that moves to a standard chip of another kind.

#include "chiptrq/edit.h"
#include "lib/song/convert.h"
#include "lib/song/move.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <stdio.h>
#include <string.h>

static void note_instrument(pointer_target *target, void *user) {
    if (target->table == CTQ_INSTRUMENTS)
        ((bool *)user)[target->row] = true;
}

// Whether the chip's instrument is the same as the first of `made`, as after an earlier move.
static bool is_same(const move *m, uint32_t row, const ctq_module *made) {
    const ctq_row *a = &ctq_chip_table(m->module, m->to.chip, CTQ_INSTRUMENTS)[row];
    const ctq_row *b = ctq_chip_table(made, 0, CTQ_INSTRUMENTS);
    bool same = b->name[0] && strcmp(a->name, b->name) == 0 && a->sample_size == b->sample_size &&
                (!a->sample_size || memcmp(a->sample, b->sample, a->sample_size) == 0);
    for (uint32_t f = 0; same && f < m->to.kind->tables[CTQ_INSTRUMENTS].field_count; f++) {
        ctq_sequence first = ctq_instrument_sequence(m->module, m->to.chip, row, f);
        ctq_sequence second = ctq_instrument_sequence(made, 0, 0, f);
        same = ctq_field_sequences(m->to.kind, f) ? sequences_equal(&first, &second)
                                                  : a->values[f] == b->values[f];
    }
    return same;
}

static bool place(move *m, uint32_t instrument, const ctq_module *made, bool *used,
                  ctq_report *report) {
    const ctq_table_kind *table = &m->to.kind->tables[CTQ_INSTRUMENTS];
    const ctq_row *rows = ctq_chip_table(m->module, m->to.chip, CTQ_INSTRUMENTS);
    uint32_t row = 0;
    while (row < table->row_count && !is_same(m, row, made))
        row++;
    if (row == table->row_count) {
        for (row = 1;
             row < table->row_count && (used[row] || !ctq_row_is_blank(table, &rows[row]));)
            row++;
        if (row == table->row_count)
            return ctq_fail(report, "the other chip has too few free instruments; try a purge");
        if (!ctq_copy_instrument(m->module, m->to.chip, row, made, 0, report))
            return false;
    }
    used[row] = true;
    m->instruments[instrument] = (uint8_t)row;
    return true;
}

static bool move_instrument(move *m, uint32_t instrument, bool *used, ctq_report *report) {
    ctq_module *made = convert_instrument(m->module, m->from.chip, instrument, m->to.kind, report);
    if (!made)
        return false;
    if (!kind_is_standard(m->from.kind)) {
        const ctq_table_kind *table = &m->to.kind->tables[CTQ_INSTRUMENTS];
        ctq_row *row = ctq_chip_table(made, 0, CTQ_INSTRUMENTS);
        int32_t level = field_named(table, "VOL"); // the volume column takes its place
        if (level >= 0)
            row->values[level] = table->fields[level].blank;
        if (!row->name[0])
            snprintf(row->name, sizeof row->name, "%s %02X", m->from.kind->name,
                     instrument + m->from.kind->tables[CTQ_INSTRUMENTS].first_number);
        if (!row->sample_size)
            ctq_note(report, "instruments keep their names, but not their tables: shape them anew");
    }
    bool good = place(m, instrument, made, used, report);
    ctq_module_free(made);
    return good;
}

bool move_instruments(move *m, ctq_report *report) {
    bool wanted[CTQ_NONE + 1] = {0};
    bool used[CTQ_NONE + 1] = {0};
    uint8_t played[CTQ_MAX_PATTERNS];
    pattern_voices(m->module, m->from_track, played);
    pointers_in_module(m->module, m->to.kind, note_instrument, used);
    const ctq_pattern *set = ctq_track_patterns(m->module, m->from_track);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        for (uint32_t row = 0; played[i] >> m->from.voice & 1 && row < pattern_held_rows(&set[i]);
             row++)
            wanted[set[i].cells[row].instrument] = true;
    for (uint32_t song = 0; song < m->module->song_count; song++)
        wanted[0] |= move_unnamed_note(m->module, m->module->songs[song], m->from_track) != NULL;
    for (uint32_t i = 0; i < CTQ_NONE; i++)
        if (wanted[i] && !move_instrument(m, i, used, report))
            return false;
    return true;
}

ctq_cell *move_unnamed_note(const ctq_module *module, const ctq_song *song, uint32_t track) {
    const ctq_order *order = &song->orders[track];
    for (uint32_t step = 0; step < order->length; step++) {
        const ctq_pattern *pattern = ctq_step_pattern(module, track, order->steps[step]);
        for (uint32_t row = 0; row < pattern->length; row++) {
            if (pattern->cells[row].instrument != CTQ_NONE)
                return NULL;
            if (pattern->cells[row].note <= CTQ_LAST_NOTE)
                return &pattern->cells[row];
        }
    }
    return NULL;
}
