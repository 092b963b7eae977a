// Opening and leaving the song's file, and getting back work that was never saved.

#ifndef UI_DOCUMENT_DOCUMENT_H
#define UI_DOCUMENT_DOCUMENT_H

#include "src/ui/editor.h"

// A path that does not exist yet, or NULL, gives a new song: of `kind`, unless that is NULL.
bool document_open(editor *ed, const char *path, const ctq_chip_kind *kind, ctq_report *report);
void document_close(document *doc);
// Takes over `doc` in place of the song that is open; the engine is left with nothing.
void document_replace(editor *ed, document *doc);
bool document_stat(const char *path, struct stat *status); // of the disk, for "DISK.d64:NAME"
void document_autosave(editor *ed);                        // has any change copied for recovery
bool document_is_editable(const document *doc);
bool document_is_foreign(const document *doc); // it is saved in a format that is not our own
// The file's path with another extension, in the working folder if it has none.
void document_sibling(const document *doc, const char *extension, char out[PROMPT_SIZE]);
void open_file(editor *ed, const char *text);
void new_file(editor *ed, const char *text);
void open_demo(editor *ed);
void recover_work(editor *ed);
void quit(editor *ed);
void quit_anyway(editor *ed);

#endif
