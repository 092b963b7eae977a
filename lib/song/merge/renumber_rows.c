// Brings a table's rows to one numbering on all three sides. Every pointer follows its row.

#include "lib/song/merge/table.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t table;
    const uint32_t *places; // NULL to change nothing
    uint64_t sum;           // of the rows pointed at
} renumbering;

static void renumber_pointer(pointer_target *target, void *user) {
    renumbering *r = user;
    if (target->table != r->table)
        return;
    target->row = r->places ? r->places[target->row] : target->row;
    r->sum += target->row;
}

static bool no_room(const table_versions *t) {
    return ctq_fail(t->m->report, "the %s's %s table has no room for both sides' rows; try a purge",
                    t->kind->name, t->table->name);
}

// A pointer that cannot hold its row's new number stays as it was, which a second look finds.
static bool renumber_pointers(const table_versions *t, uint32_t side, const uint32_t *places) {
    renumbering wanted = {.table = t->number, .places = places}, got = {.table = t->number};
    pointers_in_module(t->m->modules[side], t->kind, renumber_pointer, &wanted);
    pointers_in_module(t->m->modules[side], t->kind, renumber_pointer, &got);
    return wanted.sum == got.sum || no_room(t);
}

// Inserted and deleted rows.

// An inserted row costs a blank one at the table's end, and that must be less than two changed
// rows.
enum { CHANGED_ROW = 4, FEWER_POINTERS = 4, BLANK_GAP = 1 };

// Pointers are left out, since they change when the rows that they lead to move.
static bool same_except_pointers(const table_versions *t, const ctq_row *a, const ctq_row *b) {
    for (uint32_t f = 0; f < t->table->field_count; f++)
        if (a->values[f] != b->values[f] &&
            !(ctq_field_link(t->table, a, f).scale && ctq_field_link(t->table, b, f).scale))
            return false;
    return strcmp(a->name, b->name) == 0 && samples_equal(a, b);
}

static uint32_t row_distance(const void *user, uint32_t side_a, uint32_t a, uint32_t side_b,
                             uint32_t b) {
    const table_versions *t = user;
    a += t->table->reserved_rows;
    b += t->table->reserved_rows;
    bool same = same_except_pointers(t, &t->rows[side_a][a], &t->rows[side_b][b]) &&
                table_row_is_blank(t, side_a, a) == table_row_is_blank(t, side_b, b);
    bool fewer = side_a == BASE && t->pointers[side_b][b] < t->pointers[BASE][a];
    return (same ? 0U : CHANGED_ROW) + (fewer ? FEWER_POINTERS : 0U);
}

static uint32_t row_gap(const void *user, uint32_t side, uint32_t index) {
    const table_versions *t = user;
    uint32_t row = index + t->table->reserved_rows;
    bool idle = table_row_is_blank(t, side, row) && !t->used[side][row];
    return idle ? BLANK_GAP
                : CHANGED_ROW + (side == BASE && t->pointers[side][row] ? FEWER_POINTERS : 0U);
}

// Whether the merged table has the row. `place` is where it would be.
static bool stays(const table_versions *t, list_slot slot, uint32_t place) {
    if (slot.at[BASE] == ABSENT || (slot.at[OURS] != ABSENT && slot.at[THEIRS] != ABSENT))
        return true;
    uint32_t side = slot.at[OURS] != ABSENT ? OURS : THEIRS;
    if (slot.at[side] == ABSENT)
        return false;
    uint32_t old = (uint32_t)slot.at[BASE] + t->table->reserved_rows;
    uint32_t now = (uint32_t)slot.at[side] + t->table->reserved_rows;
    if (same_except_pointers(t, &t->rows[BASE][old], &t->rows[side][now]) &&
        t->pointers[side][now] <= t->pointers[BASE][old])
        return false;
    if (!table_row_is_blank(t, BASE, old))
        table_conflict(t, place, "one side deleted it, and the other changed or used it");
    return true;
}

// `kept` has each slot's place in the merged table, or ABSENT.
static bool lay_out(const table_versions *t, uint32_t side, const lineup *line,
                    const int32_t *kept) {
    uint32_t count = t->table->row_count, first = t->table->reserved_rows;
    uint32_t *places = calloc(count, sizeof *places);
    ctq_row *old = malloc(count * sizeof *old);
    bool good = places && old;
    if (!good)
        ctq_fail_memory(t->m->report);
    for (uint32_t row = 0; good && row < first; row++)
        places[row] = row;
    for (uint32_t i = 0, next = first; good && i < line->count; i++) {
        int32_t at = line->slots[i].at[side];
        uint32_t row = first + (uint32_t)at;
        if (at != ABSENT)
            places[row] = next < count ? next : count - 1; // of a deleted row, the one after it
        if (at != ABSENT && kept[i] >= (int32_t)count &&
            row_gap(t, side, (uint32_t)at) != BLANK_GAP)
            good = no_room(t);
        next += kept[i] != ABSENT;
    }
    good = good && renumber_pointers(t, side, places);
    if (good) {
        memcpy(old, t->rows[side], count * sizeof *old);
        for (ctq_row *row = &t->rows[side][first]; row < &t->rows[side][count]; row++) {
            row->sample = NULL;
            ctq_row_clear(t->m->modules[side], t->table, row);
        }
        for (uint32_t i = 0; i < line->count; i++) {
            int32_t at = line->slots[i].at[side];
            if (at != ABSENT && kept[i] != ABSENT && kept[i] < (int32_t)count)
                t->rows[side][kept[i]] = old[first + (uint32_t)at];
            else if (at != ABSENT)
                free(old[first + (uint32_t)at].sample);
        }
    }
    free(places);
    free(old);
    return good;
}

bool table_line_up(table_versions *t) {
    uint32_t length = t->table->row_count - t->table->reserved_rows;
    lineup line;
    bool good =
        line_up(&(list_versions){{length, length, length}, row_distance, row_gap, t}, &line);
    int32_t *kept = good ? calloc(line.count + 1, sizeof *kept) : NULL;
    good = kept || ctq_fail_memory(t->m->report);
    for (uint32_t i = 0, place = t->table->reserved_rows; kept && i < line.count; i++)
        kept[i] = stays(t, line.slots[i], place) ? (int32_t)place++ : ABSENT;
    for (uint32_t side = 0; kept && good && side < SIDES; side++)
        good = lay_out(t, side, &line, kept);
    free(line.slots);
    free(kept);
    return good;
}

// Rows that both sides took.

static bool is_taken(const table_versions *t, uint32_t side, uint32_t row) {
    return t->used[side][row] ||
           (table_row_is_blank(t, BASE, row) && !table_row_is_blank(t, side, row));
}

static bool is_free(const table_versions *t, uint32_t row) {
    for (uint32_t side = 0; side < SIDES; side++)
        if (t->used[side][row] || !table_row_is_blank(t, side, row))
            return false;
    return true;
}

static bool move_rows(table_versions *t, uint32_t first, uint32_t count) {
    uint32_t end = t->table->reserved_rows, run = 0;
    for (; run < count && end < t->table->row_count; end++)
        run = is_free(t, end) ? run + 1 : 0;
    if (run < count)
        return no_room(t);
    uint32_t *places = malloc(t->table->row_count * sizeof *places);
    if (!places)
        return ctq_fail_memory(t->m->report);
    for (uint32_t row = 0; row < t->table->row_count; row++)
        places[row] = row >= first && row < first + count ? end - count + row - first : row;
    bool good = renumber_pointers(t, THEIRS, places);
    for (uint32_t row = first; good && row < first + count; row++) {
        ctq_row blank = t->rows[THEIRS][places[row]];
        t->rows[THEIRS][places[row]] = t->rows[THEIRS][row];
        t->rows[THEIRS][row] = blank;
        ctq_row_clear(t->m->modules[BASE], t->table, &t->rows[BASE][row]); // so that ours stands
    }
    free(places);
    return good;
}

// A program moves whole, and only if the base used none of it.
bool table_move_clash(table_versions *t, bool *moved) {
    for (uint32_t first = t->table->reserved_rows, end; first < t->table->row_count; first = end) {
        bool clashes = false, is_new = true;
        end = first;
        do {
            is_new &= !t->used[BASE][end];
            clashes |= is_taken(t, OURS, end) && is_taken(t, THEIRS, end) &&
                       !table_same_row(t, &t->rows[OURS][end], &t->rows[THEIRS][end]);
        } while (++end < t->table->row_count && table_runs_on(t, THEIRS, end - 1));
        if (clashes && is_new) {
            *moved = true;
            return move_rows(t, first, end - first);
        }
    }
    return true;
}
