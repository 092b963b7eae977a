#include "src/ui/instruments/sample_page.h"

#include "src/ui/command.h"
#include "src/ui/edit_view.h"
#include "src/ui/grid/notes.h"
#include "src/ui/instruments/full_page.h"
#include "src/ui/instruments/instrument_page.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/table.h"
#include "src/ui/instruments/wave.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"
#include "src/ui/screen.h"

#include <stdio.h>
#include <stdlib.h>

enum { FEWEST_SHOWN = 32, USUAL_COLUMNS = 78, PAGE_OF_COLUMNS = 8, FAR = 1 << 20 };
enum { ON_WAVE, ON_LOOP_LINE, ON_OVERVIEW }; // the row of a TARGET_OWN

static int points_shown(const editor *ed) {
    int shown = ed->instruments.wave.shown;
    return clamp(shown > 0 ? shown : wave_length(ed), 1, wave_length(ed));
}

static int columns_shown(const editor *ed) {
    return ed->instruments.wave.where.width > 0 ? ed->instruments.wave.where.width : USUAL_COLUMNS;
}

static int held_point(const editor *ed) {
    const wave_cursor *wave = &ed->instruments.wave;
    if (wave->held == HANDLE_CURSOR)
        return wave->at;
    return (int)(wave->held == HANDLE_LOOP_START ? wave_loop(ed).start : wave_loop(ed).end);
}

// Starts afresh on another sample, and keeps in view what is being moved.
static void settle(editor *ed) {
    wave_cursor *wave = &ed->instruments.wave;
    int subject = 1 + cursor_slot(ed) * CTQ_MAX_CHIPS + (int)cursor_chip(ed);
    if (wave->subject != subject)
        *wave =
            (wave_cursor){subject, .where = wave->where, .from_instrument = wave->from_instrument};
    if (wave_loop(ed).end == 0 || !sample_kind(ed)->set_sample_loop)
        wave->held = HANDLE_CURSOR;
    wave->at = clamp(wave->at, 0, wave_length(ed));
    int shown = points_shown(ed), point = held_point(ed);
    wave->first = clamp(clamp(wave->first, point - shown, point), 0, wave_length(ed) - shown);
}

static int point_in_column(const editor *ed, int column) {
    return ed->instruments.wave.first +
           (int)((int64_t)column * points_shown(ed) / columns_shown(ed));
}

// It may be outside the picture. The very end is in the last column.
static int column_of_point(const editor *ed, int point) {
    int offset = point - ed->instruments.wave.first, shown = points_shown(ed);
    if (offset < 0)
        return -1;
    return offset == shown ? columns_shown(ed) - 1
                           : (int)(((int64_t)(offset + 1) * columns_shown(ed) - 1) / shown);
}

// Keys.

static void shift_held(editor *ed, int columns) {
    wave_cursor *wave = &ed->instruments.wave;
    int step = clamp(points_shown(ed) / columns_shown(ed), 1, FAR);
    int by = abs(columns) == FAR ? columns : columns * step;
    if (wave->held == HANDLE_CURSOR)
        wave->at += by;
    else
        move_loop_point(ed, wave->held, by);
}

static void move_held(editor *ed, int columns) {
    ed->instruments.wave.selecting &= ed->instruments.wave.sticky;
    shift_held(ed, columns);
}

static void begin_selection(editor *ed, bool sticky) {
    wave_cursor *wave = &ed->instruments.wave;
    wave->held = HANDLE_CURSOR;
    if (wave->selecting)
        return;
    wave->selecting = true;
    wave->sticky = sticky;
    wave->anchor = wave->at;
}

static void select_columns(editor *ed, int columns) {
    begin_selection(ed, false);
    shift_held(ed, columns);
}

static void toggle_selection(editor *ed, int unused) {
    (void)unused;
    if (ed->instruments.wave.selecting)
        ed->instruments.wave.selecting = false;
    else
        begin_selection(ed, true);
}

static void select_all(editor *ed, int unused) {
    (void)unused;
    select_points(ed, LINE("0 %d", wave_length(ed)));
}

// What is being moved goes to the middle.
static void zoom(editor *ed, int in) {
    wave_cursor *wave = &ed->instruments.wave;
    int shown = clamp(in ? points_shown(ed) / 2 : points_shown(ed) * 2 + 1, FEWEST_SHOWN, FAR);
    wave->shown = shown < wave_length(ed) ? shown : 0;
    wave->first = held_point(ed) - points_shown(ed) / 2;
}

static void next_handle(editor *ed, int by) {
    wave_cursor *wave = &ed->instruments.wave;
    if (wave_loop(ed).end == 0 || !sample_kind(ed)->set_sample_loop) {
        editor_say(ed, "There are no loop points to take hold of; %s loops the sample",
                   keymap_label(&ed->keys, "toggle-loop").text);
        return;
    }
    wave->held = (wave_handle)(((int)wave->held + HANDLES + by) % HANDLES);
    wave->first = held_point(ed) - points_shown(ed) / 2;
}

static void next_sample(editor *ed, int by) {
    grid_point at = table_point(ed, sample_table(ed));
    int count = sample_kind(ed)->row_count;
    table_window.place(ed, (grid_point){(at.row + count + by) % count, at.column});
}

static void load(editor *ed, int unused) {
    (void)unused;
    import_sample(ed, "");
}

static void go_back(editor *ed, int unused) {
    wave_cursor *wave = &ed->instruments.wave;
    if (wave->selecting || wave->held != HANDLE_CURSOR) {
        wave->selecting = false;
        wave->held = HANDLE_CURSOR;
    } else if (wave->from_instrument) {
        open_instrument_page(ed);
    } else {
        full_page_close(ed, unused);
    }
}

static const borrowed_key page_keys[] = {
    {"left", move_held, -1, "move the cursor, or the loop point that is held, left"},
    {"right", move_held, 1, "move it right"},
    {"page-up", move_held, -PAGE_OF_COLUMNS, "far left"},
    {"page-down", move_held, PAGE_OF_COLUMNS, "far right"},
    {"top", move_held, -FAR, "to the start"},
    {"bottom", move_held, FAR, "to the end"},
    {"up", zoom, true, "zoom in; so does the mouse's wheel"},
    {"down", zoom, false, "zoom out"},
    {"increase", zoom, true, NULL},
    {"decrease", zoom, false, NULL},
    {"mark-left", select_columns, -1, "select leftwards; or drag"},
    {"mark-right", select_columns, 1, "select rightwards"},
    {"mark", toggle_selection, 0, "start a selection here, or drop it"},
    {"mark-all", select_all, 0, "select all"},
    {"clear", delete_selection, 0, "delete the selection; so does Del"},
    {"next-window", next_handle, 1, "take hold of the loop's start, its end, or the cursor"},
    {"previous-window", next_handle, -1, NULL},
    {"next-instrument", next_sample, 1, "to the next sample"},
    {"previous-instrument", next_sample, -1, "to the sample before"},
    {"follow-link", load, 0, "load a sound file"},
    {"cancel", go_back, 0, "drop the selection, or leave the page"},
    {0},
};

static void add_help(editor *ed) {
    full_page_add_help(ed, "On this page", page_keys);
}

static void strike(editor *ed, int pitch) {
    ctq_track track = track_of(ed, sample_track(ed));
    int octave = ed->options[OPTION_OCTAVE];
    if (ed->instruments.wave.awaits_key) {
        put_sample_on_note(ed, piano_note(&track.kind->voices[track.voice], pitch, octave),
                           OWN_RATE);
    } else {
        ed->instruments.tried_key = pitch - octave * OCTAVE;
        sound_sample(ed);
    }
    ed->instruments.wave.awaits_key = false;
}

static bool is_open(editor *ed) {
    if (!full_page_is_open(ed, sample_table(ed)))
        return false;
    settle(ed);
    return true;
}

// A sample is heard to its end, however briefly the key is held.
static void press(editor *ed, keystroke key, const binding *bound) {
    (void)bound;
    if (!is_open(ed)) {
        edit_view.press(ed, key, keymap_find(&ed->keys, key, command_scope(ed)));
        return;
    }
    wave_cursor *wave = &ed->instruments.wave;
    int semitones = piano_key(ed, key);
    if (wave->awaits_key && key == PRESS_ESCAPE) {
        wave->awaits_key = false;
        return;
    }
    bool names_key = wave->awaits_key && semitones >= 0;
    if (!names_key && (full_page_borrow(ed, key, page_keys) || command_run_key(ed, key)))
        return;
    if (semitones >= 0 && !ed->event.repeat)
        strike(ed, ed->options[OPTION_OCTAVE] * OCTAVE + semitones);
}

static void hear_midi(editor *ed, engine_key key) {
    if (key.velocity > 0 && is_open(ed) &&
        (ed->instruments.wave.awaits_key || sample_kind(ed)->kit))
        strike(ed, key.pitch);
    else
        notes_midi(ed, key);
}

// The mouse.

static int point_under_mouse(const editor *ed) {
    const wave_cursor *wave = &ed->instruments.wave;
    int column = ed->event.x - wave->where.x;
    return column == wave->where.width - 1 ? wave->first + points_shown(ed)
                                           : point_in_column(ed, column);
}

static void drag(editor *ed, target hit) {
    (void)hit;
    wave_cursor *wave = &ed->instruments.wave;
    if (wave->held != HANDLE_CURSOR) {
        set_loop_point(ed, wave->held, point_under_mouse(ed));
        return;
    }
    begin_selection(ed, false);
    wave->at = point_under_mouse(ed);
}

static void click(editor *ed, target hit) {
    wave_cursor *wave = &ed->instruments.wave;
    sample_span loop = wave_loop(ed);
    int point = point_under_mouse(ed);
    ed->dragging = hit.at.row != ON_OVERVIEW;
    wave->selecting = false;
    wave->held = HANDLE_CURSOR;
    if (hit.at.row == ON_LOOP_LINE) {
        size_t middle = loop.end > 0 ? (loop.start + loop.end) / 2 : (size_t)wave_length(ed) / 2;
        wave->held = point < (int)middle ? HANDLE_LOOP_START : HANDLE_LOOP_END;
        drag(ed, hit);
    } else if (hit.at.row == ON_OVERVIEW) {
        wave->at =
            (int)((int64_t)(ed->event.x - wave->where.x) * wave_length(ed) / columns_shown(ed));
        wave->first = wave->at - points_shown(ed) / 2;
    } else {
        wave->at = point;
    }
}

static void scroll(editor *ed, target hit, keystroke direction) {
    wave_cursor *wave = &ed->instruments.wave;
    if (hit.type == TARGET_OWN && !wave->selecting && direction == PRESS_UP && wave->shown == 0)
        wave->at = point_under_mouse(ed);
    zoom(ed, direction == PRESS_UP);
}

// Drawing.

// Changes what has been drawn in a run of columns, and keeps the picture. `paper` may be
// PAPER_GROUND for no change.
static void shade(editor *ed, area where, int from, int to, colour paper, int part) {
    for (int y = where.y; y < where.y + where.height; y++) {
        for (int x = clamp(from, 0, where.width); x <= to && x < where.width; x++) {
            canvas_cell *cell = &ed->canvas.cells[y * ed->canvas.width + where.x + x];
            cell->paper = (uint8_t)(paper == PAPER_GROUND ? cell->paper : paper);
            cell->tag = target_tag((target){.type = TARGET_OWN, .at = {part, 0}});
        }
    }
}

static void draw_loop_line(editor *ed, area line) {
    sample_span loop = wave_loop(ed);
    wave_handle held = ed->instruments.wave.held;
    int start = column_of_point(ed, (int)loop.start), end = column_of_point(ed, (int)loop.end);
    pen p = pen_start(&ed->canvas, line, 0, PAPER_GROUND);
    p.tag = target_tag((target){.type = TARGET_OWN, .at = {ON_LOOP_LINE, 0}});
    for (int x = 0; x < line.width; x++) {
        bool within = loop.end > 0 && x >= start && x <= end;
        bool is_held =
            (x == start && held == HANDLE_LOOP_START) || (x == end && held == HANDLE_LOOP_END);
        p.paper = is_held ? PAPER_CURSOR : PAPER_GROUND;
        pen_put(&p,
                is_held  ? INK_BRIGHT
                : within ? INK_COMMAND
                         : INK_FAINT,
                !within      ? U'·'
                : x == start ? '['
                : x == end   ? ']'
                             : U'━');
    }
}

static void draw_ruler(editor *ed, area line) {
    enum { TICK = 13, WIDEST_NUMBER = 7 };
    int cursor_column = column_of_point(ed, ed->instruments.wave.at);
    pen p = pen_start(&ed->canvas, line, 0, PAPER_GROUND);
    for (int x = 0; x + WIDEST_NUMBER <= line.width; x += TICK) {
        p.x = line.x + x;
        pen_print(&p, INK_DIM, "│%d", point_in_column(ed, x));
    }
    if (cursor_column < 0 || cursor_column >= line.width)
        return;
    p.x = line.x + cursor_column;
    p.paper = ed->instruments.wave.held == HANDLE_CURSOR ? PAPER_CURSOR : PAPER_ROW;
    pen_caret(&p);
    pen_put(&p, INK_BRIGHT, '^');
}

// The end of the loop and then its start, as they are heard: a click shows as a step in the middle.
static void draw_seam(editor *ed, area where, const sample_sound *sound) {
    enum { SIDE = 48 };
    float points[2 * SIDE];
    size_t length = sound->loop_end - sound->loop_start;
    for (size_t i = 0; i < 2 * (size_t)SIDE; i++)
        points[i] = sound->points[sound->loop_start + (i + SIDE * length - SIDE) % length];
    plot_points(&ed->canvas, where, points, 2 * (size_t)SIDE, SIDE, 2 * (size_t)SIDE);
    shade(ed, where, where.width / 2, where.width / 2, PAPER_ROW, ON_OVERVIEW);
}

static void draw_overview(editor *ed, area where, const sample_sound *sound) {
    const wave_cursor *wave = &ed->instruments.wave;
    int64_t count = (int64_t)sound->count;
    plot_points(&ed->canvas, where, sound->points, sound->count, sound->loop_start,
                sound->loop_end);
    shade(ed, where, 0, where.width, PAPER_GROUND, ON_OVERVIEW);
    if (points_shown(ed) < count)
        shade(ed, where, (int)((int64_t)wave->first * where.width / count),
              (int)((int64_t)(wave->first + points_shown(ed)) * where.width / count), PAPER_ROW,
              ON_OVERVIEW);
}

static size_t within_view(const editor *ed, size_t point) {
    return (size_t)clamp((int)point - ed->instruments.wave.first, 0, points_shown(ed));
}

static void draw_wave(editor *ed, area where, const sample_sound *sound) {
    wave_cursor *wave = &ed->instruments.wave;
    area top = {where.x, where.y, where.width, clamp(where.height / 6, 3, 6)};
    wave->where =
        (area){where.x, top.y + top.height + 1, where.width, where.height - top.height - 2};
    if (wave->held != HANDLE_CURSOR && sound->loop_end > sound->loop_start)
        draw_seam(ed, top, sound);
    else
        draw_overview(ed, top, sound);
    draw_loop_line(ed, (area){where.x, top.y + top.height, where.width, 1});
    plot_points(&ed->canvas, wave->where, sound->points + wave->first, (size_t)points_shown(ed),
                within_view(ed, sound->loop_start), within_view(ed, sound->loop_end));
    shade(ed, wave->where, 0, where.width, PAPER_GROUND, ON_WAVE);
    if (wave_has_selection(ed))
        shade(ed, wave->where, column_of_point(ed, (int)wave_selection(ed).start),
              column_of_point(ed, (int)wave_selection(ed).end), PAPER_SELECTION, ON_WAVE);
    int column = column_of_point(ed, held_point(ed));
    shade(ed, wave->where, column, column, PAPER_ROW, ON_WAVE);
    draw_ruler(ed, cut_bottom(&where, 1));
}

static void draw_no_wave(editor *ed, area where) {
    pen p = pen_start(&ed->canvas, where, where.height / 2, PAPER_GROUND);
    pen_print(&p, INK_TEXT, "  There is no sample here; %s loads a sound file",
              keymap_label(&ed->keys, "follow-link").text);
}

static void explain(const editor *ed, char *out, size_t size) {
    const wave_cursor *wave = &ed->instruments.wave;
    sample_span loop = wave_loop(ed), selected = wave_selection(ed);
    char rest[CTQ_LINE_SIZE] = "no loop";
    if (sample_kind(ed)->kit)
        key_map_describe(ed, cursor_slot(ed), rest, sizeof rest);
    else if (loop.end > 0)
        snprintf(rest, sizeof rest, "loop %zu to %zu (%zu)", loop.start, loop.end,
                 loop.end - loop.start);
    if (wave->awaits_key)
        snprintf(out, size, "Press the note key that is to play it with instrument %02X",
                 current_instrument(ed));
    else if (wave->held != HANDLE_CURSOR)
        snprintf(out, size, "Moving the %s of the %s; at the top is its seam",
                 wave->held == HANDLE_LOOP_START ? "start" : "end", rest);
    else if (wave_has_selection(ed))
        snprintf(out, size, "Selected %zu to %zu (%zu); %s", selected.start, selected.end,
                 selected.end - selected.start, rest);
    else
        snprintf(out, size, "Point %d; %s", wave->at, rest);
}

static void draw_key_lines(editor *ed, area *where) {
    static const char *const edits[] = {
        "trim",        "trim", "normalise",           "normalise", "fade-in",         "",
        "fade-out",    "fade", "reverse-sample",      "reverse",   "clear",           "delete",
        "follow-link", "load", "previous-instrument", "",          "next-instrument", "choose",
        NULL};
    const char *const looping[] = {"up",          "",
                                   "down",        "zoom",
                                   "mark",        "select",
                                   "toggle-loop", "loop",
                                   "loop-start",  "",
                                   "loop-end",    "its points",
                                   "next-window", "move them",
                                   "snap",        ed->options[OPTION_SNAP] ? "snap on" : "snap off",
                                   NULL};
    const char *const in_kit[] = {"up",
                                  "",
                                  "down",
                                  "zoom",
                                  "mark",
                                  "select",
                                  key_map_field(ed) >= 0 ? "toggle-loop" : NULL,
                                  "loop",
                                  "sample-key",
                                  "put it on a key",
                                  NULL};
    full_page_draw_keys(ed, cut_bottom(where, 1), edits);
    full_page_draw_keys(ed, cut_bottom(where, 1), sample_kind(ed)->kit ? in_kit : looping);
}

static void draw(editor *ed, area where, area status_line) {
    char hint[2 * CTQ_LINE_SIZE];
    sample_sound sound = {0};
    if (!is_open(ed)) {
        edit_view.draw(ed, where, status_line);
        return;
    }
    pen p = full_page_draw_title(ed, &where, "SAMPLE", sample_table(ed));
    pen_print(&p, INK_TEXT, "%d points", wave_length(ed));
    pen_print(&p, INK_DIM, ", %.2f s at %.0f Hz", wave_length(ed) / wave_rate(ed), wave_rate(ed));
    full_page_draw_status(ed, status_line);
    draw_key_lines(ed, &where);
    explain(ed, hint, sizeof hint);
    full_page_draw_hint(ed, cut_bottom(&where, 1), hint);
    where.x++;
    where.width = clamp(where.width - 2, 0, WIDEST_PLOT);
    if (wave_length(ed) > 0 && wave_decode(ed, &sound)) {
        sound.loop_start = wave_loop(ed).start;
        sound.loop_end = wave_loop(ed).end;
        draw_wave(ed, where, &sound);
    } else {
        draw_no_wave(ed, where);
    }
    sample_sound_free(&sound);
}

static const view_kind sample_view = {
    .name = "sample",
    .scope = IN_EDITOR | IN_SAMPLE,
    .keys = IN_SAMPLE,
    .has_cursor = true,
    .press = press,
    .draw = draw,
    .click = click,
    .drag = drag,
    .scroll = scroll,
    .add_help = add_help,
    .midi = hear_midi,
};

// From a note of a kit's track, it opens on the sample that the note plays.
static void choose_played_slot(editor *ed) {
    ctq_cell cell = pattern_cell(ed, ed->at.track, pattern_position(ed, ed->at.track, ed->at.row));
    int instrument = pattern_instrument(ed);
    cell.instrument = (uint8_t)(instrument == CTQ_NONE ? 0 : instrument);
    int slot = cell.note <= CTQ_LAST_NOTE ? key_map_slot(ed, cell) : NO_SLOT;
    if (slot != NO_SLOT)
        table_cursor(ed, sample_table(ed))->row = slot;
}

void open_sample_page(editor *ed) {
    if (!has_samples(ed) || ed->view == &sample_view)
        return;
    if (ed->at.window == WINDOW_PATTERN && sample_kind(ed)->kit && ed->at.track == sample_track(ed))
        choose_played_slot(ed);
    ed->instruments.wave.from_instrument = instrument_page_is_open(ed);
    full_page_open(ed, &sample_view, sample_table(ed));
    settle(ed);
}
