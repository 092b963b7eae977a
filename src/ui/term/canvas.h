// A picture of the screen, in memory. Everything is drawn here, in UTF-8, and the terminal shows
// as much of it as it can.

#ifndef UI_TERM_CANVAS_H
#define UI_TERM_CANVAS_H

#include "chiptrq/report.h"
#include "src/ui/term/theme.h"

typedef struct {
    uint32_t character; // 0 in the right half of a wide one
    uint8_t ink;
    uint8_t paper;
    uint32_t tag; // what a click here means; the drawer's own
} canvas_cell;

// Start from {0}.
typedef struct {
    canvas_cell *cells;
    int width, height;
    int caret_x, caret_y; // where the terminal's own cursor rests
    bool caret_shown;
} canvas;

typedef struct {
    int x, y, width, height;
} area;

// Writes along one line, and drops what falls outside its area.
typedef struct {
    canvas *canvas;
    int x, y, right;
    colour paper;
    uint32_t tag;
} pen;

// Makes it blank, and of this size. False if memory ran out.
bool canvas_reset(canvas *picture, int width, int height);
void canvas_free(canvas *picture);
const canvas_cell *canvas_at(const canvas *picture, int x, int y); // NULL outside

// A pen at the start of a line of the area, which is first filled with the paper.
pen pen_start(canvas *picture, area where, int line, colour paper);
void pen_put(pen *p, colour ink, uint32_t character);
void pen_text(pen *p, colour ink, const char *text);
CTQ_PRINTF(3) void pen_print(pen *p, colour ink, const char *format, ...);
// Exactly `width` columns: padded, or cut short with an ellipsis.
void pen_field(pen *p, colour ink, int width, const char *text);
void pen_fill(pen *p, colour ink, uint32_t character, int up_to_x);
void pen_caret(const pen *p);

int text_columns(const char *text);
// How many bytes of the text to put on a line of this width, breaking at a space if it can.
size_t text_line_length(const char *text, int width);

#endif
