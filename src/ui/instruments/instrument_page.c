#include "src/ui/instruments/instrument_page.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/edit_view.h"
#include "src/ui/grid/entry.h"
#include "src/ui/grid/notes.h"
#include "src/ui/instruments/bars.h"
#include "src/ui/instruments/fields.h"
#include "src/ui/instruments/full_page.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/panel.h"
#include "src/ui/instruments/sample_page.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/table.h"
#include "src/ui/playback/piano.h"
#include "src/ui/screen.h"

#include <stdio.h>

enum { PAGE_OF_VALUES = 8 };

static int cursor_field(const editor *ed) {
    return table_point(ed, CTQ_INSTRUMENTS).column;
}

static void move_fields(editor *ed, int by) {
    int count = table_size(ed, CTQ_INSTRUMENTS).column;
    table_cursor(ed, CTQ_INSTRUMENTS)->column = (cursor_field(ed) + count + by) % count;
    ed->instruments.sequence.index = 0;
}

static void enter_field(editor *ed, int unused) {
    (void)unused;
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    if (cursor_sequence_kind(ed))
        prompt_for_sequence(ed);
    else if (cursor_field(ed) == kind->field_count)
        prompt_open(ed, "name %s", table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name);
    else if (ctq_table_has_samples(kind) || cursor_field(ed) == key_map_field(ed))
        open_sample_page(ed);
    else
        table_window.follow(ed);
}

static const borrowed_key page_keys[] = {
    {"up", move_fields, -1, "to the field above"},
    {"down", move_fields, 1, "to the field below"},
    {"next-window", move_fields, 1, NULL},
    {"previous-window", move_fields, -1, NULL},
    {"follow-link", enter_field, 0, "edit the sequence's line or the name; follow a pointer"},
    {"next-track", NULL, 0, "hear it on the next track"},
    {"previous-track", NULL, 0, "hear it on the track before"},
    {"clone", NULL, 0, "go on with a copy of the instrument"},
    {"cancel", full_page_close, 0, "leave the page"},
    {"instruments", full_page_close, 0, NULL},
    {0},
};

static const borrowed_key sequence_keys[] = {
    {"left", move_in_sequence, -1, "to the value before"},
    {"right", move_in_sequence, 1, "to the next value; a change past the last adds one"},
    {"page-up", move_in_sequence, -PAGE_OF_VALUES, NULL},
    {"page-down", move_in_sequence, PAGE_OF_VALUES, NULL},
    {"top", move_in_sequence, -CTQ_MAX_SEQUENCE, NULL},
    {"bottom", move_in_sequence, CTQ_MAX_SEQUENCE, NULL},
    {"increase", nudge_sequence, 1, "raise the bar; so does Shift-Up"},
    {"decrease", nudge_sequence, -1, "lower the bar; so does Shift-Down"},
    {"mark-up", nudge_sequence, 1, NULL},
    {"mark-down", nudge_sequence, -1, NULL},
    {"increase-far", nudge_sequence_far, 1, "raise it far"},
    {"decrease-far", nudge_sequence_far, -1, "lower it far"},
    {"mark-left", carry_value, -1, "draw on to the left, at this height"},
    {"mark-right", carry_value, 1, "draw on to the right, at this height"},
    {"insert-row", insert_value, 0, "repeat the value"},
    {"delete-row", delete_value, 0, "delete the value; so do Del and Backspace"},
    {"clear", delete_value, 0, NULL},
    {"rub-out", delete_value, -1, NULL},
    {"copy", copy_sequence, false, "copy the sequence"},
    {"cut", copy_sequence, true, "copy the sequence, and clear it"},
    {"paste", paste_sequence, 0, "paste a sequence"},
    {0},
};

static void nudge_number(editor *ed, int by) {
    grid_value v = window_value(ed);
    if (value_is_editable(v) && value_set(&v, clamp(v.value + by, v.min, v.max)))
        window_put(ed, table_point(ed, CTQ_INSTRUMENTS), v);
}

static const borrowed_key number_keys[] = {
    {"left", nudge_number, -1, "one down; or type hex digits"},
    {"right", nudge_number, 1, "one up"},
    {.action = "increase"},
    {.action = "decrease"},
    {.action = "increase-far"},
    {.action = "decrease-far"},
    {.action = "clear"},
    {0},
};

static void add_help(editor *ed) {
    full_page_add_help(ed, "On this page", page_keys);
    full_page_add_help(ed, "On a sequence, where a digit begins a line", sequence_keys);
    full_page_add_help(ed, "On a number", number_keys);
}

static bool edit_number(editor *ed, keystroke key, const binding *bound) {
    if (ed->grid.typing.keys > 0 && (key == PRESS_ENTER || key == PRESS_ESCAPE))
        edit_view.press(ed, key, bound);
    else if (!entry_type(ed, key) && !full_page_borrow(ed, key, number_keys))
        return false;
    sound_instrument(ed);
    return true;
}

// A digit begins a new line.
static bool edit_sequence(editor *ed, keystroke key) {
    if (key < '0' || key > '9')
        return full_page_borrow(ed, key, sequence_keys);
    prompt_open(ed, "sequence %c", (char)key);
    return true;
}

static void press(editor *ed, keystroke key, const binding *bound) {
    if (!full_page_is_open(ed, CTQ_INSTRUMENTS)) {
        edit_view.press(ed, key, keymap_find(&ed->keys, key, command_scope(ed)));
        return;
    }
    bool taken = cursor_sequence_kind(ed) ? edit_sequence(ed, key) : edit_number(ed, key, bound);
    if (!taken && !full_page_borrow(ed, key, page_keys) && !command_run_key(ed, key) &&
        notes_key(ed, key))
        ed->instruments.tried_key = piano_key(ed, key);
}

// The mouse.

static void click(editor *ed, target hit) {
    bool draws = hit.type == TARGET_OWN && hit.at.row == GRAPH_BARS;
    ed->dragging = draws;
    if (hit.type == TARGET_VALUE) {
        table_window.place(ed, hit.at);
    } else if (draws) {
        draw_value_at(ed, hit.at.column, bars_value_at(ed, ed->event.y), false);
    } else if (hit.type == TARGET_OWN) {
        ed->instruments.sequence.index = hit.at.column;
        toggle_sequence_mark(ed, hit.at.row == GRAPH_LOOP ? MARK_LOOP : MARK_RELEASE);
    }
}

// It goes on drawing outside the graph, at the graph's edge.
static void drag(editor *ed, target hit) {
    (void)hit;
    if (cursor_sequence_kind(ed))
        draw_value_at(ed, bars_index_at(ed, ed->event.x), bars_value_at(ed, ed->event.y), true);
}

static void scroll(editor *ed, target hit, keystroke direction) {
    int by = direction == PRESS_UP ? 1 : -1;
    if (hit.type == TARGET_OWN) {
        ed->instruments.sequence.index = hit.at.column;
        nudge_sequence(ed, by);
    } else {
        move_fields(ed, -by);
    }
}

// Drawing.

static void draw_sequence(editor *ed, area where) {
    enum { SHORTEST_PICTURE = 5, TALLEST_PICTURE = 12, MOST_TEXT_LINES = 4 };
    char text[CTQ_SEQUENCE_TEXT_SIZE];
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    ctq_sequence sequence = cursor_sequence(ed);
    ctq_sequence_print(kind, &sequence, text);
    int line = bars_draw_graph(ed, (area){where.x, where.y, where.width, where.height - 1});
    const char *rest = text[0] ? text : "Type a line such as 15 12 | 8 6 / 3 0, or draw";
    for (int last = clamp(line + MOST_TEXT_LINES, 0, where.height) - 1; *rest && line <= last;
         line++) {
        pen p = pen_start(&ed->canvas, where, line, PAPER_GROUND);
        size_t length = text_line_length(rest, where.width - 2);
        p.x++;
        pen_field(&p, text[0] ? INK_BRIGHT : INK_DIM, where.width - 2,
                  line == last ? rest : LINE("%.*s", (int)length, rest));
        rest += length;
    }
    int left = where.height - ++line;
    if (left >= SHORTEST_PICTURE)
        panel_draw_picture(
            ed, (area){where.x, where.y + line, where.width, clamp(left, 0, TALLEST_PICTURE)},
            CTQ_INSTRUMENTS);
}

static void explain_sequence(const editor *ed, char *out, size_t size) {
    const ctq_table_kind *kind = cursor_sequence_kind(ed);
    ctq_sequence sequence = cursor_sequence(ed);
    int index = sequence_index(ed);
    uint32_t sharers =
        ctq_sequence_sharers(ed->doc.file.module, cursor_chip(ed), (uint32_t)current_instrument(ed),
                             (uint32_t)cursor_field(ed));
    snprintf(out, size, "%s%s%s%s",
             index < sequence.length
                 ? LINE("%d of %d is %d", index + 1, sequence.length, sequence.values[index])
                 : kind->title,
             kind->modes && sequence.length ? LINE(" (%s): ", kind->modes[sequence.mode]) : ": ",
             kind->hint, sharers ? LINE("; an edit parts it from %u more", sharers) : "");
}

static void draw_key_lines(editor *ed, area *where) {
    static const char *const drawing[] = {"increase",
                                          "",
                                          "decrease",
                                          "draw",
                                          "follow-link",
                                          "type",
                                          "ramp",
                                          "ramp",
                                          "sweep",
                                          "sweep",
                                          "chord",
                                          "chord",
                                          "sequence-loop",
                                          "loop",
                                          "sequence-release",
                                          "release",
                                          "sequence-mode",
                                          "mode",
                                          NULL};
    static const char *const numbers[] = {
        "left", "", "right", "change", "increase-far", "", "decrease-far", "by 16", NULL};
    static const char *const labels[] = {"follow-link", "edit", NULL};
    const char *const instruments[] = {"previous-instrument",
                                       "",
                                       "next-instrument",
                                       "choose",
                                       "new-instrument",
                                       "new",
                                       "clone",
                                       "clone",
                                       "presets",
                                       "presets",
                                       "previous-track",
                                       "",
                                       "next-track",
                                       "voice",
                                       sample_table(ed) >= 0 ? "sample" : NULL,
                                       "sample",
                                       NULL};
    full_page_draw_keys(ed, cut_bottom(where, 1), instruments);
    full_page_draw_keys(ed, cut_bottom(where, 1),
                        cursor_sequence_kind(ed)              ? drawing
                        : value_is_editable(window_value(ed)) ? numbers
                                                              : labels);
}

static void draw(editor *ed, area where, area status_line) {
    enum { NARROWEST_LIST = 24, WIDEST_LIST = 48, TALLEST_PICTURE = 17 };
    char hint[2 * CTQ_LINE_SIZE];
    if (!full_page_is_open(ed, CTQ_INSTRUMENTS)) {
        edit_view.draw(ed, where, status_line);
        return;
    }
    ctq_track track = track_of(ed, ed->at.track);
    pen p = full_page_draw_title(ed, &where, "INSTRUMENT", CTQ_INSTRUMENTS);
    pen_print(&p, INK_DIM, "on %s of %s", track.kind->voices[track.voice].name, track.kind->title);
    full_page_draw_status(ed, status_line);
    draw_key_lines(ed, &where);
    if (cursor_sequence_kind(ed))
        explain_sequence(ed, hint, sizeof hint);
    else
        table_window.explain(ed, hint, sizeof hint);
    full_page_draw_hint(ed, cut_bottom(&where, 1), hint);

    int list = clamp(where.width / 4, NARROWEST_LIST, WIDEST_LIST);
    int count = table_size(ed, CTQ_INSTRUMENTS).column, pitch = where.height >= 2 * count ? 2 : 1;
    int top = scroll_to_middle(cursor_field(ed), count, where.height);
    for (int field = top; field < count && field - top < where.height; field++)
        field_draw_line(ed, (area){where.x + 1, where.y + (field - top) * pitch, list - 2, 1},
                        field);
    where.x += list;
    where.width -= list;
    if (cursor_sequence_kind(ed))
        draw_sequence(ed, where);
    else if (cursor_field(ed) == key_map_field(ed))
        key_map_draw(ed, where);
    else
        panel_draw_picture(
            ed, (area){where.x, where.y, where.width, clamp(where.height, 0, TALLEST_PICTURE)},
            CTQ_INSTRUMENTS);
}

static const view_kind instrument_view = {
    .name = "instrument",
    .scope = IN_EDITOR | IN_INSTRUMENT,
    .keys = IN_INSTRUMENT,
    .has_cursor = true,
    .press = press,
    .draw = draw,
    .click = click,
    .drag = drag,
    .scroll = scroll,
    .add_help = add_help,
    .midi = notes_midi,
};

void open_instrument_page(editor *ed) {
    bool on_name = cursor_field(ed) == table_kind_of(ed, CTQ_INSTRUMENTS)->field_count;
    if (on_name)
        table_cursor(ed, CTQ_INSTRUMENTS)->column = 0;
    full_page_open(ed, &instrument_view, CTQ_INSTRUMENTS);
}

void edit_instrument(editor *ed) {
    int samples = sample_table(ed);
    bool in_kit =
        ed->at.window == WINDOW_TABLE ? ed->at.table == samples : ed->at.track == sample_track(ed);
    if (samples > CTQ_INSTRUMENTS && in_kit)
        open_sample_page(ed);
    else
        open_instrument_page(ed);
}

bool instrument_page_is_open(const editor *ed) {
    return ed->view == &instrument_view;
}
