#include "src/ui/term/canvas.h"

#include "lib/base/text.h"
#include "src/ui/term/keys.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

static canvas_cell blank_cell(colour paper) {
    return (canvas_cell){.character = ' ', .ink = INK_TEXT, .paper = (uint8_t)paper};
}

bool canvas_reset(canvas *picture, int width, int height) {
    if (width != picture->width || height != picture->height) {
        size_t count = (size_t)width * (size_t)height;
        canvas_cell *cells = realloc(picture->cells, (count + 1) * sizeof *cells);
        if (!cells)
            return false;
        *picture = (canvas){.cells = cells, .width = width, .height = height};
    }
    picture->caret_shown = false;
    for (int i = 0; i < width * height; i++)
        picture->cells[i] = blank_cell(PAPER_GROUND);
    return true;
}

void canvas_free(canvas *picture) {
    free(picture->cells);
    *picture = (canvas){0};
}

static canvas_cell *cell_at(const canvas *picture, int x, int y) {
    bool inside = x >= 0 && y >= 0 && x < picture->width && y < picture->height;
    return inside ? &picture->cells[y * picture->width + x] : NULL;
}

const canvas_cell *canvas_at(const canvas *picture, int x, int y) {
    return cell_at(picture, x, y);
}

pen pen_start(canvas *picture, area where, int line, colour paper) {
    if (line >= where.height)
        return (pen){.canvas = picture};
    for (int x = where.x; x < where.x + where.width; x++) {
        canvas_cell *cell = cell_at(picture, x, where.y + line);
        if (cell)
            *cell = blank_cell(paper);
    }
    return (pen){picture, where.x, where.y + line, where.x + where.width, paper, 0};
}

// A character that the locale lacks takes one column, for its stand-in.
static int columns_of(uint32_t character) {
    int columns = character < 0x80 ? 1 : wcwidth((wchar_t)character);
    return columns < 0 ? 1 : columns;
}

void pen_put(pen *p, colour ink, uint32_t character) {
    int columns = columns_of(character);
    if (!key_is_text(character))
        character = '?';
    for (int i = 0; i < columns && p->x + columns <= p->right; i++) {
        canvas_cell *cell = cell_at(p->canvas, p->x + i, p->y);
        if (cell)
            *cell = (canvas_cell){i ? 0 : character, (uint8_t)ink, (uint8_t)p->paper, p->tag};
    }
    p->x += columns;
}

void pen_text(pen *p, colour ink, const char *text) {
    size_t length = strlen(text);
    for (size_t at = 0; at < length && p->x < p->right;)
        pen_put(p, ink, text_decode((const uint8_t *)text, length, &at));
}

void pen_print(pen *p, colour ink, const char *format, ...) {
    char text[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pen_text(p, ink, text);
}

void pen_field(pen *p, colour ink, int width, const char *text) {
    int end = p->x + width;
    bool too_long = text_columns(text) > width;
    pen part = *p;
    if (end - too_long < part.right)
        part.right = end - too_long;
    pen_fill(p, ink, ' ', end - too_long);
    pen_text(&part, ink, text);
    if (too_long && width > 0)
        pen_put(p, ink, U'…');
}

void pen_fill(pen *p, colour ink, uint32_t character, int up_to_x) {
    while (p->x < up_to_x)
        pen_put(p, ink, character);
}

void pen_caret(const pen *p) {
    p->canvas->caret_x = p->x;
    p->canvas->caret_y = p->y;
}

int text_columns(const char *text) {
    int columns = 0;
    size_t length = strlen(text);
    for (size_t at = 0; at < length;)
        columns += columns_of(text_decode((const uint8_t *)text, length, &at));
    return columns;
}

size_t text_line_length(const char *text, int width) {
    size_t length = strlen(text), after_space = 0;
    for (size_t at = 0; at < length;) {
        size_t start = at;
        uint32_t character = text_decode((const uint8_t *)text, length, &at);
        if (character == ' ')
            after_space = at;
        width -= columns_of(character);
        if (width < 0)
            return after_space ? after_space : start ? start : at;
    }
    return length;
}
