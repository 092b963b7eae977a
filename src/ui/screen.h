// The whole screen: the view or a page, and over its last lines the prompt or a message.

#ifndef UI_SCREEN_H
#define UI_SCREEN_H

#include "src/ui/editor.h"

enum { SCREEN_MIN_WIDTH = 80, SCREEN_MIN_HEIGHT = 24 };

// Draws into the editor's canvas. False if memory ran out.
bool screen_draw(editor *ed, int width, int height);
void screen_show(editor *ed); // draws, and shows it on the terminal
// How many lines go to oscilloscopes on a screen of this height.
int screen_scope_lines(const editor *ed, int height);
// The rows that a page up or down moves by.
int screen_page_rows(const editor *ed);

// For the views and the pages.

void draw_logo(pen *p);
void format_time(uint64_t time, char out[VALUE_TEXT_SIZE]);

area cut_bottom(area *rest, int lines);
// Each action's key and a word for it, from pairs that end with NULL, as far as there is room.
void draw_keys(const editor *ed, pen *p, const char *const *pairs);
// Takes as many lines from the bottom of the area as the text needs.
void draw_wrapped(editor *ed, area *rest, const char *text, colour ink, colour paper);

#endif
