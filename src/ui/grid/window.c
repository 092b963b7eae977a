#include "src/ui/grid/window.h"

#include "lib/song/parts.h"
#include "src/ui/document/info.h"
#include "src/ui/instruments/table.h"
#include "src/ui/pattern/arranger.h"
#include "src/ui/pattern/columns.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"
#include "src/ui/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const window_kind *window_of(const editor *ed) {
    static const window_kind *const kinds[] = {
        [WINDOW_PATTERN] = &pattern_window,
        [WINDOW_TABLE] = &table_window,
        [WINDOW_INFO] = &info_window,
        [WINDOW_ARRANGER] = &arranger_window,
    };
    return kinds[ed->at.window];
}

grid_value window_value(const editor *ed) {
    const window_kind *window = window_of(ed);
    return window->get(ed, window->cursor(ed));
}

void window_put(editor *ed, grid_point at, grid_value value) {
    const window_kind *window = window_of(ed);
    grid_value old = window->get(ed, at);
    if (value_is_editable(old) && !value_equal(old, value))
        window->set(ed, at, value);
}

block window_marked(const editor *ed) {
    const window_kind *window = window_of(ed);
    grid_point a = window->cursor(ed), b = ed->grid.mark.on ? ed->grid.mark.anchor : a,
               size = window->size(ed);
    b = (grid_point){clamp(b.row, 0, size.row - 1), clamp(b.column, 0, size.column - 1)};
    block marked = {
        .start = {a.row < b.row ? a.row : b.row, a.column < b.column ? a.column : b.column},
        .size = {abs(a.row - b.row) + 1, abs(a.column - b.column) + 1},
    };
    if (ed->grid.mark.on && ed->at.window == WINDOW_PATTERN)
        marked.size.column = columns_marked(ed, marked.start.column, marked.size.column);
    return marked;
}

void window_focus(editor *ed, window_id window, int table) {
    if (window != ed->at.window || (window == WINDOW_TABLE && table != ed->at.table))
        ed->grid.mark.on = false;
    ed->at.window = window;
    if (window == WINDOW_TABLE)
        ed->at.table = table;
}

void window_remember(editor *ed) {
    if (ed->grid.jump_count == MAX_JUMPS)
        memmove(ed->grid.jumps, ed->grid.jumps + 1,
                (size_t)--ed->grid.jump_count * sizeof *ed->grid.jumps);
    ed->grid.jumps[ed->grid.jump_count++] = editor_place(ed);
}

void window_jump_to_row(editor *ed, int table, int row) {
    window_remember(ed);
    window_focus(ed, WINDOW_TABLE, table);
    *table_cursor(ed, table) = (grid_point){row, 0};
}

bool window_jump_to_linked_row(editor *ed, ctq_link link, int value) {
    int row = ctq_link_row(link, (uint32_t)value);
    if (row < 0 || row >= table_kind_of(ed, link.table)->row_count)
        return false;
    window_jump_to_row(ed, link.table, row);
    return true;
}

static void list_commands(grid_value v, char *out, size_t size) {
    size_t used = (size_t)snprintf(out, size, "Type a command:");
    const ctq_command *command;
    for (uint32_t i = 0; (command = value_command_at(v, i)) && used < size; i++)
        used += (size_t)snprintf(out + used, size - used, "%s %c %s", i ? "," : "", command->key,
                                 command->name);
}

void explain_command(const editor *ed, grid_value v, char *out, size_t size) {
    const ctq_command *command = value_command(v, v.extra);
    if (!command) {
        list_commands(v, out, size);
        return;
    }
    char meaning[CTQ_LINE_SIZE];
    uint32_t voice = v.voice ? track_of(ed, ed->at.track).voice : 0;
    snprintf(meaning, sizeof meaning, "%s", command->hint);
    if (!command_is_obeyed(command, voice))
        snprintf(meaning, sizeof meaning, "does nothing on this voice");
    else if (command->explain)
        command->explain((uint8_t)v.value, voice, meaning, sizeof meaning);
    snprintf(out, size, "%c%02X %s: %s", command->key, v.value, command->name, meaning);
}

// A target's parts, from the lowest bits of a tag up. Rows above the step are negative.
// A table is kept as one more than its number, which makes CTQ_SPEEDS 0.
enum { WINDOW_SHIFT = 3, TABLE_SHIFT = 5, COLUMN_SHIFT = 10, ROW_SHIFT = 20, ROW_BIAS = 2048 };

uint32_t target_tag(target t) {
    return t.type | t.window << WINDOW_SHIFT | (uint32_t)(uint8_t)(t.table + 1) << TABLE_SHIFT |
           (uint32_t)t.at.column << COLUMN_SHIFT | (uint32_t)(t.at.row + ROW_BIAS) << ROW_SHIFT;
}

static int tag_bits(uint32_t tag, int from, int to) {
    return (int)(tag % (1U << to) >> from);
}

target target_of(uint32_t tag) {
    return (target){
        .type = (target_type)tag_bits(tag, 0, WINDOW_SHIFT),
        .window = (window_id)tag_bits(tag, WINDOW_SHIFT, TABLE_SHIFT),
        .table = (uint8_t)(tag_bits(tag, TABLE_SHIFT, COLUMN_SHIFT) - 1),
        .at = {(int)(tag >> ROW_SHIFT) - ROW_BIAS, tag_bits(tag, COLUMN_SHIFT, ROW_SHIFT)},
    };
}

static colour paper_at(const editor *ed, target where, colour usual) {
    if (!ed->view->has_cursor || where.window != ed->at.window ||
        (where.window == WINDOW_TABLE && where.table != ed->at.table))
        return usual;
    grid_point at = window_of(ed)->cursor(ed);
    if (at.row == where.at.row && at.column == where.at.column)
        return PAPER_CURSOR;
    if (!ed->grid.mark.on)
        return usual;
    block marked = window_marked(ed);
    grid_point in = {where.at.row - marked.start.row, where.at.column - marked.start.column};
    bool inside =
        in.row >= 0 && in.row < marked.size.row && in.column >= 0 && in.column < marked.size.column;
    return inside ? PAPER_SELECTION : usual;
}

void draw_value(const editor *ed, pen *p, target where, grid_value v, colour ink,
                const char *text) {
    char own[VALUE_TEXT_SIZE];
    colour usual = p->paper;
    p->paper = paper_at(ed, where, usual);
    p->tag = target_tag(where);
    int next_digit = -1;
    if (p->paper == PAPER_CURSOR) {
        pen_caret(p);
        if (ed->grid.typing.keys > 0) {
            v = ed->grid.typing.value;
            next_digit = v.type == VALUE_NOTE ? 2 : ed->grid.typing.keys + value_has_sign(v);
        }
    }
    if (p->paper != usual)
        ink = INK_BRIGHT;
    if (text) {
        pen_text(p, ink, text);
    } else {
        value_text(v, own);
        for (int i = 0; own[i]; i++) {
            if (next_digit >= 0)
                p->paper = i == next_digit ? PAPER_CURSOR : PAPER_SELECTION;
            pen_put(p, ink, (uint8_t)own[i]);
        }
    }
    p->paper = usual;
}

void draw_gap(const editor *ed, pen *p, target before, colour ink, uint32_t character) {
    colour usual = p->paper;
    target after = before;
    after.at.column++;
    if (ed->grid.mark.on && paper_at(ed, before, usual) != usual &&
        paper_at(ed, after, usual) != usual)
        p->paper = PAPER_SELECTION;
    pen_put(p, ink, character);
    p->paper = usual;
}

void draw_arrow(pen *p, bool shown) {
    pen_put(p, INK_PLAYING, shown ? U'▶' : ' ');
}

void draw_meter(pen *p, int width, float level) {
    int end = p->x + width;
    pen_fill(p, INK_PLAYING, U'━', p->x + clamp((int)(level * (float)width + 0.8F), 0, width));
    pen_fill(p, INK_PLAYING, ' ', end);
}

colour track_ink(const editor *ed, int track) {
    if (track == ed->play.solo)
        return INK_ALERT;
    return track_is_heard(ed, track) ? INK_BRIGHT : INK_FAINT;
}

int scroll_to_middle(int row, int count, int shown) {
    return clamp(row - (shown - 1) / 2, 0, count - shown);
}

int scroll_to_show(int first, int wanted, int count, int shown) {
    return clamp(clamp(first, wanted - shown + 1, wanted), 0, count - shown);
}
