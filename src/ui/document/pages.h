// The pages of options, chips and messages.

#ifndef UI_DOCUMENT_PAGES_H
#define UI_DOCUMENT_PAGES_H

#include "src/ui/editor.h"

void open_options(editor *ed);
void open_chips(editor *ed);
void open_chip_kinds(editor *ed, bool for_new_song);
void open_tracks(editor *ed);
void open_messages(editor *ed);

#endif
