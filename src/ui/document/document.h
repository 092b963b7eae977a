// Opening and leaving the song's file.

#ifndef UI_DOCUMENT_DOCUMENT_H
#define UI_DOCUMENT_DOCUMENT_H

#include "src/ui/editor.h"

// A path that does not exist yet, or NULL, gives a new song: of `kind`, unless that is NULL.
bool document_open(editor *ed, const char *path, const ctq_chip_kind *kind, ctq_report *report);
void document_close(document *doc);
// Takes over `doc` in place of the song that is open; the engine is left with nothing.
void document_replace(editor *ed, document *doc);
// Says that the song's changes are to that version of its file, at its present path.
void document_rebase(document *doc, kept_id base);
bool document_may_leave(editor *ed); // asks about unsaved changes, as prompt_confirm does
void document_autosave(editor *ed);  // has any change copied for recovery
bool document_is_editable(const document *doc);
// Whether a file with this extension would play the music, but not give the song back.
bool document_is_export(const document *doc, const char *extension);
const char *document_extension(const document *doc); // of the format that it is saved in
bool document_is_foreign(const document *doc);       // it is saved in a format that is not our own
// The file's path with another extension, in the working folder if it has none.
void document_sibling(const document *doc, const char *extension, char out[PROMPT_SIZE]);
void open_file(editor *ed, const char *text);
void new_file(editor *ed, const char *text);
void open_demo(editor *ed);
void quit(editor *ed);
void quit_anyway(editor *ed);

#endif
