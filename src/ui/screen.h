// The whole screen: NTRQ's three bands, the hint line between them, and a status line.

#ifndef UI_SCREEN_H
#define UI_SCREEN_H

#include "src/ui/editor.h"

// Draws into the editor's canvas. False if memory ran out.
bool screen_draw(editor *ed, int width, int height);
void screen_show(editor *ed); // draws, and shows it on the terminal
// How many lines go to oscilloscopes on a screen of this height.
int screen_scope_lines(const editor *ed, int height);
// The rows that a page up or down moves by.
int screen_page_rows(const editor *ed);

// For the play view and the pages.

void draw_badge(pen *p);
void format_time(uint64_t time, char out[SLOT_TEXT_SIZE]);

void jukebox_draw(editor *ed, area where);

#endif
