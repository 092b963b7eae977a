// Choosing, naming and copying instruments.

#ifndef UI_INSTRUMENTS_INSTRUMENTS_H
#define UI_INSTRUMENTS_INSTRUMENTS_H

#include "src/ui/editor.h"

void nudge_instrument(editor *ed, int by);
void use_row(editor *ed);
void new_instrument(editor *ed); // chooses a blank one, and opens its page
void clone_instrument(editor *ed);
void save_instrument(editor *ed, const char *text);
// Copies an instrument into a free row, or finds it there already, and makes it the current one.
void take_instrument(editor *ed, const ctq_module *from, uint32_t chip, int instrument);
void set_row_name(editor *ed, const char *text);
void complete_tables(editor *ed, completion *c);

#endif
