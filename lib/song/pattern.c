// Tracks, patterns, cells and the names of notes.

#include "lib/song/parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint32_t ctq_first_track(const ctq_module *module, uint32_t chip) {
    uint32_t track = 0;
    for (uint32_t i = 0; i < chip; i++)
        track += module->chips[i].kind->voice_count;
    return track;
}

uint32_t ctq_track_count(const ctq_module *module) {
    return ctq_first_track(module, module->chip_count);
}

ctq_track ctq_track_at(const ctq_module *module, uint32_t track) {
    uint32_t chip = 0;
    while (track >= module->chips[chip].kind->voice_count)
        track -= module->chips[chip++].kind->voice_count;
    return (ctq_track){.chip = chip, .voice = track, .kind = module->chips[chip].kind};
}

ctq_pattern *ctq_track_patterns(const ctq_module *module, uint32_t track) {
    ctq_track at = ctq_track_at(module, track);
    return module->chips[at.chip].patterns[at.kind->shared_patterns ? 0 : at.voice];
}

void pattern_voices(const ctq_module *module, uint32_t track, uint8_t voices[CTQ_MAX_PATTERNS]) {
    memset(voices, 0, CTQ_MAX_PATTERNS);
    ctq_track at = ctq_track_at(module, track);
    for (uint32_t voice = 0; voice < at.kind->voice_count; voice++) {
        if (voice != at.voice && !at.kind->shared_patterns)
            continue;
        for (uint32_t song = 0; song < module->song_count; song++) {
            const ctq_order *order = &module->songs[song]->orders[track - at.voice + voice];
            for (uint32_t step = 0; step < order->length; step++)
                if (!order->steps[step].empty)
                    voices[order->steps[step].pattern] |= (uint8_t)(1U << voice);
        }
    }
}

ctq_pattern *module_pattern(const ctq_module *module, uint32_t index) {
    uint32_t set = index / CTQ_MAX_PATTERNS;
    for (const ctq_chip *chip = module->chips; chip < module->chips + module->chip_count; chip++) {
        if (set < kind_pattern_sets(chip->kind))
            return &chip->patterns[set][index % CTQ_MAX_PATTERNS];
        set -= kind_pattern_sets(chip->kind);
    }
    return NULL;
}

uint32_t pattern_held_rows(const ctq_pattern *pattern) {
    return (uint32_t)pattern->length + pattern->hidden;
}

bool pattern_reserve(ctq_pattern *pattern, uint32_t rows) {
    if (rows <= pattern_held_rows(pattern))
        return true;
    ctq_cell *cells = rows <= CTQ_MAX_ROWS ? realloc(pattern->cells, rows * sizeof *cells) : NULL;
    if (!cells)
        return false;
    for (uint32_t row = pattern_held_rows(pattern); row < rows; row++)
        cells[row] = CTQ_EMPTY_CELL;
    pattern->cells = cells;
    return true;
}

void pattern_show_rows(ctq_pattern *pattern, uint32_t length) {
    uint32_t held = pattern_held_rows(pattern);
    while (held > length && ctq_cell_is_empty(pattern->cells[held - 1]))
        held--;
    pattern->length = (uint16_t)length;
    pattern->hidden = (uint16_t)(held > length ? held - length : 0);
}

bool ctq_pattern_set_length(ctq_pattern *pattern, uint32_t length) {
    if (length == 0 || !pattern_reserve(pattern, length))
        return false;
    pattern_show_rows(pattern, length);
    return true;
}

bool ctq_pattern_resize(ctq_pattern *pattern, uint32_t length) {
    if (!pattern_reserve(pattern, length))
        return false;
    if (length == 0) {
        free(pattern->cells);
        *pattern = (ctq_pattern){0};
        return true;
    }
    if (length < pattern->length)
        *pattern = (ctq_pattern){.cells = pattern->cells, .length = (uint16_t)length};
    for (uint32_t row = pattern->length; row < length && row < pattern_held_rows(pattern); row++)
        pattern->cells[row] = CTQ_EMPTY_CELL;
    pattern_show_rows(pattern, length);
    return true;
}

bool ctq_pattern_copy(ctq_pattern *to, const ctq_pattern *from) {
    if (from->length == 0)
        return ctq_pattern_resize(to, 0);
    if (!pattern_reserve(to, pattern_held_rows(from)))
        return false;
    memmove(to->cells, from->cells, pattern_held_rows(from) * sizeof(ctq_cell));
    to->length = from->length;
    to->hidden = from->hidden;
    return true;
}

bool patterns_equal(const ctq_pattern *a, const ctq_pattern *b) {
    return a->length == b->length &&
           (a->length == 0 || memcmp(a->cells, b->cells, a->length * sizeof *a->cells) == 0);
}

uint32_t ctq_hidden_rows(const ctq_module *module) {
    uint32_t count = 0;
    const ctq_pattern *pattern = NULL;
    for (uint32_t i = 0; (pattern = module_pattern(module, i)); i++)
        for (uint32_t row = pattern->length; row < pattern_held_rows(pattern); row++)
            count += !ctq_cell_is_empty(pattern->cells[row]);
    return count;
}

ctq_cell ctq_pattern_cell(const ctq_pattern *pattern, uint32_t row) {
    return row < pattern->length ? pattern->cells[row] : CTQ_EMPTY_CELL;
}

bool ctq_cell_is_empty(ctq_cell cell) {
    _Static_assert(CTQ_MAX_EFFECTS == 4, "a loop would take the cell through memory");
    return cell.note == CTQ_NONE && cell.instrument == CTQ_NONE && !cell.tie && !cell.has_volume &&
           !cell.command && !cell.more_effects[0].command && !cell.more_effects[1].command &&
           !cell.more_effects[2].command;
}

ctq_effect ctq_cell_effect(ctq_cell cell, uint32_t column) {
    return cell_effect(&cell, column);
}

void ctq_cell_set_effect(ctq_cell *cell, uint32_t column, ctq_effect effect) {
    if (column) {
        cell->more_effects[column - 1] = effect;
    } else {
        cell->command = effect.command;
        cell->argument = effect.argument;
    }
}

uint32_t ctq_pattern_effects(const ctq_pattern *pattern) {
    uint32_t columns = 1;
    for (uint32_t row = 0; row < pattern_held_rows(pattern); row++)
        for (uint32_t column = columns; column < CTQ_MAX_EFFECTS; column++)
            if (ctq_cell_effect(pattern->cells[row], column).command)
                columns = column + 1;
    return columns;
}

const ctq_pattern *ctq_step_pattern(const ctq_module *module, uint32_t track, ctq_step step) {
    static const ctq_pattern no_cells;
    return step.empty ? &no_cells : &ctq_track_patterns(module, track)[step.pattern];
}

bool ctq_pattern_is_empty(const ctq_pattern *pattern) {
    for (uint32_t row = 0; row < pattern_held_rows(pattern); row++)
        if (!ctq_cell_is_empty(pattern->cells[row]))
            return false;
    return true;
}

uint32_t ctq_step_rows(const ctq_module *module, const ctq_song *song, uint32_t track,
                       uint32_t step) {
    uint32_t end = song->free_running ? track + 1 : ctq_track_count(module);
    uint32_t rows = 0;
    for (uint32_t t = song->free_running ? track : 0; t < end; t++) {
        if (step >= song->orders[t].length)
            continue;
        uint32_t length = ctq_step_pattern(module, t, song->orders[t].steps[step])->length;
        rows = length > rows ? length : rows;
    }
    return rows ? rows : module->pattern_length;
}

void ctq_note_name(const ctq_voice *voice, uint8_t note, char out[CTQ_NOTE_NAME_SIZE]) {
    enum { PITCHES = 120 };
    int32_t pitch = voice->first_pitch + note;
    if (note >= CTQ_NOTE_ECHO && note <= CTQ_LAST_ECHO) {
        snprintf(out, CTQ_NOTE_NAME_SIZE, "^-%c", '0' + note - CTQ_NOTE_ECHO);
    } else if (note > CTQ_LAST_NOTE) {
        const char *name = note == CTQ_NOTE_OFF       ? "OFF"
                           : note == CTQ_NOTE_RELEASE ? "REL"
                           : note == CTQ_NOTE_ON      ? "+++"
                                                      : "---";
        memcpy(out, name, CTQ_NOTE_NAME_SIZE);
    } else if (voice->first_pitch == CTQ_UNPITCHED || pitch < 0 || pitch >= PITCHES) {
        snprintf(out, CTQ_NOTE_NAME_SIZE, "$%02X", note);
    } else {
        out[0] = "CCDDEFFGGAAB"[pitch % 12];
        out[1] = "-#-#--#-#-#-"[pitch % 12];
        out[2] = (char)('0' + pitch / 12);
        out[3] = 0;
    }
}
