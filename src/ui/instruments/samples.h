// Loading, looping and exporting samples.

#ifndef UI_INSTRUMENTS_SAMPLES_H
#define UI_INSTRUMENTS_SAMPLES_H

#include "src/ui/editor.h"

int sample_table(const editor *ed); // of the cursor's chip, or -1
bool has_samples(editor *ed);       // says so if it has none
const ctq_table_kind *sample_kind(const editor *ed);
int cursor_slot(const editor *ed); // the sample's row
ctq_row *cursor_sample(const editor *ed);
int sample_track(const editor *ed); // that plays them: a kit's own, or else the cursor's
// Whether a field of the instruments says where their loop is. If so, `points` gets its value.
bool is_loop_field(const editor *ed, int field, uint32_t *points);
// A copy of the module, with a sound file in a row of the sample table. NULL on failure.
ctq_module *module_with_sample(const editor *ed, int row, const char *path, int note,
                               ctq_report *report);
void import_sample(editor *ed, const char *text);
void import_sample_file(editor *ed, const char *path, int note);
void export_sample(editor *ed, const char *text);
void loop_sample(editor *ed, const char *text);
void load_kit(editor *ed, const char *text);
int last_sample_note(const editor *ed); // that a sound can be loaded for
// What a note of the sample table is called, and how fast it plays.
void describe_sample_note(const editor *ed, int note, char *out, size_t size);

#endif
