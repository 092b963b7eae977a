// The current instrument as a page: its fields at the left, and the chosen one large at the right.

#ifndef UI_INSTRUMENTS_INSTRUMENT_PAGE_H
#define UI_INSTRUMENTS_INSTRUMENT_PAGE_H

#include "src/ui/editor.h"

void open_instrument_page(editor *ed);
// The same, but on a track or in a table of samples alone, the sample's page.
void edit_instrument(editor *ed);
bool instrument_page_is_open(const editor *ed);

#endif
