#include "src/ui/term/input.h"

#include "lib/base/text.h"

#include <string.h>
#include <wctype.h>

enum {
    MAX_PARAMETERS = 3,
    MAX_PARTS = 3,
    MAX_PARAMETER = 0x10ffff,
    LONGEST_SEQUENCE = 64,
    PASTE_BEGINS = 200,
    PASTE_ENDS = 201,

    MOUSE_BUTTONS = 0x03,
    MOUSE_MOVED = 0x20,
    MOUSE_WHEEL = 0x40,
    OLD_MOUSE_BIAS = 32,
    OLD_MOUSE_UP = 3,
};

// In kitty's protocol a key is ESC [ code:shifted:latin ; modifiers:motion ; text u.
enum { CODE, MODIFIERS, TEXT };
enum { SHIFTED = 1, LATIN = 2, MOTION = 1 };
enum { MOTION_REPEAT = 2, MOTION_RELEASE = 3 };
enum { SHIFT = 1, ALT = 2, CTRL = 4, SUPER_HYPER_META = 0x38 };
enum { FIRST_NAMED_CODE = 0xe000, KEYPAD_0 = 57399, LAST_NAMED_CODE = 0xf8ff };

// ESC [ or ESC O, parameters between semicolons, and a final character. A parameter is numbers
// between colons.
typedef struct {
    uint8_t mark; // the < or ? before the parameters
    int parameters[MAX_PARAMETERS][MAX_PARTS];
    uint8_t final;
} sequence;

static keystroke key_by_number(int number) {
    static const keystroke editing[] = {PRESS_NOTHING,   PRESS_HOME, PRESS_INSERT,
                                        PRESS_DELETE,    PRESS_END,  PRESS_PAGE_UP,
                                        PRESS_PAGE_DOWN, PRESS_HOME, PRESS_END};
    static const uint8_t function[] = {11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24};
    if ((size_t)number < sizeof editing / sizeof *editing)
        return editing[number];
    for (keystroke i = 0; i < sizeof function; i++)
        if (function[i] == number)
            return PRESS_F1 + i;
    return PRESS_NOTHING;
}

static keystroke key_by_letter(const sequence *s) {
    uint8_t letter = s->final;
    if (letter >= 'A' && letter <= 'D')
        return PRESS_UP + (keystroke)(letter - 'A');
    if (letter >= 'a' && letter <= 'd' && s->parameters[0][0] == 0) // rxvt
        return (PRESS_UP + (keystroke)(letter - 'a')) | WITH_SHIFT;
    if (letter >= 'P' && letter <= 'S')
        return PRESS_F1 + (keystroke)(letter - 'P');
    if (letter == 'Z')
        return PRESS_TAB | WITH_SHIFT;
    return letter == 'H' ? PRESS_HOME : letter == 'F' ? PRESS_END : PRESS_NOTHING;
}

static input_event mouse_event(int buttons, int column, int line, bool up) {
    input_event event = {.x = column - 1, .y = line - 1};
    int action = buttons & (MOUSE_BUTTONS | MOUSE_MOVED | MOUSE_WHEEL);
    if (up ? action == 0 : action == OLD_MOUSE_UP) {
        event.type = INPUT_BUTTON_UP;
    } else if (action == MOUSE_MOVED) {
        event.type = INPUT_DRAG;
    } else if ((buttons & MOUSE_WHEEL) && (buttons & MOUSE_BUTTONS) <= 1) {
        event.type = INPUT_WHEEL;
        event.key = buttons & MOUSE_BUTTONS ? PRESS_DOWN : PRESS_UP;
    } else if (action == 0) {
        event.type = INPUT_CLICK;
    }
    return event;
}

static keystroke usual_name(keystroke key) {
    return key == '\b' ? PRESS_BACKSPACE : key == '\n' ? PRESS_ENTER : key;
}

// Of the keys that have no character, only the keypad's mean anything here.
static keystroke key_by_code(int code) {
    static const char characters[] = "0123456789./*-+\r=,";
    static const keystroke moves[] = {PRESS_LEFT,    PRESS_RIGHT,     PRESS_UP,   PRESS_DOWN,
                                      PRESS_PAGE_UP, PRESS_PAGE_DOWN, PRESS_HOME, PRESS_END,
                                      PRESS_INSERT,  PRESS_DELETE};
    if (code < FIRST_NAMED_CODE || code > LAST_NAMED_CODE)
        return code > 0 && code <= MAX_PARAMETER ? (keystroke)code : PRESS_NOTHING;
    size_t on_keypad = (size_t)code - KEYPAD_0, move = on_keypad - strlen(characters);
    if (on_keypad < strlen(characters))
        return (keystroke)characters[on_keypad];
    return move < sizeof moves / sizeof *moves ? moves[move] : PRESS_NOTHING;
}

// The control code that any other terminal would send.
static keystroke with_ctrl(keystroke key) {
    static const char digits[] = "2345678/", codes[] = "\0\033\034\035\036\037\177\037";
    const char *digit = key > ' ' && key < '@' ? strchr(digits, (int)key) : NULL;
    if (digit)
        return (keystroke)codes[digit - digits];
    if (key == ' ' || (key >= '@' && key <= 'z'))
        return usual_name(PRESS_CTRL(key));
    return key_is_text(key) ? PRESS_NOTHING : key;
}

// A key of kitty's protocol, as the keystroke that it is in any other terminal.
static keystroke coded_key(const sequence *s, int modifiers) {
    const int *code = s->parameters[CODE];
    keystroke key = key_by_code(code[0]), text = key_by_code(s->parameters[TEXT][0]);
    if (key_is_text(text) && !(modifiers & CTRL))
        return text;
    if (key >= PRESS_UP)
        return key == PRESS_NOTHING ? key : key | (keystroke)(modifiers & 7) * WITH_SHIFT;
    if (modifiers & ALT)
        return key | WITH_ALT;
    if (key == PRESS_TAB && modifiers & SHIFT)
        return key | WITH_SHIFT;
    if (modifiers & SHIFT)
        key = code[SHIFTED] ? key_by_code(code[SHIFTED]) : (keystroke)towupper((wint_t)key);
    if (modifiers & CTRL)
        return with_ctrl(key >= 0x80 && code[LATIN] ? key_by_code(code[LATIN]) : key);
    return key;
}

static input_event key_event(const sequence *s) {
    int code = s->parameters[CODE][0], motion = s->parameters[MODIFIERS][MOTION];
    // The number is one more than a mask.
    int modifiers = s->parameters[MODIFIERS][0] > 0 ? s->parameters[MODIFIERS][0] - 1 : 0;
    bool coded = s->final == 'u';
    keystroke key = coded             ? coded_key(s, modifiers)
                    : s->final == '~' ? key_by_number(code)
                                      : key_by_letter(s);
    if (motion == MOTION_RELEASE)
        return (input_event){.type = coded && code ? INPUT_RELEASE : INPUT_NOTHING,
                             .key = key,
                             .held = (uint32_t)code};
    if (key == PRESS_NOTHING || (coded && modifiers & SUPER_HYPER_META))
        return (input_event){0};
    if (!coded)
        key |= (keystroke)(modifiers & 7) * WITH_SHIFT;
    // A terminal sends a plain character as a sequence only if it reports every key's release.
    return (input_event){.type = INPUT_KEY,
                         .key = key,
                         .held = coded && key_is_text(key) ? (uint32_t)code : 0,
                         .repeat = motion == MOTION_REPEAT};
}

static input_event sequence_event(const sequence *s, bool *pasting) {
    int first = s->parameters[0][0];
    if (s->final == '~' && (first == PASTE_BEGINS || first == PASTE_ENDS))
        *pasting = first == PASTE_BEGINS;
    if (*pasting)
        return (input_event){0};
    if (s->mark == '<' && (s->final == 'M' || s->final == 'm'))
        return mouse_event(first, s->parameters[1][0], s->parameters[2][0], s->final == 'm');
    if (s->mark == '?' && (s->final == 'u' || s->final == 'c'))
        return (input_event){.type = s->final == 'u' ? INPUT_PROTOCOL : INPUT_IDENTITY};
    if (s->final == 'O') // the window has lost the focus, and no key's release will come
        return (input_event){.type = INPUT_RELEASE};
    return s->mark ? (input_event){0} : key_event(s);
}

static size_t decode_sequence(const uint8_t *bytes, size_t size, bool *pasting,
                              input_event *event) {
    if (size > 2 && bytes[2] == '[' && !*pasting) { // the Linux console's F1 to F5
        if (size > 3 && bytes[3] >= 'A' && bytes[3] <= 'E')
            *event = (input_event){.type = INPUT_KEY, .key = PRESS_F1 + bytes[3] - 'A'};
        return size > 3 ? 4 : 0;
    }
    if (size > 2 && bytes[1] == '[' && bytes[2] == 'M' && !*pasting) { // three bytes of mouse
        if (size >= 6)
            *event = mouse_event(bytes[3] - OLD_MOUSE_BIAS, bytes[4] - OLD_MOUSE_BIAS,
                                 bytes[5] - OLD_MOUSE_BIAS, false);
        return size >= 6 ? 6 : 0;
    }
    sequence s = {.mark = size > 2 && (bytes[2] == '<' || bytes[2] == '?') ? bytes[2] : 0};
    size_t count = 0, part = 0;
    for (size_t at = 2; at < size; at++) {
        uint8_t byte = bytes[at];
        if (byte < ' ' || at >= LONGEST_SEQUENCE)
            return at;
        if (byte >= '@' || byte == '$') {
            s.final = byte;
            *event = sequence_event(&s, pasting);
            return at + 1;
        }
        count += byte == ';';
        part = byte == ';' ? 0 : part + (byte == ':');
        if (byte >= '0' && byte <= '9' && count < MAX_PARAMETERS && part < MAX_PARTS &&
            s.parameters[count][part] <= MAX_PARAMETER)
            s.parameters[count][part] = s.parameters[count][part] * 10 + (byte - '0');
    }
    return 0;
}

static bool is_cut_short(const uint8_t *bytes, size_t size) {
    return size < 1U + (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
}

size_t input_decode(const uint8_t *bytes, size_t size, bool stale, bool *pasting,
                    input_event *event) {
    *event = (input_event){0};
    if (size == 0)
        return 0;
    if (bytes[0] == PRESS_ESCAPE && size > 1 && (bytes[1] == '[' || bytes[1] == 'O')) {
        size_t used = decode_sequence(bytes, size, pasting, event);
        return used == 0 && stale ? size : used;
    }
    if (!stale && (is_cut_short(bytes, size) || (bytes[0] == PRESS_ESCAPE && size == 1)))
        return 0;
    size_t used = 0;
    event->type = *pasting ? INPUT_PASTED : INPUT_KEY;
    event->key = usual_name(text_decode(bytes, size, &used));
    return used;
}
