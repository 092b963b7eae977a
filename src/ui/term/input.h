// What a terminal sends, decoded: keys, the mouse, and pasted text.
//
// Curses knows only the sequences in the terminal's terminfo entry, and hands any other over as
// separate keys, which a tracker would enter as notes. Here every well-formed sequence is taken
// whole, known or not, whatever TERM says.
//
// With kitty's keyboard protocol, a terminal also says when a key repeats and when it is let go.

#ifndef UI_TERM_INPUT_H
#define UI_TERM_INPUT_H

#include "src/ui/term/keys.h"

#include <stddef.h>

typedef enum {
    INPUT_NOTHING, // a sequence that means nothing to us
    INPUT_KEY,
    INPUT_PASTED, // one character of a pasted text
    INPUT_CLICK,
    INPUT_WHEEL, // `key` is PRESS_UP or PRESS_DOWN
    INPUT_DRAG,  // the mouse has moved with its left button down
    INPUT_BUTTON_UP,
    INPUT_RELEASE,  // of the key `held`; of all keys if that is 0, as when the window loses focus
    INPUT_PROTOCOL, // the terminal has answered that it speaks kitty's protocol
    INPUT_IDENTITY, // it has answered what it is, as every terminal does
} input_type;

typedef struct {
    input_type type;
    keystroke key;
    int x, y; // of the mouse, from 0
    // Names the key on the keyboard, whatever the modifiers, if an INPUT_RELEASE will follow. Else
    // 0.
    uint32_t held;
    bool repeat;      // the key is being held down, and was not struck again
    uint8_t mistaken; // this many presses just before this repeat were repeats too: see repeats.h
} input_event;

// Decodes one event, and returns how many bytes it took: 0 if they are only the start of one.
// `stale` says that no more are coming, so that a lone ESC is the Escape key. `pasting` is the
// decoder's state, false at first.
size_t input_decode(const uint8_t *bytes, size_t size, bool stale, bool *pasting,
                    input_event *event);

#endif
