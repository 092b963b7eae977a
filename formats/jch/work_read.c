// A work file's song, as a module.

#include "formats/jch/work.h"

#include <stdlib.h>
#include <string.h>

static bool sequence_is_there(const work_file *work, uint32_t number) {
    uint32_t address = work_sequence(work, number);
    return number < WORK_SEQUENCES && address >= WORK_INIT && address + WORK_FIRST_ROW < work->end;
}

static bool read_sequence(const work_file *work, uint32_t number, ctq_pattern *pattern,
                          ctq_report *report) {
    ctq_cell cells[WORK_ROWS];
    uint32_t rows = 0;
    uint32_t at = work_sequence(work, number) + WORK_FIRST_ROW;
    for (; code_peek(&work->code, at) != JCH_END_OF_SEQUENCE; at += 2, rows++) {
        if (rows == WORK_ROWS || at + 2 >= work->end)
            return ctq_fail(report, "sequence %02X has no end", number);
        uint8_t prefix = work->memory[at];
        uint8_t note = work->memory[at + 1];
        if ((prefix < JCH_INSTRUMENT && prefix != JCH_PLAIN && prefix != JCH_TIE) ||
            note > JCH_HOLD)
            return ctq_fail(report, "sequence %02X, row %02X: %02X %02X is no row of the editor's",
                            number, rows, prefix, note);
        cells[rows] = CTQ_EMPTY_CELL;
        jch_read_prefix(&cells[rows], prefix);
        jch_read_note(&cells[rows], note);
    }
    if (rows == 0)
        return ctq_fail(report, "sequence %02X has no rows", number);
    if (!ctq_pattern_resize(pattern, rows))
        return ctq_fail_memory(report);
    memcpy(pattern->cells, cells, rows * sizeof cells[0]);
    return true;
}

// The editor's new sequences are one rest.
static bool is_blank(const ctq_pattern *pattern) {
    ctq_cell cell = ctq_pattern_cell(pattern, 0);
    cell.note = cell.note == CTQ_NOTE_OFF ? CTQ_NONE : cell.note;
    return pattern->length <= 1 && ctq_cell_is_empty(cell);
}

// A sequence that no song plays may hold anything.
static bool read_sequences(const work_file *work, ctq_module *module, const bool *played,
                           ctq_report *report) {
    ctq_pattern *patterns = ctq_track_patterns(module, 0);
    for (uint32_t number = 0; number < WORK_SEQUENCES; number++) {
        if (played[number] && !read_sequence(work, number, &patterns[number], report))
            return false;
        if (!played[number] && sequence_is_there(work, number) &&
            read_sequence(work, number, &patterns[number], NULL) && is_blank(&patterns[number]))
            ctq_pattern_resize(&patterns[number], 0);
    }
    return true;
}

static bool read_order(const work_file *work, uint32_t slot, uint32_t voice, ctq_order *order,
                       bool *played, ctq_report *report) {
    uint32_t start = work_word(work, work_slot(work, slot) + voice * 2);
    uint32_t at = start;
    // The player looks for the end only after a step, so it plays an empty list's FF 00 as one.
    for (order->length = 0; at == start || code_peek(&work->code, at) < JCH_STOP; at += 2) {
        uint8_t sequence = code_peek(&work->code, at + 1);
        if (at + 2 >= work_list_end(work, voice) || order->length == CTQ_MAX_STEPS)
            return ctq_fail(report, "voice %u's order list has no end", voice + 1);
        if (work->memory[at] < JCH_NO_TRANSPOSE)
            return ctq_fail(report, "voice %u, step %02X: %02X is no transpose", voice + 1,
                            order->length, work->memory[at]);
        if (!sequence_is_there(work, sequence))
            return ctq_fail(report, "voice %u, step %02X: sequence %02X is not in the file",
                            voice + 1, order->length, sequence);
        played[sequence] = true;
        order->steps[order->length++] =
            (ctq_step){.pattern = sequence, .transpose = jch_read_transpose(work->memory[at])};
    }

    uint32_t flags = work_has_voice_flags(work)
                         ? code_peek(&work->code, work_slot(work, slot) + WORK_VOICES)
                         : WORK_ALL_VOICES;
    uint32_t loop =
        flags & WORK_HAS_LOOPS ? work_word(work, work_slot(work, slot + 1) + voice * 2) : start;
    order->off = !(flags >> voice & 1);
    if (code_peek(&work->code, at) == JCH_STOP)
        order->loop = CTQ_NO_LOOP;
    else if (loop >= start && loop < at)
        order->loop = (uint16_t)((loop - start) / 2);
    else
        return ctq_fail(report, "voice %u's order list loops to a place outside it", voice + 1);
    return true;
}

static bool read_songs(const work_file *work, ctq_module *module, ctq_report *report) {
    uint8_t slots[WORK_SONGS];
    uint32_t count = work_song_slots(work, slots);
    uint32_t speed_rows = 0;
    bool played[WORK_SEQUENCES] = {false};
    if (count == 0)
        return ctq_fail(report, "the start-up data at $%04X holds no song", work_slot(work, 0));
    for (uint32_t i = 0; i < count; i++) {
        ctq_song *song = i ? ctq_module_add_song(module, report) : module->songs[0];
        uint8_t speed = code_peek(&work->code, work_slot(work, slots[i]) + WORK_SPEED);
        if (!song || !jch_give_speeds(module, song, work->player->speeds(module, speed),
                                      &speed_rows, report))
            return false;
        song->free_running = true;
        song->calls = work->player->calls ? work->player->calls(module) : 1;
        for (uint32_t voice = 0; voice < NP_VOICES; voice++)
            if (!read_order(work, slots[i], voice, &song->orders[voice], played, report))
                return false;
    }
    return read_sequences(work, module, played, report);
}

static bool tables_are_as_read(const work_file *work, const ctq_module *module) {
    const ctq_chip_kind *kind = work->player->kind;
    uint32_t address;
    for (uint32_t table = 0; table < NP_SETTINGS; table++)
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            for (uint32_t field = 0; field < kind->tables[table].field_count; field++)
                if (jch_table_address(&work->code, kind, table, row, field, &address) &&
                    jch_row(module, table, row)[field] != work->memory[address])
                    return false;
    return true;
}

// Where the player's code is one that we know, it gives the settings and the leftovers. Unknown
// code is trusted only if it has the driver's very version.
static bool read_build(work_file *work, ctq_module *module, bool literal, ctq_report *report) {
    const jch_player *player = work->player;
    jch_probe *probe = malloc(sizeof *probe);
    c64_tune *tune = probe ? work_tune(work, report) : NULL;
    work->manner = player->manner;
    bool editable = strcmp(player->version, work->version) == 0;
    if (tune && jch_probe_song(probe, tune, 0, NULL) && probe->player == player) {
        work->manner = jch_read_build(probe, module);
        if (literal) {
            jch_read_high_note_sources(&probe->code, player->high_note_sources, module);
            jch_leave(module, NP_LEFT_UNPACKED, 0, true);
        }
        work->idle_calls = probe->idle_calls;
        work->build = probe->code;
        work->build.memory = work->memory;
        editable = player->store_tables || tables_are_as_read(work, module);
    } else if (player->manual_setting) {
        jch_row(module, NP_SETTINGS, 0)[player->manual_setting] = true;
    }
    free(probe);
    if (!tune)
        return ctq_fail_memory(report);
    tune->program.free(&tune->program);
    work->player = editable ? player : NULL;
    return editable;
}

ctq_module *work_read(work_file *work, bool literal, ctq_report *report) {
    ctq_module *module = ctq_module_new(work->player->kind);
    if (!module) {
        ctq_fail_memory(report);
        return NULL;
    }
    work_title(work, module->title);
    jch_read_tables(&work->code, module);
    for (uint32_t voice = 0; work->player->no_voice_tuning && voice < NP_VOICES; voice++)
        jch_row(module, NP_SETTINGS, 0)[NP_FINE_TUNE + voice] = 0;
    if (!read_build(work, module, literal, report) || !read_songs(work, module, report)) {
        ctq_module_free(module);
        return NULL;
    }
    if (work->player->free_clock)
        work->player->free_clock(module);
    jch_trim_tables(&work->code, module);
    if (!literal)
        jch_thin_out(module, work->manner);
    return module;
}
