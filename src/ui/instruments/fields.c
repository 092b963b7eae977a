#include "src/ui/instruments/fields.h"

#include "src/ui/grid/window.h"
#include "src/ui/instruments/bars.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/table.h"

#include <string.h>

enum { LIST_WIDTH = 20, WIDEST_LIST = 30, NARROWEST_GRAPH = 9, WIDEST_GRAPH = 34, GAP = 1 };

static const ctq_table_kind *instruments_of(const editor *ed) {
    return table_kind_of(ed, CTQ_INSTRUMENTS);
}

static const ctq_row *current_row(const editor *ed) {
    return &table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)];
}

static target target_at(int row, int field) {
    return (target){TARGET_VALUE, WINDOW_TABLE, CTQ_INSTRUMENTS, {row, field}};
}

static bool is_under_cursor(const editor *ed, int field) {
    return ed->at.window == WINDOW_TABLE && ed->at.table == CTQ_INSTRUMENTS &&
           table_point(ed, CTQ_INSTRUMENTS).column == field;
}

// Of the widest name among the fields, or among those that are no sequences.
static int name_width(const editor *ed, bool with_sequences) {
    int width = (int)strlen("NAME");
    for (int field = 0; field < instruments_of(ed)->field_count; field++)
        if (with_sequences || !field_sequences(ed, field))
            width =
                clamp(text_columns(instruments_of(ed)->fields[field].name), width, CTQ_NAME_SIZE);
    return width + 1;
}

static void draw_sequence_name(editor *ed, pen *p, int field) {
    draw_value(ed, p, target_at(current_instrument(ed), field), (grid_value){.type = VALUE_LABEL},
               field_sequence(ed, field).length ? INK_TEXT : INK_FAINT,
               instruments_of(ed)->fields[field].name);
}

static void draw_field(editor *ed, area line, int field, int names) {
    const ctq_table_kind *kind = instruments_of(ed), *sequences = field_sequences(ed, field);
    target where = target_at(current_instrument(ed), field);
    pen p = pen_start(&ed->canvas, line, 0, is_under_cursor(ed, field) ? PAPER_ROW : PAPER_GROUND);
    p.tag = target_tag(where);
    pen_fill(&p, INK_TEXT, ' ', p.right);
    p.x = line.x;
    if (sequences) {
        ctq_sequence sequence = field_sequence(ed, field);
        draw_sequence_name(ed, &p, field);
        bars_draw_small(ed, (area){line.x + names, line.y, line.width - names, 1}, sequences,
                        &sequence);
        return;
    }
    const char *text = NULL;
    page_text number;
    uint32_t points;
    if (field == kind->field_count)
        text = current_row(ed)->name[0] ? current_row(ed)->name : "…";
    else if (field == key_map_field(ed))
        text =
            current_row(ed)->values[field] ? page_format(&number, "%d", key_map_size(ed)) : "all";
    else if (kind_has_sequences(ed) && is_loop_field(ed, field, &points))
        text = page_format(&number, "%u", points);
    pen_field(&p, INK_DIM, names, field < kind->field_count ? kind->fields[field].name : "NAME");
    bool is_astray = table_pointer_is_astray(ed, CTQ_INSTRUMENTS, where.at);
    draw_value(ed, &p, where, table_value(ed, CTQ_INSTRUMENTS, where.at),
               is_astray ? INK_ALERT : INK_BRIGHT, text);
    if (is_astray)
        pen_put(&p, INK_ALERT, '!');
}

void field_draw_line(editor *ed, area line, int field) {
    draw_field(ed, line, field, name_width(ed, true));
}

static void draw_names(editor *ed, area where) {
    const ctq_table_kind *kind = instruments_of(ed);
    int current = current_instrument(ed);
    int top = scroll_to_middle(current, kind->row_count, where.height - 1);
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    pen_print(&p, INK_BRIGHT, " %s", kind->title);
    key_label key = keymap_label(&ed->keys, "edit-instrument");
    if (ed->at.window == WINDOW_PATTERN &&
        text_columns(key.text) + (int)strlen("  edit") <= p.right - p.x) {
        p.x = p.right - text_columns(key.text) - (int)strlen(" edit");
        pen_text(&p, INK_INSTRUMENT, key.text);
        pen_text(&p, INK_DIM, " edit");
    }
    for (int row = top; row < kind->row_count && row - top + 1 < where.height; row++) {
        const char *name = table_of(ed, CTQ_INSTRUMENTS)[row].name;
        p = pen_start(&ed->canvas, where, row - top + 1, row == current ? PAPER_ROW : PAPER_GROUND);
        p.tag = target_tag(target_at(row, kind->field_count));
        pen_print(&p, row == current ? INK_BRIGHT : INK_DIM, " %02X ", row + kind->first_number);
        draw_value(ed, &p, target_at(row, kind->field_count), (grid_value){.type = VALUE_LABEL},
                   row == current ? INK_BRIGHT : INK_INSTRUMENT,
                   LINE("%s%*s", name, WIDEST_LIST, ""));
    }
}

static void draw_graph(editor *ed, area where, int field) {
    ctq_sequence sequence = field_sequence(ed, field);
    for (int line = where.height - 1; line >= 0; line--) {
        pen p = pen_start(&ed->canvas, where, line, line == 0 ? PAPER_PANEL : PAPER_GROUND);
        p.tag = target_tag(target_at(current_instrument(ed), field));
        if (line == 0)
            draw_sequence_name(ed, &p, field);
        pen_fill(&p, INK_TEXT, ' ', p.right);
    }
    bars_draw_small(ed, (area){where.x, where.y + 1, where.width - GAP, where.height - 1},
                    field_sequences(ed, field), &sequence);
}

static void draw_wave(editor *ed, area where) {
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    pen_text(&p, current_row(ed)->sample_size ? INK_TEXT : INK_FAINT, "SAMPLE");
    if (current_row(ed)->sample_size)
        plot_sample(ed, (area){where.x, where.y + 1, where.width - GAP, where.height - 1},
                    CTQ_INSTRUMENTS);
}

// Where there is no room for a graph of each sequence, every field has a line.
static void draw_in_lines(editor *ed, area where) {
    int count = instruments_of(ed)->field_count;
    int width = where.width / ((count + where.height - 1) / where.height);
    for (int field = 0; field < count; field++)
        field_draw_line(ed,
                        (area){where.x + field / where.height * width,
                               where.y + field % where.height, width - GAP, 1},
                        field);
}

void fields_draw_band(editor *ed, area where) {
    const ctq_table_kind *kind = instruments_of(ed);
    int list = clamp(where.width / 6, LIST_WIDTH, WIDEST_LIST);
    draw_names(ed, (area){where.x, where.y, list - GAP, where.height});
    where.x += list;
    where.width -= list;
    int graphs = ctq_table_has_samples(kind), numbers = 0, digits = 3;
    for (int field = 0; field < kind->field_count; field++) {
        *(field_sequences(ed, field) ? &graphs : &numbers) += 1;
        digits = clamp((int)ctq_field_digits(&kind->fields[field]) + 1, digits, CTQ_NAME_SIZE);
    }
    int names = name_width(ed, false), number_width = names + digits + GAP;
    int number_columns = (numbers + where.height - 1) / where.height;
    int width = (where.width - number_columns * number_width) / (graphs ? graphs : 1);
    if (width < NARROWEST_GRAPH) {
        draw_in_lines(ed, where);
        return;
    }
    area graph = {where.x, where.y, clamp(width, 0, WIDEST_GRAPH), where.height};
    for (int field = 0; field < kind->field_count; field++) {
        if (field_sequences(ed, field)) {
            draw_graph(ed, graph, field);
            graph.x += graph.width;
        }
    }
    if (ctq_table_has_samples(kind)) {
        draw_wave(ed, graph);
        graph.x += graph.width;
    }
    for (int field = 0, place = 0; field < kind->field_count; field++) {
        area line = {graph.x + GAP + place / where.height * number_width,
                     where.y + place % where.height, number_width - GAP, 1};
        if (!field_sequences(ed, field)) {
            draw_field(ed, line, field, names);
            place++;
        }
    }
}
