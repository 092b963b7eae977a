// Checks a module against its kinds' descriptions.

#include "lib/song/parts.h"

#include <string.h>

static bool check_sequence(const ctq_table_kind *table, const ctq_row *row, uint32_t at,
                           ctq_report *report) {
    ctq_sequence sequence = ctq_row_sequence(row);
    if (row->sample_size == 2U * sequence.length && ctq_sequence_check(table, &sequence, NULL))
        return true;
    ctq_report cause = {0};
    ctq_sequence_check(table, &sequence, &cause);
    return ctq_fail(report, "%s, row %02X: %s", table->name, at + table->first_number,
                    cause.error[0] ? cause.error : "it holds no sequence");
}

static bool check_table(const ctq_table_kind *table, const ctq_row *rows, ctq_report *report) {
    for (uint32_t at = 0; at < table->row_count; at++) {
        const ctq_row *row = &rows[at];
        for (uint32_t f = 0; f < table->field_count; f++)
            if (row->values[f] > table->fields[f].max)
                return ctq_fail(report, "%s, row %02X: %s is %02X, but %02X is the most",
                                table->name, at + table->first_number, table->fields[f].name,
                                row->values[f], table->fields[f].max);
        if (table->coding == CTQ_SEQUENCE) {
            if (!check_sequence(table, row, at, report))
                return false;
        } else if (row->sample_size > table->max_sample_size)
            return ctq_fail(report, "%s, row %02X: the sample has %u bytes, but %u is the most",
                            table->name, at + table->first_number, row->sample_size,
                            table->max_sample_size);
    }
    return true;
}

static const char *effect_fault(const ctq_chip_kind *kind, ctq_effect effect, uint32_t column) {
    const ctq_command *command = ctq_command_find(kind, effect.command);
    if (!command)
        return "there is no such command";
    if (column > kind->more_effects)
        return "there is no such effect column";
    return effect.argument > command->max ? "the command's argument is too large" : NULL;
}

// What is wrong with the cell, or NULL.
static const char *cell_fault(const ctq_chip_kind *kind, ctq_cell cell) {
    bool newer_note = cell.note <= CTQ_LAST_ECHO || cell.note == CTQ_NOTE_RELEASE;
    if (cell.note > CTQ_LAST_NOTE && cell.note < CTQ_NOTE_ON && !(newer_note && kind->has_release))
        return "there is no such note";
    if (cell.instrument != CTQ_NONE && cell.instrument >= kind->tables[CTQ_INSTRUMENTS].row_count)
        return "there is no such instrument";
    if (cell.has_volume && (!kind->has_volume || cell.volume > CTQ_FULL_VOLUME))
        return "there is no such volume";
    const char *fault = NULL;
    for (uint32_t column = 0; !fault && column < CTQ_MAX_EFFECTS; column++)
        if (cell_effect(&cell, column).command)
            fault = effect_fault(kind, cell_effect(&cell, column), column);
    return fault;
}

static bool check_patterns(const ctq_chip_kind *kind, const ctq_pattern *set, ctq_report *report) {
    static const ctq_cell blank = {.note = CTQ_NONE, .instrument = CTQ_NONE};
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
        for (uint32_t row = 0; row < pattern_held_rows(&set[i]); row++) {
            const ctq_cell *cell = &set[i].cells[row];
            bool is_blank = memcmp(cell, &blank, sizeof blank) == 0; // as most are
            const char *fault = is_blank ? NULL : cell_fault(kind, *cell);
            if (fault)
                return ctq_fail(report, "%s, pattern %02X, row %02X: %s", kind->name, i, row,
                                fault);
        }
    }
    return true;
}

static bool check_chip(const ctq_chip *chip, ctq_report *report) {
    const ctq_chip_kind *kind = chip->kind;
    const ctq_core *core = kind->core;
    uint32_t slowest = ctq_core_min_clock(core), fastest = ctq_core_max_clock(core);
    if (chip->clock && (chip->clock < slowest || chip->clock > fastest))
        return ctq_fail(report, "%s: the clock must be from %u to %u Hz", kind->name, slowest,
                        fastest);
    if (chip->model && !ctq_core_model(core, chip->model))
        return ctq_fail(report, "%s: there is no model %u", kind->name, chip->model);
    if (chip->level > CTQ_MAX_LEVEL || chip->pan < -CTQ_MAX_PAN || chip->pan > CTQ_MAX_PAN ||
        chip->width > CTQ_MAX_WIDTH)
        return ctq_fail(report, "%s: the level, pan or width is out of range", kind->name);
    for (uint32_t set = 0; set < kind_pattern_sets(kind); set++)
        if (!check_patterns(kind, chip->patterns[set], report))
            return false;
    return true;
}

static const char *step_fault(const ctq_song *song, ctq_step step) {
    if (step.empty && step.pattern)
        return "an empty step has a pattern";
    return step.repeats && !song->free_running ? "only a track that runs free repeats a step"
                                               : NULL;
}

static bool check_song(const ctq_module *module, uint32_t index, ctq_report *report) {
    const ctq_song *song = module->songs[index];
    if (song->calls < 1 || song->calls > CTQ_MAX_CALLS)
        return ctq_fail(report, "song %u: calls a frame must be from 1 to %d", index,
                        CTQ_MAX_CALLS);
    if (song->tempo > CTQ_MAX_TEMPO)
        return ctq_fail(report, "song %u: the tempo must be %d at most", index, CTQ_MAX_TEMPO);
    if (song->rate && (song->rate < CTQ_MIN_RATE || song->rate > CTQ_MAX_RATE))
        return ctq_fail(report, "song %u: the frame rate must be from %d to %d Hz", index,
                        CTQ_MIN_RATE / 1000, CTQ_MAX_RATE / 1000);
    const ctq_order *first = &song->orders[0];
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        const ctq_order *order = &song->orders[track];
        if (order->length < 1 || order->length > CTQ_MAX_STEPS)
            return ctq_fail(report, "song %u: it needs from 1 to %d steps", index, CTQ_MAX_STEPS);
        if (order->loop != CTQ_NO_LOOP && order->loop >= order->length)
            return ctq_fail(report, "song %u: it loops to step %02X, which is past its end", index,
                            order->loop);
        if (!song->free_running && (order->length != first->length || order->loop != first->loop))
            return ctq_fail(report, "song %u: its tracks are not in step", index);
        if (song->effect_columns[track] > CTQ_MAX_EFFECTS)
            return ctq_fail(report, "song %u: a track has %d effect columns at most", index,
                            CTQ_MAX_EFFECTS);
        for (uint32_t step = 0; step < order->length; step++) {
            const char *fault = step_fault(song, order->steps[step]);
            if (fault)
                return ctq_fail(report, "song %u, step %02X: %s", index, step, fault);
        }
    }
    for (uint32_t step = 0; step < first->length; step++) {
        ctq_master master = song->master[step];
        const ctq_command *command = ctq_master_command_find(master.command);
        if (master.command && (!command || master.argument > command->max))
            return ctq_fail(report, "song %u, step %02X: bad master command", index, step);
    }
    return true;
}

bool ctq_module_check(const ctq_module *module, ctq_report *report) {
    if (module->chip_count == 0 || module->song_count == 0)
        return ctq_fail(report, "a module needs a chip and a song");
    if (module->first_song >= module->song_count)
        return ctq_fail(report, "there is no song %u to start with", module->first_song);
    if (module->pattern_length < 1 || module->pattern_length > CTQ_MAX_ROWS)
        return ctq_fail(report, "the pattern length must be from 1 to %d", CTQ_MAX_ROWS);
    bool good = check_table(ctq_speed_table_kind(), module->speeds, report);
    for (uint32_t i = 0; good && i < module->chip_count; i++)
        good = check_chip(&module->chips[i], report);
    for (uint32_t i = 0; good && i < module->bank_count; i++) {
        const ctq_bank *bank = &module->banks[i];
        for (uint32_t t = 0; good && t < bank->kind->table_count; t++)
            good = check_table(&bank->kind->tables[t], bank->tables[t], report);
    }
    for (uint32_t i = 0; good && i < module->song_count; i++)
        good = check_song(module, i, report);
    return good;
}
