#include "src/ui/term/input.h"

#include "lib/base/text.h"

#include <string.h>

enum {
    MAX_PARAMETERS = 3,
    MAX_PARAMETER = 9999,
    LONGEST_SEQUENCE = 64,
    PASTE_BEGINS = 200,
    PASTE_ENDS = 201,

    MOUSE_BUTTONS = 0x03,
    MOUSE_MOVED = 0x20,
    MOUSE_WHEEL = 0x40,
    OLD_MOUSE_BIAS = 32,
};

// ESC [ or ESC O, numbers between semicolons, and a final character.
typedef struct {
    bool mouse;
    int parameters[MAX_PARAMETERS];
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
    if (letter >= 'a' && letter <= 'd' && s->parameters[0] == 0) // rxvt
        return (PRESS_UP + (keystroke)(letter - 'a')) | WITH_SHIFT;
    if (letter >= 'P' && letter <= 'S')
        return PRESS_F1 + (keystroke)(letter - 'P');
    if (letter == 'Z')
        return PRESS_TAB | WITH_SHIFT;
    return letter == 'H' ? PRESS_HOME : letter == 'F' ? PRESS_END : PRESS_NOTHING;
}

static input_event mouse_event(int buttons, int column, int line) {
    input_event event = {.x = column - 1, .y = line - 1};
    if ((buttons & MOUSE_WHEEL) && (buttons & MOUSE_BUTTONS) <= 1) {
        event.type = INPUT_WHEEL;
        event.key = buttons & MOUSE_BUTTONS ? PRESS_DOWN : PRESS_UP;
    } else if ((buttons & (MOUSE_BUTTONS | MOUSE_MOVED | MOUSE_WHEEL)) == 0) {
        event.type = INPUT_CLICK;
    }
    return event;
}

static input_event sequence_event(const sequence *s, bool *pasting) {
    const int *p = s->parameters;
    if (s->final == '~' && (p[0] == PASTE_BEGINS || p[0] == PASTE_ENDS))
        *pasting = p[0] == PASTE_BEGINS;
    if (*pasting)
        return (input_event){0};
    if (s->mouse)
        return s->final == 'M' ? mouse_event(p[0], p[1], p[2]) : (input_event){0};
    keystroke key = s->final == '~' ? key_by_number(p[0]) : key_by_letter(s);
    if (key == PRESS_NOTHING)
        return (input_event){0};
    // The second number is one more than a mask of Shift, Alt and Ctrl.
    if (p[1] > 1)
        key |= (keystroke)((p[1] - 1) & 7) * WITH_SHIFT;
    return (input_event){.type = INPUT_KEY, .key = key};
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
                                 bytes[5] - OLD_MOUSE_BIAS);
        return size >= 6 ? 6 : 0;
    }
    sequence s = {.mouse = size > 2 && bytes[2] == '<'};
    size_t count = 0;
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
        if (byte >= '0' && byte <= '9' && count < MAX_PARAMETERS &&
            s.parameters[count] <= MAX_PARAMETER)
            s.parameters[count] = s.parameters[count] * 10 + (byte - '0');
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
    event->key = text_decode(bytes, size, &used);
    if (event->key == '\b')
        event->key = PRESS_BACKSPACE;
    if (event->key == '\n')
        event->key = PRESS_ENTER;
    return used;
}
