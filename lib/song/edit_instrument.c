// Copies an instrument between modules, with the table programs that it runs.

#include "chiptrq/edit.h"
#include "lib/song/convert.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    ctq_module *module;
    const ctq_bank *to;
    const ctq_bank *from;
    row_set wanted;   // of `from`
    row_set used;     // of `to`
    row_set replaced; // of `to`: what the old instrument ran, which is free unless `used`
    uint16_t *places[CTQ_MAX_TABLES]; // where each wanted row goes
    uint32_t from_instrument;
    uint32_t to_instrument;
} transfer;

static bool is_free(const transfer *t, uint32_t table, uint32_t row) {
    return !t->used.reached[table][row] &&
           (t->replaced.reached[table][row] ||
            ctq_row_is_blank(&t->to->kind->tables[table], &t->to->tables[table][row]));
}

// The first of `count` free rows in a run, or -1.
static int32_t find_room(const transfer *t, uint32_t table, uint32_t count) {
    const ctq_table_kind *kind = &t->to->kind->tables[table];
    for (uint32_t row = kind->reserved_rows, run = 0; row < kind->row_count; row++) {
        run = is_free(t, table, row) ? run + 1 : 0;
        if (run == count)
            return (int32_t)(row + 1 - count);
    }
    return -1;
}

// Rows that run into each other stay together.
static bool place_table(transfer *t, uint32_t table, ctq_report *report) {
    const ctq_table_kind *kind = &t->to->kind->tables[table];
    const ctq_row *rows = t->from->tables[table];
    t->places[table] = calloc(kind->row_count, sizeof(uint16_t));
    if (!t->places[table])
        return ctq_fail_memory(report);
    for (uint32_t first = 0, end = 1; first < kind->row_count; first = end++) {
        if (!t->wanted.reached[table][first])
            continue;
        while (end < kind->row_count && kind->falls_through && kind->falls_through(&rows[end - 1]))
            end++;
        int32_t room = find_room(t, table, end - first);
        if (room < 0)
            return ctq_fail(report, "the %s table has no %u free row%s; try a purge", kind->name,
                            end - first, end - first > 1 ? "s together" : "");
        for (uint32_t row = first; row < end; row++) {
            t->places[table][row] = (uint16_t)((uint32_t)room + row - first);
            t->used.reached[table][t->places[table][row]] = true;
        }
    }
    return true;
}

static void retarget(pointer_target *target, void *user) {
    const transfer *t = user;
    if (target->table == CTQ_INSTRUMENTS && target->row == t->from_instrument)
        target->row = t->to_instrument;
    else if (target->table != CTQ_SPEEDS && target->table != CTQ_INSTRUMENTS &&
             t->wanted.reached[target->table][target->row])
        target->row = t->places[target->table][target->row];
}

// `from` is a private copy, so samples change hands and nothing here can fail.
static void move_row(transfer *t, uint32_t table, uint32_t from, uint32_t to) {
    ctq_row *source = &t->from->tables[table][from];
    ctq_row *place = &t->to->tables[table][to];
    ctq_row_clear(t->module, &t->to->kind->tables[table], place);
    *place = *source;
    t->module->sample_edits += source->sample != NULL;
    source->sample = NULL;
    pointers_in_row(t->to->kind, table, place, retarget, t);
}

// Blank instruments may point at blank rows that run on through a whole table. Where there is
// nothing else and no music, those rows are free all the same.
static bool is_untouched(const transfer *t) {
    const ctq_chip_kind *kind = t->to->kind;
    for (uint32_t table = 0; table < kind->table_count; table++)
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            if (!ctq_row_is_blank(&kind->tables[table], &t->to->tables[table][row]))
                return false;
    for (uint32_t i = 0; module_pattern(t->module, i); i++)
        if (!ctq_pattern_is_empty(module_pattern(t->module, i)))
            return false;
    return true;
}

static bool run_transfer(transfer *t, ctq_report *report) {
    const ctq_chip_kind *kind = t->to->kind;
    if (!row_set_init(&t->wanted, t->from) || !row_set_init(&t->used, t->to) ||
        !row_set_init(&t->replaced, t->to))
        return ctq_fail_memory(report);
    row_set_add_instrument(&t->wanted, t->from_instrument);
    row_set_add_instrument(&t->replaced, t->to_instrument);
    if (!is_untouched(t))
        row_set_add_used(&t->used, t->module, t->to_instrument);
    for (uint32_t table = CTQ_INSTRUMENTS + 1; table < kind->table_count; table++)
        if (!place_table(t, table, report))
            return false;
    for (uint32_t table = CTQ_INSTRUMENTS + 1; table < kind->table_count; table++) {
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            if (t->replaced.reached[table][row] && !t->used.reached[table][row])
                ctq_row_clear(t->module, &kind->tables[table], &t->to->tables[table][row]);
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            if (t->wanted.reached[table][row])
                move_row(t, table, row, t->places[table][row]);
    }
    move_row(t, CTQ_INSTRUMENTS, t->from_instrument, t->to_instrument);
    return true;
}

bool ctq_take_instrument(ctq_module *module, uint32_t chip, uint32_t to, const ctq_module *from,
                         uint32_t from_chip, uint32_t instrument, ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    const ctq_chip_kind *other = from->chips[from_chip].kind;
    if (other != kind && !(kind_is_standard(kind) && kind_is_standard(other)))
        return ctq_fail(report, "that song has no %s", kind->title);
    if (to >= kind->tables[CTQ_INSTRUMENTS].row_count ||
        instrument >= other->tables[CTQ_INSTRUMENTS].row_count)
        return ctq_fail(report, "there is no such instrument");
    ctq_module *copy = other == kind
                           ? ctq_module_copy(from)
                           : convert_instrument(from, from_chip, instrument, kind, report);
    if (!copy)
        return ctq_fail_memory(report);
    transfer t = {.module = module,
                  .to = module_bank(module, kind),
                  .from = module_bank(copy, kind),
                  .from_instrument = other == kind ? instrument : 0,
                  .to_instrument = to};
    bool done = run_transfer(&t, report);
    row_set_free(&t.wanted);
    row_set_free(&t.used);
    row_set_free(&t.replaced);
    for (uint32_t table = 0; table < CTQ_MAX_TABLES; table++)
        free(t.places[table]);
    ctq_module_free(copy);
    return done;
}

bool ctq_copy_instrument(ctq_module *module, uint32_t chip, uint32_t to, const ctq_module *from,
                         uint32_t instrument, ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    bool has_kind = module_bank(from, kind) != NULL;
    uint32_t source = 0;
    while (
        source + 1 < from->chip_count &&
        (has_kind ? from->chips[source].kind != kind : !kind_is_standard(from->chips[source].kind)))
        source++;
    return ctq_take_instrument(module, chip, to, from, source, instrument, report);
}

// Tables that the driver reads without a pointer, such as its settings, bear on the sound too.
static void copy_driver_tables(const ctq_bank *to, const ctq_bank *from) {
    for (uint32_t t = CTQ_INSTRUMENTS + 1; t < from->kind->table_count; t++) {
        const ctq_table_kind *table = &from->kind->tables[t];
        if (!table->coding && !table->link && !table_is_pointed_into(from, t))
            memcpy(to->tables[t], from->tables[t], table->row_count * sizeof(ctq_row));
    }
}

ctq_module *ctq_extract_instrument(const ctq_module *module, uint32_t chip, uint32_t instrument,
                                   ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    ctq_module *made = ctq_module_new(kind);
    if (!made || !ctq_take_instrument(made, 0, 0, module, chip, instrument, report)) {
        ctq_module_free(made);
        ctq_fail_memory(report); // unless the report has a cause already
        return NULL;
    }
    copy_driver_tables(made->banks, module_bank(module, kind));
    memcpy(made->title, ctq_chip_table(made, 0, CTQ_INSTRUMENTS)->name, sizeof made->title);
    made->region = module->region;
    made->chips[0].model = module->chips[chip].model;
    return made;
}
