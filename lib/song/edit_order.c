// Edits to order lists, and to which patterns there are.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

#include <string.h>

// The tracks that an edit to one of them moves.
typedef struct {
    uint32_t first;
    uint32_t end;
} track_span;

static track_span moved_tracks(const ctq_module *module, const ctq_song *song, uint32_t track) {
    return song->free_running ? (track_span){track, track + 1}
                              : (track_span){0, ctq_track_count(module)};
}

// Where a pointer to step `target` goes when a step is added or taken away at `step`.
static uint32_t follow_step(uint32_t target, uint32_t step, bool inserted, uint32_t length) {
    if (inserted)
        return target >= step ? target + 1 : target;
    return target > step || target == length ? target - 1 : target;
}

static void move_master(ctq_song *song, uint32_t step, bool inserted) {
    ctq_master *master = song->master;
    uint32_t length = song->orders[0].length; // already the new one
    memmove(&master[step + inserted], &master[step + !inserted],
            (length - step - inserted) * sizeof *master);
    master[inserted ? step : length] = (ctq_master){0};
    for (uint32_t at = 0; at < length; at++) {
        uint32_t target = follow_step(master[at].argument, step, inserted, length);
        if (master[at].command == CTQ_MASTER_JUMP && target <= UINT8_MAX)
            master[at].argument = (uint8_t)target;
    }
}

static void move_steps(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                       bool inserted) {
    track_span tracks = moved_tracks(module, song, track);
    for (ctq_order *order = &song->orders[tracks.first]; order < &song->orders[tracks.end];
         order++) {
        ctq_step *steps = order->steps;
        if (inserted && step == order->length)
            steps[step] = steps[step - 1];
        else
            memmove(&steps[step + inserted], &steps[step + !inserted],
                    (order->length - step - !inserted) * sizeof *steps);
        order->length = (uint16_t)(inserted ? order->length + 1 : order->length - 1);
        // A song that loops as a whole still does.
        if (order->loop != CTQ_NO_LOOP && order->loop > 0)
            order->loop = (uint16_t)follow_step(order->loop, step, inserted, order->length);
    }
    if (tracks.first == 0)
        move_master(song, step, inserted);
}

bool ctq_insert_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report) {
    uint32_t length = song->orders[moved_tracks(module, song, track).first].length;
    if (length == CTQ_MAX_STEPS)
        return ctq_fail(report, "a song holds at most %d steps", CTQ_MAX_STEPS);
    move_steps(module, song, track, step < length ? step : length, true);
    return true;
}

bool ctq_delete_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report) {
    uint32_t length = song->orders[moved_tracks(module, song, track).first].length;
    if (length == 1)
        return ctq_fail(report, "a song needs one step at least");
    if (step >= length)
        return ctq_fail(report, "there is no such step");
    move_steps(module, song, track, step, false);
    return true;
}

uint32_t ctq_pattern_uses(const ctq_module *module, uint32_t track, uint32_t pattern) {
    uint32_t uses = 0;
    for (uint32_t other = 0; other < ctq_track_count(module); other++) {
        if (ctq_track_patterns(module, other) != ctq_track_patterns(module, track))
            continue;
        for (uint32_t song = 0; song < module->song_count; song++) {
            const ctq_order *order = &module->songs[song]->orders[other];
            for (uint32_t step = 0; step < order->length; step++)
                uses += !order->steps[step].empty && order->steps[step].pattern == pattern;
        }
    }
    return uses;
}

int32_t ctq_free_pattern(const ctq_module *module, uint32_t track) {
    uint8_t voices[CTQ_MAX_PATTERNS];
    pattern_voices(module, track, voices);
    for (int32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        if (!voices[i] && ctq_pattern_is_empty(&ctq_track_patterns(module, track)[i]))
            return i;
    return -1;
}

int32_t ctq_clone_pattern(ctq_module *module, uint32_t track, uint32_t pattern,
                          ctq_report *report) {
    ctq_pattern *set = ctq_track_patterns(module, track);
    int32_t copy = ctq_free_pattern(module, track);
    if (copy < 0) {
        ctq_fail(report, "no pattern is free; try a purge");
        return -1;
    }
    if (!ctq_pattern_copy(&set[copy], &set[pattern])) {
        ctq_fail_memory(report);
        return -1;
    }
    return copy;
}

bool ctq_set_pattern_length(ctq_module *module, uint32_t length, ctq_report *report) {
    if (length < 1 || length > CTQ_MAX_ROWS)
        return ctq_fail(report, "a pattern has from 1 to %X rows", CTQ_MAX_ROWS);
    ctq_pattern *pattern = NULL;
    for (uint32_t i = 0; (pattern = module_pattern(module, i)); i++)
        if (pattern->length == module->pattern_length && !pattern_reserve(pattern, length))
            return ctq_fail_memory(report);
    for (uint32_t i = 0; (pattern = module_pattern(module, i)); i++)
        if (pattern->length == module->pattern_length)
            pattern_show_rows(pattern, length);
    module->pattern_length = (uint16_t)length;
    return true;
}
