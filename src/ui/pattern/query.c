#include "src/ui/pattern/query.h"

#include "src/ui/command.h"
#include "src/ui/pattern/columns.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_DIGIT "[0-9A-F?]"

// The shapes that each part's text may have. A word that no name goes before takes the first
// that fits it.
static const struct {
    int part;
    const char *shape;
} shapes[] = {
    {PART_NOTE, "[A-G?][-#][-0-9?]"},
    {PART_NOTE, "$" HEX_DIGIT HEX_DIGIT},
    {PART_NOTE, "^-[0-3?]"},
    {PART_NOTE, "OFF"},
    {PART_NOTE, "REL"},
    {PART_NOTE, "+++"},
    {PART_NOTE, "---"},
    {PART_NOTE, "[?][?][?]"},
    {PART_INSTRUMENT, HEX_DIGIT HEX_DIGIT},
    {PART_INSTRUMENT, ".."},
    {PART_VOLUME, HEX_DIGIT},
    {PART_VOLUME, "."},
    {PART_EFFECT, "[!-.$]" HEX_DIGIT HEX_DIGIT},
    {PART_EFFECT, "..."},
    {PART_NOTE, "[A-G?][-#?][0-9?]"},
};

// A name may be cut to three letters, except that EFF is an effect.
static int part_named(const char *word) {
    static const char *const names[] = {"note", "instrument", "volume", "effect"};
    enum { SHORTEST = 3 };
    for (int part = 0; part <= PART_EFFECT; part++)
        if (strlen(word) >= SHORTEST && strncasecmp(word, names[part], strlen(word)) == 0 &&
            strcasecmp(word, "eff") != 0)
            return part;
    return -1;
}

// After a part's name, a short word is filled out: "instrument 3", "effect 4", "note C#".
static void fill_out(const char *word, int part, char out[CTQ_NAME_SIZE]) {
    size_t length = strlen(word);
    if (part == PART_INSTRUMENT && length == 1)
        snprintf(out, CTQ_NAME_SIZE, "%c%c", strchr("?.", word[0]) ? word[0] : '0', word[0]);
    else if (part == PART_EFFECT && length == 1)
        snprintf(out, CTQ_NAME_SIZE, "%c??", word[0]);
    else if (part == PART_NOTE && length == 1)
        snprintf(out, CTQ_NAME_SIZE, "%c-?", word[0]);
    else if (part == PART_NOTE && length == 2 && isdigit((unsigned char)word[1]))
        snprintf(out, CTQ_NAME_SIZE, "%c-%c", word[0], word[1]);
    else if (length == 2 && strchr("#-", word[1]))
        snprintf(out, CTQ_NAME_SIZE, "%c%c?", word[0], word[1]);
    else
        snprintf(out, CTQ_NAME_SIZE, "%s", word);
}

// The part that a word is for, which is `named` unless that is -1; or -1 if it fits none.
static int part_of(const char *word, int named, char text[CTQ_NAME_SIZE]) {
    fill_out(word, named, text);
    for (char *at = text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes && strlen(text) < CTQ_NOTE_NAME_SIZE; i++)
        if ((named < 0 || named == shapes[i].part) && fnmatch(shapes[i].shape, text, 0) == 0)
            return shapes[i].part;
    return -1;
}

static bool ends_query(const char *word) {
    return !word[0] || strcasecmp(word, "with") == 0 || strcasecmp(word, "to") == 0 ||
           strcasecmp(word, "in") == 0;
}

const char *query_parse(editor *ed, const char *text, int expected, cell_query *query) {
    char word[CTQ_NAME_SIZE], filled[CTQ_NAME_SIZE];
    const char *start = text;
    *query = (cell_query){.named = -1};
    for (;;) {
        const char *rest = command_word(text, word, sizeof word);
        if (ends_query(word))
            break;
        int named = part_named(word);
        if (named >= 0)
            rest = command_word(rest, word, sizeof word);
        int part = part_of(word, named >= 0 ? named : text == start ? expected : -1, filled);
        part = part < 0 && named < 0 ? part_of(word, -1, filled) : part;
        if (part < 0) {
            editor_warn(ed, "\"%s\" is no note (C-4), instrument (03), volume (F) or effect (447)",
                        word);
            return NULL;
        }
        if (query->parts[part][0])
            break;
        memcpy(query->parts[part], filled, strlen(filled));
        query->named = named >= 0 ? named : query->named;
        text = rest;
    }
    if (text == start)
        editor_warn(ed, "Give a note (C-4), an instrument (03), a volume (F) or an effect (447)");
    return text == start ? NULL : text;
}

// A ? stands for a character of a value, so it matches nothing that is empty, and no key off.
static bool text_matches(const char *wanted, grid_value v) {
    char text[VALUE_TEXT_SIZE];
    value_text(v, text);
    if (v.type == VALUE_ABSENT || strlen(text) != strlen(wanted))
        return false;
    for (size_t i = 0; text[i]; i++)
        if (wanted[i] == '?' ? !value_has_number(v) && wanted[0] != '^' : wanted[i] != text[i])
            return false;
    return true;
}

// The part in which a text of the query is found, or -1. An effect may be in any of its columns.
static int find_part(const cell_query *query, int part, ctq_track track, ctq_cell cell,
                     uint32_t parts) {
    for (int at = part; at < (part == PART_EFFECT ? CELL_PARTS : part + 1); at++)
        if (parts >> at & 1 && text_matches(query->parts[part], cell_value(track, cell, at)))
            return at;
    return -1;
}

int query_match(const cell_query *query, ctq_track track, ctq_cell cell, uint32_t parts) {
    int first = -1;
    for (int part = PART_EFFECT; part >= 0; part--)
        if (query->parts[part][0] && (first = find_part(query, part, track, cell, parts)) < 0)
            return -1;
    return first;
}

static bool note_exists(grid_value v) {
    if (v.value == CTQ_NOTE_RELEASE || value_is_echo(v))
        return v.kind->has_release;
    return v.value == CTQ_NOTE_ON ? v.kind->has_gate_on
                                  : v.value <= v.max || v.value >= CTQ_NOTE_OFF;
}

// Gives a value the text that is wanted. A note is found by trying each one's name.
static bool take_text(grid_value *v, const char *wanted) {
    char text[VALUE_TEXT_SIZE], other[VALUE_TEXT_SIZE];
    value_text(*v, text);
    if (v->type == VALUE_ABSENT)
        return false;
    for (size_t i = 0; wanted[i]; i++)
        if (wanted[i] != '?')
            text[i] = wanted[i];
    if (v->type == VALUE_NOTE) {
        for (v->value = 0; v->value <= UINT8_MAX; v->value++) {
            value_text(*v, other);
            if (strcmp(text, other) == 0 && note_exists(*v))
                return true;
        }
        return false;
    }
    if (strspn(text, ".") == strlen(text)) {
        *v = value_cleared(*v);
        return true;
    }
    char *end;
    long number = strtol(text + value_is_command(*v), &end, 16);
    v->extra = value_is_command(*v) ? (uint8_t)text[0] : 0;
    return !*end && value_set(v, (int)number - v->first_number);
}

// A new effect replaces each that was sought. If none was, it replaces one of its own letter, or
// else takes a free column.
static uint32_t effects_to_change(const cell_query *sought, const char *wanted, ctq_track track,
                                  ctq_cell cell, uint32_t parts) {
    const char own[] = {(char)(wanted[0] == '.' ? '?' : wanted[0]), '?', '?', 0};
    const char *old = sought->parts[PART_EFFECT][0] ? sought->parts[PART_EFFECT] : own;
    uint32_t found = 0, free_column = 1U << CELL_PARTS;
    for (int part = CELL_PARTS - 1; part >= PART_EFFECT; part--) {
        grid_value v = cell_value(track, cell, part);
        if (text_matches("...", v))
            free_column = 1U << part;
        else if (text_matches(old, v) && (parts >> part & 1 || old == own))
            found |= 1U << part;
    }
    return found || wanted[0] == '.' ? found : free_column;
}

bool query_replace(const cell_query *sought, const cell_query *wanted, ctq_track track,
                   ctq_cell *cell, uint32_t parts) {
    const char *effect = wanted->parts[PART_EFFECT];
    uint32_t effects = effect[0] ? effects_to_change(sought, effect, track, *cell, parts) : 0;
    ctq_cell changed = *cell;
    if (effects >> CELL_PARTS)
        return false;
    for (int part = 0; part < CELL_PARTS; part++) {
        const char *text = part < PART_EFFECT    ? wanted->parts[part]
                           : effects >> part & 1 ? effect
                                                 : "";
        grid_value v = cell_value(track, changed, part);
        if (!text[0])
            continue;
        if (!take_text(&v, text))
            return false;
        cell_set_value(&changed, part, v);
    }
    *cell = changed;
    return true;
}
