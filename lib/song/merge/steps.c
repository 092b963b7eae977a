#include "lib/song/merge/steps.h"

#include <string.h>

ctq_order *steps_order(const step_list *list, uint32_t side, uint32_t track) {
    return &list->songs[side]->orders[list->m->tracks[side][track]];
}

// The step's place in the master track, which follows track 0.
static ctq_master *master_of(const step_list *list, uint32_t side, uint32_t step) {
    return list->first_track == 0 ? &list->songs[side]->master[step] : NULL;
}

bool steps_same(const ctq_step *a, const ctq_step *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

static bool same_master(const ctq_master *a, const ctq_master *b, bool with_jumps) {
    return !a || (a->command == b->command && strcmp(a->name, b->name) == 0 &&
                  (a->argument == b->argument || (!with_jumps && a->command == CTQ_MASTER_JUMP)));
}

static uint32_t step_distance(const void *user, uint32_t side_a, uint32_t a, uint32_t side_b,
                              uint32_t b) {
    const step_list *list = user;
    uint32_t changed = !same_master(master_of(list, side_a, a), master_of(list, side_b, b), false);
    for (uint32_t track = list->first_track; track < list->end_track; track++)
        changed += !steps_same(&steps_order(list, side_a, track)->steps[a],
                               &steps_order(list, side_b, track)->steps[b]);
    return changed ? CHANGED_STEP + STEP_GAP * changed / (list->end_track - list->first_track + 1)
                   : 0;
}

uint32_t steps_gap(const void *user, uint32_t side, uint32_t index) {
    (void)user, (void)side, (void)index;
    return STEP_GAP;
}

// Gives each side a stand-in for every step that it lacks. Loops and jumps follow their steps, and
// so come to mean the same on all three.
static bool line_up_steps(step_list *list) {
    merger *m = list->m;
    list_versions versions = {.distance = step_distance, .gap = steps_gap, .user = list};
    for (uint32_t side = 0; side < SIDES; side++)
        versions.lengths[side] = steps_order(list, side, list->first_track)->length;
    if (!line_up(&versions, &list->steps))
        return ctq_fail_memory(m->report);
    for (uint32_t step = 0; step < list->steps.count; step++)
        for (uint32_t side = 0; side < SIDES; side++)
            if (list->steps.slots[step].at[side] == ABSENT &&
                !ctq_insert_step(m->modules[side], list->songs[side],
                                 m->tracks[side][list->first_track], step, m->report))
                return false;
    return true;
}

static bool keep_rests(const step_list *list) {
    for (uint32_t step = 0; step < list->steps.count; step++) {
        const int32_t *at = list->steps.slots[step].at;
        for (uint32_t track = list->first_track; track < list->end_track; track++) {
            for (uint32_t side = OURS; side < SIDES; side++) {
                ctq_step *made = &steps_order(list, side, track)->steps[step];
                bool is_new =
                    at[BASE] == ABSENT
                        ? at[OTHER_SIDE(side)] == ABSENT
                        : made->pattern != steps_order(list, BASE, track)->steps[step].pattern;
                if (at[side] != ABSENT && is_new && !merge_keep_rest(list->m, side, track, made))
                    return false;
            }
        }
    }
    return true;
}

bool steps_prepare(step_list *list) {
    return line_up_steps(list) && keep_rests(list);
}

static void copy_step(const step_list *list, uint32_t step, uint32_t from, uint32_t to) {
    for (uint32_t track = list->first_track; track < list->end_track; track++)
        steps_order(list, to, track)->steps[step] = steps_order(list, from, track)->steps[step];
    if (master_of(list, to, step))
        *master_of(list, to, step) = *master_of(list, from, step);
}

static void merge_step(const step_list *list, uint32_t step) {
    for (uint32_t track = list->first_track; track < list->end_track; track++) {
        ctq_step *of[SIDES];
        for (uint32_t side = 0; side < SIDES; side++)
            of[side] = &steps_order(list, side, track)->steps[step];
        if (merge_bytes(of[BASE], of[OURS], of[THEIRS], sizeof(ctq_step)) ||
            (of[OURS]->empty == of[THEIRS]->empty && MERGE_FIELD(of, pattern) &&
             MERGE_FIELD(of, transpose) && MERGE_FIELD(of, repeats)))
            continue;
        char name[TRACK_NAME_SIZE];
        merge_track_name(list->m, track, name);
        merge_conflict(
            list->m,
            "song %u, track %s, step %02X: both sides changed it; theirs plays pattern %02X",
            list->number, name, step, of[THEIRS]->pattern);
    }
    ctq_master *of[SIDES] = {master_of(list, BASE, step), master_of(list, OURS, step),
                             master_of(list, THEIRS, step)};
    // The size takes in the command and its argument.
    if (of[OURS] && !(merge_bytes(of[BASE], of[OURS], of[THEIRS], offsetof(ctq_master, name)) &&
                      MERGE_TEXT(of, name)))
        merge_conflict(list->m, "song %u, master track, step %02X: both sides changed it",
                       list->number, step);
}

// Whether the merged song has the step.
static bool settle_step(const step_list *list, uint32_t step) {
    const int32_t *at = list->steps.slots[step].at;
    if (at[BASE] == ABSENT) {
        if (at[OURS] == ABSENT)
            copy_step(list, step, THEIRS, OURS);
        return true;
    }
    if (at[OURS] != ABSENT && at[THEIRS] != ABSENT) {
        merge_step(list, step);
        return true;
    }
    uint32_t side = at[OURS] != ABSENT ? OURS : THEIRS;
    if (at[side] == ABSENT || step_distance(list, BASE, step, side, step) == 0)
        return false;
    merge_conflict(list->m, "song %u, step %02X: one side deleted it, and the other changed it",
                   list->number, step);
    copy_step(list, step, side, OURS);
    return true;
}

bool steps_merge(const step_list *list) {
    for (uint32_t track = list->first_track; track < list->end_track; track++) {
        ctq_order *of[SIDES] = {steps_order(list, BASE, track), steps_order(list, OURS, track),
                                steps_order(list, THEIRS, track)};
        MERGE_FIELD(of, off);
        if (!MERGE_FIELD(of, loop))
            merge_conflict(list->m, "song %u: both sides changed where it loops", list->number);
    }
    for (uint32_t step = list->steps.count; step-- > 0;)
        if (!settle_step(list, step) && !ctq_delete_step(list->m->modules[OURS], list->songs[OURS],
                                                         list->first_track, step, list->m->report))
            return false;
    return true;
}
