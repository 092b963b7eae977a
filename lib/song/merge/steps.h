// Merges order lists, step by step.

#ifndef SONG_MERGE_STEPS_H
#define SONG_MERGE_STEPS_H

#include "lib/song/merge/parts.h"

// Order lists that move together: all of a song that is in step, or one of a song that runs free.
typedef struct {
    merger *m;
    ctq_song *songs[SIDES];
    uint32_t number; // of the song, on our side
    uint32_t first_track;
    uint32_t end_track;
    bool ends_in_step; // it is the last list of a song that one side has put in step
    lineup steps;
} step_list;

// A changed step, or song, must cost less than one taken out and another put in.
enum { STEP_GAP = 100, CHANGED_STEP = 50 };

uint32_t steps_gap(const void *user, uint32_t side, uint32_t index);
bool steps_same(const ctq_step *a, const ctq_step *b);
ctq_order *steps_order(const step_list *list, uint32_t side, uint32_t track);

// The patterns are merged between these two, while their jumps mean the same on all sides.
bool steps_prepare(step_list *list);
bool steps_merge(const step_list *list);

#endif
