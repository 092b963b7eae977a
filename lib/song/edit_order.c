// Edits to order lists, and to which patterns there are.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

#include <string.h>

typedef enum { INSERT, DELETE, ROTATE_DOWN, ROTATE_UP } step_action;

typedef struct {
    ctq_module *module;
    ctq_song *song;
    uint32_t first_track; // those from here to end_track move
    uint32_t end_track;
    step_action action;
    uint32_t step;
    uint32_t length; // before the edit
    ctq_report *report;
} step_edit;

static step_edit plan(ctq_module *module, ctq_song *song, uint32_t track, step_action action,
                      ctq_report *report) {
    uint32_t first = song->free_running ? track : 0;
    return (step_edit){.module = module,
                       .song = song,
                       .first_track = first,
                       .end_track = song->free_running ? track + 1 : ctq_track_count(module),
                       .action = action,
                       .length = song->orders[first].length,
                       .report = report};
}

// Where a pointer to this step goes. One past the end stays past it.
static uint32_t follow_step(const step_edit *e, uint32_t target) {
    if (target >= e->length)
        return target + (e->action == INSERT && target == e->length);
    if (e->action == INSERT)
        return target + (target >= e->step);
    if (e->action == DELETE)
        return target - (target > e->step || target == e->length - 1);
    return (target + (e->action == ROTATE_DOWN ? 1 : e->length - 1)) % e->length;
}

static bool song_plays(const ctq_module *module, const ctq_song *song, const ctq_pattern *pattern) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        const ctq_pattern *set = ctq_track_patterns(module, track);
        const ctq_order *order = &song->orders[track];
        for (uint32_t step = 0; step < order->length; step++)
            if (!order->steps[step].empty && &set[order->steps[step].pattern] == pattern)
                return true;
    }
    return false;
}

// Whether a jump in this pattern may be given a new target.
static bool may_retarget(const step_edit *e, const ctq_pattern *pattern, uint32_t number,
                         uint32_t target) {
    if (target > UINT8_MAX)
        return ctq_fail(e->report, "the jump in pattern %02X cannot follow its step past FF",
                        number);
    for (uint32_t i = 0; i < e->module->song_count; i++)
        if (e->module->songs[i] != e->song && song_plays(e->module, e->module->songs[i], pattern))
            return ctq_fail(
                e->report,
                "the jump in pattern %02X must follow, but song %u plays it too: clone it", number,
                i);
    return true;
}

static bool move_jumps_in(const step_edit *e, uint32_t track, uint32_t number, bool only_try) {
    const ctq_chip_kind *kind = ctq_track_at(e->module, track).kind;
    ctq_pattern *pattern = &ctq_track_patterns(e->module, track)[number];
    for (uint32_t i = 0; i < pattern_held_rows(pattern) * CTQ_MAX_EFFECTS; i++) {
        ctq_cell *cell = &pattern->cells[i / CTQ_MAX_EFFECTS];
        ctq_effect effect = ctq_cell_effect(*cell, i % CTQ_MAX_EFFECTS);
        const ctq_command *command = effect.command ? ctq_command_find(kind, effect.command) : NULL;
        uint32_t target = follow_step(e, effect.argument);
        if (!command || command->meaning != CTQ_JUMP || target == effect.argument ||
            !song_plays(e->module, e->song, pattern))
            continue;
        if (e->song->free_running)
            return ctq_fail(e->report,
                            "the jump in pattern %02X sends every track to step %02X, and cannot "
                            "follow one alone",
                            number, effect.argument);
        if (!only_try)
            ctq_cell_set_effect(cell, i % CTQ_MAX_EFFECTS,
                                (ctq_effect){effect.command, (uint8_t)target});
        else if (!may_retarget(e, pattern, number, target))
            return false;
    }
    return true;
}

static bool move_jumps(const step_edit *e, bool only_try) {
    for (uint32_t track = 0; track < ctq_track_count(e->module); track++) {
        ctq_track at = ctq_track_at(e->module, track);
        for (uint32_t i = 0; at.voice < kind_pattern_sets(at.kind) && i < CTQ_MAX_PATTERNS; i++)
            if (!move_jumps_in(e, track, i, only_try))
                return false;
    }
    for (uint32_t step = 0; e->first_track == 0 && step < e->length; step++) {
        ctq_master *master = &e->song->master[step];
        if (master->command != CTQ_MASTER_JUMP)
            continue;
        uint32_t target = follow_step(e, master->argument);
        if (target > UINT8_MAX)
            return ctq_fail(e->report, "the jump at step %02X cannot follow its step past FF",
                            step);
        master->argument = only_try ? master->argument : (uint8_t)target;
    }
    return true;
}

// Moves the items of a list that has one for each step. A new one is a copy of its neighbour.
static void move_items(const step_edit *e, void *list, size_t size) {
    uint8_t *items = list;
    uint8_t held[sizeof(ctq_master)];
    size_t last = e->length - 1;
    if (e->action == INSERT) {
        size_t from = e->step < last ? e->step : last;
        memmove(items + (from + 1) * size, items + from * size, (e->length - from) * size);
    } else if (e->action == DELETE) {
        memmove(items + e->step * size, items + (e->step + 1) * size, (last - e->step) * size);
    } else {
        bool down = e->action == ROTATE_DOWN;
        memcpy(held, items + (down ? last * size : 0), size);
        memmove(items + (down ? size : 0), items + (down ? 0 : size), last * size);
        memcpy(items + (down ? 0 : last * size), held, size);
    }
}

static bool move_steps(const step_edit *e) {
    if (!move_jumps(e, true))
        return false;
    move_jumps(e, false);
    for (uint32_t track = e->first_track; track < e->end_track; track++) {
        ctq_order *order = &e->song->orders[track];
        move_items(e, order->steps, sizeof(ctq_step));
        order->length = (uint16_t)(e->length + (e->action == INSERT) - (e->action == DELETE));
        // A song that loops as a whole still does.
        if (order->loop != CTQ_NO_LOOP && order->loop > 0)
            order->loop = (uint16_t)follow_step(e, order->loop);
    }
    if (e->first_track == 0) {
        move_items(e, e->song->master, sizeof(ctq_master));
        if (e->action == INSERT || e->action == DELETE)
            e->song->master[e->action == INSERT ? e->step : e->length - 1] = (ctq_master){0};
    }
    return true;
}

bool ctq_insert_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report) {
    step_edit e = plan(module, song, track, INSERT, report);
    if (e.length == CTQ_MAX_STEPS)
        return ctq_fail(report, "a song holds at most %d steps", CTQ_MAX_STEPS);
    e.step = step < e.length ? step : e.length;
    return move_steps(&e);
}

bool ctq_delete_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report) {
    step_edit e = plan(module, song, track, DELETE, report);
    if (e.length == 1)
        return ctq_fail(report, "a song needs one step at least");
    if (step >= e.length)
        return ctq_fail(report, "there is no such step");
    e.step = step;
    return move_steps(&e);
}

bool ctq_rotate_steps(ctq_module *module, ctq_song *song, uint32_t track, bool down,
                      ctq_report *report) {
    step_edit e = plan(module, song, track, down ? ROTATE_DOWN : ROTATE_UP, report);
    return move_steps(&e);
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
