#include "src/ui/grid/cursor.h"

#include "src/ui/instruments/table.h"
#include "src/ui/pattern/columns.h"
#include "src/ui/pattern/pattern.h"

void keep_cursor_in_song(editor *ed) {
    cursor *at = &ed->at;
    at->song = clamp(at->song, 0, (int)ed->doc.file.module->song_count - 1);
    at->track = clamp(at->track, 0, track_count(ed) - 1);
    if (!ed->grid.mark.on || at->window != WINDOW_PATTERN || at->framing_track >= track_count(ed))
        at->framing_track = at->track;
    at->step = clamp(at->step, 0, order_of(ed, at->framing_track)->length - 1);
    at->pass = clamp(at->pass, 0, order_of(ed, at->framing_track)->steps[at->step].repeats);
    at->row = clamp(at->row, 0, rows_of(ed, at->framing_track, at->step) - 1);
    int tables = track_of(ed, at->track).kind->table_count;
    if (at->table != CTQ_SPEEDS && at->table >= tables)
        at->table = CTQ_INSTRUMENTS;
    for (int table = 0; table < tables; table++) {
        grid_point *s = table_cursor(ed, table), size = table_size(ed, table);
        *s = (grid_point){clamp(s->row, 0, size.row - 1), clamp(s->column, 0, size.column - 1)};
    }
    columns_settle(ed);
    pattern_align_tracks(ed);
    if (at->window == WINDOW_PATTERN && !ed->play.following)
        pattern_guess_instrument(ed);
}

// Each part of a place is a digit, in a base of its own.
enum { PLACE_PARTS = 10, MAX_TABLE_ROWS = 1024 };
static const int place_bases[PLACE_PARTS] = {WINDOW_ARRANGER + 1,
                                             CTQ_MAX_SONGS,
                                             CTQ_MAX_TRACKS,
                                             CTQ_MAX_STEPS,
                                             CTQ_MAX_ROWS,
                                             CELL_PARTS,
                                             2,
                                             CTQ_SPEEDS + 1,
                                             MAX_TABLE_ROWS,
                                             CTQ_MAX_FIELDS + 1};

uint64_t editor_place(const editor *ed) {
    const cursor *at = &ed->at;
    grid_point in_table = table_point(ed, at->table);
    int parts[PLACE_PARTS] = {(int)at->window, at->song,       at->track,     at->step,
                              at->row,         at->part,       at->on_master, at->table,
                              in_table.row,    in_table.column};
    uint64_t place = 0;
    for (int i = PLACE_PARTS - 1; i >= 0; i--)
        place = place * (uint64_t)place_bases[i] + (uint64_t)(parts[i] % place_bases[i]);
    return place;
}

void editor_go_to(editor *ed, uint64_t place) {
    cursor *at = &ed->at;
    int window, on_master;
    grid_point in_table;
    int *parts[PLACE_PARTS] = {&window,   &at->song,  &at->track, &at->step,     &at->row,
                               &at->part, &on_master, &at->table, &in_table.row, &in_table.column};
    for (int i = 0; i < PLACE_PARTS; i++) {
        *parts[i] = (int)(place % (uint64_t)place_bases[i]);
        place /= (uint64_t)place_bases[i];
    }
    at->window = (window_id)window;
    at->on_master = on_master;
    at->track = clamp(at->track, 0, track_count(ed) - 1);
    if (at->window == WINDOW_TABLE)
        *table_cursor(ed, at->table) = in_table;
    ed->grid.mark.on = false;
}

ctq_song *song_of(const editor *ed) {
    return ed->doc.file.module->songs[ed->at.song];
}

int track_count(const editor *ed) {
    return (int)ctq_track_count(ed->doc.file.module);
}

ctq_track track_of(const editor *ed, int track) {
    return ctq_track_at(ed->doc.file.module, (uint32_t)track);
}

uint32_t cursor_chip(const editor *ed) {
    return track_of(ed, ed->at.track).chip;
}

ctq_order *order_of(const editor *ed, int track) {
    return &song_of(ed)->orders[track];
}

ctq_pattern *pattern_of(const editor *ed, int track, int step) {
    ctq_pattern *patterns = ctq_track_patterns(ed->doc.file.module, (uint32_t)track);
    ctq_step played = order_of(ed, track)->steps[step];
    return played.empty ? NULL : &patterns[played.pattern];
}

int rows_of(const editor *ed, int track, int step) {
    return (int)ctq_step_rows(ed->doc.file.module, song_of(ed), (uint32_t)track, (uint32_t)step);
}

enum { USUAL_BEAT_ROWS = 4, USUAL_BEATS = 4 };

int beat_rows(const editor *ed) {
    if (ed->options[OPTION_BEAT] > 0)
        return ed->options[OPTION_BEAT];
    return song_of(ed)->beat_rows ? song_of(ed)->beat_rows : USUAL_BEAT_ROWS;
}

int bar_rows(const editor *ed) {
    if (ed->options[OPTION_BEAT] > 0)
        return USUAL_BEATS * ed->options[OPTION_BEAT];
    return song_of(ed)->bar_rows ? song_of(ed)->bar_rows : USUAL_BEATS * USUAL_BEAT_ROWS;
}

const ctq_table_kind *table_kind_of(const editor *ed, int table) {
    return ctq_chip_table_kind(track_of(ed, ed->at.track).kind, (uint32_t)table);
}

ctq_row *table_of(const editor *ed, int table) {
    return ctq_chip_table(ed->doc.file.module, cursor_chip(ed), (uint32_t)table);
}

grid_point *table_cursor(editor *ed, int table) {
    return table == CTQ_SPEEDS ? &ed->at.speeds : &ed->at.tables[cursor_chip(ed)][table];
}

grid_point table_point(const editor *ed, int table) {
    return table == CTQ_SPEEDS ? ed->at.speeds : ed->at.tables[cursor_chip(ed)][table];
}

int current_instrument(const editor *ed) {
    return table_point(ed, CTQ_INSTRUMENTS).row;
}

void pick_instrument(editor *ed, int row) {
    table_cursor(ed, CTQ_INSTRUMENTS)->row = row;
    ed->at.picked[cursor_chip(ed)] = true;
}
