#include "src/ui/pattern/pattern.h"

#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/pattern/arrange.h"

#include <string.h>

int pattern_instrument(const editor *ed) {
    return value_in_force(ed, PART_INSTRUMENT).value;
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
        at->pass = when.pass;
        ed->pattern.top_row += when.row - to.row;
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

// The pattern, with a cell for each row of its step. An empty step is given a free one. NULL once
// it has said what is wrong.
static ctq_pattern *open_pattern(editor *ed, int track, int step) {
    editor_change(ed);
    int rows = rows_of(ed, track, step);
    if (!pattern_of(ed, track, step) && !step_renew_pattern(ed, track, step, false))
        return NULL;
    ctq_pattern *pattern = pattern_of(ed, track, step);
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
    cell_set_value(cell, at.column % CELL_PARTS, v);
    // A column stays when its last effect is cleared.
    int effects = at.column % CELL_PARTS - PART_EFFECT + 1;
    if (effects > 1 && effects > song_of(ed)->effect_columns[track])
        song_of(ed)->effect_columns[track] = (uint8_t)effects;
}

grid_point pattern_point(const editor *ed, int part) {
    return (grid_point){ed->at.row, ed->at.track * CELL_PARTS + part};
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
        bool skipped = when.step < 0 || !pattern_of(ed, track, when.step) ||
                       pattern_of(ed, track, when.step)->length == 0;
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
        if (down && !round && !ctq_cell_is_empty(out))
            editor_warn(ed, "The pattern's last row was pushed out; %s brings it back",
                        keymap_label(&ed->keys, "undo").text);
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
    "pattern", CELL_PARTS,      size,   cursor_point, place,      get,
    set,       pattern_explain, follow, insert_row,   delete_row, rotate,
};
