// The pattern window's picture: chips, scopes, track headings with their meters, and rows.

#include "src/ui/grid/window.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/pattern/arranger.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"
#include "src/ui/view.h"

#include <stdio.h>

enum {
    GUTTER = 4,
    WIDEST_MARGIN = 15, // of spare room, beside a track's cells
    FAST_BPM = 170,
    SHORTEST_NAME = 6, // of a command, worth showing beside it
};

// The width of each part, with the rule or the gap before it.
static const int part_widths[CELL_PARTS] = {4, 3, 2, 4, 4, 4, 4};

typedef struct {
    area where;
    int first, count;          // of the tracks shown
    int x[CTQ_MAX_TRACKS + 1]; // of each one's rule, and of the rule after the last
    int margin;
    bool plain; // rows go by too fast to read, and their colours would flood a slow line
} columns;

static int tracks_width(const editor *ed, int first, int count) {
    int width = 0;
    for (int column = first * CELL_PARTS; column < (first + count) * CELL_PARTS; column++)
        width += column_is_shown(ed, column) ? part_widths[column % CELL_PARTS] : 0;
    return width;
}

// Scrolls as little as will show the cursor's track, and leaves no room unused on the right.
static columns lay_out(editor *ed, area where) {
    int tracks = track_count(ed), room = where.width - GUTTER - 1;
    columns c = {where, clamp(ed->pattern.first_track, 0, ed->at.track), .count = 1};
    while (c.first < ed->at.track && tracks_width(ed, c.first, ed->at.track - c.first + 1) > room)
        c.first++;
    while (c.first > 0 && tracks_width(ed, c.first - 1, tracks - c.first + 1) <= room)
        c.first--;
    while (c.first + c.count < tracks && tracks_width(ed, c.first, c.count + 1) <= room)
        c.count++;
    c.margin = clamp((room - tracks_width(ed, c.first, c.count)) / c.count, 0, WIDEST_MARGIN);
    c.x[c.first] = where.x + GUTTER;
    for (int track = c.first; track < c.first + c.count; track++)
        c.x[track + 1] = c.x[track] + tracks_width(ed, track, 1) + c.margin;
    ed->pattern.first_track = c.first;
    return c;
}

static void draw_chips(editor *ed, const columns *c) {
    pen p = pen_start(&ed->canvas, c->where, 0, PAPER_GROUND);
    if (c->first > 0)
        pen_print(&p, INK_COMMAND, "◀%d", c->first);
    int hidden = track_count(ed) - c->first - c->count;
    for (int track = c->first; track < c->first + c->count; track++) {
        ctq_track t = track_of(ed, track);
        if (t.voice != 0 && track != c->first)
            continue;
        int voices = clamp(t.kind->voice_count - (int)t.voice, 1, c->first + c->count - track);
        int room = c->x[track + voices] - c->x[track] - 3, wanted = text_columns(t.kind->title);
        pen_fill(&p, INK_FAINT, U'─', c->x[track]);
        pen_put(&p, INK_FAINT, ' ');
        pen_field(&p, t.chip == cursor_chip(ed) ? INK_TEXT : INK_DIM, wanted < room ? wanted : room,
                  t.kind->title);
        pen_put(&p, INK_FAINT, ' ');
    }
    pen_fill(&p, INK_FAINT, U'─', p.right);
    p.x = p.right - 3;
    if (hidden > 0)
        pen_print(&p, INK_COMMAND, "%2d▶", hidden);
}

static void draw_step(const editor *ed, pen *p, int track, colour ink) {
    order_position when = pattern_position(ed, track, ed->at.row);
    if (when.step < 0)
        return;
    ctq_step played = order_of(ed, track)->steps[when.step];
    char text[VALUE_TEXT_SIZE];
    value_text(step_value(played, STEP_PATTERN), text);
    pen_text(p, ink, text);
    value_text(step_value(played, STEP_TRANSPOSE), text);
    pen_print(p, INK_COMMAND, "%s ", played.transpose ? text : "");
    if (played.repeats > 0)
        pen_print(p, INK_COMMAND, "%d/%d ", when.pass + 1, played.repeats + 1);
}

static void draw_heading(editor *ed, pen p, const columns *c, int track) {
    enum { NARROWEST_WITH_STEP = 7, NARROWEST_WORD = 3 };
    ctq_track t = track_of(ed, track);
    const ctq_voice *voice = &t.kind->voices[t.voice];
    bool narrow = c->x[track + 1] - c->x[track] < NARROWEST_WITH_STEP;
    colour ink = track_ink(ed, track);
    p.x = c->x[track];
    p.right = c->x[track + 1];
    p.tag = target_tag((target){TARGET_HEADING, WINDOW_PATTERN, 0, {0, track}});
    pen_put(&p, INK_COMMAND, !ed->view->has_cursor && track == ed->at.track ? U'▶' : ' ');
    pen_print(&p, ink, narrow ? "%s" : "%s ", voice->label);
    if (!narrow)
        draw_step(ed, &p, track, ink);
    int room = clamp(p.right - p.x, 0, p.right);
    if (ink != INK_FAINT && (ed->play.levels[track] > 0 || playback_is_playing(ed)))
        draw_meter(&p, room, ed->play.levels[track]);
    else if (room >= NARROWEST_WORD && !narrow)
        pen_field(&p, INK_DIM, room,
                  ink == INK_FAINT   ? "mute"
                  : ink == INK_ALERT ? "solo"
                                     : voice->name);
    pen_fill(&p, INK_DIM, ' ', p.right);
}

static colour part_ink(const editor *ed, ctq_cell cell, grid_value v) {
    // With notes only, an empty note's colour tells that the cell holds more.
    if (value_is_blank(v))
        return ed->options[OPTION_COMPACT] && !ctq_cell_is_empty(cell) ? INK_COMMAND : INK_FAINT;
    if (v.type == VALUE_NOTE)
        return cell.tie || cell.note > CTQ_LAST_NOTE ? INK_DIM : INK_BRIGHT;
    return v.type == VALUE_INSTRUMENT ? INK_INSTRUMENT
           : v.type == VALUE_VOLUME   ? INK_PLAYING
                                      : INK_COMMAND;
}

static void draw_cell(editor *ed, pen *p, const columns *c, grid_point at, bool faded) {
    int track = at.column;
    order_position when = pattern_position(ed, track, at.row);
    if (when.step < 0)
        return;
    ctq_track t = track_of(ed, track);
    ctq_cell cell = pattern_cell(ed, track, when);
    target where = {TARGET_VALUE, WINDOW_PATTERN, 0, {at.row, 0}};
    colour ink = INK_FAINT;
    for (int part = 0; part < CELL_PARTS; part++) {
        int column = track * CELL_PARTS + part;
        if (!column_is_shown(ed, column))
            continue;
        if (part != PART_NOTE)
            draw_gap(ed, p, where, ink, part == PART_INSTRUMENT && cell.tie ? '~' : ' ');
        grid_value v = cell_value(t, cell, part);
        ink = faded ? INK_FAINT : part_ink(ed, cell, v);
        if (c->plain && !faded && !ctq_cell_is_empty(cell))
            ink = INK_TEXT;
        where.at.column = column;
        draw_value(ed, p, where, v, ink, NULL);
    }
    const ctq_command *command = ctq_command_find(t.kind, cell.command);
    bool named = !c->plain && !ed->options[OPTION_COMPACT] && effects_shown(ed, track) == 1;
    if (command && named && c->margin > SHORTEST_NAME) {
        p->x++;
        pen_field(p, INK_FAINT, c->margin - 1, command->name);
    }
}

// The steps before and after show faintly above and below.
static void draw_row(editor *ed, const columns *c, int line, int row) {
    int lead = ed->at.framing_track;
    order_position when = pattern_position(ed, lead, row);
    if (when.step < 0)
        return;
    const ctq_position *heard = &ed->play.view.position;
    bool in_step = row >= 0 && row < rows_of(ed, lead, ed->at.step);
    bool on_bar = when.row % bar_rows(ed) == 0,
         on_beat = when.row % bar_rows(ed) % beat_rows(ed) == 0;
    bool is_heard =
        playback_is_playing(ed) && heard->step[lead] == when.step && heard->row[lead] == when.row;
    // While the song plays, the rows keep their colours as they scroll, and cost little to send.
    bool flowing = ed->play.following, is_cursor = row == ed->at.row;
    colour paper = is_cursor && !flowing ? PAPER_ROW
                   : on_bar              ? PAPER_BAR
                   : on_beat             ? PAPER_BEAT
                                         : PAPER_GROUND;
    pen p = pen_start(&ed->canvas, c->where, line, paper);
    draw_arrow(&p, is_heard);
    colour ink = !in_step && !flowing ? INK_FAINT : on_beat ? INK_TEXT : INK_DIM;
    pen_print(&p, is_heard ? INK_PLAYING : is_cursor ? INK_BRIGHT : ink, "%02X", when.row);
    for (int track = c->first; track < c->first + c->count; track++) {
        pen_fill(&p, INK_FAINT, ' ', c->x[track]);
        pen_put(&p, INK_FAINT, U'│');
        draw_cell(ed, &p, c, (grid_point){row, track},
                  (!in_step && !flowing) || !track_is_heard(ed, track));
    }
    pen_fill(&p, INK_FAINT, ' ', c->x[c->first + c->count]);
    pen_put(&p, is_heard ? INK_PLAYING : INK_FAINT, is_heard ? U'◀' : U'│');
}

void pattern_draw(editor *ed, area where, int scopes) {
    columns c = lay_out(ed, where);
    c.plain = scopes == 0 && ed->play.following && playback_tempo(ed) > FAST_BPM;
    draw_chips(ed, &c);
    pen p = pen_start(&ed->canvas, where, 1 + scopes, PAPER_PANEL);
    pen_print(&p, ed->at.window == WINDOW_PATTERN ? INK_BRIGHT : INK_DIM, " %02X", ed->at.step);
    for (int track = c.first; track < c.first + c.count; track++) {
        ctq_track t = track_of(ed, track);
        if (scopes > 0)
            plot_scope(ed,
                       (area){c.x[track] + 1, where.y + 1, c.x[track + 1] - c.x[track] - 1, scopes},
                       t.chip, t.voice);
        draw_heading(ed, p, &c, track);
    }
    int first_line = 2 + scopes, lines = where.height - first_line;
    int rows = rows_of(ed, ed->at.framing_track, ed->at.step);
    int top = ed->at.row - (lines - 1) / 2;
    // There is nothing to show before the song's start, or after its end.
    if (ed->at.step + 1 == order_of(ed, ed->at.framing_track)->length && top > rows - lines)
        top = rows - lines;
    while (top < 0 && pattern_position(ed, ed->at.framing_track, top).step < 0)
        top++;
    // Under the mouse, rows move only when it comes to the window's edge.
    if (ed->dragging)
        top = clamp(ed->pattern.top_row, ed->at.row - lines + 1 + ed->grid.mark.on,
                    ed->at.row - ed->grid.mark.on);
    ed->pattern.top_row = top;
    for (int line = 0; line < lines; line++)
        draw_row(ed, &c, first_line + line, top + line);
}
