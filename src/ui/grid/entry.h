// Typing into the value under the cursor: notes, hex digits and commands.

#ifndef UI_GRID_ENTRY_H
#define UI_GRID_ENTRY_H

#include "src/ui/editor.h"

bool entry_type(editor *ed, keystroke key); // false if the key means nothing to this value
// Writes a note into the cursor's cell. `velocity` is MIDI's, or 0 for none.
void entry_put_pitch(editor *ed, int pitch, int velocity);
void entry_audition(editor *ed); // sounds the cell under the cursor
void enter_gate(editor *ed, int note);
void enter_tie(editor *ed);
void enter_last(editor *ed);
void enter_value(editor *ed, const char *text);
void clear_backwards(editor *ed);

#endif
