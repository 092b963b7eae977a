// The editor's side of the kept versions: offering unsaved work back, and restoring any version.

#ifndef UI_DOCUMENT_RECOVERY_H
#define UI_DOCUMENT_RECOVERY_H

#include "src/ui/editor.h"

void recovery_greet(editor *ed); // for a song that has just been opened
// Keeps the song's unsaved changes, which are about to be dropped. False if they could not be.
bool recovery_keep_changes(editor *ed, ctq_report *report);

void recover_work(editor *ed);
void open_versions(editor *ed);
void restore_version(editor *ed, const char *text);

#endif
