// The note keys, and notes that sound as they are played.
//
// A MIDI keyboard says when a key is let go, and so do some terminals. Every other note is released
// by the clock, so none can stick.

#ifndef UI_PLAYBACK_PIANO_H
#define UI_PLAYBACK_PIANO_H

#include "src/ui/editor.h"

enum { MIDI_LOUDEST = 127 };

int piano_key(const editor *ed, keystroke key); // semitones above the lowest, or -1
const char *piano_hint(const editor *ed);
// The voice's note for a pitch (semitones above C-0), moved by octaves into its range.
uint8_t piano_note(const ctq_voice *voice, int pitch, int octave);
uint8_t piano_middle_note(ctq_track track);
// Sounds a cell on a track of what the engine has, and lets go of it shortly.
void piano_sound(editor *ed, int track, ctq_cell cell, int transpose);
// The same for a pitch, with the current instrument. `velocity` is MIDI's, or 0 for none.
void piano_try(editor *ed, int track, int pitch, int velocity);
void piano_hold(editor *ed, int track, uint32_t key); // the note just sounded waits for this key
void piano_let_go(editor *ed, int track);
void piano_release(editor *ed); // lets go of every note
// The cursor's track, or else the next of its chip with a pitch that is not among `taken`, which
// has a bit for each track. NO_TRACK if there is none.
int piano_free_track(const editor *ed, uint64_t taken);
uint64_t piano_held_tracks(const editor *ed);
void piano_prolong(editor *ed);            // the key of the timed note is still down
void piano_watch(editor *ed);              // ends the notes whose time has come
uint64_t piano_deadline(const editor *ed); // when it next has one to end; or NEVER
void piano_describe_live(const editor *ed, char *out, size_t size);

#endif
