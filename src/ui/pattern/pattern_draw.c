// The pattern window's picture: chips, scopes, track headings with their meters, and rows.

#include "src/ui/grid/window.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"
#include "src/ui/view.h"

#include <stdio.h>

enum {
    GUTTER = 4,
    CELL_WIDTH = 11, // with the rule before it
    WIDEST_TRACK = 26,
    FAST_BPM = 170,
    SHORTEST_NAME = 6, // of a command, worth showing beside it
};

typedef struct {
    area where;
    int first, count; // of the tracks shown
    int width;        // of each
    bool plain;       // rows go by too fast to read, and their colours would flood a slow line
} columns;

static int column_x(const columns *c, int track) {
    return c->where.x + GUTTER + (track - c->first) * c->width;
}

static columns lay_out(editor *ed, area where) {
    int tracks = track_count(ed), room = where.width - GUTTER - 1;
    int count = clamp(room / CELL_WIDTH, 1, tracks);
    ed->pattern.first_track = scroll_to_show(ed->pattern.first_track, ed->at.track, tracks, count);
    return (columns){where, ed->pattern.first_track, count,
                     clamp(room / count, CELL_WIDTH, WIDEST_TRACK), .plain = false};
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
        int room = voices * c->width - 3, wanted = text_columns(t.kind->title);
        pen_fill(&p, INK_FAINT, U'─', column_x(c, track));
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

static void draw_heading(editor *ed, pen *p, const columns *c, int track) {
    ctq_track t = track_of(ed, track);
    const ctq_voice *voice = &t.kind->voices[t.voice];
    int end = column_x(c, track + 1), step = pattern_position(ed, track, ed->at.row).step;
    colour ink = track_ink(ed, track);
    p->tag = target_tag((target){TARGET_HEADING, WINDOW_PATTERN, 0, {0, track}});
    pen_put(p, INK_COMMAND, !ed->view->has_cursor && track == ed->at.track ? U'▶' : ' ');
    pen_print(p, ink, "%s ", voice->label);
    if (step >= 0) {
        ctq_step played = order_of(ed, track)->steps[step];
        char transpose[VALUE_TEXT_SIZE];
        value_text((grid_value){.type = VALUE_TRANSPOSE, .value = played.transpose}, transpose);
        pen_print(p, ink, "%02X", played.pattern);
        pen_print(p, INK_COMMAND, "%s ", played.transpose ? transpose : "");
    }
    if (ink == INK_FAINT)
        pen_field(p, INK_DIM, end - p->x, "mute");
    else if (ed->play.levels[track] > 0 || playback_is_playing(ed))
        draw_meter(p, end - p->x, ed->play.levels[track]);
    else
        pen_field(p, INK_DIM, end - p->x, ink == INK_ALERT ? "solo" : voice->name);
}

static void draw_cell(editor *ed, pen *p, const columns *c, grid_point at, bool faded) {
    static const colour inks[CELL_PARTS] = {INK_BRIGHT, INK_INSTRUMENT, INK_COMMAND};
    int track = at.column;
    order_position when = pattern_position(ed, track, at.row);
    if (when.step < 0)
        return;
    ctq_track t = track_of(ed, track);
    ctq_cell cell = pattern_cell(ed, track, when);
    for (int part = 0; part < CELL_PARTS; part++) {
        grid_value v = cell_value(t, cell, part);
        bool quiet = v.type == VALUE_NOTE && (cell.tie || cell.note > CTQ_LAST_NOTE);
        colour ink = faded || value_is_blank(v) ? INK_FAINT : quiet ? INK_DIM : inks[part];
        if (c->plain && !faded && !ctq_cell_is_empty(cell))
            ink = INK_TEXT;
        target where = {TARGET_VALUE, WINDOW_PATTERN, 0, {at.row, track * CELL_PARTS + part}};
        draw_value(ed, p, where, v, ink, NULL);
        if (part != PART_COMMAND)
            draw_gap(ed, p, where, ink, part == PART_NOTE && cell.tie ? '~' : ' ');
    }
    const ctq_command *command = ctq_command_find(t.kind, cell.command);
    int room = c->width - CELL_WIDTH - 1;
    if (command && !c->plain && room >= SHORTEST_NAME) {
        p->x++;
        pen_field(p, INK_FAINT, room, command->name);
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
    bool on_beat = when.row % ed->options[OPTION_BEAT] == 0;
    bool is_heard =
        playback_is_playing(ed) && heard->step[lead] == when.step && heard->row[lead] == when.row;
    // While the song plays, the rows keep their colours as they scroll, and cost little to send.
    bool flowing = ed->play.following, is_cursor = row == ed->at.row;
    colour paper = is_cursor && !flowing ? PAPER_ROW : on_beat ? PAPER_BEAT : PAPER_GROUND;
    pen p = pen_start(&ed->canvas, c->where, line, paper);
    draw_arrow(&p, is_heard);
    colour ink = !in_step && !flowing ? INK_FAINT : on_beat ? INK_TEXT : INK_DIM;
    pen_print(&p, is_heard ? INK_PLAYING : is_cursor ? INK_BRIGHT : ink, "%02X", when.row);
    for (int track = c->first; track < c->first + c->count; track++) {
        pen_fill(&p, INK_FAINT, ' ', column_x(c, track));
        pen_put(&p, INK_FAINT, U'│');
        draw_cell(ed, &p, c, (grid_point){row, track},
                  (!in_step && !flowing) || !track_is_heard(ed, track));
    }
    pen_fill(&p, INK_FAINT, ' ', column_x(c, c->first + c->count));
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
            plot_scope(ed, (area){column_x(&c, track) + 1, where.y + 1, c.width - 1, scopes},
                       t.chip, t.voice);
        pen_fill(&p, INK_FAINT, ' ', column_x(&c, track));
        draw_heading(ed, &p, &c, track);
    }
    int first_line = 2 + scopes, lines = where.height - first_line;
    int rows = rows_of(ed, ed->at.framing_track, ed->at.step);
    int top = ed->at.row - (lines - 1) / 2;
    // There is nothing to show before the song's start, or after its end.
    if (ed->at.step + 1 == order_of(ed, ed->at.framing_track)->length && top > rows - lines)
        top = rows - lines;
    while (top < 0 && pattern_position(ed, ed->at.framing_track, top).step < 0)
        top++;
    for (int line = 0; line < lines; line++)
        draw_row(ed, &c, first_line + line, top + line);
}
