// The menu: a page of the commands that a newcomer needs first.

#ifndef UI_MENU_H
#define UI_MENU_H

#include "src/ui/editor.h"

void open_menu(editor *ed);

#endif
