// Merges two modules that were both made from a third.
//
// The same thing may have another number in each: a side may have inserted rows or steps, or both
// may have taken one free number. So all three are first brought to one numbering, and then each
// value is taken from the side that changed it.

#ifndef SONG_MERGE_MERGE_H
#define SONG_MERGE_MERGE_H

#include "chiptrq/song.h"

// Leaves the result in `ours`, and spoils the other two. Where both changed one thing, ours is
// kept, and the report has a loss that names the place. After a failure all three are spoilt.
bool merge_modules(ctq_module *base, ctq_module *ours, ctq_module *theirs, ctq_report *report);

#endif
