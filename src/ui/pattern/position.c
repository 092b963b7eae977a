#include "src/ui/pattern/position.h"

#include "src/ui/pattern/columns.h"

static int passes(const editor *ed, int track, int step) {
    return song_of(ed)->free_running ? order_of(ed, track)->steps[step].repeats + 1 : 1;
}

order_position position_carried(const editor *ed, int track, order_position when, bool round) {
    static const order_position nowhere = {.step = -1};
    const ctq_order *order = order_of(ed, track);
    bool loops = order->loop != CTQ_NO_LOOP && song_of(ed)->free_running;
    if (when.step < 0)
        return nowhere;
    int row = when.row + when.pass * rows_of(ed, track, when.step), step = when.step;
    while (row < 0) {
        if (step == 0 && !round)
            return nowhere;
        step = (step > 0 ? step : order->length) - 1;
        row += rows_of(ed, track, step) * passes(ed, track, step);
    }
    int rows;
    while (row >= (rows = rows_of(ed, track, step)) * passes(ed, track, step)) {
        row -= rows * passes(ed, track, step);
        if (++step < order->length)
            continue;
        if (!round && !loops)
            return nowhere;
        step = round ? 0 : order->loop;
    }
    return (order_position){step, row % rows, row / rows};
}

void pattern_align_tracks(editor *ed) {
    cursor *at = &ed->at;
    const ctq_position *heard = &ed->play.view.position;
    bool free_running = song_of(ed)->free_running;
    int rows_before = at->pass * rows_of(ed, at->framing_track, at->step);
    for (int step = 0; free_running && step < at->step; step++)
        rows_before += rows_of(ed, at->framing_track, step) * passes(ed, at->framing_track, step);
    for (int track = 0; track < track_count(ed); track++) {
        if (!free_running || track == at->framing_track)
            at->origins[track] = (order_position){at->step, 0, at->pass};
        else if (ed->play.following && heard->playing &&
                 heard->step[track] < order_of(ed, track)->length)
            at->origins[track] = (order_position){heard->step[track], heard->row[track] - at->row,
                                                  heard->pass[track]};
        else
            at->origins[track] =
                position_carried(ed, track, (order_position){.row = rows_before}, false);
    }
}

order_position pattern_position(const editor *ed, int track, int row) {
    order_position when = ed->at.origins[track];
    when.row += row;
    return position_carried(ed, track, when, false);
}

ctq_cell pattern_cell(const editor *ed, int track, order_position when) {
    const ctq_pattern *pattern = when.step >= 0 ? pattern_of(ed, track, when.step) : NULL;
    return pattern ? ctq_pattern_cell(pattern, (uint32_t)when.row) : CTQ_EMPTY_CELL;
}

grid_value value_in_force(const editor *ed, int part) {
    int track = ed->at.track;
    ctq_track t = track_of(ed, track);
    for (order_position when = pattern_position(ed, track, ed->at.row); when.step >= 0;) {
        const ctq_pattern *pattern = pattern_of(ed, track, when.step);
        for (int row = when.row; pattern && row >= 0; row--) {
            grid_value v = cell_value(t, ctq_pattern_cell(pattern, (uint32_t)row), part);
            if (!value_is_blank(v))
                return v;
        }
        if (--when.step >= 0)
            when.row = rows_of(ed, track, when.step) - 1;
    }
    return cell_value(t, CTQ_EMPTY_CELL, part);
}
