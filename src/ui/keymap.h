// Which key runs which action.

#ifndef UI_KEYMAP_H
#define UI_KEYMAP_H

#include "src/ui/action.h"
#include "src/ui/term/keys.h"

#include <stddef.h>

enum { MAX_BINDINGS = 256, BOUND_TEXT_SIZE = 128 };

typedef struct {
    keystroke key;
    const action *action;
    char text[BOUND_TEXT_SIZE];
    bool is_default; // it gives way to a note key, as the user's own do not
} binding;

typedef struct {
    binding bindings[MAX_BINDINGS];
    uint32_t count;
} keymap;

void keymap_reset(keymap *map);
// The binding replaces those of its key whose scope it covers. False if there is no room.
bool keymap_bind(keymap *map, keystroke key, const action *what, const char *text);
void keymap_unbind(keymap *map, keystroke key);
const binding *keymap_find(const keymap *map, keystroke key, uint32_t scope);
// Up to `most` of the keys that run the action; "" if there are none.
void keymap_keys(const keymap *map, const action *what, uint32_t most, char *out, size_t size);

typedef struct {
    char text[2 * KEY_NAME_SIZE];
} key_label;

// How to run the action of this name, for a hint: its first key, or else ":name".
key_label keymap_label(const keymap *map, const char *name);

#endif
