// Changing the module, and undo.
//
// To change the module, get it from editor_change. That takes the song lock, which is let go
// when the key has been dealt with; what was changed by then is one step of undo.

#ifndef UI_DOCUMENT_CHANGE_H
#define UI_DOCUMENT_CHANGE_H

#include "src/ui/editor.h"

ctq_module *editor_change(editor *ed);
// Makes a changed copy the song, and frees it. Slow work is done on a copy, without the lock.
void editor_adopt(editor *ed, ctq_module *copy);
// Lets go of the lock, closes the step of undo, and brings the cursor back within the song.
void editor_settle(editor *ed);
bool editor_is_modified(const editor *ed);
void editor_undo(editor *ed, int direction); // back if negative

#endif
