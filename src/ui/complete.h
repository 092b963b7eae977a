// Completion of the command line.

#ifndef UI_COMPLETE_H
#define UI_COMPLETE_H

#include "src/ui/prompt.h"

// The line, with all that its candidates share. False if it has none.
bool complete_shared(editor *ed, const char *line, char out[PROMPT_SIZE]);
int complete_count(editor *ed, const char *line);
void complete_pick(editor *ed, const char *line, int index, char out[PROMPT_SIZE]);
// The candidates, or else what the line's action does and takes.
void complete_describe(editor *ed, const char *line, char *out, size_t size);

// The candidates for an action's text.

// Adds a candidate, if it begins with what has been typed. `ending` is typed after it.
void complete_offer(completion *c, const char *word, const char *ending);
void complete_paths(editor *ed, completion *c);
void complete_usage(editor *ed, completion *c); // the words of a usage such as "up|down"
void complete_options(editor *ed, completion *c);
void complete_colours(editor *ed, completion *c);

#endif
