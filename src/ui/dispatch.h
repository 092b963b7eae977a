// Sends each event to what has the keyboard: the prompt, a page, or the view.

#ifndef UI_DISPATCH_H
#define UI_DISPATCH_H

#include "src/ui/editor.h"

void dispatch_event(editor *ed, input_event event);
// Does what has come due by the clock or from the engine. True if there is something new to draw.
bool dispatch_background(editor *ed);
// When dispatch_background next has something to do unasked; or NEVER.
uint64_t dispatch_deadline(const editor *ed);

#endif
