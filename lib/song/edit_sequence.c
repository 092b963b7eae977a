// An instrument's sequences, with the rows that hold them found and freed unseen.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <string.h>

const ctq_table_kind *ctq_field_sequences(const ctq_chip_kind *kind, uint32_t field) {
    const ctq_table_kind *instruments = &kind->tables[CTQ_INSTRUMENTS];
    if (field >= instruments->field_count || !instruments->fields[field].link.scale)
        return NULL;
    const ctq_table_kind *table = ctq_chip_table_kind(kind, instruments->fields[field].link.table);
    return table->coding == CTQ_SEQUENCE ? table : NULL;
}

static ctq_link link_of(const ctq_module *module, uint32_t chip, uint32_t field) {
    return module->chips[chip].kind->tables[CTQ_INSTRUMENTS].fields[field].link;
}

// The row that holds the instrument's sequence, or -1.
static int32_t row_of(const ctq_module *module, uint32_t chip, uint32_t instrument,
                      uint32_t field) {
    const ctq_table_kind *table = ctq_field_sequences(module->chips[chip].kind, field);
    if (!table)
        return -1;
    const ctq_row *instruments = ctq_chip_table(module, chip, CTQ_INSTRUMENTS);
    int32_t row = ctq_link_row(link_of(module, chip, field), instruments[instrument].values[field]);
    return row >= table->reserved_rows && row < table->row_count ? row : -1;
}

ctq_sequence ctq_instrument_sequence(const ctq_module *module, uint32_t chip, uint32_t instrument,
                                     uint32_t field) {
    int32_t row = row_of(module, chip, instrument, field);
    if (row < 0)
        return (ctq_sequence){0};
    return ctq_row_sequence(&ctq_chip_table(module, chip, link_of(module, chip, field).table)[row]);
}

uint32_t ctq_sequence_sharers(const ctq_module *module, uint32_t chip, uint32_t instrument,
                              uint32_t field) {
    int32_t row = row_of(module, chip, instrument, field);
    uint32_t count = module->chips[chip].kind->tables[CTQ_INSTRUMENTS].row_count;
    uint32_t sharers = 0;
    for (uint32_t other = 0; row >= 0 && other < count; other++)
        sharers += other != instrument && row_of(module, chip, other, field) == row;
    return sharers;
}

bool sequences_equal(const ctq_sequence *a, const ctq_sequence *b) {
    return a->length == b->length && a->loop == b->loop && a->release == b->release &&
           a->mode == b->mode && memcmp(a->values, b->values, a->length * sizeof a->values[0]) == 0;
}

static bool holds(const ctq_row *row, const ctq_sequence *sequence) {
    ctq_sequence held = ctq_row_sequence(row);
    return sequences_equal(&held, sequence);
}

// The row to put the sequence in, or -1. `used` has the rows that anything else points at.
static int32_t choose_row(const ctq_table_kind *table, const ctq_row *rows, const bool *used,
                          int32_t old, const ctq_sequence *sequence, ctq_sharing sharing) {
    for (int32_t row = table->reserved_rows; sharing == CTQ_SHARE && row < table->row_count; row++)
        if (used[row] && holds(&rows[row], sequence))
            return row;
    if (old >= 0 && (sharing == CTQ_KEEP_SHARING || !used[old]))
        return old;
    for (int32_t row = table->reserved_rows; row < table->row_count; row++)
        if (!used[row] && ctq_row_is_blank(table, &rows[row]))
            return row;
    return -1;
}

bool ctq_set_instrument_sequence(ctq_module *module, uint32_t chip, uint32_t instrument,
                                 uint32_t field, const ctq_sequence *sequence, ctq_sharing sharing,
                                 ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    const ctq_table_kind *table = ctq_field_sequences(kind, field);
    if (!table || instrument >= kind->tables[CTQ_INSTRUMENTS].row_count)
        return ctq_fail(report, "there is no such sequence");
    if (!ctq_sequence_check(table, sequence, report))
        return false;
    ctq_link link = link_of(module, chip, field);
    ctq_row *rows = ctq_chip_table(module, chip, link.table);
    uint16_t *pointer = &ctq_chip_table(module, chip, CTQ_INSTRUMENTS)[instrument].values[field];
    uint16_t before = *pointer;
    int32_t old = row_of(module, chip, instrument, field);

    *pointer = kind->tables[CTQ_INSTRUMENTS].fields[field].blank;
    row_set used;
    bool good = row_set_init(&used, module_bank(module, kind)) || ctq_fail_memory(report);
    int32_t row = -1;
    if (good)
        row_set_add_used(&used, module, CTQ_NONE);
    if (good && (sequence->length || sequence->mode)) {
        row = choose_row(table, rows, used.reached[link.table], old, sequence, sharing);
        good = row < 0 ? ctq_fail(report, "there is no room for another %s sequence; try a purge",
                                  table->name)
                       : ctq_row_set_sequence(&rows[row], sequence) || ctq_fail_memory(report);
    }
    if (!good)
        *pointer = before;
    else if (row >= 0)
        *pointer = (uint16_t)(link.base + row * link.scale);
    if (good && old >= 0 && old != row &&
        (sharing == CTQ_KEEP_SHARING || !used.reached[link.table][old]))
        ctq_row_clear(module, table, &rows[old]);
    row_set_free(&used);
    return good;
}
