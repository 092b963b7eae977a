#include "src/ui/grid/value.h"

#include "lib/song/convert.h"
#include "lib/song/parts.h"

#include <stdio.h>
#include <stdlib.h>

bool value_is_editable(grid_value s) {
    return s.type != VALUE_ABSENT && s.type != VALUE_LABEL;
}

bool value_is_command(grid_value s) {
    return s.type == VALUE_COMMAND || s.type == VALUE_MASTER;
}

bool value_is_blank(grid_value s) {
    return value_is_command(s) ? s.extra == 0 : s.value == s.blank;
}

bool value_is_pitched(grid_value s) {
    return s.type == VALUE_NOTE && s.voice->first_pitch != CTQ_UNPITCHED;
}

bool value_has_number(grid_value s) {
    if (s.type == VALUE_NOTE)
        return s.value <= CTQ_LAST_NOTE;
    if (s.type == VALUE_INSTRUMENT || value_is_command(s))
        return !value_is_blank(s);
    return value_is_editable(s);
}

bool value_equal(grid_value a, grid_value b) {
    return a.value == b.value && a.extra == b.extra;
}

grid_value value_cleared(grid_value s) {
    s.value = s.blank;
    if (s.type != VALUE_TRANSPOSE)
        s.extra = 0;
    return s;
}

void value_text(grid_value s, char out[VALUE_TEXT_SIZE]) {
    if (s.type == VALUE_NOTE)
        ctq_note_name(s.voice, (uint8_t)s.value, out);
    else if (s.type == VALUE_TRANSPOSE)
        snprintf(out, VALUE_TEXT_SIZE, "%c%02X", s.value < 0 ? '-' : '+', abs(s.value));
    else if (s.type != VALUE_LABEL && !value_has_number(s))
        snprintf(out, VALUE_TEXT_SIZE, "%.*s", s.digits + value_is_command(s), "....");
    else if (value_is_command(s))
        snprintf(out, VALUE_TEXT_SIZE, "%c%02X", s.extra, s.value);
    else
        snprintf(out, VALUE_TEXT_SIZE, "%0*X", s.digits, s.value + s.first_number);
}

const ctq_command *value_command_at(grid_value s, uint32_t index) {
    if (s.type == VALUE_MASTER)
        return ctq_master_command_at(index);
    for (uint32_t i = 0; i < s.kind->command_count; i++) {
        const ctq_command *command = &s.kind->commands[i];
        if (command_is_obeyed(command, (uint32_t)(s.voice - s.kind->voices)) && index-- == 0)
            return command;
    }
    return NULL;
}

const ctq_command *value_command(grid_value s, int key) {
    return s.type == VALUE_MASTER ? ctq_master_command_find((char)key)
                                  : ctq_command_find(s.kind, (char)key);
}

const ctq_command *value_command_meaning(grid_value s, ctq_meaning meaning) {
    const ctq_command *command;
    for (uint32_t i = 0; (command = value_command_at(s, i)); i++)
        if (command->meaning == meaning)
            return command;
    return NULL;
}

bool value_set(grid_value *s, int value) {
    int max = s->max;
    if (value_is_command(*s)) {
        const ctq_command *command = value_command(*s, s->extra);
        max = command ? command->max : -1;
    }
    if (!value_is_editable(*s) || value < s->min || value > max)
        return false;
    s->value = value;
    return true;
}

static bool take_note(grid_value *s, grid_value from) {
    s->extra = from.extra && s->kind->has_ties;
    if (from.value == CTQ_NOTE_ON && !s->kind->has_gate_on)
        return false;
    if (from.value > CTQ_LAST_NOTE || from.voice == s->voice) {
        s->value = from.value;
        return true;
    }
    return value_set(s, convert_note((uint8_t)from.value, from.voice, s->voice));
}

static bool take_command(grid_value *s, grid_value from) {
    const ctq_command *command = value_command(from, from.extra);
    uint32_t argument = (uint32_t)from.value;
    if (command && s->kind != from.kind)
        command =
            convert_command(command, &argument, s->kind, (uint32_t)(s->voice - s->kind->voices));
    if (!command)
        return false;
    s->extra = (uint8_t)command->key;
    return value_set(s, (int)argument);
}

bool value_take(grid_value *s, grid_value from) {
    grid_value result = *s;
    bool fits = s->type == from.type && value_is_editable(from);
    if (!fits)
        return false;
    if (from.type == VALUE_NOTE) {
        fits = take_note(&result, from);
    } else if (!value_has_number(from)) {
        result = value_cleared(result);
    } else if (value_is_command(from)) {
        fits = take_command(&result, from);
    } else {
        fits = value_set(&result, from.value);
        result.extra = from.extra;
    }
    if (fits)
        *s = result;
    return fits;
}
