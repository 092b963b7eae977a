// Moving the rows of a table, with every pointer following.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <string.h>

// Rows from `first` to `last` move by one; the one pushed out comes in at the other end.
typedef struct {
    ctq_module *module;
    const ctq_chip_kind *kind;
    uint32_t table;
    const ctq_table_kind *described;
    ctq_row *rows;
    row_set used;
    ctq_report *report;

    uint32_t first;
    uint32_t last;
    bool down;
    bool dropped; // what is pushed out is cleared, and pointers to it stay where they are

    // Found by look_ahead.
    bool stuck;        // a pointer cannot follow
    bool out_is_named; // one points at the row that is pushed out
} shift;

static uint32_t pushed_out(const shift *s) {
    return s->down ? s->last : s->first;
}

static uint32_t new_place(const shift *s, const pointer_target *target) {
    if (target->table != s->table || target->row < s->first || target->row > s->last)
        return target->row;
    if (target->row != pushed_out(s))
        return s->down ? target->row + 1 : target->row - 1;
    return s->dropped ? target->row : s->down ? s->first : s->last;
}

static void try_target(pointer_target *target, void *user) {
    shift *s = user;
    uint32_t place = new_place(s, target);
    s->stuck |= place != target->row && (place > target->last_row || target->has_two_uses);
    s->out_is_named |= target->table == s->table && target->row == pushed_out(s);
}

static void move_target(pointer_target *target, void *user) {
    target->row = new_place(user, target);
}

static uint32_t shown(const shift *s, uint32_t row) {
    return row + s->described->first_number;
}

static bool look_ahead(shift *s) {
    pointers_in_module(s->module, s->kind, try_target, s);
    return !s->stuck || ctq_fail(s->report, "a pointer into the %s table could not follow its row",
                                 s->described->name);
}

static bool shift_rows(shift *s) {
    pointers_in_module(s->module, s->kind, move_target, s);
    ctq_row out = s->rows[pushed_out(s)];
    memmove(&s->rows[s->first + s->down], &s->rows[s->first + !s->down],
            (s->last - s->first) * sizeof out);
    if (s->dropped)
        ctq_row_clear(s->module, s->described, &out);
    s->rows[s->down ? s->first : s->last] = out;
    s->module->sample_edits += ctq_table_has_samples(s->described);
    return true;
}

static bool is_blank_from(const shift *s, uint32_t row) {
    while (row <= s->last && ctq_row_is_blank(s->described, &s->rows[row]))
        row++;
    return row > s->last;
}

// Tracks start on row 0, and blank rows point at it. In a table that counts from 1 they do not.
static bool is_start(const shift *s, uint32_t row) {
    return row == 0 && s->described->first_number == 0;
}

static bool fail_at_start(const shift *s) {
    return ctq_fail(s->report, "row 00 keeps its place, since every track starts on it");
}

// Whether the rows from this one down may move, as far as those that find them by number care.
static bool may_move_from(const shift *s, uint32_t row) {
    bool pointed = s->table == CTQ_SPEEDS || s->table == CTQ_INSTRUMENTS ||
                   (!s->described->kit && table_is_pointed_into(s->used.bank, s->table));
    return pointed || is_blank_from(s, row) ||
           ctq_fail(s->report, "the %s table's rows keep their places: the music has their numbers",
                    s->described->name);
}

// Whether a program that is in use goes on from this row to the one below.
static bool runs_on(const shift *s, uint32_t row) {
    return s->described->falls_through && s->used.reached[s->table][row] &&
           s->described->falls_through(&s->rows[row]);
}

static bool insert(shift *s, bool into_program) {
    s->down = s->dropped = true;
    if (!may_move_from(s, s->first))
        return false;
    if (is_start(s, s->first) && !ctq_row_is_blank(s->described, &s->rows[0]))
        return fail_at_start(s);
    s->first += is_start(s, s->first);
    if (!look_ahead(s))
        return false;
    if (s->out_is_named || !is_blank_from(s, s->last))
        return ctq_fail(s->report, "the table is full: row %02X is in use", shown(s, s->last));
    if (!into_program && s->first > 0 && runs_on(s, s->first - 1) && !is_blank_from(s, s->first))
        return ctq_fail(s->report, "row %02X is inside a program, which would play the new row",
                        shown(s, s->first));
    return shift_rows(s);
}

static bool insert_outside_programs(shift *s) {
    return insert(s, false);
}

static bool insert_anywhere(shift *s) {
    return insert(s, true);
}

static bool remove_row(shift *s) {
    s->dropped = true;
    if (!may_move_from(s, s->first + 1) || !look_ahead(s))
        return false;
    if (is_start(s, s->first) && !s->out_is_named && !is_blank_from(s, 1))
        return fail_at_start(s);
    if (s->out_is_named || (s->first > 0 && runs_on(s, s->first - 1)))
        ctq_note(s->report, "row %02X was in use: the one below it plays in its place",
                 shown(s, s->first));
    return shift_rows(s);
}

static bool rotate(shift *s) {
    s->first += is_start(s, s->first);
    while (s->first > 0 && s->first < s->last && runs_on(s, s->first - 1))
        s->first++;
    if (!may_move_from(s, s->first) || !look_ahead(s))
        return false;
    if (s->first == s->last || runs_on(s, s->last) || runs_on(s, s->down ? s->last - 1 : s->first))
        return ctq_fail(s->report, "that would cut a program in two at the table's end");
    return shift_rows(s);
}

// Runs an edit on the rows from `row` down.
static bool edit_rows(ctq_module *module, uint32_t chip, shift s, bool (*edit)(shift *s)) {
    s.module = module;
    s.kind = module->chips[chip].kind;
    s.described = ctq_chip_table_kind(s.kind, s.table);
    s.rows = ctq_chip_table(module, chip, s.table);
    s.last = s.described->row_count - 1U;
    if (s.described->placing == CTQ_SETTINGS || s.first < s.described->reserved_rows ||
        s.first > s.last)
        return ctq_fail(s.report, "this row has a fixed place");
    bool good = row_set_init(&s.used, module_bank(module, s.kind)) || ctq_fail_memory(s.report);
    if (good)
        row_set_add_used(&s.used, module, CTQ_NONE);
    good = good && edit(&s);
    row_set_free(&s.used);
    return good;
}

bool ctq_insert_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report) {
    return edit_rows(module, chip, (shift){.table = table, .first = row, .report = report},
                     insert_outside_programs);
}

bool ctq_insert_program_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                            ctq_report *report) {
    return edit_rows(module, chip, (shift){.table = table, .first = row, .report = report},
                     insert_anywhere);
}

bool ctq_delete_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report) {
    return edit_rows(module, chip, (shift){.table = table, .first = row, .report = report},
                     remove_row);
}

static shift whole_table(const ctq_module *module, uint32_t chip, uint32_t table, bool down,
                         ctq_report *report) {
    uint32_t first = ctq_chip_table_kind(module->chips[chip].kind, table)->reserved_rows;
    return (shift){.table = table, .first = first, .down = down, .report = report};
}

bool ctq_try_rotate_rows(ctq_module *module, uint32_t chip, uint32_t table, bool down,
                         ctq_report *report) {
    return edit_rows(module, chip, whole_table(module, chip, table, down, report), rotate);
}

void ctq_rotate_rows(ctq_module *module, uint32_t chip, uint32_t table, bool down) {
    edit_rows(module, chip, whole_table(module, chip, table, down, NULL), shift_rows);
}
