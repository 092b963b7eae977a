// A query describes cells by the text of their parts, with ? for any one character. The same kind
// of text says what to put in their place, where ? keeps the character that is there.

#ifndef UI_PATTERN_QUERY_H
#define UI_PATTERN_QUERY_H

#include "src/ui/grid/cursor.h"
#include "src/ui/grid/value.h"

// One text for each of note, instrument, volume and effect; "" where it says nothing.
typedef struct {
    char parts[PART_EFFECT + 1][CTQ_NOTE_NAME_SIZE];
    int named; // the last part that was given by name, as in "instrument 3"; or -1
} cell_query;

// Reads words up to "with", "to", "in", a second one for the same part, or the end, and returns
// what is left. The first word is for the part `expected` if it can be; that may be -1. NULL once
// it has said what is wrong.
const char *query_parse(editor *ed, const char *text, int expected, cell_query *query);
// The first part of the cell that the query names, if the whole query matches; else -1. `parts`
// has a bit for each part that may be looked at.
int query_match(const cell_query *query, ctq_track track, ctq_cell cell, uint32_t parts);
// Changes a cell that `sought` matches. False, with the cell as it was, if a value does not fit.
bool query_replace(const cell_query *sought, const cell_query *wanted, ctq_track track,
                   ctq_cell *cell, uint32_t parts);

#endif
