#include "src/ui/screen.h"

#include "src/ui/actions.h"
#include "src/ui/grid/window.h"

#include <stdio.h>
#include <string.h>

enum {
    SCREEN_MIN_WIDTH = 80,
    SCREEN_MIN_HEIGHT = 24,
    SPARE_LINES = 2, // that a terminal may lack, such as for the status line of tmux
    BAND_LINES = 5,  // at the least height; a taller screen gives them a share of the rest
    MOST_TOP_LINES = 11,
    MOST_BOTTOM_LINES = 17,
    SCOPES_FROM = 30,
    NARROWEST_CREDITS = 22,
    MOST_MESSAGE_LINES = 4,
};

int screen_scope_lines(const editor *ed, int height) {
    bool shown = ed->options[OPTION_SCOPES] && height >= SCOPES_FROM;
    return shown ? clamp(2 + (height - SCOPES_FROM) / 6, 2, 5) : 0;
}

int screen_page_rows(const editor *ed) {
    enum { BEATS_IN_A_BAR = 4, ROWS_OF_A_LIST = 8 };
    return ed->at.window == WINDOW_PATTERN ? BEATS_IN_A_BAR * ed->options[OPTION_BEAT]
                                           : ROWS_OF_A_LIST;
}

static area cut_top(area *rest, int lines) {
    rest->y += lines;
    rest->height -= lines;
    return (area){rest->x, rest->y - lines, rest->width, lines};
}

static area cut_bottom(area *rest, int lines) {
    rest->height -= lines;
    return (area){rest->x, rest->y + rest->height, rest->width, lines};
}

static area cut_left(area *rest, int columns) {
    rest->x += columns;
    rest->width -= columns;
    return (area){rest->x - columns, rest->y, columns, rest->height};
}

void format_time(uint64_t time, char out[SLOT_TEXT_SIZE]) {
    uint32_t seconds = (uint32_t)(time / CTQ_SECOND);
    snprintf(out, SLOT_TEXT_SIZE, "%u:%02u", seconds / 60, seconds % 60);
}

void draw_badge(pen *p) {
    colour usual = p->paper;
    p->paper = PAPER_CURSOR;
    pen_text(p, INK_BRIGHT, " CHIPTRQ ");
    p->paper = usual;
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

static int keys_width(const editor *ed, const char *const *pair) {
    return text_columns(keymap_label(&ed->keys, pair[0]).text) + text_columns(pair[1]) + 3;
}

// Each action's key and a word for it, from pairs that end with NULL, as far as there is room.
static void draw_keys(const editor *ed, pen *p, const char *const *pairs) {
    int width = 0;
    for (const char *const *pair = pairs; *pair; pair += 2)
        width += keys_width(ed, pair);
    for (; *pairs && width > p->right - p->x; pairs += 2)
        width -= keys_width(ed, pairs);
    p->x = p->right - width;
    for (; *pairs; pairs += 2) {
        pen_print(p, INK_INSTRUMENT, " %s", keymap_label(&ed->keys, pairs[0]).text);
        pen_print(p, INK_DIM, " %s ", pairs[1]);
    }
}

static void draw_mode(const editor *ed, pen *p) {
    if (ed->options[OPTION_LIVE])
        pen_text(p, INK_PLAYING, " LIVE");
    else if (ed->mark.on)
        pen_text(p, INK_INSTRUMENT, " MARK");
    else if (ed->play.following && ed->at.window == WINDOW_PATTERN)
        pen_text(p, INK_ALERT, " REC ");
    else
        pen_text(p, INK_DIM, " EDIT");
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
    char time[SLOT_TEXT_SIZE];
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    draw_mode(ed, &p);
    p.x += 2;
    pen_field(&p, INK_BRIGHT, clamp(text_columns(name), 0, LONGEST_NAME), name);
    pen_text(&p, INK_COMMAND, editor_is_modified(ed) ? " * " : "   ");
    format_time(ed->play.view.position.time, time);
    if (transport_is_playing(ed))
        pen_print(&p, INK_PLAYING, "%s ", time);
    draw_keys(ed, &p, ed->mark.on ? marking : table_is_page(ed) ? on_page : usual);
}

static void draw_hint(editor *ed, area where) {
    char hint[2 * CTQ_LINE_SIZE];
    pen p = pen_start(&ed->canvas, where, 0, PAPER_GROUND);
    // Under a cursor that follows the song, a hint would only flicker.
    if (ed->play.following && ed->at.window == WINDOW_PATTERN && !ed->options[OPTION_LIVE])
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
    draw_top_band(ed, cut_top(&where, clamp(BAND_LINES + extra / 7, 0, MOST_TOP_LINES)));
    if (table_is_page(ed)) {
        draw_hint(ed, cut_bottom(&where, 1));
        table_page_draw(ed, where);
        return;
    }
    band_draw(ed, cut_bottom(&where, clamp(BAND_LINES + extra / 4, 0, MOST_BOTTOM_LINES)));
    draw_hint(ed, cut_bottom(&where, 1));
    pattern_draw(ed, where, screen_scope_lines(ed, screen_height));
}

// Takes as many lines from the bottom of the area as the text needs.
static void draw_wrapped(editor *ed, area *rest, const char *text, colour ink, colour paper) {
    size_t lengths[MOST_MESSAGE_LINES];
    int lines = 0;
    for (const char *at = text; *at && lines < MOST_MESSAGE_LINES; at += lengths[lines++])
        lengths[lines] = text_line_length(at, rest->width - 1);
    area where = cut_bottom(rest, lines);
    for (int line = 0; line < lines; text += lengths[line++]) {
        pen p = pen_start(&ed->canvas, where, line, paper);
        pen_print(&p, ink, " %.*s", (int)lengths[line], text);
    }
}

static void draw_command_line(editor *ed, area where) {
    const prompt *line = &ed->prompt;
    char before[PROMPT_SIZE];
    memcpy(before, line->text, line->caret);
    before[line->caret] = 0;
    pen p = pen_start(&ed->canvas, cut_bottom(&where, 1), 0, PAPER_GROUND);
    p.x -= clamp(text_columns(before) + 2 - where.width, 0, PROMPT_SIZE);
    pen_put(&p, INK_INSTRUMENT, ':');
    pen_text(&p, INK_BRIGHT, before);
    pen_caret(&p);
    ed->canvas.caret_shown = true;
    pen_text(&p, INK_BRIGHT, line->text + line->caret);
    p = pen_start(&ed->canvas, cut_bottom(&where, 1), 0, PAPER_PANEL);
    p.x++;
    pen_field(&p, INK_TEXT, where.width - 1, line->offers);
}

static void draw_bottom_line(editor *ed, area all) {
    if (ed->prompt.mode == PROMPT_COMMAND)
        draw_command_line(ed, all);
    else if (ed->prompt.mode == PROMPT_QUESTION)
        draw_wrapped(ed, &all, ed->prompt.text, INK_BRIGHT, PAPER_SELECTION);
    else if (ed->message[0])
        draw_wrapped(ed, &all, ed->message, ed->message_is_error ? INK_ALERT : INK_BRIGHT,
                     PAPER_PANEL);
}

static void draw_too_small(editor *ed, area all) {
    char text[CTQ_LINE_SIZE];
    snprintf(
        text, sizeof text,
        "This terminal is too small: it is %dx%d, and chiptrq needs %dx%d. Please make it larger.",
        all.width, all.height, SCREEN_MIN_WIDTH, SCREEN_MIN_HEIGHT);
    const char *at = text;
    for (int line = 0; *at && line < all.height; line++) {
        size_t length = text_line_length(at, all.width);
        pen p = pen_start(&ed->canvas, all, line, PAPER_GROUND);
        pen_print(&p, INK_TEXT, "%.*s", (int)length, at);
        at += length;
    }
    if (ed->prompt.mode != PROMPT_CLOSED)
        draw_bottom_line(ed, all);
}

bool screen_draw(editor *ed, int width, int height) {
    area all = {0, 0, width, height}, rest = all;
    if (!canvas_reset(&ed->canvas, width, height))
        return false;
    if (width < SCREEN_MIN_WIDTH || height < SCREEN_MIN_HEIGHT - SPARE_LINES) {
        draw_too_small(ed, all);
        return true;
    }
    area status = cut_bottom(&rest, 1);
    if (ed->play.notice_shown && !ed->page.kind) {
        draw_wrapped(ed, &rest, ed->play.view.address, INK_BRIGHT, PAPER_GROUND);
        draw_wrapped(ed, &rest, ed->play.view.status, INK_COMMAND, PAPER_GROUND);
    }
    if (ed->jukebox.on)
        draw_wrapped(ed, &rest, ed->jukebox.reason, INK_COMMAND, PAPER_GROUND);
    if (ed->page.kind) {
        page_draw(ed, all);
    } else if (ed->jukebox.on) {
        jukebox_draw(ed, rest);
        pen p = pen_start(&ed->canvas, status, 0, PAPER_PANEL);
        static const char *const keys[] = {"silence", "mute",  "forward", "seek",  "next",
                                           "next",    "pause", "pause",   "leave", "quit",
                                           "help",    "help",  NULL};
        draw_keys(ed, &p, keys);
    } else {
        draw_bands(ed, rest, height);
        draw_status(ed, status);
    }
    draw_bottom_line(ed, all);
    return true;
}

void screen_show(editor *ed) {
    int width, height;
    terminal_size(&width, &height);
    if (screen_draw(ed, width, height))
        terminal_show(ed->terminal, &ed->canvas, &ed->colours);
}
