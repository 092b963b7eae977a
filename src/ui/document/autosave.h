// Keeps the recovery copy up to date, on a thread of its own: neither a slow disk nor a stalled
// terminal holds the other up.

#ifndef UI_DOCUMENT_AUTOSAVE_H
#define UI_DOCUMENT_AUTOSAVE_H

#include "src/files/kept.h"

typedef struct autosave autosave;

// For the song at `path`, as in kept_work_open. NULL on failure.
autosave *autosave_open(const char *path, kept_id base);
void autosave_close(autosave *a); // removes the copy, unless it was kept
const kept_work *autosave_work(const autosave *a);

// Takes a copy of the module, to be written within a moment. NULL says that nothing is unsaved.
void autosave_update(autosave *a, const ctq_module *module);
// The same, but it waits for the disk.
bool autosave_now(autosave *a, const ctq_module *module, ctq_report *report);
void autosave_keep(autosave *a); // the copy stays when the editor has gone

bool autosave_is_busy(autosave *a);
// False, once, each time that a copy could be written nowhere. It is tried again.
bool autosave_check(autosave *a, ctq_report *report);

#endif
