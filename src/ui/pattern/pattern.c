// The pattern window's grid: for each track a note, an instrument and a command.

#include "src/ui/actions.h"
#include "src/ui/grid/window.h"

#include <stdio.h>
#include <string.h>

// Counts a row that is outside its step into the steps before or after.
static moment walk(const editor *ed, int track, moment when) {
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
            at->origins[track] = (moment){at->step, 0};
        else if (ed->play.following && heard->playing &&
                 heard->step[track] < order_of(ed, track)->length)
            at->origins[track] = (moment){heard->step[track], heard->row[track] - at->row};
        else
            at->origins[track] = walk(ed, track, (moment){0, rows_before});
    }
}

moment pattern_moment(const editor *ed, int track, int row) {
    moment origin = ed->at.origins[track];
    return walk(ed, track, (moment){origin.step, origin.row + row});
}

ctq_cell pattern_cell(const editor *ed, int track, moment when) {
    return ctq_pattern_cell(pattern_of(ed, track, when.step), (uint32_t)when.row);
}

int pattern_instrument(const editor *ed) {
    int track = ed->at.track;
    for (moment when = pattern_moment(ed, track, ed->at.row); when.step >= 0;) {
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
        step = pattern_moment(ed, ed->at.track, ed->at.row).step;
    const ctq_pattern *pattern = step >= 0 ? pattern_of(ed, ed->at.track, step) : NULL;
    for (int row = 0; pattern && row < pattern->length && instrument == CTQ_NONE; row++)
        instrument = pattern->cells[row].instrument;
    if (instrument != CTQ_NONE)
        table_cursor(ed, CTQ_INSTRUMENTS)->row = instrument;
}

slot cell_slot(ctq_track track, ctq_cell cell, int part) {
    const ctq_table_kind *instruments = &track.kind->tables[CTQ_INSTRUMENTS];
    slot s = {.digits = 2,
              .blank = CTQ_NONE,
              .kind = track.kind,
              .voice = &track.kind->voices[track.voice]};
    if (part == PART_NOTE) {
        s.type = SLOT_NOTE;
        s.value = cell.note;
        s.extra = cell.tie;
        s.max = s.voice->last_note;
    } else if (part == PART_INSTRUMENT) {
        s.type = SLOT_INSTRUMENT;
        s.value = cell.instrument;
        s.max = clamp(instruments->row_count, 1, CTQ_NONE) - 1;
        s.first_number = instruments->first_number;
    } else {
        s.type = SLOT_COMMAND;
        s.value = cell.argument;
        s.extra = (uint8_t)cell.command;
        s.blank = 0;
    }
    return s;
}

bool pattern_has_one_command(const editor *ed) {
    return track_of(ed, ed->at.track).kind->one_command && document_is_foreign(&ed->doc);
}

static spot size(const editor *ed) {
    return (spot){rows_of(ed, ed->at.framing_track, ed->at.step), track_count(ed) * CELL_PARTS};
}

static spot cursor_spot(const editor *ed) {
    return (spot){ed->at.row, ed->at.track * CELL_PARTS + ed->at.part};
}

// The row may lie in a step before or after this one.
static void place(editor *ed, spot to) {
    cursor *at = &ed->at;
    at->track = to.column / CELL_PARTS;
    at->part = to.column % CELL_PARTS;
    at->on_master = false;
    moment when = pattern_moment(ed, at->track, to.row);
    if (ed->mark.on || when.step < 0) {
        at->row = to.row;
    } else {
        at->step = when.step;
        at->row = when.row;
    }
}

static slot get(const editor *ed, spot at) {
    int track = at.column / CELL_PARTS;
    moment when = pattern_moment(ed, track, at.row);
    if (when.step < 0)
        return (slot){.type = SLOT_ABSENT};
    return cell_slot(track_of(ed, track), pattern_cell(ed, track, when), at.column % CELL_PARTS);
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

static void set(editor *ed, spot at, slot s) {
    int track = at.column / CELL_PARTS;
    moment when = pattern_moment(ed, track, at.row);
    ctq_pattern *pattern = open_pattern(ed, track, when.step);
    if (!pattern)
        return;
    ctq_cell *cell = &pattern->cells[when.row];
    if (s.type != SLOT_NOTE && !slot_is_blank(s) && pattern_has_one_command(ed))
        *cell = (ctq_cell){.note = cell->note, .tie = cell->tie, .instrument = CTQ_NONE};
    if (s.type == SLOT_NOTE) {
        cell->note = (uint8_t)s.value;
        cell->tie = s.extra && s.value <= CTQ_LAST_NOTE;
    } else if (s.type == SLOT_INSTRUMENT) {
        cell->instrument = (uint8_t)s.value;
    } else {
        cell->command = (char)s.extra;
        cell->argument = (uint8_t)s.value;
    }
}

static void explain_empty(const editor *ed, slot s, char *out, size_t size) {
    enum { LONGEST_NAME = 14 };
    const keymap *keys = &ed->keys;
    const ctq_row *instrument = &table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)];
    char sound[CTQ_LINE_SIZE] = "";
    if (!s.voice->own_instruments)
        snprintf(sound, sizeof sound, "%s%.*s; %s picks a sound", instrument->name[0] ? " " : "",
                 (int)text_line_length(instrument->name, LONGEST_NAME), instrument->name,
                 keymap_label(keys, "presets").text);
    snprintf(out, size, "%s: keys %s play%s; %s is key off", s.voice->name, piano_hint(ed), sound,
             keymap_label(keys, "key-off").text);
}

static void explain_note(const editor *ed, slot s, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE], transposed[CTQ_NAME_SIZE] = "";
    int transpose = order_of(ed, ed->at.track)->steps[ed->at.step].transpose;
    slot_text(s, meaning);
    if (s.value == CTQ_NOTE_OFF)
        snprintf(meaning, sizeof meaning, "key off, which releases the note");
    else if (s.value == CTQ_NOTE_ON)
        snprintf(meaning, sizeof meaning, "gate on again, with no new note");
    else if (s.voice->explain_note)
        s.voice->explain_note((uint8_t)s.value, meaning, sizeof meaning);
    if (transpose != 0 && slot_has_number(s) && slot_is_pitched(s))
        snprintf(transposed, sizeof transposed, ", transposed by %+d semitones", transpose);
    snprintf(out, size, "%s: %s%s%s", s.voice->name, meaning, transposed,
             s.extra ? ", tied to the note before" : "");
}

static void explain_instrument(const editor *ed, slot s, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE] = "";
    if (slot_is_blank(s)) {
        snprintf(out, size, "Type an instrument's number; with none, the last one plays on");
        return;
    }
    if (s.voice->explain_instrument)
        s.voice->explain_instrument((uint8_t)s.value, meaning, sizeof meaning);
    else
        snprintf(meaning, sizeof meaning, "%s%s%s goes to it",
                 table_of(ed, CTQ_INSTRUMENTS)[s.value].name,
                 table_of(ed, CTQ_INSTRUMENTS)[s.value].name[0] ? "; " : "",
                 keymap_label(&ed->keys, "follow-link").text);
    snprintf(out, size, "Instrument %02X: %s", s.value + s.first_number, meaning);
}

static void explain(const editor *ed, char *out, size_t size) {
    slot s = window_slot(ed);
    if (s.type == SLOT_ABSENT)
        snprintf(out, size, "This track has ended");
    else if (s.type == SLOT_COMMAND)
        explain_command(ed, s, out, size);
    else if (s.type == SLOT_INSTRUMENT)
        explain_instrument(ed, s, out, size);
    else if (slot_is_blank(s))
        explain_empty(ed, s, out, size);
    else
        explain_note(ed, s, out, size);
}

static void follow(editor *ed) {
    slot s = window_slot(ed);
    if (s.type == SLOT_ABSENT)
        return;
    const ctq_command *command = s.type == SLOT_COMMAND ? slot_command(s, s.extra) : NULL;
    if (command && window_follow_link(ed, command->link, s.value))
        return;
    int instrument = pattern_instrument(ed), samples = sample_table(ed);
    if (s.voice->own_instruments && samples >= 0)
        window_jump_to_row(ed, samples, table_spot(ed, samples).row);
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
        moment when = pattern_moment(ed, track, row);
        bool skipped = when.step < 0 || pattern_of(ed, track, when.step)->length == 0;
        for (int other = first; other < track && !skipped; other++) {
            int step = pattern_moment(ed, other, row).step;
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
    "pattern", CELL_PARTS, size,   cursor_spot, place,      get,
    set,       explain,    follow, insert_row,  delete_row, rotate,
};
