#include "src/ui/instruments/bars.h"

#include "src/ui/grid/window.h"
#include "src/ui/instruments/sequence.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EIGHTHS = 8, SCALE_WIDTH = 5, WIDEST_BAR = 4, FEWEST_BARS = 16, LINES_BELOW = 3 };

// The part of a bar, so many eighths of a line long, that falls in one line of it.
static uint32_t block_for(int eighths, int line, bool hangs) {
    int filled = clamp(eighths - line * EIGHTHS, 0, EIGHTHS);
    if (filled == 0)
        return ' ';
    if (hangs)
        return filled > EIGHTHS * 3 / 4 ? U'█' : U'▀';
    return U'▁' + (uint32_t)filled - 1;
}

static colour ink_of(const ctq_sequence *sequence, int index) {
    if (sequence->release && index >= sequence->release)
        return INK_COMMAND;
    return sequence->loop && index + 1 >= sequence->loop ? INK_PLAYING : INK_INSTRUMENT;
}

void bars_draw_small(editor *ed, area where, const ctq_table_kind *kind,
                     const ctq_sequence *sequence) {
    int low = 0, high = kind->lowest < 0 ? 1 : kind->highest, length = sequence->length;
    for (int i = 0; i < length; i++) {
        low = sequence->values[i] < low ? sequence->values[i] : low;
        high = sequence->values[i] > high ? sequence->values[i] : high;
    }
    int width = clamp(length, 0, where.width), span = high > low ? high - low : 1;
    for (int line = 0; line < where.height; line++) {
        const canvas_cell *under = canvas_at(&ed->canvas, where.x, where.y + line);
        if (!under)
            return;
        pen p = {&ed->canvas, where.x, where.y + line, where.x + width, under->paper, under->tag};
        for (int x = 0; x < width; x++) {
            int index = width > 1 ? x * (length - 1) / (width - 1) : 0;
            int eighths = 1 + (sequence->values[index] - low) * (where.height * EIGHTHS - 1) / span;
            pen_put(&p, ink_of(sequence, index),
                    block_for(eighths, where.height - 1 - line, false));
        }
    }
}

// A scale with a sign starts at one for each line, and doubles until the values fit. Chords rise
// from their root, so an arpeggio has most of its lines above zero unless it needs them below.
static void choose_scale(graph_layout *graph, int lines, const ctq_table_kind *kind,
                         const ctq_sequence *sequence) {
    enum { FEWEST_BELOW = 2 };
    int low = 0, high = 0;
    for (int i = 0; i < sequence->length; i++) {
        low = sequence->values[i] < low ? sequence->values[i] : low;
        high = sequence->values[i] > high ? sequence->values[i] : high;
    }
    if (kind->lowest >= 0) {
        graph->reach = kind->highest;
        graph->above = kind->highest < lines ? lines - lines % kind->highest : lines;
        graph->below = 0;
        return;
    }
    bool rises = strcmp(kind->name, "arpeggio") == 0 && low >= -FEWEST_BELOW;
    graph->below = rises ? FEWEST_BELOW : lines / 2;
    graph->reach = graph->above = lines - graph->below;
    while (high > graph->reach || -low * graph->above > graph->reach * graph->below)
        graph->reach *= 2;
}

static void lay_out(graph_layout *graph, area where, const ctq_table_kind *kind,
                    const ctq_sequence *sequence, int index) {
    enum { FEWEST_LINES = 4, MOST_LINES = 16, MOST_SIGNED_LINES = 24 };
    int lines = where.height - LINES_BELOW - (kind->lowest < 0);
    choose_scale(graph,
                 clamp(lines, FEWEST_LINES, kind->lowest < 0 ? MOST_SIGNED_LINES : MOST_LINES),
                 kind, sequence);
    graph->bars = (area){where.x + SCALE_WIDTH, where.y, where.width - SCALE_WIDTH - 1,
                         graph->above + 1 + graph->below};
    graph->marks = graph->bars.height + (graph->below > 0);
    int room = sequence->length + 1 > FEWEST_BARS ? sequence->length + 1 : FEWEST_BARS;
    graph->bar_width = clamp(graph->bars.width / room, 1, WIDEST_BAR);
    graph->first = scroll_to_show(graph->first, index, room, graph->bars.width / graph->bar_width);
}

int bars_index_at(const editor *ed, int x) {
    const graph_layout *graph = &ed->instruments.sequence.graph;
    return graph->first + clamp(x - graph->bars.x, 0, graph->bars.width - 1) / graph->bar_width;
}

// A drag just past the edge gives a value that makes the scale grow.
int bars_value_at(const editor *ed, int y) {
    const graph_layout *graph = &ed->instruments.sequence.graph;
    int lines = clamp(graph->bars.y + graph->above - y, -graph->below - 1, graph->above + 1);
    return (int)lround((double)lines * graph->reach / graph->above);
}

static pen start_line(editor *ed, int line, const char *label) {
    area bars = ed->instruments.sequence.graph.bars;
    area whole = {bars.x - SCALE_WIDTH, bars.y, bars.width + SCALE_WIDTH,
                  bars.height + LINES_BELOW};
    pen p = pen_start(&ed->canvas, whole, line, PAPER_GROUND);
    pen_print(&p, INK_DIM, "%*s ", SCALE_WIDTH - 1, label);
    return p;
}

static uint32_t tag_of(int part, int index) {
    return target_tag((target){.type = TARGET_OWN, .at = {part, index}});
}

// `height` is in lines above zero's.
static void draw_bars_line(editor *ed, const ctq_sequence *sequence, int height, int at) {
    const graph_layout *graph = &ed->instruments.sequence.graph;
    int line = graph->above - height;
    bool labelled = height == 0 || height == graph->above || height == -graph->below ||
                    2 * abs(height) == graph->above;
    pen p =
        start_line(ed, line, labelled ? LINE("%d", bars_value_at(ed, graph->bars.y + line)) : "");
    for (int x = 0; x < graph->bars.width; x++) {
        int index = graph->first + x / graph->bar_width;
        bool exists = index < sequence->length;
        int value = exists ? sequence->values[index] : 0;
        int eighths = (abs(value) * graph->above * EIGHTHS + graph->reach - 1) / graph->reach;
        uint32_t character = height == 0 ? exists ? U'━' : U'·'
                             : (height < 0) == (value < 0)
                                 ? block_for(eighths, abs(height) - 1, height < 0)
                                 : ' ';
        bool is_gap = graph->bar_width > 2 && (x + 1) % graph->bar_width == 0;
        p.paper = index == at && !is_gap ? height == 0 ? PAPER_CURSOR : PAPER_ROW : PAPER_GROUND;
        p.tag = tag_of(GRAPH_BARS, index);
        if (index == at && height == 0)
            pen_caret(&p);
        pen_put(&p,
                index == at ? INK_BRIGHT
                : exists    ? ink_of(sequence, index)
                            : INK_FAINT,
                is_gap ? ' ' : character);
    }
}

static void draw_mark_line(editor *ed, const ctq_sequence *sequence, int part) {
    const graph_layout *graph = &ed->instruments.sequence.graph;
    bool is_loop = part == GRAPH_LOOP;
    int from = is_loop ? sequence->loop : sequence->release;
    int to = is_loop && from < sequence->release ? sequence->release : sequence->length;
    pen p = start_line(ed, graph->marks + !is_loop, is_loop ? "loop" : "rel");
    for (int x = 0; x < graph->bars.width; x++) {
        int number = graph->first + x / graph->bar_width + 1;
        bool within = from > 0 && number >= from && number <= to;
        bool is_start = number == from && x % graph->bar_width == 0;
        p.tag = tag_of(part, number - 1);
        pen_put(&p, is_loop ? INK_PLAYING : INK_COMMAND,
                is_start ? is_loop ? '|' : '/'
                : within ? U'─'
                         : ' ');
    }
}

// Under wide bars their values; under narrow ones, the count of frames. With no bars below
// zero, they go on zero's line.
static void draw_numbers(editor *ed, const ctq_sequence *sequence, int at) {
    enum { TICK = 8 };
    const graph_layout *graph = &ed->instruments.sequence.graph;
    bool shows_values = graph->bar_width > 2;
    for (int i = 0; i < sequence->length; i++)
        shows_values &= text_columns(LINE("%d", sequence->values[i])) < graph->bar_width;
    pen p = {&ed->canvas, .y = graph->bars.y + graph->marks - 1,
             .right = graph->bars.x + graph->bars.width};
    for (int x = 0; x < graph->bars.width; x += graph->bar_width) {
        int index = graph->first + x / graph->bar_width;
        p.x = graph->bars.x + x;
        p.paper = index == at && graph->below == 0 ? PAPER_CURSOR : PAPER_GROUND;
        p.tag = tag_of(GRAPH_BARS, index);
        if (shows_values && index < sequence->length)
            pen_field(&p, INK_BRIGHT, graph->bar_width - 1, LINE("%d", sequence->values[index]));
        else if (!shows_values && index % TICK == 0 && (at < index || at > index + 2) &&
                 p.x + 3 <= p.right)
            pen_print(&p, INK_DIM, "%d", index + 1);
    }
}

int bars_draw_graph(editor *ed, area where) {
    graph_layout *graph = &ed->instruments.sequence.graph;
    ctq_sequence sequence = cursor_sequence(ed);
    int at = sequence_index(ed);
    if (!ed->dragging || graph->bar_width == 0)
        lay_out(graph, where, cursor_sequence_kind(ed), &sequence, at);
    for (int height = graph->above; height >= -graph->below; height--)
        draw_bars_line(ed, &sequence, height, at);
    draw_numbers(ed, &sequence, at);
    draw_mark_line(ed, &sequence, GRAPH_LOOP);
    draw_mark_line(ed, &sequence, GRAPH_RELEASE);
    return graph->marks + 2;
}
