#include "src/ui/term/keys.h"

#include "lib/base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *name;
    keystroke key;
} named_key;

// Of two names for a key, the first is the one shown.
static const named_key named_keys[] = {
    {"Space", ' '},           {"Tab", PRESS_TAB},
    {"Enter", PRESS_ENTER},   {"Esc", PRESS_ESCAPE},
    {"Escape", PRESS_ESCAPE}, {"Backspace", PRESS_BACKSPACE},
    {"Up", PRESS_UP},         {"Down", PRESS_DOWN},
    {"Right", PRESS_RIGHT},   {"Left", PRESS_LEFT},
    {"Home", PRESS_HOME},     {"End", PRESS_END},
    {"PgUp", PRESS_PAGE_UP},  {"PgDn", PRESS_PAGE_DOWN},
    {"Ins", PRESS_INSERT},    {"Insert", PRESS_INSERT},
    {"Del", PRESS_DELETE},    {"Delete", PRESS_DELETE},
    {"F1", PRESS_F1},         {"F2", PRESS_F1 + 1},
    {"F3", PRESS_F1 + 2},     {"F4", PRESS_F1 + 3},
    {"F5", PRESS_F1 + 4},     {"F6", PRESS_F1 + 5},
    {"F7", PRESS_F1 + 6},     {"F8", PRESS_F1 + 7},
    {"F9", PRESS_F1 + 8},     {"F10", PRESS_F1 + 9},
    {"F11", PRESS_F1 + 10},   {"F12", PRESS_F12},
    {"Ctrl-Space", 0},        {0},
};

static const named_key modifiers[] = {
    {"Ctrl", WITH_CTRL}, {"Alt", WITH_ALT}, {"Shift", WITH_SHIFT}, {0}};

bool key_is_text(keystroke key) {
    return key >= ' ' && key < PRESS_UP && (key < PRESS_BACKSPACE || key >= 0xa0);
}

void key_write_name(keystroke key, char out[KEY_NAME_SIZE]) {
    size_t used = 0;
    for (const named_key *modifier = modifiers; modifier->name; modifier++) {
        if (key & modifier->key)
            used += (size_t)snprintf(out + used, KEY_NAME_SIZE - used, "%s-", modifier->name);
        key &= ~modifier->key;
    }
    const named_key *named = named_keys;
    while (named->name && named->key != key)
        named++;
    if (named->name)
        snprintf(out + used, KEY_NAME_SIZE - used, "%s", named->name);
    else if (key < ' ')
        snprintf(out + used, KEY_NAME_SIZE - used, "Ctrl-%c", (char)(key + '@'));
    else
        out[used + text_encode(key, (uint8_t *)out + used)] = 0;
}

static keystroke parse_bare(const char *name) {
    for (const named_key *named = named_keys; named->name; named++)
        if (strcasecmp(named->name, name) == 0)
            return named->key;
    size_t length = strlen(name), at = 0;
    keystroke key = length > 0 ? text_decode((const uint8_t *)name, length, &at) : PRESS_NOTHING;
    return at == length ? key : PRESS_NOTHING;
}

// A terminal has no code for most characters with a modifier.
static keystroke modify(keystroke key, keystroke modifier) {
    if (key == PRESS_NOTHING)
        return key;
    if (key >= PRESS_UP || (key == PRESS_TAB && modifier == WITH_SHIFT))
        return key | modifier;
    bool has_control_code = key == ' ' || (key >= '@' && key <= 'z' && key != '`');
    if (modifier == WITH_CTRL && has_control_code)
        return PRESS_CTRL(key);
    if (modifier == WITH_SHIFT && key >= 'A' && key <= 'z' && isalpha((int)key))
        return (keystroke)toupper((int)key);
    return PRESS_NOTHING;
}

keystroke key_parse(const char *name) {
    for (const named_key *modifier = modifiers; modifier->name; modifier++) {
        size_t length = strlen(modifier->name);
        if (strncasecmp(name, modifier->name, length) == 0 &&
            (name[length] == '-' || name[length] == '+'))
            return modify(key_parse(name + length + 1), modifier->key);
    }
    return parse_bare(name);
}
