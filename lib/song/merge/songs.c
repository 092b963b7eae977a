// Merges the list of songs, and what each has besides its steps.

#include "lib/song/merge/steps.h"

#include <stdlib.h>
#include <string.h>

static void merge_song_fields(const merger *m, ctq_song *const of[SIDES], uint32_t number) {
    if (!MERGE_TEXT(of, name))
        merge_conflict(m, "song %u: they named it \"%s\"", number, of[THEIRS]->name);
    if (!(MERGE_FIELD(of, speed_row) && MERGE_FIELD(of, speed) && MERGE_FIELD(of, tempo) &&
          MERGE_FIELD(of, rounded_tempo) && MERGE_FIELD(of, rate) && MERGE_FIELD(of, calls)))
        merge_conflict(m, "song %u: both sides changed its tempo", number);
    if (!(MERGE_FIELD(of, beat_rows) && MERGE_FIELD(of, bar_rows)))
        merge_conflict(m, "song %u: both sides changed its metre", number);
    MERGE_FIELD(of, master_off);
    MERGE_FIELD(of, period_pitch);
    for (uint32_t track = 0; track < m->track_count; track++) {
        uint8_t *columns = &of[OURS]->effect_columns[track];
        const uint8_t *theirs = &of[THEIRS]->effect_columns[m->tracks[THEIRS][track]];
        if (!merge_bytes(&of[BASE]->effect_columns[m->tracks[BASE][track]], columns, theirs, 1) &&
            *theirs > *columns)
            *columns = *theirs;
    }
}

static uint32_t song_distance(const void *user, uint32_t side_a, uint32_t a, uint32_t side_b,
                              uint32_t b) {
    const merger *m = user;
    step_list list = {.m = (merger *)m, .end_track = m->track_count};
    const ctq_song *x = list.songs[side_a] = m->modules[side_a]->songs[a];
    const ctq_song *y = list.songs[side_b] = m->modules[side_b]->songs[b];
    uint32_t changed = 0, all = 0;
    for (uint32_t track = 0; track < m->track_count; track++) {
        const ctq_order *p = steps_order(&list, side_a, track),
                        *q = steps_order(&list, side_b, track);
        for (uint32_t step = 0; step < p->length || step < q->length; step++, all++)
            changed += step >= p->length || step >= q->length ||
                       !steps_same(&p->steps[step], &q->steps[step]);
    }
    return (strcmp(x->name, y->name) ? STEP_GAP : 0U) +
           (changed ? 1 + CHANGED_STEP * changed / all : 0);
}

static bool take_song(merger *m, const ctq_song *theirs) {
    ctq_song *song = ctq_module_add_song(m->modules[OURS], m->report);
    if (!song)
        return false;
    ctq_song blank = *song;
    *song = *theirs;
    for (uint32_t track = 0; track < m->track_count; track++) {
        const ctq_order *order = &theirs->orders[m->tracks[THEIRS][track]];
        song->orders[track] = *order;
        song->orders[track].steps =
            memcpy(blank.orders[track].steps, order->steps, order->length * sizeof(ctq_step));
        song->effect_columns[track] = theirs->effect_columns[m->tracks[THEIRS][track]];
    }
    return true;
}

static bool keep_rests_of_song(merger *m, uint32_t side, int32_t number) {
    const ctq_song *song = m->modules[side]->songs[number];
    for (uint32_t track = 0; track < m->track_count; track++) {
        const ctq_order *order = &song->orders[m->tracks[side][track]];
        for (uint32_t step = 0; step < order->length; step++)
            if (!merge_keep_rest(m, side, track, &order->steps[step]))
                return false;
    }
    return true;
}

typedef struct {
    step_list lists[CTQ_MAX_SONGS * CTQ_MAX_TRACKS];
    uint32_t count;
} step_lists;

static bool prepare_song(merger *m, list_slot slot, step_lists *all) {
    ctq_song *of[SIDES] = {0};
    for (uint32_t side = 0; side < SIDES; side++)
        of[side] = slot.at[side] == ABSENT ? NULL : m->modules[side]->songs[slot.at[side]];
    if (!of[BASE]) {
        uint32_t side = of[OURS] ? OURS : THEIRS;
        return (of[OURS] && of[THEIRS]) || keep_rests_of_song(m, side, slot.at[side]);
    }
    if (!of[OURS] || !of[THEIRS])
        return true;
    merge_song_fields(m, of, (uint32_t)slot.at[OURS]);
    bool free_running =
        of[BASE]->free_running || of[OURS]->free_running || of[THEIRS]->free_running;
    bool ends_free = of[OURS]->free_running != of[BASE]->free_running ? of[OURS]->free_running
                                                                      : of[THEIRS]->free_running;
    for (uint32_t side = 0; side < SIDES; side++)
        of[side]->free_running = free_running;
    for (uint32_t track = 0; track < (free_running ? m->track_count : 1); track++) {
        step_list *list = &all->lists[all->count++];
        *list =
            (step_list){.m = m,
                        .songs = {of[BASE], of[OURS], of[THEIRS]},
                        .number = (uint32_t)slot.at[OURS],
                        .first_track = track,
                        .end_track = free_running ? track + 1 : m->track_count,
                        .ends_in_step = free_running && !ends_free && track + 1 == m->track_count};
        if (!steps_prepare(list))
            return false;
    }
    return true;
}

// Their new songs go last, and a song that one side removed stays if the other changed it.
static bool add_and_remove_songs(merger *m, const lineup *songs, const bool *changed) {
    ctq_module *ours = m->modules[OURS];
    const ctq_song *first[SIDES] = {0}; // the merged song that each side plays first
    const ctq_song *unwanted[CTQ_MAX_SONGS];
    uint32_t unwanted_count = 0;
    for (uint32_t i = 0; i < songs->count; i++) {
        const int32_t *at = songs->slots[i].at;
        bool wanted =
            at[BASE] == ABSENT || (at[OURS] != ABSENT && at[THEIRS] != ABSENT) || changed[i];
        const ctq_song *song = at[OURS] == ABSENT ? NULL : ours->songs[at[OURS]];
        if (changed[i])
            merge_conflict(m, "song %d: one side removed it, and the other changed it", at[BASE]);
        if (song && !wanted)
            unwanted[unwanted_count++] = song;
        if (!song && wanted) {
            if (!take_song(m, m->modules[THEIRS]->songs[at[THEIRS]]))
                return false;
            song = ours->songs[ours->song_count - 1];
        }
        for (uint32_t side = 0; side < SIDES; side++)
            first[side] = at[side] == (int32_t)m->modules[side]->first_song ? song : first[side];
    }
    const ctq_song *chosen = first[OURS] == first[BASE] ? first[THEIRS] : first[OURS];
    for (uint32_t song = 0; song < ours->song_count; song++)
        ours->first_song = ours->songs[song] == chosen ? song : ours->first_song;
    for (uint32_t song = ours->song_count; unwanted_count && song-- > 0;) {
        if (ours->songs[song] != unwanted[unwanted_count - 1])
            continue;
        unwanted_count--;
        if (!ctq_module_remove_song(ours, song, m->report))
            return false;
    }
    return true;
}

static bool merge_lined_up(merger *m, const lineup *songs, step_lists *all) {
    bool changed[SIDES * CTQ_MAX_SONGS] = {0}; // of the songs that one side removed
    for (uint32_t i = 0; i < songs->count; i++) {
        const int32_t *at = songs->slots[i].at;
        uint32_t side = at[OURS] != ABSENT ? OURS : THEIRS;
        changed[i] = at[BASE] != ABSENT && at[side] != ABSENT && at[OTHER_SIDE(side)] == ABSENT &&
                     song_distance(m, BASE, (uint32_t)at[BASE], side, (uint32_t)at[side]);
        if (!prepare_song(m, songs->slots[i], all))
            return false;
    }
    if (!merge_patterns(m))
        return false;
    for (const step_list *list = all->lists; list < all->lists + all->count; list++) {
        if (!steps_merge(list))
            return false;
        if (list->ends_in_step)
            ctq_set_free_running(m->modules[OURS], list->songs[OURS], false);
    }
    return add_and_remove_songs(m, songs, changed);
}

bool merge_songs(merger *m) {
    list_versions versions = {.distance = song_distance, .gap = steps_gap, .user = m};
    for (uint32_t side = 0; side < SIDES; side++)
        versions.lengths[side] = m->modules[side]->song_count;
    lineup songs;
    step_lists *all = line_up(&versions, &songs) ? calloc(1, sizeof *all) : NULL;
    bool good = all ? merge_lined_up(m, &songs, all) : ctq_fail_memory(m->report);
    for (uint32_t i = 0; all && i < all->count; i++)
        free(all->lists[i].steps.slots);
    free(all);
    free(songs.slots);
    return good;
}
