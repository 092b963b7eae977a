#include "src/ui/pattern/pattern.h"

#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/playback/piano.h"

#include <stdio.h>
#include <string.h>

// Counts a row that is outside its step into the steps before or after.
static order_position carry_rows(const editor *ed, int track, order_position when) {
    const ctq_order *order = order_of(ed, track);
    while (when.row < 0 && when.step >= 0)
        when.row += --when.step >= 0 ? rows_of(ed, track, when.step) : 0;
    for (int rows; when.step >= 0 && when.row >= (rows = rows_of(ed, track, when.step));) {
        when.row -= rows;
        if (++when.step == order->length)
            when.step = order->loop != CTQ_NO_LOOP && song_of(ed)->free_running ? order->loop : -1;
    }
    return when;
}

void pattern_align_tracks(editor *ed) {
    cursor *at = &ed->at;
    const ctq_position *heard = &ed->play.view.position;
    bool free_running = song_of(ed)->free_running;
    int rows_before = 0;
    for (int step = 0; free_running && step < at->step; step++)
        rows_before += rows_of(ed, at->framing_track, step);
    for (int track = 0; track < track_count(ed); track++) {
        if (!free_running || track == at->framing_track)
            at->origins[track] = (order_position){at->step, 0};
        else if (ed->play.following && heard->playing &&
                 heard->step[track] < order_of(ed, track)->length)
            at->origins[track] = (order_position){heard->step[track], heard->row[track] - at->row};
        else
            at->origins[track] = carry_rows(ed, track, (order_position){0, rows_before});
    }
}

order_position pattern_position(const editor *ed, int track, int row) {
    order_position origin = ed->at.origins[track];
    return carry_rows(ed, track, (order_position){origin.step, origin.row + row});
}

ctq_cell pattern_cell(const editor *ed, int track, order_position when) {
    return ctq_pattern_cell(pattern_of(ed, track, when.step), (uint32_t)when.row);
}

int pattern_instrument(const editor *ed) {
    int track = ed->at.track;
    for (order_position when = pattern_position(ed, track, ed->at.row); when.step >= 0;) {
        ctq_cell cell = pattern_cell(ed, track, when);
        if (cell.instrument != CTQ_NONE)
            return cell.instrument;
        if (--when.row < 0 && --when.step >= 0)
            when.row = rows_of(ed, track, when.step) - 1;
    }
    return CTQ_NONE;
}

void pattern_guess_instrument(editor *ed) {
    ctq_track track = track_of(ed, ed->at.track);
    if (ed->at.picked[track.chip] || track.kind->voices[track.voice].own_instruments)
        return;
    int instrument = pattern_instrument(ed),
        step = pattern_position(ed, ed->at.track, ed->at.row).step;
    const ctq_pattern *pattern = step >= 0 ? pattern_of(ed, ed->at.track, step) : NULL;
    for (int row = 0; pattern && row < pattern->length && instrument == CTQ_NONE; row++)
        instrument = pattern->cells[row].instrument;
    if (instrument != CTQ_NONE)
        table_cursor(ed, CTQ_INSTRUMENTS)->row = instrument;
}

grid_value cell_value(ctq_track track, ctq_cell cell, int part) {
    const ctq_table_kind *instruments = &track.kind->tables[CTQ_INSTRUMENTS];
    grid_value v = {.digits = 2,
                    .blank = CTQ_NONE,
                    .kind = track.kind,
                    .voice = &track.kind->voices[track.voice]};
    if (part == PART_NOTE) {
        v.type = VALUE_NOTE;
        v.value = cell.note;
        v.extra = cell.tie;
        v.max = v.voice->last_note;
    } else if (part == PART_INSTRUMENT) {
        v.type = VALUE_INSTRUMENT;
        v.value = cell.instrument;
        v.max = clamp(instruments->row_count, 1, CTQ_NONE) - 1;
        v.first_number = instruments->first_number;
    } else {
        v.type = VALUE_COMMAND;
        v.value = cell.argument;
        v.extra = (uint8_t)cell.command;
        v.blank = 0;
    }
    return v;
}

bool pattern_has_one_command(const editor *ed) {
    return track_of(ed, ed->at.track).kind->one_command && document_is_foreign(&ed->doc);
}

static grid_point size(const editor *ed) {
    return (grid_point){rows_of(ed, ed->at.framing_track, ed->at.step),
                        track_count(ed) * CELL_PARTS};
}

static grid_point cursor_point(const editor *ed) {
    return (grid_point){ed->at.row, ed->at.track * CELL_PARTS + ed->at.part};
}

// The row may lie in a step before or after this one.
static void place(editor *ed, grid_point to) {
    cursor *at = &ed->at;
    at->track = to.column / CELL_PARTS;
    at->part = to.column % CELL_PARTS;
    at->on_master = false;
    order_position when = pattern_position(ed, at->track, to.row);
    if (ed->grid.mark.on || when.step < 0) {
        at->row = to.row;
    } else {
        at->step = when.step;
        at->row = when.row;
    }
}

static grid_value get(const editor *ed, grid_point at) {
    int track = at.column / CELL_PARTS;
    order_position when = pattern_position(ed, track, at.row);
    if (when.step < 0)
        return (grid_value){.type = VALUE_ABSENT};
    return cell_value(track_of(ed, track), pattern_cell(ed, track, when), at.column % CELL_PARTS);
}

// The pattern, with a cell for each row of its step. NULL if memory ran out.
static ctq_pattern *open_pattern(editor *ed, int track, int step) {
    editor_change(ed);
    ctq_pattern *pattern = pattern_of(ed, track, step);
    int rows = rows_of(ed, track, step);
    if (pattern->length >= rows || ctq_pattern_resize(pattern, (uint32_t)rows))
        return pattern;
    editor_warn(ed, "Out of memory");
    return NULL;
}

static void set(editor *ed, grid_point at, grid_value v) {
    int track = at.column / CELL_PARTS;
    order_position when = pattern_position(ed, track, at.row);
    ctq_pattern *pattern = open_pattern(ed, track, when.step);
    if (!pattern)
        return;
    ctq_cell *cell = &pattern->cells[when.row];
    if (v.type != VALUE_NOTE && !value_is_blank(v) && pattern_has_one_command(ed))
        *cell = (ctq_cell){.note = cell->note, .tie = cell->tie, .instrument = CTQ_NONE};
    if (v.type == VALUE_NOTE) {
        cell->note = (uint8_t)v.value;
        cell->tie = v.extra && v.value <= CTQ_LAST_NOTE;
    } else if (v.type == VALUE_INSTRUMENT) {
        cell->instrument = (uint8_t)v.value;
    } else {
        cell->command = (char)v.extra;
        cell->argument = (uint8_t)v.value;
    }
}

static void explain_empty(const editor *ed, grid_value v, char *out, size_t size) {
    enum { LONGEST_NAME = 14 };
    const keymap *keys = &ed->keys;
    const ctq_row *instrument = &table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)];
    char sound[CTQ_LINE_SIZE] = "";
    if (!v.voice->own_instruments)
        snprintf(sound, sizeof sound, "%s%.*s; %s picks a sound", instrument->name[0] ? " " : "",
                 (int)text_line_length(instrument->name, LONGEST_NAME), instrument->name,
                 keymap_label(keys, "presets").text);
    snprintf(out, size, "%s: keys %s play%s; %s is key off", v.voice->name, piano_hint(ed), sound,
             keymap_label(keys, "key-off").text);
}

static void explain_note(const editor *ed, grid_value v, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE], transposed[CTQ_NAME_SIZE] = "";
    int transpose = order_of(ed, ed->at.track)->steps[ed->at.step].transpose;
    value_text(v, meaning);
    if (v.value == CTQ_NOTE_OFF)
        snprintf(meaning, sizeof meaning, "key off, which releases the note");
    else if (v.value == CTQ_NOTE_ON)
        snprintf(meaning, sizeof meaning, "gate on again, with no new note");
    else if (v.voice->explain_note)
        v.voice->explain_note((uint8_t)v.value, meaning, sizeof meaning);
    if (transpose != 0 && value_has_number(v) && value_is_pitched(v))
        snprintf(transposed, sizeof transposed, ", transposed by %+d semitones", transpose);
    snprintf(out, size, "%s: %s%s%s", v.voice->name, meaning, transposed,
             v.extra ? ", tied to the note before" : "");
}

static void explain_instrument(const editor *ed, grid_value v, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE] = "";
    if (value_is_blank(v)) {
        snprintf(out, size, "Type an instrument's number; with none, the last one plays on");
        return;
    }
    if (v.voice->explain_instrument)
        v.voice->explain_instrument((uint8_t)v.value, meaning, sizeof meaning);
    else
        snprintf(meaning, sizeof meaning, "%s%s%s goes to it",
                 table_of(ed, CTQ_INSTRUMENTS)[v.value].name,
                 table_of(ed, CTQ_INSTRUMENTS)[v.value].name[0] ? "; " : "",
                 keymap_label(&ed->keys, "follow-link").text);
    snprintf(out, size, "Instrument %02X: %s", v.value + v.first_number, meaning);
}

static void explain(const editor *ed, char *out, size_t size) {
    grid_value v = window_value(ed);
    if (v.type == VALUE_ABSENT)
        snprintf(out, size, "This track has ended");
    else if (v.type == VALUE_COMMAND)
        explain_command(ed, v, out, size);
    else if (v.type == VALUE_INSTRUMENT)
        explain_instrument(ed, v, out, size);
    else if (value_is_blank(v))
        explain_empty(ed, v, out, size);
    else
        explain_note(ed, v, out, size);
}

static void follow(editor *ed) {
    grid_value v = window_value(ed);
    if (v.type == VALUE_ABSENT)
        return;
    const ctq_command *command = v.type == VALUE_COMMAND ? value_command(v, v.extra) : NULL;
    if (command && window_jump_to_linked_row(ed, command->link, v.value))
        return;
    int instrument = pattern_instrument(ed), samples = sample_table(ed);
    if (v.voice->own_instruments && samples >= 0)
        window_jump_to_row(ed, samples, table_point(ed, samples).row);
    else
        window_jump_to_row(ed, CTQ_INSTRUMENTS,
                           instrument == CTQ_NONE ? current_instrument(ed) : instrument);
}

// Moves the cells from `row` on by one. The cell that is pushed out comes round, or is lost.
static bool shift(editor *ed, int row, bool down, bool round) {
    block marked = window_marked(ed);
    int first = marked.start.column / CELL_PARTS;
    int last = (marked.start.column + marked.size.column - 1) / CELL_PARTS;
    for (int track = first; track <= last; track++) {
        order_position when = pattern_position(ed, track, row);
        bool skipped = when.step < 0 || pattern_of(ed, track, when.step)->length == 0;
        for (int other = first; other < track && !skipped; other++) {
            int step = pattern_position(ed, other, row).step;
            skipped = step >= 0 && pattern_of(ed, other, step) == pattern_of(ed, track, when.step);
        }
        if (skipped)
            continue;
        ctq_pattern *pattern = open_pattern(ed, track, when.step);
        if (!pattern)
            return false;
        ctq_cell *cells = pattern->cells + when.row;
        size_t moved = (size_t)(pattern->length - when.row - 1);
        ctq_cell out = cells[down ? moved : 0];
        memmove(cells + down, cells + !down, moved * sizeof *cells);
        cells[down ? 0 : moved] = round ? out : CTQ_EMPTY_CELL;
    }
    return true;
}

static bool insert_row(editor *ed, int row) {
    return shift(ed, row, true, false);
}

static bool delete_row(editor *ed, int row) {
    return shift(ed, row, false, false);
}

static void rotate(editor *ed, bool down) {
    shift(ed, 0, down, true);
}

const window_kind pattern_window = {
    "pattern", CELL_PARTS, size,   cursor_point, place,      get,
    set,       explain,    follow, insert_row,   delete_row, rotate,
};
