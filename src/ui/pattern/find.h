// Find and replace. What is sought is written as the pattern shows it: "C-4 03 F 4??".

#ifndef UI_PATTERN_FIND_H
#define UI_PATTERN_FIND_H

#include "src/ui/editor.h"

void find_cell(editor *ed, const char *text);
void find_again(editor *ed, int direction);
void replace_cells(editor *ed, const char *text);

#endif
