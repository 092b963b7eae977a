// A sequence, drawn as bars.

#ifndef UI_INSTRUMENTS_BARS_H
#define UI_INSTRUMENTS_BARS_H

#include "src/ui/editor.h"

// All of it, squeezed into the area if need be. The paper and the tags there are kept.
void bars_draw_small(editor *ed, area where, const ctq_table_kind *kind,
                     const ctq_sequence *sequence);

// What the parts of the large graph are tagged with, as the row of a TARGET_OWN. Its column is the
// number of the value.
enum { GRAPH_BARS, GRAPH_LOOP, GRAPH_RELEASE, GRAPH_PARTS };

// The cursor's sequence, with a scale and its marks. Returns how many lines it took.
int bars_draw_graph(editor *ed, area where);
// The number of a value, and its size, at a place on the screen.
int bars_index_at(const editor *ed, int x);
int bars_value_at(const editor *ed, int y);

#endif
