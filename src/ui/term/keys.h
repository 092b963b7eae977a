// Keys, and their names in the help and the config file.

#ifndef UI_TERM_KEYS_H
#define UI_TERM_KEYS_H

#include <stdbool.h>
#include <stdint.h>

// A Unicode character, a control code, or one of these; a named key may carry modifiers.
typedef uint32_t keystroke;

enum {
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,

    PRESS_UP = 0x110000, // past the last character
    PRESS_DOWN,
    PRESS_RIGHT,
    PRESS_LEFT,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_INSERT,
    PRESS_DELETE,
    PRESS_F1,
    PRESS_F12 = PRESS_F1 + 11,
    PRESS_NOTHING,

    WITH_SHIFT = 1 << 24,
    WITH_ALT = 1 << 25,
    WITH_CTRL = 1 << 26,

    KEY_NAME_SIZE = 32,
};

#define PRESS_CTRL(letter) ((keystroke)(letter)&0x1fU)

bool key_is_text(keystroke key);
// "z", "Space", "Ctrl-S", "Shift-Up", "F5".
void key_write_name(keystroke key, char out[KEY_NAME_SIZE]);
// The reverse, in any letter case and with + for -. PRESS_NOTHING if it names no key.
keystroke key_parse(const char *name);

#endif
