// Choosing an instrument by ear: from the chip's presets, or from another song.

#ifndef UI_INSTRUMENTS_PRESETS_H
#define UI_INSTRUMENTS_PRESETS_H

#include "src/ui/editor.h"

void open_presets(editor *ed, const char *text);
void open_instruments_of(editor *ed, const char *text);

#endif
