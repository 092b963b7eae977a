// Where a chip's tables go: side by side in the bottom band, or alone on a page. What room is
// left shows the sample or the envelope that is being edited.

#ifndef UI_INSTRUMENTS_PANEL_H
#define UI_INSTRUMENTS_PANEL_H

#include "src/ui/editor.h"

void tables_panel_draw(editor *ed, area where);
// The wave of the sample under a table's cursor, or else the current instrument's envelope.
void panel_draw_picture(editor *ed, area where, int table);
void table_page_draw(editor *ed, area where);

#endif
