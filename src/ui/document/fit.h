// Whether a song fits the format of its file. The format's own writer is asked, in memory, so the
// editor knows no format's limits.

#ifndef UI_DOCUMENT_FIT_H
#define UI_DOCUMENT_FIT_H

#include "src/ui/editor.h"

// A new song for this path, or NULL: a new "song.mod" has only what such a file can hold.
ctq_module *fit_template(const char *path, const ctq_chip_kind *usual, ctq_report *report);

// Saves `module` as the open file would be, and loads that again. False if it does not save.
bool fit_round_trip(const document *doc, const ctq_module *module, const ctq_save_options *options,
                    ctq_file *back, ctq_report *report);
// Whether the open file can hold a note that plays this instrument of another module's chip.
bool fit_keeps_instrument(const document *doc, const ctq_module *from, uint32_t chip,
                          uint32_t instrument);
// Whether the file's format keeps the names of this kind's instruments.
bool fit_keeps_names(const document *doc, const ctq_chip_kind *kind);

void fit_survey(document *doc); // takes note of what does not fit, and says nothing
void fit_check(editor *ed);     // after an edit: warns of anything more that does not
// Whether a save that reported a loss left out only what the options for loading had set.
bool fit_is_excused(const document *doc, const ctq_report *report);

#endif
