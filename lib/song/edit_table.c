// Moving the rows of a table, with every pointer following.

#include "chiptrq/edit.h"
#include "lib/song/pointers.h"

#include <string.h>

// Rows from `first` to `last` move by one; the one pushed out comes in at the other end.
typedef struct {
    uint32_t table;
    uint32_t first;
    uint32_t last;
    bool down;
    bool dropped; // what is pushed out is cleared, and pointers to it stay where they are
} shift;

static void move_target(pointer_target *target, void *user) {
    const shift *s = user;
    if (target->table != s->table || target->row < s->first || target->row > s->last)
        return;
    if (target->row != (s->down ? s->last : s->first))
        target->row = s->down ? target->row + 1 : target->row - 1;
    else if (!s->dropped)
        target->row = s->down ? s->first : s->last;
}

static void shift_rows(ctq_module *module, uint32_t chip, shift s) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    const ctq_table_kind *table = ctq_chip_table_kind(kind, s.table);
    ctq_row *rows = ctq_chip_table(module, chip, s.table);
    pointers_in_module(module, kind, move_target, &s);
    ctq_row out = rows[s.down ? s.last : s.first];
    memmove(&rows[s.first + s.down], &rows[s.first + !s.down], (s.last - s.first) * sizeof *rows);
    if (s.dropped)
        ctq_row_clear(module, table, &out);
    rows[s.down ? s.first : s.last] = out;
    module->sample_edits += ctq_table_has_samples(table);
}

static bool is_movable(const ctq_table_kind *table, uint32_t row, ctq_report *report) {
    if (table->placing == CTQ_SETTINGS || row < table->reserved_rows || row >= table->row_count)
        return ctq_fail(report, "this row has a fixed place");
    return true;
}

typedef struct {
    pointer_target wanted;
    bool found;
} lookout;

static void look_for(pointer_target *target, void *user) {
    lookout *look = user;
    look->found |= target->table == look->wanted.table && target->row == look->wanted.row;
}

bool ctq_insert_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    const ctq_table_kind *described = ctq_chip_table_kind(kind, table);
    if (!is_movable(described, row, report))
        return false;
    uint32_t last = described->row_count - 1U;
    lookout look = {.wanted = {.table = table, .row = last}};
    pointers_in_module(module, kind, look_for, &look);
    if (look.found || !ctq_row_is_blank(described, &ctq_chip_table(module, chip, table)[last]))
        return ctq_fail(report, "the table is full: row %02X is in use",
                        last + described->first_number);
    shift_rows(module, chip, (shift){table, row, last, .down = true, .dropped = true});
    return true;
}

bool ctq_delete_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report) {
    const ctq_table_kind *described = ctq_chip_table_kind(module->chips[chip].kind, table);
    if (!is_movable(described, row, report))
        return false;
    shift_rows(module, chip, (shift){table, row, described->row_count - 1U, .dropped = true});
    return true;
}

void ctq_rotate_rows(ctq_module *module, uint32_t chip, uint32_t table, bool down) {
    const ctq_table_kind *described = ctq_chip_table_kind(module->chips[chip].kind, table);
    if (is_movable(described, described->reserved_rows, NULL))
        shift_rows(
            module, chip,
            (shift){table, described->reserved_rows, described->row_count - 1U, .down = down});
}
