#include "src/ui/instruments/table.h"

#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/instrument_page.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/sample_page.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/sequence.h"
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

int table_field_named(const ctq_table_kind *kind, const char *name) {
    for (int field = 0; field < kind->field_count; field++)
        if (strcmp(kind->fields[field].name, name) == 0)
            return field;
    return -1;
}

static ctq_link link_at(const editor *ed, int table, grid_point at) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    if (at.column >= kind->field_count || (at.row == 0 && kind->plain_first_row))
        return (ctq_link){0};
    return ctq_field_link(kind, &table_of(ed, table)[at.row], (uint32_t)at.column);
}

// A program may begin with rows that look empty, such as a first frame at the note's own pitch.
// It may also jump to an empty row, to rest there.
bool table_pointer_is_astray(const editor *ed, int table, grid_point at) {
    enum { LONGEST_WAIT = 8 };
    const ctq_row *row = &table_of(ed, table)[at.row];
    ctq_link link = link_at(ed, table, at);
    if (link.scale == 0 || link.table == CTQ_SPEEDS ||
        row->values[at.column] == table_kind_of(ed, table)->fields[at.column].blank ||
        row->values[at.column] < link.base)
        return false;
    const ctq_table_kind *kind = table_kind_of(ed, link.table);
    const ctq_row *rows = table_of(ed, link.table);
    int first = ctq_link_row(link, row->values[at.column]);
    if (first < 0 || first >= kind->row_count)
        return true;
    if (first < kind->reserved_rows || link.table == table)
        return false;
    for (int i = first; i < kind->row_count && i < first + LONGEST_WAIT; i++) {
        if (!ctq_row_is_blank(kind, &rows[i]))
            return false;
        if (!kind->falls_through || !kind->falls_through(&rows[i]))
            break;
    }
    return true;
}

// Of two fields that point into one table, the first wins.
void tables_follow_instrument(editor *ed) {
    int instrument = current_instrument(ed);
    int subject = instrument * CTQ_MAX_CHIPS + (int)cursor_chip(ed);
    if (subject == ed->instruments.followed || !ed->options[OPTION_TABLES_FOLLOW])
        return;
    ed->instruments.followed = subject;
    for (int field = table_kind_of(ed, CTQ_INSTRUMENTS)->field_count - 1; field >= 0; field--) {
        ctq_link link = link_at(ed, CTQ_INSTRUMENTS, (grid_point){instrument, field});
        int row = ctq_link_row(link, table_of(ed, CTQ_INSTRUMENTS)[instrument].values[field]);
        if (row < 0 || link.table == CTQ_INSTRUMENTS || link.table == CTQ_SPEEDS)
            continue;
        const ctq_table_kind *kind = table_kind_of(ed, link.table);
        bool in_use = ed->at.window == WINDOW_TABLE && ed->at.table == link.table;
        if (!in_use && row >= kind->reserved_rows && row < kind->row_count)
            table_cursor(ed, link.table)->row = row;
    }
}

static void place(editor *ed, grid_point to) {
    if (ed->at.table == CTQ_INSTRUMENTS && to.row != current_instrument(ed))
        pick_instrument(ed, to.row);
    *table_cursor(ed, ed->at.table) = to;
    tables_follow_instrument(ed);
}

// The pages set these, so that no pointer and no count of words is typed.
static bool is_drawn(const editor *ed, int table, int column) {
    uint32_t points;
    return table == CTQ_INSTRUMENTS && kind_has_sequences(ed) &&
           (field_sequences(ed, column) || column == key_map_field(ed) ||
            is_loop_field(ed, column, &points));
}

grid_value table_value(const editor *ed, int table, grid_point at) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    const ctq_row *row = &table_of(ed, table)[at.row];
    if (at.column == kind->field_count || is_drawn(ed, table, at.column))
        return (grid_value){.type = VALUE_LABEL};
    const ctq_field *field = &kind->fields[at.column];
    bool is_mark = kind->coding == CTQ_SEQUENCE && at.column != CTQ_SEQUENCE_MODE;
    return (grid_value){VALUE_NUMBER, row->values[at.column],
                        .max = is_mark ? (int)ctq_sequence_length(row) : field->max,
                        .blank = field->blank, .digits = (int)ctq_field_digits(field)};
}

static grid_value get(const editor *ed, grid_point at) {
    return table_value(ed, ed->at.table, at);
}

static void set(editor *ed, grid_point at, grid_value v) {
    editor_change(ed);
    table_of(ed, ed->at.table)[at.row].values[at.column] = (uint16_t)v.value;
}

static void explain_label(const editor *ed, const ctq_row *row, char *out, size_t size) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    key_label enter = keymap_label(&ed->keys, "follow-link");
    if (kind->coding == CTQ_SEQUENCE)
        snprintf(out, size,
                 "%s edits it, for every instrument that has it; %s gives it to this one",
                 enter.text, keymap_label(&ed->keys, "use-row").text);
    else if (instrument_page_is_open(ed))
        snprintf(out, size, "%s renames it; :save-instrument writes it to a file", enter.text);
    else if (ctq_table_has_samples(kind))
        snprintf(out, size, "%u bytes; %s loads a sound file, %s edits it, :name names it",
                 row->sample_size, enter.text, keymap_label(&ed->keys, "sample").text);
    else
        snprintf(out, size, "Note keys try it; %s renames it; %s picks a preset", enter.text,
                 keymap_label(&ed->keys, "presets").text);
}

static void explain_drawn(const editor *ed, int field, char *out, size_t size) {
    char line[CTQ_SEQUENCE_TEXT_SIZE] = "";
    const ctq_table_kind *sequences = field_sequences(ed, field);
    const char *name = table_kind_of(ed, CTQ_INSTRUMENTS)->fields[field].name;
    key_label enter = keymap_label(&ed->keys, "follow-link");
    if (!sequences) {
        snprintf(out, size, "%s: %s; %s opens the sample's page", name,
                 field == key_map_field(ed) ? "which key plays which sample"
                                            : "the loop, in points",
                 enter.text);
        return;
    }
    ctq_sequence sequence = field_sequence(ed, field);
    ctq_sequence_print(sequences, &sequence, line);
    snprintf(out, size, "%s draws %s: %.200s", enter.text, name, line[0] ? line : sequences->hint);
}

static void explain(const editor *ed, char *out, size_t size) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    grid_point at = cursor_point(ed);
    const ctq_row *row = &table_of(ed, ed->at.table)[at.row];
    char meaning[CTQ_LINE_SIZE] = "";
    if (at.column == kind->field_count) {
        explain_label(ed, row, out, size);
        return;
    }
    if (is_drawn(ed, ed->at.table, at.column)) {
        explain_drawn(ed, at.column, out, size);
        return;
    }
    if (kind->plain_first_row && at.row == 0)
        snprintf(meaning, sizeof meaning, "%s", kind->hint);
    else if (kind->explain)
        kind->explain(row, (uint32_t)at.column, meaning, sizeof meaning);
    snprintf(out, size, "%s %s%s: %s", kind->title, kind->fields[at.column].name,
             table_pointer_is_astray(ed, ed->at.table, at) ? " leads nowhere" : "",
             meaning[0] ? meaning : kind->fields[at.column].hint);
}

static void follow(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    grid_point at = cursor_point(ed);
    const ctq_row *row = &table_of(ed, ed->at.table)[at.row];
    bool on_field = at.column < kind->field_count;
    if (ed->at.table == CTQ_INSTRUMENTS && on_field && kind_has_sequences(ed)) {
        if (is_drawn(ed, CTQ_INSTRUMENTS, at.column) && !field_sequences(ed, at.column))
            open_sample_page(ed);
        else
            open_instrument_page(ed);
        return;
    }
    if (on_field && window_jump_to_linked_row(ed, ctq_field_link(kind, row, (uint32_t)at.column),
                                              row->values[at.column]))
        return;
    if (kind->coding == CTQ_SEQUENCE)
        prompt_for_sequence(ed);
    else if (ctq_table_has_samples(kind))
        import_sample(ed, "");
    else if (!on_field)
        prompt_open(ed, "name %s", row->name);
    else
        editor_say(ed, "This value points at nothing");
}

// A row inside a program makes it longer, so that takes a second press.
static bool insert_row(editor *ed, int row) {
    ctq_report report = {0};
    uint64_t place = editor_place(ed) + 1;
    bool insists = ed->instruments.refused_insert == place;
    uint32_t chip = cursor_chip(ed), table = (uint32_t)ed->at.table;
    if (insists ? ctq_insert_program_row(editor_change(ed), chip, table, (uint32_t)row, &report)
                : ctq_insert_row(editor_change(ed), chip, table, (uint32_t)row, &report))
        return editor_report(ed, NULL, &report);
    ctq_module *trial = ctq_module_copy(ed->doc.file.module);
    if (trial && ctq_insert_program_row(trial, chip, table, (uint32_t)row, NULL)) {
        ed->instruments.refused_insert = place;
        editor_warn(
            ed, "Row %02X is inside a program, which would play the new row; %s again inserts it",
            row + table_kind_of(ed, ed->at.table)->first_number,
            keymap_label(&ed->keys, "insert-row").text);
    } else {
        editor_report(ed, NULL, &report);
    }
    ctq_module_free(trial);
    return false;
}

static bool delete_row(editor *ed, int row) {
    ctq_report report = {0};
    ctq_delete_row(editor_change(ed), cursor_chip(ed), (uint32_t)ed->at.table, (uint32_t)row,
                   &report);
    return editor_report(ed, NULL, &report);
}

static void rotate(editor *ed, bool down) {
    ctq_report report = {0};
    ctq_try_rotate_rows(editor_change(ed), cursor_chip(ed), (uint32_t)ed->at.table, down, &report);
    editor_report(ed, NULL, &report);
}

const window_kind table_window = {
    "table", 1,       size,   cursor_point, place,      get,
    set,     explain, follow, insert_row,   delete_row, rotate,
};

static int field_width(const ctq_field *field) {
    int digits = (int)ctq_field_digits(field), name = (int)strlen(field->name);
    return 1 + (name > digits ? name : digits);
}

// A table with a label has its title over that, and any other over its rows' numbers. The speed
// table has room only for its title: the hint line names its fields.
static int gutter_width(const editor *ed, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    bool leads = !has_label(kind) && table != CTQ_SPEEDS;
    return leads ? clamp(text_columns(kind->title) + 1, GUTTER, CTQ_NAME_SIZE) : GUTTER;
}

static int column_width(const editor *ed, int table, int column) {
    const ctq_field *field = &table_kind_of(ed, table)->fields[column];
    return table == CTQ_SPEEDS ? 1 + (int)ctq_field_digits(field) : field_width(field);
}

int table_width(const editor *ed, int table, int name_width) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    int title = text_columns(kind->title) + 1, width = gutter_width(ed, table);
    for (int column = 0; column < kind->field_count; column++)
        width += column_width(ed, table, column);
    if (has_label(kind))
        return width + (name_width > title ? name_width : title);
    return width > title + 1 ? width : title + 1;
}

static void draw_heading(editor *ed, area where, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    bool focused = ed->at.window == WINDOW_TABLE && ed->at.table == table;
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    if (table == CTQ_SPEEDS) {
        pen_print(&p, INK_BRIGHT, " %s", kind->title);
        return;
    }
    pen_field(&p, INK_BRIGHT, gutter_width(ed, table), has_label(kind) ? "" : kind->title);
    for (int i = 0; i < kind->field_count; i++)
        pen_field(&p, focused && table_point(ed, table).column == i ? INK_BRIGHT : INK_DIM,
                  column_width(ed, table, i), kind->fields[i].name);
    pen_text(&p, INK_BRIGHT, has_label(kind) ? kind->title : "");
}

static void draw_label(editor *ed, pen *p, target where, colour ink) {
    char line[CTQ_SEQUENCE_TEXT_SIZE], text[2 * CTQ_SEQUENCE_TEXT_SIZE];
    const ctq_table_kind *kind = table_kind_of(ed, where.table);
    const ctq_row *row = &table_of(ed, where.table)[where.at.row];
    snprintf(line, sizeof line, "%s", row->name);
    if (kind->coding == CTQ_SEQUENCE) {
        ctq_sequence sequence = ctq_row_sequence(row);
        ctq_sequence_print(kind, &sequence, line);
    } else if (!row->name[0] && row->sample_size > 0) {
        snprintf(line, sizeof line, "%u bytes", row->sample_size);
    }
    snprintf(text, sizeof text, "%s%*s", line, CTQ_NAME_SIZE, "");
    p->right--;
    draw_value(ed, p, where, (grid_value){.type = VALUE_LABEL}, ink, text);
}

// Whether the current instrument points at the row.
static bool starts_program(const editor *ed, int table, int row) {
    int instrument = current_instrument(ed);
    for (int field = 0; field < table_kind_of(ed, CTQ_INSTRUMENTS)->field_count; field++) {
        ctq_link link = link_at(ed, CTQ_INSTRUMENTS, (grid_point){instrument, field});
        if (link.table == table && row >= table_kind_of(ed, table)->reserved_rows &&
            ctq_link_row(link, table_of(ed, CTQ_INSTRUMENTS)[instrument].values[field]) == row)
            return true;
    }
    return false;
}

static void draw_row(editor *ed, pen *p, int table, int index) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    const ctq_row *row = &table_of(ed, table)[index];
    bool current = index == table_point(ed, table).row, blank = ctq_row_is_blank(kind, row);
    bool chosen = current && table == CTQ_INSTRUMENTS;
    colour ink = chosen ? INK_BRIGHT : blank ? INK_FAINT : INK_TEXT;
    int x = p->x + gutter_width(ed, table);
    p->x = x - GUTTER;
    if (starts_program(ed, table, index))
        pen_put(p, INK_INSTRUMENT, '>');
    else
        draw_arrow(p, table == CTQ_SPEEDS && playback_is_playing(ed) &&
                          ed->play.view.position.speed_row == index);
    pen_print(p, current ? INK_BRIGHT : INK_DIM, "%02X", index + kind->first_number);
    for (int column = 0; column < kind->field_count; column++) {
        target where = {TARGET_VALUE, WINDOW_TABLE, table, {index, column}};
        bool is_astray = table_pointer_is_astray(ed, table, where.at);
        pen_fill(p, ink, ' ', x);
        draw_value(ed, p, where, table_value(ed, table, where.at), is_astray ? INK_ALERT : ink,
                   NULL);
        if (is_astray)
            pen_put(p, INK_ALERT, '!');
        x += column_width(ed, table, column);
    }
    pen_fill(p, ink, ' ', x);
    if (has_label(kind))
        draw_label(ed, p, (target){TARGET_VALUE, WINDOW_TABLE, table, {index, kind->field_count}},
                   chosen ? INK_BRIGHT : INK_INSTRUMENT);
}

// A table that the cursor is not in shows what follows its row, where a program would run.
void table_draw(editor *ed, area where, int table) {
    int rows = table_size(ed, table).row, current = table_point(ed, table).row;
    bool lit = table == CTQ_INSTRUMENTS || (ed->at.window == WINDOW_TABLE && ed->at.table == table);
    int top = !lit && starts_program(ed, table, current)
                  ? clamp(current, 0, rows - where.height + 1)
                  : scroll_to_middle(current, rows, where.height - 1);
    draw_heading(ed, where, table);
    for (int index = top; index < rows && index - top + 1 < where.height; index++) {
        pen p = pen_start(&ed->canvas, where, index - top + 1,
                          lit && index == current ? PAPER_ROW : PAPER_GROUND);
        draw_row(ed, &p, table, index);
    }
}
