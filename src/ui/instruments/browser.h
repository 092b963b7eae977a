// The file browser. It lists the files that can be used, and plays the one that the cursor is on.

#ifndef UI_INSTRUMENTS_BROWSER_H
#define UI_INSTRUMENTS_BROWSER_H

#include "src/ui/editor.h"

// `purpose` is BROWSE_SONGS or the like. With no `folder` it opens where it last was for that
// purpose, or else in the song's own.
void open_browser(editor *ed, int purpose, const char *folder);

#endif
