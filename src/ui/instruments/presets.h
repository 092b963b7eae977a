// Choosing an instrument by ear: from the chip's presets, or from another song.

#ifndef UI_INSTRUMENTS_PRESETS_H
#define UI_INSTRUMENTS_PRESETS_H

#include "src/ui/editor.h"

void open_presets(editor *ed, const char *text);
void open_instruments_of(editor *ed, const char *text);
void load_instrument(editor *ed, const char *text); // the same, but a lone one is taken at once
// How many of the module's instruments the cursor's chip could take.
int count_instruments_for(const editor *ed, const ctq_module *from);

#endif
