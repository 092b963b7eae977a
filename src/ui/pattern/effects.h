// Effects for those who do not know their letters: a list with examples, and a fade.

#ifndef UI_PATTERN_EFFECTS_H
#define UI_PATTERN_EFFECTS_H

#include "src/ui/editor.h"

// Enters an effect such as "447" in the cursor's cell. With no text, it opens the list.
void choose_effect(editor *ed, const char *text);
void fade_note(editor *ed, const char *text);
// Adds a command to a page, with its example and its hint, after `name` unless that is NULL.
// Choosing it enters the example.
void page_add_effect(editor *ed, const ctq_command *command, const char *label, const char *name);

#endif
