// What a note key does, on the computer's keyboard or a MIDI one: it is entered, recorded or only
// heard, alone or as part of a chord.

#ifndef UI_GRID_NOTES_H
#define UI_GRID_NOTES_H

#include "src/ui/editor.h"

bool notes_key(editor *ed, keystroke key); // false if it is no note key
void notes_midi(editor *ed, engine_key key);
void notes_key_up(editor *ed, uint32_t held); // as in input_event; 0 for every key

#endif
