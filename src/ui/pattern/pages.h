// The pages that list songs, named steps, patterns and what can be cleared.

#ifndef UI_PATTERN_PAGES_H
#define UI_PATTERN_PAGES_H

#include "src/ui/editor.h"

void open_songs(editor *ed);
void open_sections(editor *ed);
void open_patterns(editor *ed);
void open_clear_data(editor *ed);

#endif
