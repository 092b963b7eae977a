// Moves a track's music to a voice of another chip, by what their descriptions have in common.

#include "chiptrq/edit.h"
#include "lib/player/move/move.h"
#include "lib/song/convert.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

// Whether instrument numbers, and commands, mean the same on both voices.
static bool share_tables(const move *m) {
    return m->from.kind == m->to.kind &&
           m->from_voice->own_instruments == m->to_voice->own_instruments;
}

// The two tracks' keyboards agree on which noise, or which drum, a key plays. Else it is -1.
static int32_t note_of_same_key(const move *m, uint8_t note) {
    enum { KEYS = 32, FIRST_OCTAVE = 4 };
    if (m->from.kind == m->to.kind || !m->from_voice->key_note || !m->to_voice->key_note)
        return -1;
    for (uint32_t key = 0; key < KEYS; key++)
        if (m->from_voice->key_note(key, FIRST_OCTAVE) == note)
            return m->to_voice->key_note(key, FIRST_OCTAVE);
    return -1;
}

static uint8_t move_mark(move *m, uint8_t note) {
    if (note == CTQ_NONE || note == CTQ_NOTE_OFF ||
        (note == CTQ_NOTE_ON ? m->to.kind->has_gate_on : m->to.kind->has_release))
        return note;
    m->lost_notes += note != CTQ_NOTE_RELEASE;
    return note == CTQ_NOTE_RELEASE ? CTQ_NOTE_OFF : CTQ_NONE;
}

static uint8_t move_note(move *m, uint8_t note) {
    if (note > CTQ_LAST_NOTE)
        return move_mark(m, note);
    if (note_of_same_key(m, note) >= 0)
        return (uint8_t)note_of_same_key(m, note);
    int32_t last = m->to_voice->last_note;
    int32_t moved = convert_note(note, m->from_voice, m->to_voice);
    bool pitched = m->to_voice->first_pitch != CTQ_UNPITCHED;
    if (!pitched || m->from_voice->first_pitch == CTQ_UNPITCHED)
        m->lost_pitch |= m->from_voice != m->to_voice && !(m->recorded && move_keeps_voice(m));
    if (!pitched)
        return (uint8_t)(moved % (last + 1));
    m->refolded_notes += moved < 0 || moved > last;
    while (moved > last)
        moved -= 12;
    while (moved < 0)
        moved += 12;
    return (uint8_t)moved;
}

ctq_cell move_note_and_instrument(move *m, ctq_cell cell) {
    ctq_cell moved = CTQ_EMPTY_CELL;
    moved.note = move_note(m, cell.note);
    moved.tie = cell.tie && m->to.kind->has_ties;
    m->lost_ties += cell.tie && !moved.tie;
    if (cell.instrument != CTQ_NONE && !m->recorded) {
        moved.instrument = share_tables(m) ? cell.instrument : m->instruments[cell.instrument];
        m->lost_instruments |= moved.instrument == CTQ_NONE;
    }
    return moved;
}

static bool move_command(const move *m, const ctq_command *command, ctq_effect *effect) {
    if (share_tables(m) && command_is_obeyed(command, m->to.voice))
        return true;
    const ctq_command *other = ctq_command_find(m->to.kind, command->key);
    uint32_t argument = effect->argument;
    if (!kind_is_standard(m->from.kind) || !kind_is_standard(m->to.kind) || !other ||
        strcmp(other->name, command->name) != 0)
        other = convert_command(command, &argument, m->to.kind, m->to.voice);
    if (!other || (other->meaning == CTQ_SPEED_ROW && argument > other->max))
        return false;
    *effect = (ctq_effect){other->key, (uint8_t)(argument < other->max ? argument : other->max)};
    return true;
}

// Where the kind has no column for it, a volume becomes a command if there is room.
static void move_volume(move *m, uint8_t volume, ctq_cell *moved) {
    static const ctq_command column = {.max = CTQ_FULL_VOLUME, .meaning = CTQ_VOLUME};
    uint32_t argument = volume;
    const ctq_command *command = convert_command(&column, &argument, m->to.kind, m->to.voice);
    if (m->to.kind->has_volume) {
        moved->has_volume = true;
        moved->volume = volume;
    } else if (command && !moved->command) {
        ctq_cell_set_effect(moved, 0, (ctq_effect){command->key, (uint8_t)argument});
    } else {
        m->lost_volumes++;
    }
}

static ctq_cell move_cell(move *m, ctq_cell cell) {
    ctq_cell moved = move_note_and_instrument(m, cell);
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effect = ctq_cell_effect(cell, column);
        const ctq_command *command = ctq_command_find(m->from.kind, effect.command);
        uint32_t place = column <= m->to.kind->more_effects ? column : 0;
        if (command && !ctq_cell_effect(moved, place).command && move_command(m, command, &effect))
            ctq_cell_set_effect(&moved, place, effect);
        else if (command)
            m->lost_commands[command->key & 0x7f]++;
    }
    if (cell.has_volume)
        move_volume(m, cell.volume, &moved);
    return moved;
}

static void tell_losses(const move *m, ctq_report *report) {
    if (m->lost_instruments)
        ctq_note(report, "instruments do not carry over: the notes play on %s's first",
                 m->to_voice->name);
    if (m->keeps_speeds)
        ctq_note(report, "%s keeps its commands that set the pace", m->from_voice->name);
    if (m->lost_pitch)
        ctq_note(report, "one of the voices has no pitch, so notes carry over by their numbers");
    if (m->refolded_notes)
        ctq_note(report, "%u notes were out of range, and moved by octaves", m->refolded_notes);
    if (m->lost_ties)
        ctq_note(report, "%u ties became plain notes", m->lost_ties);
    if (m->lost_volumes)
        ctq_note(report, "%u volumes did not carry over", m->lost_volumes);
    if (m->lost_notes)
        ctq_note(report, "%u gate-ons or echo notes did not carry over", m->lost_notes);
    for (uint32_t i = 0; i < m->from.kind->command_count; i++) {
        const ctq_command *command = &m->from.kind->commands[i];
        if (m->lost_commands[command->key & 0x7f])
            ctq_note(report, "%u of command %c (%s) did not carry over",
                     m->lost_commands[command->key & 0x7f], command->key, command->name);
    }
}

// Translates each pattern that the track plays into a free one of the other track's.
static bool move_patterns(move *m, const uint8_t taken[CTQ_MAX_PATTERNS], ctq_report *report) {
    uint8_t numbers[CTQ_MAX_PATTERNS] = {0};
    uint8_t played[CTQ_MAX_PATTERNS];
    pattern_voices(m->module, m->from_track, played);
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
    for (uint32_t i = 0; i < m->module->song_count; i++) {
        ctq_order *orders = m->module->songs[i]->orders;
        for (uint32_t step = 0; step < orders[m->from_track].length; step++) {
            ctq_step at = orders[m->from_track].steps[step];
            at.pattern = at.empty ? 0 : numbers[at.pattern];
            orders[m->to_track].steps[step] = at;
        }
    }
    return true;
}

// The old track is left on a pattern with no cells, which lasts as long as any step.
static bool move_orders(const move *m, ctq_report *report) {
    ctq_module *module = m->module;
    for (uint32_t i = 0; i < module->song_count; i++) {
        ctq_song *song = module->songs[i];
        const ctq_order *from = &song->orders[m->from_track];
        ctq_order *to = &song->orders[m->to_track];
        for (uint32_t step = to->length; m->to_track == 0 && step < from->length; step++)
            song->master[step] = (ctq_master){0};
        to->length = from->length;
        to->loop = from->loop;
        to->off = from->off;
        if (m->to.kind->more_effects)
            song->effect_columns[m->to_track] = song->effect_columns[m->from_track];
        // The instrument that the track started on has another number now.
        ctq_cell *first = move_unnamed_note(module, song, m->to_track);
        if (first)
            first->instrument = m->instruments[0];
    }
    if (m->keeps_speeds)
        return true;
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
    memset(m.instruments, CTQ_NONE, sizeof m.instruments);
    uint8_t taken[CTQ_MAX_PATTERNS];
    pattern_voices(module, to, taken);
    m.module->sample_edits = module->sample_edits;
    bool standard = kind_is_standard(m.to.kind) && m.from.kind != m.to.kind;
    bool anew = standard && !kind_is_standard(m.from.kind);
    bool moved = (!anew || move_start_recording(&m, report)) &&
                 (!standard || m.recorded || m.from_voice->own_instruments ||
                  move_instruments(&m, report)) &&
                 (anew ? move_to_standard : move_patterns)(&m, taken, report) &&
                 move_orders(&m, report);
    if (moved) {
        tell_losses(&m, report);
        module_swap(module, m.module);
    }
    free(m.recorded);
    ctq_module_free(m.module);
    return moved;
}
