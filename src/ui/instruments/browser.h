// The file browser. It plays the song, or the sample, that the cursor is on.

#ifndef UI_INSTRUMENTS_BROWSER_H
#define UI_INSTRUMENTS_BROWSER_H

#include "src/ui/editor.h"

enum { BROWSE_SONGS, BROWSE_INSTRUMENTS, BROWSE_SAMPLES };
void open_browser(editor *ed, int purpose, const char *folder); // NULL for the song's own

#endif
