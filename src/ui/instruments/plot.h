// Pictures in braille, which has two by four dots to a character.

#ifndef UI_INSTRUMENTS_PLOT_H
#define UI_INSTRUMENTS_PLOT_H

#include "src/ui/editor.h"

enum { WIDEST_PLOT = 256 }; // columns

void plot_scope(editor *ed, area where, uint32_t chip, uint32_t voice);
void plot_sample(editor *ed, area where, int table); // the one under its cursor
// Those from `lit_from` up to `lit_to` stand out.
void plot_points(canvas *picture, area where, const float *points, size_t count, size_t lit_from,
                 size_t lit_to);

// The loudness of a note on the current instrument, held and then let go. It is found by playing
// one, so it is right for any driver. That takes a while, so drawing only asks for it, and
// plot_measure_envelope does it once the screen has been shown; true if it did.
void plot_envelope(editor *ed, area where);
bool plot_measure_envelope(editor *ed);

#endif
