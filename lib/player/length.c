// A song's length and loop, found by running it in silence. Only the rows are played,
// without the drivers' work for each frame, so that `info` is quick.

#include "lib/player/sequencer.h"

#include <stdlib.h>

typedef struct {
    uint64_t digest; // 0 in an empty place
    uint64_t time;
    uint32_t frame;
} visit;

// A hash table of the rows that have been played.
typedef struct {
    visit *visits;
    uint32_t capacity; // a power of two
    uint32_t count;
} visit_table;

static visit *place_for(const visit_table *table, uint64_t digest) {
    uint32_t at = (uint32_t)(digest >> 32) ^ (uint32_t)digest;
    while (true) {
        visit *place = &table->visits[at++ & (table->capacity - 1)];
        if (place->digest == 0 || place->digest == digest)
            return place;
    }
}

static bool make_room(visit_table *table) {
    if (table->count * 2 < table->capacity)
        return true;
    visit_table grown = {.capacity = table->capacity ? table->capacity * 4 : 1024,
                         .count = table->count};
    grown.visits = calloc(grown.capacity, sizeof(visit));
    if (!grown.visits)
        return false;
    for (uint32_t i = 0; i < table->capacity; i++)
        if (table->visits[i].digest)
            *place_for(&grown, table->visits[i].digest) = table->visits[i];
    free(table->visits);
    *table = grown;
    return true;
}

// Voices that run free may take hours to fall back into step. Such a song is over when each has
// been through its list, and it loops as the last of them does.
typedef struct {
    visit loop_start[CTQ_MAX_TRACKS];
    bool done[CTQ_MAX_TRACKS];
    bool wrapping[CTQ_MAX_TRACKS]; // its next row is the first after its list's end
} free_voices;

// Returns where the song loops to, if the row that has just begun is the first of a second round.
static const visit *follow_free_voices(free_voices *voices, const ctq_sequencer *s, visit now) {
    const visit *last = NULL;
    bool all_done = true;
    for (uint32_t track = 0; track < ctq_track_count(s->module); track++) {
        visit *start = &voices->loop_start[track];
        if (s->position.tracks_started & TRACK_BIT(track)) {
            if (!start->digest && s->position.step[track] == s->song->orders[track].loop)
                *start = now;
            if (voices->wrapping[track] && !voices->done[track]) {
                voices->done[track] = true;
                last = !last || start->frame < last->frame ? start : last;
            }
            voices->wrapping[track] = s->progress.next[track].wrapped;
        }
        all_done &= voices->done[track] || s->progress.next[track].ended;
    }
    return all_done && last && last->frame < now.frame ? last : NULL;
}

static bool measure(ctq_sequencer *s, visit_table *table, ctq_length *length) {
    free_voices voices = {0};
    s->measuring = true;
    *length = (ctq_length){.ending = CTQ_ENDLESS};
    while (length->time < CTQ_MAX_SECONDS * CTQ_SECOND) {
        uint32_t duration = sequencer_call(s);
        if (s->ended) {
            length->ending = CTQ_STOPS;
            return true;
        }
        if (s->position.tracks_started) {
            if (!make_room(table))
                return false;
            visit now = {s->row_digest | UINT64_C(1) << 63, length->time, length->frames};
            visit *place = place_for(table, now.digest);
            const visit *earlier = place->digest ? place : NULL;
            if (!earlier && s->song->free_running)
                earlier = follow_free_voices(&voices, s, now);
            if (earlier) {
                length->ending = CTQ_LOOPS;
                length->loop_time = earlier->time;
                length->loop_frame = earlier->frame;
                return true;
            }
            *place = now;
            table->count++;
        }
        length->time += duration;
        length->frames++;
    }
    length->time = CTQ_MAX_SECONDS * CTQ_SECOND;
    return true;
}

bool ctq_song_length(const ctq_module *module, uint32_t song, ctq_length *length) {
    ctq_sequencer *sequencer = ctq_sequencer_new(module, song);
    visit_table table = {0};
    bool done =
        sequencer && sequencer_start_silent(sequencer, song) && measure(sequencer, &table, length);
    free(table.visits);
    ctq_sequencer_free(sequencer);
    return done;
}
