// A sample as a page: its wave, with a cursor, a selection and the loop's two points.

#ifndef UI_INSTRUMENTS_SAMPLE_PAGE_H
#define UI_INSTRUMENTS_SAMPLE_PAGE_H

#include "src/ui/editor.h"

void open_sample_page(editor *ed);

#endif
