#include "src/ui/instruments/table.h"

#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/playback/playback.h"

#include <stdio.h>
#include <string.h>

enum { GUTTER = 4 };

static bool has_label(const ctq_table_kind *kind) {
    return kind->named || kind->coding != CTQ_NO_SAMPLES;
}

grid_point table_size(const editor *ed, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    return (grid_point){kind->row_count, kind->field_count + has_label(kind)};
}

bool table_is_page(const editor *ed) {
    return ed->at.window == WINDOW_TABLE && ed->at.table != CTQ_SPEEDS &&
           table_kind_of(ed, ed->at.table)->placing != CTQ_BAND;
}

static grid_point size(const editor *ed) {
    return table_size(ed, ed->at.table);
}

static grid_point cursor_point(const editor *ed) {
    return table_point(ed, ed->at.table);
}

static void place(editor *ed, grid_point to) {
    if (ed->at.table == CTQ_INSTRUMENTS && to.row != current_instrument(ed))
        pick_instrument(ed, to.row);
    *table_cursor(ed, ed->at.table) = to;
}

static grid_value field_value(const ctq_table_kind *kind, const ctq_row *row, int column) {
    if (column == kind->field_count)
        return (grid_value){.type = VALUE_LABEL};
    const ctq_field *field = &kind->fields[column];
    return (grid_value){VALUE_NUMBER, row->values[column], .max = field->max, .blank = field->blank,
                        .digits = (int)ctq_field_digits(field)};
}

static grid_value get(const editor *ed, grid_point at) {
    return field_value(table_kind_of(ed, ed->at.table), &table_of(ed, ed->at.table)[at.row],
                       at.column);
}

static void set(editor *ed, grid_point at, grid_value v) {
    editor_change(ed);
    table_of(ed, ed->at.table)[at.row].values[at.column] = (uint16_t)v.value;
}

static void explain_label(const editor *ed, const ctq_row *row, char *out, size_t size) {
    const keymap *keys = &ed->keys;
    if (table_kind_of(ed, ed->at.table)->coding != CTQ_NO_SAMPLES)
        snprintf(out, size,
                 "%u bytes; %s loads a sound file, :export-sample writes one, :name names it",
                 row->sample_size, keymap_label(keys, "follow-link").text);
    else
        snprintf(out, size, "Note keys try it; %s renames it; %s picks a preset",
                 keymap_label(keys, "follow-link").text, keymap_label(keys, "presets").text);
}

static void explain(const editor *ed, char *out, size_t size) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    grid_point at = cursor_point(ed);
    const ctq_row *row = &table_of(ed, ed->at.table)[at.row];
    if (at.column == kind->field_count) {
        explain_label(ed, row, out, size);
        return;
    }
    char meaning[CTQ_LINE_SIZE] = "";
    if (kind->explain)
        kind->explain(row, (uint32_t)at.column, meaning, sizeof meaning);
    snprintf(out, size, "%s %s: %s", kind->title, kind->fields[at.column].name,
             meaning[0] ? meaning : kind->fields[at.column].hint);
}

static void follow(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    grid_point at = cursor_point(ed);
    const ctq_row *row = &table_of(ed, ed->at.table)[at.row];
    if (at.column < kind->field_count &&
        window_jump_to_linked_row(ed, ctq_field_link(kind, row, (uint32_t)at.column),
                                  row->values[at.column]))
        return;
    if (kind->coding != CTQ_NO_SAMPLES)
        import_sample(ed, "");
    else if (at.column == kind->field_count)
        prompt_open(ed, "name %s", row->name);
    else
        editor_say(ed, "This value points at nothing");
}

static bool insert_row(editor *ed, int row) {
    ctq_report report = {0};
    ctq_insert_row(editor_change(ed), cursor_chip(ed), (uint32_t)ed->at.table, (uint32_t)row,
                   &report);
    return editor_report(ed, NULL, &report);
}

static bool delete_row(editor *ed, int row) {
    ctq_report report = {0};
    ctq_delete_row(editor_change(ed), cursor_chip(ed), (uint32_t)ed->at.table, (uint32_t)row,
                   &report);
    return editor_report(ed, NULL, &report);
}

static void rotate(editor *ed, bool down) {
    ctq_rotate_rows(editor_change(ed), cursor_chip(ed), (uint32_t)ed->at.table, down);
}

const window_kind table_window = {
    "table", 1,       size,   cursor_point, place,      get,
    set,     explain, follow, insert_row,   delete_row, rotate,
};

static int field_width(const ctq_field *field) {
    int digits = (int)ctq_field_digits(field), name = (int)strlen(field->name);
    return 1 + (name > digits ? name : digits);
}

// A table with a label has its title over that, and its fields' names over them. One without has
// room only for its title: the hint line names its fields.
static int fields_width(const ctq_table_kind *kind, bool with_names) {
    int width = 0;
    for (int i = 0; i < kind->field_count; i++)
        width += with_names ? field_width(&kind->fields[i])
                            : 1 + (int)ctq_field_digits(&kind->fields[i]);
    return width;
}

static bool shows_names(const editor *ed, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    return table == CTQ_INSTRUMENTS || has_label(kind) ||
           (table != CTQ_SPEEDS && kind->placing != CTQ_BAND);
}

int table_width(const editor *ed, int table, int name_width) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    int title = text_columns(kind->title) + 1, fields = fields_width(kind, shows_names(ed, table));
    if (shows_names(ed, table))
        return GUTTER + fields + (has_label(kind) && name_width > title ? name_width : title);
    return GUTTER + fields > title + 1 ? GUTTER + fields : title + 1;
}

static void draw_heading(editor *ed, area where, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    bool focused = ed->at.window == WINDOW_TABLE && ed->at.table == table;
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    p.x += shows_names(ed, table) ? GUTTER : 1;
    for (int i = 0; shows_names(ed, table) && i < kind->field_count; i++)
        pen_field(&p, focused && table_point(ed, table).column == i ? INK_BRIGHT : INK_DIM,
                  field_width(&kind->fields[i]), kind->fields[i].name);
    pen_text(&p, INK_BRIGHT, kind->title);
}

static void draw_label(editor *ed, pen *p, target where, const ctq_row *row, colour ink) {
    char text[2 * CTQ_NAME_SIZE];
    int room = clamp(p->right - p->x - 1, 1, CTQ_NAME_SIZE - 1), used = text_columns(row->name);
    if (!row->name[0] && row->sample_size > 0)
        snprintf(text, sizeof text, "%u bytes", row->sample_size);
    else
        snprintf(text, sizeof text, "%s%*s", row->name, used < room ? room - used : 0, "");
    p->right--;
    draw_value(ed, p, where, (grid_value){.type = VALUE_LABEL}, ink, text);
}

static void draw_row(editor *ed, pen *p, int table, int index) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    const ctq_row *row = &table_of(ed, table)[index];
    bool current = index == table_point(ed, table).row, blank = ctq_row_is_blank(kind, row);
    int x = p->x + GUTTER;
    draw_arrow(p, table == CTQ_SPEEDS && playback_is_playing(ed) &&
                      ed->play.view.position.speed_row == index);
    pen_print(p, current ? INK_BRIGHT : INK_DIM, "%02X", index + kind->first_number);
    for (int column = 0; column < table_size(ed, table).column; column++) {
        target where = {TARGET_VALUE, WINDOW_TABLE, table, {index, column}};
        grid_value v = field_value(kind, row, column);
        bool chosen = current && table == CTQ_INSTRUMENTS;
        colour ink = chosen ? INK_BRIGHT : blank ? INK_FAINT : INK_TEXT;
        pen_fill(p, ink, ' ', x);
        if (v.type == VALUE_LABEL) {
            draw_label(ed, p, where, row, chosen ? INK_BRIGHT : INK_INSTRUMENT);
        } else {
            draw_value(ed, p, where, v, ink, NULL);
            x += shows_names(ed, table) ? field_width(&kind->fields[column]) : 1 + v.digits;
        }
    }
}

void table_draw(editor *ed, area where, int table) {
    int rows = table_size(ed, table).row, current = table_point(ed, table).row;
    int top = scroll_to_middle(current, rows, where.height - 1);
    bool lit = table == CTQ_INSTRUMENTS || (ed->at.window == WINDOW_TABLE && ed->at.table == table);
    draw_heading(ed, where, table);
    for (int index = top; index < rows && index - top + 1 < where.height; index++) {
        pen p = pen_start(&ed->canvas, where, index - top + 1,
                          lit && index == current ? PAPER_ROW : PAPER_GROUND);
        draw_row(ed, &p, table, index);
    }
}
