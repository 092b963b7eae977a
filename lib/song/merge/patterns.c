// Merges the patterns. A pattern is known by its number.

#include "lib/song/merge/parts.h"
#include "lib/song/parts.h"

#include <string.h>

ctq_pattern *merge_pattern_set(const merger *m, uint32_t side, uint32_t track) {
    return ctq_track_patterns(m->modules[side], m->tracks[side][track]);
}

static bool same_cell(ctq_cell a, ctq_cell b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

// Of the hidden rows too.
static ctq_cell cell_at(const ctq_pattern *pattern, uint32_t row) {
    return row < (uint32_t)pattern->length + pattern->hidden ? pattern->cells[row] : CTQ_EMPTY_CELL;
}

static uint32_t rows_of_both(const ctq_pattern *a, const ctq_pattern *b) {
    uint32_t x = (uint32_t)a->length + a->hidden, y = (uint32_t)b->length + b->hidden;
    return x > y ? x : y;
}

bool merge_same_pattern(const ctq_pattern *a, const ctq_pattern *b) {
    for (uint32_t row = 0; row < rows_of_both(a, b); row++)
        if (!same_cell(cell_at(a, row), cell_at(b, row)))
            return false;
    return a->length == b->length;
}

static void swap_patterns(ctq_pattern *a, ctq_pattern *b) {
    ctq_pattern held = *a;
    *a = *b;
    *b = held;
}

static uint32_t uses(const merger *m, uint32_t side, uint32_t track, uint32_t number) {
    return ctq_pattern_uses(m->modules[side], m->tracks[side][track], number);
}

static bool is_taken(const merger *m, uint32_t side, uint32_t track, uint32_t number) {
    return !ctq_pattern_is_empty(&merge_pattern_set(m, side, track)[number]) ||
           uses(m, side, track, number);
}

static bool has_its_own_set(const merger *m, uint32_t track) {
    return track == 0 || merge_pattern_set(m, OURS, track) != merge_pattern_set(m, OURS, track - 1);
}

// A number that no side has taken, with no cells left under it on any; or -1, after a failure.
// Pattern 0 is left alone, since new steps start on it.
static int32_t free_number(const merger *m, uint32_t track) {
    for (uint32_t number = 1; number < CTQ_MAX_PATTERNS; number++) {
        if (is_taken(m, BASE, track, number) || is_taken(m, OURS, track, number) ||
            is_taken(m, THEIRS, track, number))
            continue;
        for (uint32_t side = 0; side < SIDES; side++)
            ctq_pattern_resize(&merge_pattern_set(m, side, track)[number], 0);
        return (int32_t)number;
    }
    char name[TRACK_NAME_SIZE];
    merge_track_name(m, track, name);
    ctq_fail(m->report, "track %s has no room for both sides' patterns; try a purge", name);
    return -1;
}

static void renumber_their_steps(const merger *m, const ctq_pattern *set, uint32_t from,
                                 uint32_t to) {
    const ctq_module *theirs = m->modules[THEIRS];
    for (uint32_t track = 0; track < m->track_count; track++) {
        for (uint32_t song = 0;
             ctq_track_patterns(theirs, track) == set && song < theirs->song_count; song++) {
            const ctq_order *order = &theirs->songs[song]->orders[track];
            for (ctq_step *step = order->steps; step < order->steps + order->length; step++)
                if (!step->empty && step->pattern == from)
                    step->pattern = (uint8_t)to;
        }
    }
}

static bool number_pattern(merger *m, uint32_t track, uint32_t number) {
    ctq_pattern *of[SIDES];
    for (uint32_t side = 0; side < SIDES; side++)
        of[side] = &merge_pattern_set(m, side, track)[number];
    if (merge_same_pattern(of[OURS], of[THEIRS]))
        return true;
    // What one side purged and the other began to use is taken out of the base, so it counts as
    // new.
    for (uint32_t side = OURS; side < SIDES; side++)
        if (!is_taken(m, OTHER_SIDE(side), track, number) &&
            uses(m, side, track, number) > uses(m, BASE, track, number))
            for (uint32_t other = 0; other < SIDES; other++)
                ctq_pattern_resize(of[other], other == side ? of[side]->length : 0);
    bool was_free = !is_taken(m, BASE, track, number);
    for (uint32_t side = OURS; side < SIDES; side++)
        if (was_free ? !is_taken(m, side, track, number) : !uses(m, side, track, number))
            return true;
    if (uses(m, BASE, track, number))
        return true;
    int32_t to = free_number(m, track);
    if (to < 0)
        return false;
    swap_patterns(of[THEIRS], &merge_pattern_set(m, THEIRS, track)[to]);
    ctq_pattern_resize(of[BASE], 0); // so that ours stands
    renumber_their_steps(m, merge_pattern_set(m, THEIRS, track), number, (uint32_t)to);
    return true;
}

bool merge_number_patterns(merger *m) {
    for (uint32_t track = 0; track < m->track_count; track++)
        for (uint32_t number = 0; has_its_own_set(m, track) && number < CTQ_MAX_PATTERNS; number++)
            if (!number_pattern(m, track, number))
                return false;
    return true;
}

bool merge_keep_rest(merger *m, uint32_t side, uint32_t track, ctq_step *step) {
    ctq_pattern *set = merge_pattern_set(m, side, track);
    if (step->empty || !ctq_pattern_is_empty(&set[step->pattern]) ||
        !ctq_pattern_is_empty(&merge_pattern_set(m, BASE, track)[step->pattern]) ||
        ctq_pattern_is_empty(&merge_pattern_set(m, OTHER_SIDE(side), track)[step->pattern]))
        return true;
    uint16_t length = set[step->pattern].length;
    for (uint32_t number = 1; number < CTQ_MAX_PATTERNS; number++) {
        if (set[number].length == length && ctq_pattern_is_empty(&set[number]) &&
            !is_taken(m, BASE, track, number) && !is_taken(m, OTHER_SIDE(side), track, number)) {
            step->pattern = (uint8_t)number;
            return true;
        }
    }
    int32_t number = free_number(m, track);
    if (number < 0)
        return false;
    step->pattern = (uint8_t)number;
    return ctq_pattern_resize(&set[number], length) || ctq_fail_memory(m->report);
}

// Columns merge one by one only while the row has a note on all sides or on none. Otherwise one
// side may have moved its notes, and the other's change was meant for another note.
static bool merge_cell(ctq_cell base, ctq_cell *ours, ctq_cell theirs) {
    if (merge_bytes(&base, ours, &theirs, sizeof base))
        return true;
    ctq_cell merged = *ours;
    ctq_cell *of[SIDES] = {&base, &merged, &theirs};
    bool good = (base.note == CTQ_NONE) == (ours->note == CTQ_NONE) &&
                (base.note == CTQ_NONE) == (theirs.note == CTQ_NONE) && MERGE_FIELD(of, note) &&
                MERGE_FIELD(of, tie) && MERGE_FIELD(of, instrument);
    uint8_t volumes[SIDES];
    for (uint32_t side = 0; side < SIDES; side++)
        volumes[side] = of[side]->has_volume ? of[side]->volume : CTQ_NONE;
    good = good && merge_bytes(&volumes[BASE], &volumes[OURS], &volumes[THEIRS], 1);
    merged.has_volume = volumes[OURS] != CTQ_NONE;
    merged.volume = merged.has_volume ? volumes[OURS] : 0;
    for (uint32_t column = 0; good && column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effects[SIDES];
        for (uint32_t side = 0; side < SIDES; side++)
            effects[side] = ctq_cell_effect(*of[side], column);
        good = merge_bytes(&effects[BASE], &effects[OURS], &effects[THEIRS], sizeof(ctq_effect));
        ctq_cell_set_effect(&merged, column, effects[OURS]);
    }
    if (good)
        *ours = merged;
    return good;
}

static bool merge_pattern(const merger *m, uint32_t track, uint32_t number) {
    ctq_pattern *of[SIDES];
    uint16_t lengths[SIDES];
    for (uint32_t side = 0; side < SIDES; side++) {
        of[side] = &merge_pattern_set(m, side, track)[number];
        lengths[side] = of[side]->length ? of[side]->length : m->modules[BASE]->pattern_length;
    }
    if (merge_same_pattern(of[BASE], of[THEIRS]) || merge_same_pattern(of[OURS], of[THEIRS]))
        return true;
    if (merge_same_pattern(of[BASE], of[OURS])) {
        swap_patterns(of[OURS], of[THEIRS]);
        return true;
    }
    char name[TRACK_NAME_SIZE];
    merge_track_name(m, track, name);
    if (!merge_bytes(&lengths[BASE], &lengths[OURS], &lengths[THEIRS], sizeof lengths[0]))
        merge_conflict(m, "track %s, pattern %02X: they gave it %u rows", name, number,
                       lengths[THEIRS]);
    uint32_t rows = rows_of_both(of[OURS], of[THEIRS]), our_length = of[OURS]->length;
    if (!ctq_pattern_set_length(of[OURS], rows > lengths[OURS] ? rows : lengths[OURS]))
        return ctq_fail_memory(m->report);
    for (uint32_t row = 0; row < rows; row++) {
        ctq_cell base = cell_at(of[BASE], row), *cell = &of[OURS]->cells[row];
        bool was_heard = row < our_length ? !same_cell(base, *cell)
                                          : row < of[THEIRS]->length &&
                                                !same_cell(base, cell_at(of[THEIRS], row));
        if (!merge_cell(base, cell, cell_at(of[THEIRS], row)))
            merge_conflict(m, "track %s, pattern %02X, row %02X: both sides changed it", name,
                           number, row);
        else if (row >= lengths[OURS] && was_heard && !ctq_cell_is_empty(*cell))
            merge_conflict(
                m,
                "track %s, pattern %02X, row %02X: one side changed it, and the other cut it off",
                name, number, row);
    }
    return ctq_pattern_set_length(of[OURS], lengths[OURS]);
}

bool merge_patterns(merger *m) {
    for (uint32_t track = 0; track < m->track_count; track++)
        for (uint32_t number = 0; has_its_own_set(m, track) && number < CTQ_MAX_PATTERNS; number++)
            if (!merge_pattern(m, track, number))
                return false;
    return true;
}
