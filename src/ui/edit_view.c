#include "src/ui/edit_view.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/info.h"
#include "src/ui/grid/entry.h"
#include "src/ui/grid/held_key.h"
#include "src/ui/grid/move.h"
#include "src/ui/grid/notes.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/panel.h"
#include "src/ui/instruments/table.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/pattern/arranger.h"
#include "src/ui/pattern/effects.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"

#include <stdio.h>

enum {
    BAND_LINES = 5, // at the least height; a taller screen gives them a share of the rest
    MOST_TOP_LINES = 11,
    MOST_BOTTOM_LINES = 17,
    NARROWEST_CREDITS = 22,
};

// A wrong key in another of a cell's columns must not run the action that it has in the
// note column.
static bool warn_if_mistyped(editor *ed, keystroke key, const binding *bound) {
    bool is_word = (key >= '0' && key <= '9') || (key >= 'a' && key <= 'z');
    grid_value v = window_value(ed);
    if (!is_word || ed->at.window != WINDOW_PATTERN || v.type == VALUE_NOTE ||
        v.type == VALUE_ABSENT || (bound && bound->action->with == choose_effect))
        return false;
    if (v.type == VALUE_COMMAND && ed->grid.typing.keys == 0)
        editor_warn(ed, "That is no command of this chip; %s lists them",
                    keymap_label(&ed->keys, "effect").text);
    else
        editor_warn(ed, "A hex digit goes here; notes go in the track's first column");
    return true;
}

// The effect list's key lies among the note keys, and a slip must not stop the playing.
static void run_key(editor *ed, keystroke key, const binding *bound) {
    if (bound && bound->action->with == choose_effect && bound->is_default &&
        (ed->play.following || ed->options[OPTION_LIVE]))
        return;
    if (bound && bound->action->edits && playback_is_playing_along(ed))
        editor_warn(ed, "Playing along changes nothing; %s records, and Up or Down lets you edit",
                    keymap_label(&ed->keys, "record").text);
    else
        command_run_key(ed, key);
}

// Returns whether the key was typed into a value, as against running an action.
static bool obey_key(editor *ed, keystroke key, const binding *bound) {
    bool only_sounds = ed->options[OPTION_LIVE] || playback_is_playing_along(ed);
    if (bound && !bound->is_default && (only_sounds || window_value(ed).type == VALUE_NOTE)) {
        run_key(ed, key, bound);
    } else if (only_sounds) {
        if (!notes_key(ed, key))
            run_key(ed, key, bound);
    } else if (ed->grid.typing.keys > 0 && (key == PRESS_ESCAPE || key == PRESS_ENTER)) {
        if (key == PRESS_ENTER) {
            window_put(ed, window_of(ed)->cursor(ed), ed->grid.typing.value);
            move_on_after_entry(ed);
        }
        ed->grid.typing.keys = 0;
    } else if (entry_type(ed, key)) {
        return true;
    } else if (!warn_if_mistyped(ed, key, bound) && !command_run_key(ed, key) &&
               ed->at.window == WINDOW_TABLE) {
        notes_key(ed, key);
    }
    return bound && bound->action->by == enter_gate;
}

static void edit_key(editor *ed, keystroke key, const binding *bound) {
    if (held_key_drop(ed))
        return;
    typed_key before = {ctq_history_state(ed->doc.history), editor_place(ed)};
    bool typed = obey_key(ed, key, bound) && ed->at.window == WINDOW_PATTERN;
    held_key_note(ed, typed ? &before : NULL);
}

static void click(editor *ed, target hit) {
    if (hit.type != TARGET_VALUE)
        return;
    window_focus(ed, hit.window, hit.table);
    ed->grid.mark.on = ed->grid.mark.on && ed->grid.mark.sticky;
    ed->play.following &= hit.window == WINDOW_TABLE || hit.window == WINDOW_INFO;
    window_of(ed)->place(ed, hit.at);
}

static void scroll(editor *ed, target hit, keystroke direction) {
    if (hit.type == TARGET_VALUE)
        window_focus(ed, hit.window, hit.table);
    int rows = ed->at.window == WINDOW_PATTERN ? WHEEL_ROWS : 1;
    move_rows(ed, direction == PRESS_UP ? -rows : rows);
}

static area cut_top(area *rest, int lines) {
    rest->y += lines;
    rest->height -= lines;
    return (area){rest->x, rest->y - lines, rest->width, lines};
}

static area cut_left(area *rest, int columns) {
    rest->x += columns;
    rest->width -= columns;
    return (area){rest->x - columns, rest->y, columns, rest->height};
}

static void draw_top_band(editor *ed, area where) {
    int speeds = table_width(ed, CTQ_SPEEDS, 0);
    pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    info_draw(ed, cut_left(&where, INFO_WIDTH));
    arranger_draw(ed, cut_left(&where, arranger_width(ed, where.width - speeds)));
    if (where.width - speeds < NARROWEST_CREDITS)
        cut_left(&where, where.width - speeds);
    table_draw(ed, cut_left(&where, speeds), CTQ_SPEEDS);
    if (where.width > 0)
        credits_draw(ed, where);
}

// The other windows come back while the cursor is in one of them.
static bool pattern_is_tall(const editor *ed) {
    return ed->options[OPTION_TALL] && ed->at.window == WINDOW_PATTERN;
}

static void draw_mode(const editor *ed, pen *p) {
    if (ed->options[OPTION_LIVE])
        pen_text(p, INK_PLAYING, " LIVE");
    else if (ed->grid.mark.on)
        pen_text(p, INK_INSTRUMENT, " MARK");
    else if (playback_is_playing_along(ed))
        pen_text(p, INK_PLAYING, " PLAY");
    else if (!ed->play.following || ed->at.window != WINDOW_PATTERN)
        pen_text(p, INK_DIM, " EDIT");
    if (ed->options[OPTION_RECORD])
        pen_text(p, INK_ALERT, " REC ");
    if (ed->options[OPTION_METRONOME])
        pen_text(p, INK_COMMAND, " CLICK");
    if (ed->options[OPTION_SYNC])
        pen_text(p, INK_COMMAND, " SYNC");
    if (ed->play.view.sound == ENGINE_SILENT || ed->play.view.sound == ENGINE_WAITING)
        pen_text(p, INK_COMMAND, " no sound");
}

static void draw_status(editor *ed, area where) {
    enum { LONGEST_NAME = 28 };
    static const char *const usual[] = {"next-window", "window", "play", "play", "menu",
                                        "menu",        "help",   "help", NULL};
    static const char *const marking[] = {"increase", "up",     "cut",  "cut",  "copy", "copy",
                                          "cancel",   "unmark", "help", "help", NULL};
    static const char *const on_page[] = {"cancel", "back", "play", "play", "help", "help", NULL};
    const char *name = ed->doc.path ? disk_base_name(ed->doc.path) : "new song";
    char time[VALUE_TEXT_SIZE];
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    draw_mode(ed, &p);
    p.x += 2;
    pen_field(&p, INK_BRIGHT, clamp(text_columns(name), 0, LONGEST_NAME), name);
    pen_text(&p, INK_COMMAND, editor_is_modified(ed) ? " * " : "   ");
    format_time(ed->play.view.position.time, time);
    if (playback_is_playing(ed))
        pen_print(&p, INK_PLAYING, "%s ", time);
    if (section_name(ed)[0])
        pen_print(&p, INK_INSTRUMENT, "%s  ", section_name(ed));
    if (pattern_is_tall(ed))
        pen_print(&p, INK_DIM, "OCT %d  INS %02X ", ed->options[OPTION_OCTAVE],
                  current_instrument(ed) + table_kind_of(ed, CTQ_INSTRUMENTS)->first_number);
    draw_keys(ed, &p, ed->grid.mark.on ? marking : table_is_page(ed) ? on_page : usual);
}

static void draw_hint(editor *ed, area where) {
    char hint[2 * CTQ_LINE_SIZE];
    pen p = pen_start(&ed->canvas, where, 0, PAPER_GROUND);
    // Under a cursor that follows the song, a hint would only flicker.
    if (ed->play.view.count_in > 0)
        snprintf(hint, sizeof hint, "Counting in: %u", ed->play.view.count_in);
    else if (playback_is_playing_along(ed) && !ed->options[OPTION_LIVE])
        snprintf(hint, sizeof hint,
                 "Note keys play along; %s records them; move up or down to edit",
                 keymap_label(&ed->keys, "record").text);
    else if (ed->play.following && ed->at.window == WINDOW_PATTERN && !ed->options[OPTION_LIVE])
        snprintf(hint, sizeof hint,
                 "Notes go in at the playing row; move up or down to edit elsewhere");
    else if (ed->options[OPTION_LIVE])
        piano_describe_live(ed, hint, sizeof hint);
    else
        window_of(ed)->explain(ed, hint, sizeof hint);
    p.x++;
    pen_field(&p, INK_TEXT, where.width - 1, hint);
}

static void draw_bands(editor *ed, area where, int screen_height) {
    int extra = screen_height - SCREEN_MIN_HEIGHT;
    if (pattern_is_tall(ed)) {
        draw_hint(ed, cut_bottom(&where, 1));
        pattern_draw(ed, where, 0);
        return;
    }
    draw_top_band(ed, cut_top(&where, clamp(BAND_LINES + extra / 7, 0, MOST_TOP_LINES)));
    if (table_is_page(ed)) {
        draw_hint(ed, cut_bottom(&where, 1));
        table_page_draw(ed, where);
        return;
    }
    tables_panel_draw(ed, cut_bottom(&where, clamp(BAND_LINES + extra / 4, 0, MOST_BOTTOM_LINES)));
    draw_hint(ed, cut_bottom(&where, 1));
    pattern_draw(ed, where, screen_scope_lines(ed, screen_height));
}

static void draw(editor *ed, area where, area status_line) {
    draw_bands(ed, where, ed->canvas.height);
    draw_status(ed, status_line);
}

const view_kind edit_view = {
    .name = "editor",
    .scope = IN_EDITOR,
    .has_cursor = true,
    .press = edit_key,
    .draw = draw,
    .click = click,
    .drag = mark_by_dragging,
    .scroll = scroll,
    .midi = notes_midi,
};
