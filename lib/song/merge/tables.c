// Merges the instruments, the other tables of each kind, and the speed table.

#include "lib/song/merge/table.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool table_row_is_blank(const table_versions *t, uint32_t side, uint32_t row) {
    return ctq_row_is_blank(t->table, &t->rows[side][row]);
}

static bool same_sound(const table_versions *t, const ctq_row *a, const ctq_row *b) {
    return memcmp(a->values, b->values, t->table->field_count * sizeof a->values[0]) == 0 &&
           samples_equal(a, b);
}

bool table_same_row(const table_versions *t, const ctq_row *a, const ctq_row *b) {
    return same_sound(t, a, b) && strcmp(a->name, b->name) == 0;
}

bool table_runs_on(const table_versions *t, uint32_t side, uint32_t row) {
    return t->table->falls_through && t->table->falls_through(&t->rows[side][row]) &&
           (!table_row_is_blank(t, side, row) ||
            (t->used[side][row] && row + 1 < t->table->row_count &&
             !table_row_is_blank(t, side, row + 1)));
}

void table_conflict(const table_versions *t, uint32_t row, const char *format, ...) {
    char cause[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (t->number == CTQ_SPEEDS)
        merge_conflict(t->m, "speed table, row %02X: %s", row, cause);
    else
        merge_conflict(t->m, "table %s %s, row %02X: %s", t->kind->name, t->table->name,
                       row + t->table->first_number, cause);
}

typedef struct {
    uint32_t table;
    uint32_t *pointers;
} pointer_count;

static void count_pointer(pointer_target *target, void *user) {
    const pointer_count *count = user;
    if (target->table == count->table)
        count->pointers[target->row]++;
}

static bool find_uses(table_versions *t, uint32_t side) {
    ctq_module *module = t->m->modules[side];
    t->rows[side] =
        t->number == CTQ_SPEEDS ? module->speeds : module_bank(module, t->kind)->tables[t->number];
    uint32_t *pointers = t->pointers[side] = calloc(t->table->row_count, sizeof(uint32_t));
    bool *used = t->used[side] = calloc(t->table->row_count, sizeof(bool));
    if (!pointers || !used)
        return ctq_fail_memory(t->m->report);
    pointers_in_module(module, t->kind, count_pointer, &(pointer_count){t->number, pointers});
    for (uint32_t number = 0; number < t->kind->table_count; number++) {
        ctq_row blank = {0}; // what it points at is heard through every unused instrument
        ctq_row_clear(module, &t->kind->tables[number], &blank);
        pointers_in_row(t->kind, number, &blank, count_pointer,
                        &(pointer_count){t->number, pointers});
    }
    pointers[0] += t->number == CTQ_INSTRUMENTS; // a track plays it until it is given another
    for (uint32_t row = t->table->reserved_rows; row < t->table->row_count; row++) {
        used[row] = pointers[row] || (row > 0 && used[row - 1] && table_runs_on(t, side, row - 1));
        t->movable |= used[row] && t->table->placing != CTQ_SETTINGS;
    }
    return true;
}

// `again` asks for another round of the same stage, over all tables.
typedef bool table_stage(table_versions *t, bool *again);

static bool run_on_table(merger *m, const ctq_chip_kind *kind, uint32_t number, table_stage *stage,
                         bool *again) {
    table_versions t = {
        .m = m, .kind = kind, .number = number, .table = ctq_chip_table_kind(kind, number)};
    bool good =
        find_uses(&t, BASE) && find_uses(&t, OURS) && find_uses(&t, THEIRS) && stage(&t, again);
    for (uint32_t side = 0; side < SIDES; side++) {
        free(t.pointers[side]);
        free(t.used[side]);
    }
    return good;
}

static bool run_stage(merger *m, table_stage *stage) {
    const ctq_module *ours = m->modules[OURS];
    for (bool again = true; again;) {
        again = false;
        if (!run_on_table(m, ours->chips[0].kind, CTQ_SPEEDS, stage, &again))
            return false;
        for (const ctq_bank *bank = ours->banks; bank < ours->banks + ours->bank_count; bank++)
            for (uint32_t number = 0; number < bank->kind->table_count; number++)
                if (!run_on_table(m, bank->kind, number, stage, &again))
                    return false;
    }
    return true;
}

static bool line_up_rows(table_versions *t, bool *again) {
    (void)again;
    return !t->movable || table_line_up(t);
}

// What one side purged and the other began to use is taken out of the base, and so counts as new.
// The rows that it leads to then have fewer pointers in the base, and follow in the next round.
static void keep_purged_rows(table_versions *t, uint32_t user, bool *again) {
    bool wanted = false;
    for (uint32_t row = t->table->reserved_rows; row < t->table->row_count; row++) {
        wanted = (wanted && table_runs_on(t, user, row - 1)) ||
                 t->pointers[user][row] > t->pointers[BASE][row];
        if (wanted && !table_row_is_blank(t, BASE, row) &&
            table_row_is_blank(t, OTHER_SIDE(user), row) && !t->used[OTHER_SIDE(user)][row]) {
            ctq_row_clear(t->m->modules[BASE], t->table, &t->rows[BASE][row]);
            *again = true;
        }
    }
}

// Moving a row changes the rows that point at it, which may then clash in their turn.
static bool settle_new_rows(table_versions *t, bool *again) {
    keep_purged_rows(t, OURS, again);
    keep_purged_rows(t, THEIRS, again);
    return !t->movable || table_move_clash(t, again);
}

static void merge_row(const table_versions *t, uint32_t row) {
    ctq_row *of[SIDES] = {&t->rows[BASE][row], &t->rows[OURS][row], &t->rows[THEIRS][row]};
    if (!MERGE_TEXT(of, name))
        table_conflict(t, row, "they named it \"%s\"", of[THEIRS]->name);
    if (same_sound(t, of[BASE], of[THEIRS]) || same_sound(t, of[OURS], of[THEIRS]))
        return;
    if (same_sound(t, of[BASE], of[OURS])) {
        ctq_row ours = *of[OURS];
        *of[OURS] = *of[THEIRS];
        *of[THEIRS] = ours;
        memcpy(of[OURS]->name, ours.name, sizeof ours.name);
        return;
    }
    // A sample's loop, or a program's argument, means nothing without the rest of its row.
    bool is_one_thing = t->table->coding || t->table->falls_through || t->table->link;
    bool is_old = t->table->placing == CTQ_SETTINGS || t->used[BASE][row] ||
                  !table_row_is_blank(t, BASE, row);
    if (is_one_thing || !is_old) {
        table_conflict(t, row, "both sides changed it");
        return;
    }
    for (uint32_t f = 0; f < t->table->field_count; f++)
        if (!MERGE_FIELD(of, values[f]))
            table_conflict(t, row, "they set %s to %02X", t->table->fields[f].name,
                           of[THEIRS]->values[f]);
}

static bool merge_rows(table_versions *t, bool *again) {
    (void)again;
    for (uint32_t row = 0; row < t->table->row_count; row++)
        merge_row(t, row);
    return true;
}

bool merge_tables(merger *m) {
    return run_stage(m, line_up_rows) && run_stage(m, settle_new_rows) && run_stage(m, merge_rows);
}
