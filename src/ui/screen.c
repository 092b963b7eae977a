#include "src/ui/screen.h"

#include "src/ui/grid/window.h"
#include "src/ui/view.h"

#include <stdio.h>
#include <string.h>

enum {
    SPARE_LINES = 2, // that a terminal may lack, such as for the status line of tmux
    SCOPES_FROM = 30,
    MOST_MESSAGE_LINES = 4,
};

int screen_scope_lines(const editor *ed, int height) {
    bool shown = ed->options[OPTION_SCOPES] && height >= SCOPES_FROM;
    return shown ? clamp(2 + (height - SCOPES_FROM) / 6, 2, 5) : 0;
}

int screen_page_rows(const editor *ed) {
    enum { ROWS_OF_A_LIST = 8 };
    return ed->at.window == WINDOW_PATTERN ? bar_rows(ed) : ROWS_OF_A_LIST;
}

area cut_bottom(area *rest, int lines) {
    rest->height -= lines;
    return (area){rest->x, rest->y + rest->height, rest->width, lines};
}

void format_time(uint64_t time, char out[VALUE_TEXT_SIZE]) {
    uint32_t seconds = (uint32_t)(time / CTQ_SECOND);
    snprintf(out, VALUE_TEXT_SIZE, "%u:%02u", seconds / 60, seconds % 60);
}

void draw_logo(pen *p) {
    colour usual = p->paper;
    p->paper = PAPER_CURSOR;
    pen_text(p, INK_BRIGHT, " CHIPTRQ ");
    p->paper = usual;
}

static int keys_width(const editor *ed, const char *const *pair) {
    return text_columns(keymap_label(&ed->keys, pair[0]).text) + text_columns(pair[1]) + 3;
}

void draw_keys(const editor *ed, pen *p, const char *const *pairs) {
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

void draw_wrapped(editor *ed, area *rest, const char *text, colour ink, colour paper) {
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
    if (ed->page.kind)
        page_draw(ed, all);
    else
        ed->view->draw(ed, rest, status);
    draw_bottom_line(ed, all);
    return true;
}

void screen_show(editor *ed) {
    int width, height;
    terminal_size(&width, &height);
    if (screen_draw(ed, width, height))
        terminal_show(ed->terminal, &ed->canvas, &ed->colours);
}
