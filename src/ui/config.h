// The config file: lines of the `:` line's set, bind, unbind and colour. See chiptrqrc(5).

#ifndef UI_CONFIG_H
#define UI_CONFIG_H

#include "src/ui/editor.h"

// A bad line becomes a note in the report, and the rest are obeyed. False if memory ran out.
bool config_obey(editor *ed, byte_view bytes, ctq_report *report);
// Obeys the user's file, if there is one, and shows what was wrong with it.
void config_read(editor *ed);
// Writes the present options into that file, and leaves its other lines as they are.
void config_save_options(editor *ed);

#endif
