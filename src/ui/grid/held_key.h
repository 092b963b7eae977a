// Keeps a key that is held down from filling the pattern. Keys that move or run an action repeat.

#ifndef UI_GRID_HELD_KEY_H
#define UI_GRID_HELD_KEY_H

#include "src/ui/editor.h"

// True if the present event only repeats a key that was typed into the pattern.
bool held_key_drop(editor *ed);
// Call it after every other key: with how things stood before, if it was typed into the pattern, or
// else with NULL.
void held_key_note(editor *ed, const typed_key *before);

#endif
