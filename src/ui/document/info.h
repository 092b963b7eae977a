// The song info window: NTRQ's four values, and beside them those that typing notes goes by.

#ifndef UI_DOCUMENT_INFO_H
#define UI_DOCUMENT_INFO_H

#include "src/ui/editor.h"
#include "src/ui/grid/window.h"

extern const window_kind info_window;

enum { INFO_WIDTH = 19 };
void info_draw(editor *ed, area where);
void credits_draw(editor *ed, area where);

#endif
