// What a terminal sends, decoded: keys, the mouse, and pasted text.
//
// Curses knows only the sequences in the terminal's terminfo entry, and hands any other over as
// separate keys, which a tracker would enter as notes. Here every well-formed sequence is taken
// whole, known or not, whatever TERM says.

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
} input_type;

typedef struct {
    input_type type;
    keystroke key;
    int x, y; // of the mouse, from 0
} input_event;

// Decodes one event, and returns how many bytes it took: 0 if they are only the start of one.
// `stale` says that no more are coming, so that a lone ESC is the Escape key. `pasting` is the
// decoder's state, false at first.
size_t input_decode(const uint8_t *bytes, size_t size, bool stale, bool *pasting,
                    input_event *event);

#endif
