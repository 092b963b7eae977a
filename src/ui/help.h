// The help page: the keys of this window and the commands of this chip, from the same tables
// that make them work. Enter runs what is chosen.

#ifndef UI_HELP_H
#define UI_HELP_H

#include "src/ui/editor.h"

void open_help(editor *ed, const char *text);

#endif
