// The note keys, and notes that sound as they are played.
//
// A terminal does not say when a key is let go. So every note is released by the clock, and
// none can stick.

#ifndef UI_PLAYBACK_PIANO_H
#define UI_PLAYBACK_PIANO_H

#include "src/ui/editor.h"

int piano_key(const editor *ed, keystroke key); // semitones above the lowest, or -1
const char *piano_hint(const editor *ed);
// The voice's note for a pitch (semitones above C-0), moved by octaves into its range.
uint8_t piano_note(const ctq_voice *voice, int pitch, int octave);
uint8_t piano_middle_note(ctq_track track);
// Sounds a cell on a track of what the engine has, and lets go of it shortly.
void piano_sound(editor *ed, int track, ctq_cell cell, int transpose);
void piano_try(editor *ed, int pitch); // on the cursor's track and the current instrument
void piano_release(editor *ed);
void piano_describe_live(const editor *ed, char *out, size_t size);

#endif
