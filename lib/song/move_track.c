// Moves a track's music to a voice of another chip, by what their descriptions have in common.

#include "chiptrq/edit.h"
#include "lib/song/convert.h"
#include "lib/song/parts.h"

#include <stdlib.h>

typedef struct {
    ctq_module *module;
    uint32_t from_track;
    uint32_t to_track;
    ctq_track from;
    ctq_track to;
    const ctq_voice *from_voice;
    const ctq_voice *to_voice;

    uint32_t lost_commands[128]; // by key
    uint32_t refolded_notes;
    uint32_t lost_ties;
    bool lost_instruments;
    bool lost_pitch;
} move;

// Whether instrument numbers, and commands, mean the same on both voices.
static bool share_tables(const move *m) {
    return m->from.kind == m->to.kind &&
           m->from_voice->own_instruments == m->to_voice->own_instruments;
}

static uint8_t move_note(move *m, uint8_t note) {
    if (note == CTQ_NOTE_ON && !m->to.kind->has_gate_on)
        return CTQ_NONE;
    if (note > CTQ_LAST_NOTE && note < CTQ_NOTE_ON && !m->to.kind->has_release)
        return note == CTQ_NOTE_RELEASE ? CTQ_NOTE_OFF : CTQ_NONE;
    if (note > CTQ_LAST_NOTE)
        return note;
    int32_t last = m->to_voice->last_note;
    int32_t moved = convert_note(note, m->from_voice, m->to_voice);
    bool pitched = m->to_voice->first_pitch != CTQ_UNPITCHED;
    if (!pitched || m->from_voice->first_pitch == CTQ_UNPITCHED)
        m->lost_pitch |= m->from_voice != m->to_voice;
    if (!pitched)
        return (uint8_t)(moved % (last + 1));
    m->refolded_notes += moved < 0 || moved > last;
    while (moved > last)
        moved -= 12;
    while (moved < 0)
        moved += 12;
    return (uint8_t)moved;
}

static bool move_command(const move *m, const ctq_command *command, ctq_effect *cell) {
    if (share_tables(m) && command_is_obeyed(command, m->to.voice))
        return true;
    uint32_t argument = cell->argument;
    const ctq_command *other = convert_command(command, &argument, m->to.kind, m->to.voice);
    if (!other || (other->meaning == CTQ_SPEED_ROW && argument > other->max))
        return false;
    cell->command = other->key;
    cell->argument = (uint8_t)(argument < other->max ? argument : other->max);
    return true;
}

static ctq_cell move_cell(move *m, ctq_cell cell) {
    cell.note = move_note(m, cell.note);
    if (cell.tie && !m->to.kind->has_ties) {
        cell.tie = false;
        m->lost_ties++;
    }
    if (cell.instrument != CTQ_NONE && !share_tables(m)) {
        cell.instrument = CTQ_NONE;
        m->lost_instruments = true;
    }
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effect = ctq_cell_effect(cell, column);
        const ctq_command *command = ctq_command_find(m->from.kind, effect.command);
        if (command && (column > m->to.kind->more_effects || !move_command(m, command, &effect))) {
            m->lost_commands[command->key & 0x7f]++;
            effect = (ctq_effect){0};
        }
        ctq_cell_set_effect(&cell, column, effect);
    }
    if (!m->to.kind->has_volume) {
        cell.has_volume = false;
        cell.volume = 0;
    }
    return cell;
}

static void tell_losses(const move *m, ctq_report *report) {
    if (m->lost_instruments)
        ctq_note(report, "instruments do not carry over: the notes play on %s's first",
                 m->to_voice->name);
    if (m->lost_pitch)
        ctq_note(report, "one of the voices has no pitch, so notes carry over by their numbers");
    if (m->refolded_notes)
        ctq_note(report, "%u notes were out of range, and moved by octaves", m->refolded_notes);
    if (m->lost_ties)
        ctq_note(report, "%u ties became plain notes", m->lost_ties);
    for (uint32_t i = 0; i < m->from.kind->command_count; i++) {
        const ctq_command *command = &m->from.kind->commands[i];
        if (m->lost_commands[command->key & 0x7f])
            ctq_note(report, "%u of command %c (%s) did not carry over",
                     m->lost_commands[command->key & 0x7f], command->key, command->name);
    }
}

// Translates each pattern that the track plays into a free one of the other track's.
static bool move_patterns(move *m, uint8_t numbers[CTQ_MAX_PATTERNS], ctq_report *report) {
    uint8_t played[CTQ_MAX_PATTERNS];
    uint8_t taken[CTQ_MAX_PATTERNS];
    pattern_voices(m->module, m->from_track, played);
    pattern_voices(m->module, m->to_track, taken);
    const ctq_pattern *from = ctq_track_patterns(m->module, m->from_track);
    ctq_pattern *to = ctq_track_patterns(m->module, m->to_track);
    for (uint32_t i = 0, place = 0; i < CTQ_MAX_PATTERNS; i++) {
        if (!(played[i] >> m->from.voice & 1))
            continue;
        while (place < CTQ_MAX_PATTERNS && (taken[place] || !ctq_pattern_is_empty(&to[place])))
            place++;
        if (place == CTQ_MAX_PATTERNS)
            return ctq_fail(report, "the other track has too few free patterns; try a purge");
        if (!ctq_pattern_copy(&to[place], &from[i]))
            return ctq_fail_memory(report);
        for (uint32_t row = 0; row < pattern_held_rows(&from[i]); row++)
            to[place].cells[row] = move_cell(m, from[i].cells[row]);
        if (to[place].length)
            pattern_show_rows(&to[place], to[place].length);
        numbers[i] = (uint8_t)place++;
    }
    return true;
}

// The old track is left on a pattern with no cells, which lasts as long as any step.
static bool move_orders(const move *m, const uint8_t numbers[CTQ_MAX_PATTERNS],
                        ctq_report *report) {
    ctq_module *module = m->module;
    for (uint32_t i = 0; i < module->song_count; i++) {
        const ctq_order *from = &module->songs[i]->orders[m->from_track];
        ctq_order *to = &module->songs[i]->orders[m->to_track];
        to->length = from->length;
        to->loop = from->loop;
        to->off = from->off;
        for (uint32_t step = 0; step < from->length; step++)
            to->steps[step] = from->steps[step];
        for (uint32_t step = 0; step < from->length; step++)
            to->steps[step].pattern = to->steps[step].empty ? 0 : numbers[to->steps[step].pattern];
    }
    int32_t rest = ctq_free_pattern(module, m->from_track);
    if (rest < 0)
        return ctq_fail(report, "the track has no free pattern to be left on; try a purge");
    ctq_pattern_resize(&ctq_track_patterns(module, m->from_track)[rest], 0);
    for (uint32_t i = 0; i < module->song_count; i++) {
        ctq_order *from = &module->songs[i]->orders[m->from_track];
        for (uint32_t step = 0; step < from->length; step++)
            from->steps[step] = (ctq_step){.pattern = (uint8_t)rest};
    }
    return true;
}

bool ctq_move_track(ctq_module *module, uint32_t from, uint32_t to, ctq_report *report) {
    if (from == to || from >= ctq_track_count(module) || to >= ctq_track_count(module))
        return ctq_fail(report, "it takes two different tracks");
    move m = {.module = ctq_module_copy(module),
              .from_track = from,
              .to_track = to,
              .from = ctq_track_at(module, from),
              .to = ctq_track_at(module, to)};
    if (!m.module)
        return ctq_fail_memory(report);
    m.from_voice = &m.from.kind->voices[m.from.voice];
    m.to_voice = &m.to.kind->voices[m.to.voice];
    uint8_t numbers[CTQ_MAX_PATTERNS] = {0};
    bool moved = move_patterns(&m, numbers, report) && move_orders(&m, numbers, report);
    if (moved) {
        tell_losses(&m, report);
        m.module->sample_edits = module->sample_edits;
        module_swap(module, m.module);
    }
    ctq_module_free(m.module);
    return moved;
}
