// The current instrument's fields by name, with its sequences as bars.

#ifndef UI_INSTRUMENTS_FIELDS_H
#define UI_INSTRUMENTS_FIELDS_H

#include "src/ui/editor.h"

// One field on one line. The field after the last is the instrument's name.
void field_draw_line(editor *ed, area line, int field);
// The bottom band of a driver that has sequences: the instruments' names, and those fields.
void fields_draw_band(editor *ed, area where);

#endif
