// Writes an older driver's track anew in the standard driver's volumes and effects.

#include "lib/player/driver.h"
#include "lib/player/move/move.h"
#include "lib/song/convert.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

// The effects that run side by side. A glide, a slide and an arpeggio take each other's place.
enum { MOTION, VIBRATO, TREMOLO, FADE, LANES, NO_LANE = LANES, UNKNOWN = 0xff };

typedef struct {
    ctq_effect wanted; // no command if it is off
    ctq_lasting lasts;
    ctq_effect written;
    bool stale; // a jump may arrive with something else running
} lane;

typedef struct {
    move *m;
    lane lanes[LANES];
    ctq_gist last[CTQ_TIMBRE + 1]; // by meaning
    int32_t pitch;
    uint8_t calls; // a frame
    uint8_t track_volume;
    uint8_t volume;
    uint8_t written_volume; // or UNKNOWN
    bool volume_for_note;
    uint8_t instrument; // the older driver's
    uint8_t key_off;
    bool plain_sounds; // no command is recorded with its note
    ctq_cell cell;     // the one being written
    uint32_t columns;
} writer;

static uint32_t lane_of(ctq_meaning meaning) {
    if (meaning == CTQ_SLIDE_UP || meaning == CTQ_SLIDE_DOWN || meaning == CTQ_GLIDE ||
        meaning == CTQ_ARPEGGIO)
        return MOTION;
    return meaning == CTQ_VIBRATO        ? VIBRATO
           : meaning == CTQ_TREMOLO      ? TREMOLO
           : meaning == CTQ_VOLUME_SLIDE ? FADE
                                         : NO_LANE;
}

static void write_effect(writer *w, ctq_effect effect) {
    if (w->columns < CTQ_MAX_EFFECTS)
        ctq_cell_set_effect(&w->cell, w->columns++, effect);
}

static void take_volume(writer *w, ctq_gist gist) {
    uint8_t volume = convert_volume(gist.amount);
    if (gist.lasts == CTQ_UNTIL_CHANGED || gist.lasts == CTQ_FROM_THE_NEXT_NOTE)
        w->track_volume = volume;
    w->volume_for_note = gist.lasts == CTQ_FOR_THE_NOTE || gist.lasts == CTQ_FROM_THE_NEXT_NOTE;
    if (gist.lasts != CTQ_FROM_THE_NEXT_NOTE || w->cell.note <= CTQ_LAST_NOTE) {
        w->volume = volume;
        w->cell.has_volume = true;
    }
}

// Whether it is a speed that the standard driver has no number for.
static bool is_own_time(const move *m, ctq_gist gist, uint32_t calls) {
    return gist.meaning == CTQ_SET_SPEED && gist.calls == 0 &&
           (!gist.argument || (calls > 1 && m->from.kind->driver->multispeed));
}

// False if the voice has no such effect.
static bool take_gist(writer *w, ctq_gist gist) {
    const move *m = w->m;
    if (gist.meaning == CTQ_VOLUME) {
        take_volume(w, gist);
        return true;
    }
    if (is_own_time(m, gist, w->calls))
        return true; // it still acts from the old track
    const ctq_command *command = m->to.kind->commands;
    const ctq_command *end = command + m->to.kind->command_count;
    while (command < end && command->meaning != gist.meaning)
        command++;
    if (gist.meaning == CTQ_OWN_MEANING || command == end ||
        !command_is_obeyed(command, m->to.voice) ||
        (gist.meaning == CTQ_TIMBRE &&
         (m->from.kind->core != m->to.kind->core || w->cell.note <= CTQ_LAST_NOTE)))
        return false;
    uint32_t calls = m->from.kind->driver->multispeed ? w->calls : 1; // effects move once a frame
    if (gist.meaning == CTQ_VIBRATO)
        gist.calls /= calls;
    else if (lane_of(gist.meaning) == MOTION)
        gist.amount *= calls;
    if (gist.as_before) {
        gist.amount = gist.amount != 0 ? gist.amount : w->last[gist.meaning].amount;
        gist.calls = gist.calls != 0 ? gist.calls : w->last[gist.meaning].calls;
    }
    w->last[gist.meaning] = gist;
    uint8_t argument = convert_gist(gist);
    ctq_effect effect = {command->key, argument < command->max ? argument : command->max};
    if (gist.meaning == CTQ_GLIDE && gist.argument != GLIDE_STRIKES &&
        w->cell.note <= CTQ_LAST_NOTE)
        w->cell.tie = true;
    if (lane_of(gist.meaning) == NO_LANE) {
        write_effect(w, effect);
    } else {
        w->lanes[lane_of(gist.meaning)].wanted = argument ? effect : (ctq_effect){0};
        w->lanes[lane_of(gist.meaning)].lasts = gist.lasts;
    }
    return true;
}

static ctq_gist gist_of(const move *m, ctq_cell cell, int32_t pitch) {
    const ctq_command *command = ctq_command_find(m->from.kind, cell.command);
    if (command->gist)
        return command->gist(module_bank(m->module, m->from.kind)->tables, cell.argument, pitch);
    return (ctq_gist){.meaning = command->meaning,
                      .argument = cell.argument,
                      .amount = (double)cell.argument / (command->max ? command->max : 1)};
}

// False if the cell has a command that no effect stands for.
static bool take_command(writer *w, ctq_cell cell) {
    const ctq_command *command = ctq_command_find(w->m->from.kind, cell.command);
    if (!command || !command_is_obeyed(command, w->m->from.voice))
        return true;
    ctq_gist gist = gist_of(w->m, cell, w->pitch);
    bool taken = take_gist(w, gist);
    if (gist.resume)
        take_gist(w, w->last[gist.resume]);
    return taken;
}

// Gives a note the instrument that was recorded for it. A command that is `left_over` is recorded
// with the note, and is left over still if that changes nothing.
static bool take_sound(writer *w, ctq_cell cell, int8_t transpose, bool left_over) {
    w->instrument = cell.instrument == CTQ_NONE ? w->instrument : cell.instrument;
    if (cell.note == CTQ_NOTE_OFF)
        w->cell.note = w->key_off;
    if (cell.note > CTQ_LAST_NOTE || w->cell.tie)
        return left_over;
    int32_t note = cell.note + transpose;
    bool moves = w->m->from_voice->first_pitch != CTQ_UNPITCHED &&
                 w->m->to_voice->first_pitch != CTQ_UNPITCHED && note >= 0 &&
                 note <= w->m->from_voice->last_note;
    ctq_cell played = {.note = moves ? (uint8_t)note : cell.note, .instrument = w->instrument};
    int8_t raised =
        (int8_t)(moves ? w->cell.note - convert_note(cell.note, w->m->from_voice, w->m->to_voice)
                       : 0);
    const moved_sound *plain = move_sound(w->m, played, raised);
    w->cell.tie = plain && plain->ties;
    if (!plain || plain->ties)
        return left_over;
    ctq_cell_set_effect(&played, 0, ctq_cell_effect(cell, 0));
    const moved_sound *sound =
        left_over && !w->plain_sounds ? move_sound(w->m, played, raised) : NULL;
    sound = sound ? sound : plain;
    w->cell.instrument = sound->instrument;
    w->cell.note = sound->note == CTQ_NONE ? w->cell.note : sound->note;
    w->key_off = sound->key_off;
    if (sound->effect.command)
        write_effect(w, sound->effect);
    return left_over && sound->instrument == plain->instrument && sound->note == plain->note &&
           sound->effect.argument == plain->effect.argument;
}

// Ends what the cell's row, note or instrument ends. A sample brings its own volume.
static void end_effects(writer *w, ctq_cell cell) {
    bool note = cell.note <= CTQ_LAST_NOTE;
    bool instrument = cell.instrument != CTQ_NONE && !w->m->from_voice->own_instruments;
    for (lane *l = w->lanes; l < w->lanes + LANES; l++)
        if (l->lasts == CTQ_FOR_THE_ROW || (l->lasts == CTQ_FOR_THE_NOTE && note) ||
            (l->lasts == CTQ_FOR_THE_INSTRUMENT && instrument))
            l->wanted = (ctq_effect){0};
    if (note && w->volume_for_note) {
        w->volume = w->track_volume;
        w->volume_for_note = false;
    }
    const ctq_table_kind *table = &w->m->from.kind->tables[CTQ_INSTRUMENTS];
    int32_t level = instrument ? field_named(table, "VOL") : -1;
    if (level >= 0) {
        const ctq_row *rows = ctq_chip_table(w->m->module, w->m->from.chip, CTQ_INSTRUMENTS);
        w->volume =
            convert_volume((double)rows[cell.instrument].values[level] / table->fields[level].max);
        w->cell.has_volume = w->volume != CTQ_FULL_VOLUME || w->written_volume != CTQ_FULL_VOLUME;
    }
}

static ctq_cell write_cell(writer *w, ctq_cell cell, int8_t transpose) {
    w->cell = move_note_and_instrument(w->m, cell);
    w->columns = 0;
    if (cell.note <= CTQ_LAST_NOTE && w->m->from_voice->first_pitch != CTQ_UNPITCHED)
        w->pitch = w->m->from_voice->first_pitch + cell.note + transpose;
    end_effects(w, cell);
    bool left_over = !take_command(w, cell);
    if (w->m->recorded)
        left_over = take_sound(w, cell, transpose, left_over);
    w->m->lost_commands[cell.command & 0x7f] += left_over;
    w->cell.has_volume |= w->written_volume != UNKNOWN && w->volume != w->written_volume;
    if (w->cell.has_volume)
        w->cell.volume = w->written_volume = w->volume;
    for (lane *l = w->lanes; l < w->lanes + LANES; l++) {
        bool same =
            l->wanted.command == l->written.command && l->wanted.argument == l->written.argument;
        if (!same || l->stale)
            write_effect(w, l->wanted.command ? l->wanted : (ctq_effect){l->written.command, 0});
        l->written = l->wanted;
        l->stale = false;
    }
    if (w->lanes[FADE].written.command)
        w->written_volume = UNKNOWN;
    return w->cell;
}

// How many rows of the step are played, and the step that follows.
static uint32_t played_rows(const move *m, const ctq_song *song, uint32_t step, uint32_t *next) {
    const ctq_order *order = &song->orders[m->from_track];
    uint32_t rows = ctq_step_rows(m->module, song, m->from_track, step);
    *next = step + 1 < order->length ? step + 1 : order->loop;
    if (!song->free_running && song->master[step].command == CTQ_MASTER_JUMP)
        *next = song->master[step].argument;
    for (uint32_t track = 0; track < ctq_track_count(m->module); track++) {
        if (song->free_running && track != m->from_track)
            continue;
        const ctq_chip_kind *kind = ctq_track_at(m->module, track).kind;
        const ctq_pattern *pattern =
            ctq_step_pattern(m->module, track, song->orders[track].steps[step]);
        for (uint32_t i = 0; i / CTQ_MAX_EFFECTS < rows && i / CTQ_MAX_EFFECTS < pattern->length;
             i++) {
            ctq_effect effect =
                ctq_cell_effect(pattern->cells[i / CTQ_MAX_EFFECTS], i % CTQ_MAX_EFFECTS);
            const ctq_command *command =
                effect.command ? ctq_command_find(kind, effect.command) : NULL;
            if (command && command->meaning == CTQ_JUMP)
                *next = effect.argument;
            if (command && (command->meaning == CTQ_JUMP || command->meaning == CTQ_END_STEP))
                rows = i / CTQ_MAX_EFFECTS + 1;
        }
    }
    return rows;
}

// Where only its transpose brings a step's notes within the other voice's range, this many
// semitones go from the transpose to the notes.
static int8_t step_lift(const move *m, ctq_step step) {
    const ctq_pattern *pattern = ctq_step_pattern(m->module, m->from_track, step);
    int32_t lowest = 0;
    int32_t highest = 0;
    for (uint32_t row = 0; row < pattern->length; row++) {
        if (pattern->cells[row].note > CTQ_LAST_NOTE)
            continue;
        int32_t note = convert_note(pattern->cells[row].note, m->from_voice, m->to_voice);
        lowest = note < lowest ? note : lowest;
        highest = note > highest ? note : highest;
    }
    bool helps = lowest < 0 && lowest + step.transpose >= 0 &&
                 highest + step.transpose <= m->to_voice->last_note;
    return (int8_t)(helps ? step.transpose : 0);
}

// Fills `made`, whose cells have room for any pattern. Returns the step that follows.
static uint32_t write_step(writer *w, const ctq_song *song, uint32_t step, ctq_pattern *made) {
    const move *m = w->m;
    ctq_step at = song->orders[m->from_track].steps[step];
    const ctq_pattern *pattern = ctq_step_pattern(m->module, m->from_track, at);
    uint32_t next = 0;
    uint32_t played = played_rows(m, song, step, &next);
    uint32_t rows = played > pattern->length ? played : pattern->length;
    int8_t lift = step_lift(m, at);
    writer leaving = *w;
    for (uint32_t row = 0; row < rows; row++) {
        ctq_cell cell = ctq_pattern_cell(pattern, row);
        cell.note = (uint8_t)(cell.note + (cell.note <= CTQ_LAST_NOTE ? lift : 0));
        made->cells[row] = write_cell(w, cell, (int8_t)(at.transpose - lift));
        if (row + 1 == played)
            leaving = *w;
    }
    *w = leaving;
    // A stop past the pattern's end lengthens it to the step's, which keeps that as it was.
    uint32_t used = rows;
    while (used > pattern->length && ctq_cell_is_empty(made->cells[used - 1]))
        used--;
    made->length =
        (uint16_t)(used > pattern->length ? ctq_step_rows(m->module, song, m->from_track, step)
                                          : used);
    for (uint32_t row = rows; row < made->length; row++)
        made->cells[row] = CTQ_EMPTY_CELL;
    return next;
}

typedef struct {
    uint32_t track; // that patterns are stored for
    uint8_t taken[CTQ_MAX_PATTERNS];
    bool written[CTQ_MAX_PATTERNS];
    ctq_cell cells[CTQ_MAX_ROWS];
    ctq_step steps[CTQ_MAX_STEPS];
    char arriving[CTQ_MAX_STEPS][LANES]; // the keys of effects that a jump brings to each step
} workspace;

// The number of a pattern that holds these cells, or -1.
static int32_t store(const move *m, workspace *space, const ctq_pattern *made, ctq_report *report) {
    ctq_pattern *set = ctq_track_patterns(m->module, space->track);
    int32_t spare = -1;
    for (int32_t i = CTQ_MAX_PATTERNS - 1; i >= 0; i--) {
        if (space->written[i] && set[i].length == made->length &&
            memcmp(set[i].cells, made->cells, made->length * sizeof(ctq_cell)) == 0)
            return i;
        if (!space->written[i] && !space->taken[i] && ctq_pattern_is_empty(&set[i]))
            spare = i;
    }
    if (spare >= 0 && ctq_pattern_copy(&set[spare], made)) {
        space->written[spare] = true;
        return spare;
    }
    if (spare < 0)
        ctq_fail(report, "there are too few free patterns; try a purge");
    else
        ctq_fail_memory(report);
    return -1;
}

static writer new_writer(move *m, const ctq_song *song) {
    enum { MIDDLE_C = 48 };
    return (writer){.m = m,
                    .pitch = MIDDLE_C,
                    .calls = song->calls,
                    .instrument = CTQ_NONE,
                    .key_off = CTQ_NOTE_OFF,
                    .track_volume = CTQ_FULL_VOLUME,
                    .volume = CTQ_FULL_VOLUME,
                    .written_volume = CTQ_FULL_VOLUME};
}

// A rehearsal, whose losses do not count, finds what is still running at each jump and at the loop.
static void find_arrivals(move rehearsal, const ctq_song *song, workspace *space) {
    writer w = new_writer(&rehearsal, song);
    w.plain_sounds = true;
    memset(space->arriving, 0, sizeof space->arriving);
    for (uint32_t step = 0; step < song->orders[rehearsal.from_track].length; step++) {
        uint32_t next = write_step(&w, song, step, &(ctq_pattern){.cells = space->cells});
        for (uint32_t i = 0; next != step + 1 && next < CTQ_MAX_STEPS && i < LANES; i++)
            if (w.lanes[i].written.command && w.lanes[i].lasts != CTQ_UNTIL_CHANGED)
                space->arriving[next][i] = w.lanes[i].written.command;
    }
}

static bool write_song(move *m, uint32_t index, workspace *space, ctq_report *report) {
    const ctq_song *song = m->module->songs[index];
    const ctq_order *order = &song->orders[m->from_track];
    find_arrivals(*m, song, space);
    writer w = new_writer(m, song);
    for (uint32_t step = 0; step < order->length; step++) {
        for (uint32_t i = 0; i < LANES; i++) {
            w.lanes[i].stale = space->arriving[step][i] != 0;
            if (w.lanes[i].stale && !w.lanes[i].written.command)
                w.lanes[i].written.command = space->arriving[step][i];
        }
        ctq_pattern made = {.cells = space->cells};
        write_step(&w, song, step, &made);
        int32_t number = made.length ? store(m, space, &made, report) : 0;
        if (number < 0)
            return false;
        space->steps[step] = order->steps[step];
        space->steps[step].transpose =
            (int8_t)(order->steps[step].transpose - step_lift(m, order->steps[step]));
        space->steps[step].pattern = (uint8_t)number;
        space->steps[step].empty = made.length == 0;
    }
    return true;
}

// A driver that counts its own calls obeys no speed but its own, so all of those stay.
static bool sets_speed(const move *m, ctq_cell cell) {
    return ctq_command_find(m->from.kind, cell.command) &&
           is_own_time(m, gist_of(m, cell, 0), CTQ_MAX_CALLS);
}

static bool has_speeds(const move *m, const uint8_t played[CTQ_MAX_PATTERNS]) {
    const ctq_pattern *set = ctq_track_patterns(m->module, m->from_track);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        for (uint32_t row = 0; played[i] >> m->from.voice & 1 && row < set[i].length; row++)
            if (sets_speed(m, set[i].cells[row]))
                return true;
    return false;
}

static bool leave_speeds(move *m, workspace *space, ctq_report *report) {
    *space = (workspace){.track = m->from_track};
    pattern_voices(m->module, m->from_track, space->taken);
    m->keeps_speeds = has_speeds(m, space->taken);
    for (uint32_t i = 0; m->keeps_speeds && i < m->module->song_count; i++) {
        const ctq_order *order = &m->module->songs[i]->orders[m->from_track];
        for (ctq_step *step = order->steps; step < order->steps + order->length; step++) {
            const ctq_pattern *pattern = ctq_step_pattern(m->module, m->from_track, *step);
            for (uint32_t row = 0; row < pattern->length; row++) {
                space->cells[row] = CTQ_EMPTY_CELL;
                if (sets_speed(m, pattern->cells[row]))
                    ctq_cell_set_effect(&space->cells[row], 0,
                                        ctq_cell_effect(pattern->cells[row], 0));
            }
            ctq_pattern made = {.cells = space->cells, .length = pattern->length};
            int32_t number = made.length ? store(m, space, &made, report) : 0;
            if (number < 0)
                return false;
            *step = (ctq_step){
                .pattern = (uint8_t)number, .empty = !made.length, .repeats = step->repeats};
        }
    }
    return true;
}

bool move_to_standard(move *m, const uint8_t taken[CTQ_MAX_PATTERNS], ctq_report *report) {
    workspace *space = calloc(1, sizeof *space);
    if (!space)
        return ctq_fail_memory(report);
    space->track = m->to_track;
    memcpy(space->taken, taken, sizeof space->taken);
    // The plain sounds of every song come first, in case there is no room for the others.
    for (uint32_t i = 0; m->recorded && i < m->module->song_count; i++)
        find_arrivals(*m, m->module->songs[i], space);
    bool good = true;
    for (uint32_t i = 0; good && i < m->module->song_count; i++) {
        good = write_song(m, i, space, report) && !(m->recorded && m->recorded->failed);
        memcpy(m->module->songs[i]->orders[m->to_track].steps, space->steps, sizeof space->steps);
    }
    good = good && leave_speeds(m, space, report);
    free(space);
    return good;
}
