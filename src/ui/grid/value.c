#include "src/ui/grid/value.h"

#include "lib/song/convert.h"
#include "lib/song/parts.h"

#include <stdio.h>
#include <stdlib.h>

bool value_is_editable(grid_value v) {
    return v.type != VALUE_ABSENT && v.type != VALUE_LABEL;
}

bool value_is_lacking(grid_value v) {
    return v.type == VALUE_ABSENT && v.kind;
}

bool value_is_command(grid_value v) {
    return v.type == VALUE_COMMAND || v.type == VALUE_MASTER;
}

bool value_is_blank(grid_value v) {
    return value_is_command(v) ? v.extra == 0 : v.value == v.blank;
}

bool value_is_pitched(grid_value v) {
    return v.type == VALUE_NOTE && v.voice->first_pitch != CTQ_UNPITCHED;
}

bool value_is_echo(grid_value v) {
    return v.type == VALUE_NOTE && v.value >= CTQ_NOTE_ECHO && v.value <= CTQ_LAST_ECHO;
}

bool value_has_sign(grid_value v) {
    return v.type == VALUE_TRANSPOSE || v.type == VALUE_REPEATS;
}

bool value_has_number(grid_value v) {
    if (v.type == VALUE_NOTE)
        return v.value <= CTQ_LAST_NOTE;
    if (v.type == VALUE_PATTERN)
        return v.value != NO_PATTERN;
    if (v.type == VALUE_INSTRUMENT || v.type == VALUE_VOLUME || value_is_command(v))
        return !value_is_blank(v);
    return value_is_editable(v);
}

bool value_equal(grid_value a, grid_value b) {
    return a.value == b.value && a.extra == b.extra;
}

grid_value value_cleared(grid_value v) {
    v.value = v.blank;
    if (!value_has_sign(v))
        v.extra = 0;
    return v;
}

void value_text(grid_value v, char out[VALUE_TEXT_SIZE]) {
    if (v.type == VALUE_NOTE)
        ctq_note_name(v.voice, (uint8_t)v.value, out);
    else if (v.type == VALUE_TRANSPOSE)
        snprintf(out, VALUE_TEXT_SIZE, "%c%02X", v.value < 0 ? '-' : '+', abs(v.value));
    else if (v.type == VALUE_REPEATS)
        snprintf(out, VALUE_TEXT_SIZE, "x%02X", v.value + v.first_number);
    else if (v.type != VALUE_LABEL && !value_has_number(v))
        snprintf(out, VALUE_TEXT_SIZE, "%.*s", v.digits + value_is_command(v), "....");
    else if (value_is_command(v))
        snprintf(out, VALUE_TEXT_SIZE, "%c%02X", v.extra, v.value);
    else
        snprintf(out, VALUE_TEXT_SIZE, "%0*X", v.digits, v.value + v.first_number);
}

const ctq_command *value_command_at(grid_value v, uint32_t index) {
    if (v.type == VALUE_MASTER)
        return ctq_master_command_at(index);
    for (uint32_t i = 0; i < v.kind->command_count; i++) {
        const ctq_command *command = &v.kind->commands[i];
        if (command_is_obeyed(command, (uint32_t)(v.voice - v.kind->voices)) && index-- == 0)
            return command;
    }
    return NULL;
}

const ctq_command *value_command(grid_value v, int key) {
    return v.type == VALUE_MASTER ? ctq_master_command_find((char)key)
                                  : ctq_command_find(v.kind, (char)key);
}

const ctq_command *value_command_meaning(grid_value v, ctq_meaning meaning) {
    const ctq_command *command;
    for (uint32_t i = 0; (command = value_command_at(v, i)); i++)
        if (command->meaning == meaning)
            return command;
    return NULL;
}

bool value_set(grid_value *v, int value) {
    int max = v->max;
    if (value_is_command(*v)) {
        const ctq_command *command = value_command(*v, v->extra);
        max = command ? command->max : -1;
    }
    if (!value_is_editable(*v) || value < v->min || value > max)
        return false;
    v->value = value;
    return true;
}

static bool take_note(grid_value *v, grid_value from) {
    v->extra = from.extra && v->kind->has_ties;
    if ((from.value == CTQ_NOTE_ON && !v->kind->has_gate_on) ||
        (value_is_echo(from) && !v->kind->has_release))
        return false;
    if (from.value == CTQ_NOTE_RELEASE && !v->kind->has_release)
        from.value = CTQ_NOTE_OFF;
    if (from.value > CTQ_LAST_NOTE || from.voice == v->voice) {
        v->value = from.value;
        return true;
    }
    return value_set(v, convert_note((uint8_t)from.value, from.voice, v->voice));
}

static bool take_command(grid_value *v, grid_value from) {
    const ctq_command *command = value_command(from, from.extra);
    uint32_t argument = (uint32_t)from.value;
    if (command && v->kind != from.kind)
        command =
            convert_command(command, &argument, v->kind, (uint32_t)(v->voice - v->kind->voices));
    if (!command)
        return false;
    v->extra = (uint8_t)command->key;
    return value_set(v, (int)argument);
}

bool value_take(grid_value *v, grid_value from) {
    grid_value result = *v;
    bool fits = v->type == from.type && value_is_editable(from);
    if (!fits)
        return false;
    if (from.type == VALUE_NOTE) {
        fits = take_note(&result, from);
    } else if (from.type == VALUE_PATTERN) {
        result = from;
    } else if (!value_has_number(from)) {
        result = value_cleared(result);
    } else if (value_is_command(from)) {
        fits = take_command(&result, from);
    } else {
        fits = value_set(&result, from.value);
        result.extra = from.extra;
    }
    if (fits)
        *v = result;
    return fits;
}

// It rounds up, so that only silence is silent.
bool value_set_loudness(grid_value *v, int level, int full) {
    const ctq_command *command =
        v->type == VALUE_COMMAND ? value_command_meaning(*v, CTQ_VOLUME) : NULL;
    if (!command && v->type != VALUE_VOLUME)
        return false;
    v->extra = command ? (uint8_t)command->key : 0;
    v->value = (level * (command ? command->max : v->max) + full - 1) / full;
    return true;
}
