// A song's length and loop, found by running it in silence. Only the rows are played,
// without the drivers' work for each frame, so that `info` is quick.

#include "lib/player/sequencer.h"
#include "lib/song/convert.h"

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

// A speed; or above those, a groove, which goes by the lowest of its rows.
static uint32_t speed_in_force(const ctq_sequencer *s) {
    enum { FIRST_GROOVE = 1 << 15 };
    if (s->flow.row_frames > 0)
        return (uint32_t)s->flow.row_frames;
    if (s->song->speed && !s->clock.on_table)
        return s->song->speed;
    const ctq_row *speeds = s->module->speeds;
    uint8_t start = s->clock.speed_row;
    uint8_t lowest = start;
    uint8_t row = (uint8_t)speeds[start].values[CTQ_SPEED_NEXT];
    if (row == start && speeds[row].values[CTQ_SPEED_VALUE] < CTQ_FIRST_FRACTION)
        return speeds[row].values[CTQ_SPEED_VALUE] + 1U;
    for (uint32_t i = 0; row != start && i < CTQ_SPEED_ROWS; i++) {
        lowest = row < lowest ? row : lowest;
        row = (uint8_t)speeds[row].values[CTQ_SPEED_NEXT];
    }
    return FIRST_GROOVE + (uint32_t)lowest;
}

// A standard song has looped only when it meets a row again at the same pace. The older drivers'
// songs go by their rows alone, as their own players count them.
static uint64_t pace_digest(const ctq_sequencer *s) {
    bool standard = false;
    for (uint32_t i = 0; i < s->chip_count; i++)
        standard |= kind_is_standard(s->chips[i].kind);
    if (!standard || s->flow.tracks.own)
        return 0;
    uint32_t tempo = s->flow.tempo ? s->flow.tempo : s->song->tempo;
    return (tempo << 16 | speed_in_force(s)) * UINT64_C(0x9e3779b97f4a7c15);
}

// Finds the first visit with this digest, which may be this one. NULL if memory ran out.
static const visit *first_visit(visit_table *table, uint64_t digest, const ctq_length *so_far) {
    if (!make_room(table))
        return NULL;
    digest |= UINT64_C(1) << 63;
    visit *place = place_for(table, digest);
    if (!place->digest) {
        *place = (visit){digest, so_far->time, so_far->frames};
        table->count++;
    }
    return place;
}

static ctq_length looped_to(const visit *start, const ctq_length *so_far) {
    return (ctq_length){CTQ_LOOPS, so_far->time, so_far->frames, start->time, start->frame};
}

static bool measure(ctq_sequencer *s, visit_table *table, ctq_length *length) {
    free_voices voices = {0};
    ctq_length by_rows = {.ending = CTQ_ENDLESS}; // for when the pace takes too long to come round
    s->measuring = true;
    *length = by_rows;
    while (length->time < CTQ_MAX_SECONDS * CTQ_SECOND) {
        uint32_t duration = sequencer_call(s);
        if (s->ended) {
            length->ending = CTQ_STOPS;
            return true;
        }
        if (s->position.tracks_started) {
            uint64_t pace = pace_digest(s);
            const visit *first = first_visit(table, s->row_digest, length);
            if (first && first->frame < length->frames && by_rows.ending == CTQ_ENDLESS)
                by_rows = looped_to(first, length);
            if (first && pace)
                first = first_visit(table, s->row_digest + pace, length);
            if (!first)
                return false;
            if (first->frame == length->frames)
                first = s->song->free_running ? follow_free_voices(&voices, s, *first) : NULL;
            if (first) {
                *length = looped_to(first, length);
                return true;
            }
        }
        length->time += duration;
        length->frames++;
    }
    length->time = CTQ_MAX_SECONDS * CTQ_SECOND;
    *length = by_rows.ending == CTQ_LOOPS ? by_rows : *length;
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
