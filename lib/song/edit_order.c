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

void ctq_set_free_running(ctq_module *module, ctq_song *song, bool free_running) {
    song->free_running = free_running;
    if (free_running)
        return;
    ctq_order longest = song->orders[0];
    for (uint32_t track = 1; track < ctq_track_count(module); track++)
        longest = song->orders[track].length > longest.length ? song->orders[track] : longest;
    for (uint32_t step = song->orders[0].length; step < longest.length; step++)
        song->master[step] = (ctq_master){0};
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        int32_t rest = ctq_free_pattern(module, track);
        for (uint32_t step = order->length, again = order->loop; step < longest.length; step++)
            order->steps[step] = order->loop == CTQ_NO_LOOP
                                     ? (ctq_step){.pattern = (uint8_t)(rest < 0 ? 0 : rest)}
                                     : order->steps[again++];
        order->length = longest.length;
        order->loop = longest.loop;
    }
}

uint32_t ctq_pattern_uses(const ctq_module *module, uint32_t track, uint32_t pattern) {
    uint32_t uses = 0;
    for (uint32_t other = 0; other < ctq_track_count(module); other++) {
        if (ctq_track_patterns(module, other) != ctq_track_patterns(module, track))
            continue;
        for (uint32_t song = 0; song < module->song_count; song++) {
            const ctq_order *order = &module->songs[song]->orders[other];
            for (uint32_t step = 0; step < order->length; step++)
                uses += order->steps[step].pattern == pattern;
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
    if (!ctq_pattern_resize(&set[copy], set[pattern].length)) {
        ctq_fail_memory(report);
        return -1;
    }
    for (uint32_t row = 0; row < set[copy].length; row++)
        set[copy].cells[row] = set[pattern].cells[row];
    return copy;
}

// Finds memory for the patterns in a first pass, which leaves their lengths as they are.
static bool resize_all(ctq_module *module, uint32_t length, bool only_reserve) {
    for (const ctq_chip *chip = module->chips; chip < module->chips + module->chip_count; chip++) {
        for (uint32_t i = 0; i < kind_pattern_sets(chip->kind) * CTQ_MAX_PATTERNS; i++) {
            ctq_pattern *pattern = &chip->patterns[i / CTQ_MAX_PATTERNS][i % CTQ_MAX_PATTERNS];
            if (pattern->length != module->pattern_length)
                continue;
            if (only_reserve && !ctq_pattern_resize(pattern, length))
                return false;
            pattern->length = only_reserve ? module->pattern_length : (uint16_t)length;
        }
    }
    return true;
}

bool ctq_set_pattern_length(ctq_module *module, uint32_t length, ctq_report *report) {
    if (length < 1 || length > CTQ_MAX_ROWS)
        return ctq_fail(report, "a pattern has from 1 to %X rows", CTQ_MAX_ROWS);
    if (!resize_all(module, length, true))
        return ctq_fail_memory(report);
    resize_all(module, length, false);
    module->pattern_length = (uint16_t)length;
    return true;
}
