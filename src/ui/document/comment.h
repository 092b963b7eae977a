// The module's comment: a page that shows it, and commands that change it a line at a time.

#ifndef UI_DOCUMENT_COMMENT_H
#define UI_DOCUMENT_COMMENT_H

#include "src/ui/editor.h"

void add_comment(editor *ed, const char *text); // with no text, opens the page
void set_comment_line(editor *ed, const char *text);

#endif
