#include "src/ui/grid/value.h"

#include "lib/song/parts.h"

#include <stdio.h>
#include <stdlib.h>

bool slot_is_editable(slot s) {
    return s.type != SLOT_ABSENT && s.type != SLOT_LABEL;
}

bool slot_is_command(slot s) {
    return s.type == SLOT_COMMAND || s.type == SLOT_MASTER;
}

bool slot_is_blank(slot s) {
    return slot_is_command(s) ? s.extra == 0 : s.value == s.blank;
}

bool slot_is_pitched(slot s) {
    return s.type == SLOT_NOTE && s.voice->first_pitch != CTQ_UNPITCHED;
}

bool slot_has_number(slot s) {
    if (s.type == SLOT_NOTE)
        return s.value <= CTQ_LAST_NOTE;
    if (s.type == SLOT_INSTRUMENT || slot_is_command(s))
        return !slot_is_blank(s);
    return slot_is_editable(s);
}

bool slot_equal(slot a, slot b) {
    return a.value == b.value && a.extra == b.extra;
}

slot slot_cleared(slot s) {
    s.value = s.blank;
    if (s.type != SLOT_TRANSPOSE)
        s.extra = 0;
    return s;
}

void slot_text(slot s, char out[SLOT_TEXT_SIZE]) {
    if (s.type == SLOT_NOTE)
        ctq_note_name(s.voice, (uint8_t)s.value, out);
    else if (s.type == SLOT_TRANSPOSE)
        snprintf(out, SLOT_TEXT_SIZE, "%c%02X", s.value < 0 ? '-' : '+', abs(s.value));
    else if (s.type != SLOT_LABEL && !slot_has_number(s))
        snprintf(out, SLOT_TEXT_SIZE, "%.*s", s.digits + slot_is_command(s), "....");
    else if (slot_is_command(s))
        snprintf(out, SLOT_TEXT_SIZE, "%c%02X", s.extra, s.value);
    else
        snprintf(out, SLOT_TEXT_SIZE, "%0*X", s.digits, s.value + s.first_number);
}

const ctq_command *slot_command_at(slot s, uint32_t index) {
    if (s.type == SLOT_MASTER)
        return ctq_master_command_at(index);
    for (uint32_t i = 0; i < s.kind->command_count; i++) {
        const ctq_command *command = &s.kind->commands[i];
        if (command_is_obeyed(command, (uint32_t)(s.voice - s.kind->voices)) && index-- == 0)
            return command;
    }
    return NULL;
}

const ctq_command *slot_command(slot s, int key) {
    return s.type == SLOT_MASTER ? ctq_master_command_find((char)key)
                                 : ctq_command_find(s.kind, (char)key);
}

const ctq_command *slot_command_meaning(slot s, ctq_meaning meaning) {
    const ctq_command *command;
    for (uint32_t i = 0; (command = slot_command_at(s, i)); i++)
        if (command->meaning == meaning)
            return command;
    return NULL;
}

bool slot_set(slot *s, int value) {
    int max = s->max;
    if (slot_is_command(*s)) {
        const ctq_command *command = slot_command(*s, s->extra);
        max = command ? command->max : -1;
    }
    if (!slot_is_editable(*s) || value < s->min || value > max)
        return false;
    s->value = value;
    return true;
}

static bool take_note(slot *s, slot from) {
    s->extra = from.extra && s->kind->has_ties;
    if (from.value == CTQ_NOTE_ON && !s->kind->has_gate_on)
        return false;
    if (from.value > CTQ_LAST_NOTE || from.voice == s->voice) {
        s->value = from.value;
        return true;
    }
    bool pitched = slot_is_pitched(*s) && slot_is_pitched(from);
    return slot_set(s,
                    from.value + (pitched ? from.voice->first_pitch - s->voice->first_pitch : 0));
}

static bool take_command(slot *s, slot from) {
    const ctq_command *theirs = slot_command(from, from.extra), *ours = theirs;
    if (theirs && s->kind != from.kind)
        ours =
            theirs->meaning == CTQ_OWN_MEANING ? NULL : slot_command_meaning(*s, theirs->meaning);
    if (!ours)
        return false;
    s->extra = (uint8_t)ours->key;
    bool scaled = ours->meaning == CTQ_VOLUME && theirs->max > 0;
    return slot_set(s, scaled ? from.value * ours->max / theirs->max : from.value);
}

bool slot_take(slot *s, slot from) {
    slot result = *s;
    bool fits = s->type == from.type && slot_is_editable(from);
    if (!fits)
        return false;
    if (from.type == SLOT_NOTE) {
        fits = take_note(&result, from);
    } else if (!slot_has_number(from)) {
        result = slot_cleared(result);
    } else if (slot_is_command(from)) {
        fits = take_command(&result, from);
    } else {
        fits = slot_set(&result, from.value);
        result.extra = from.extra;
    }
    if (fits)
        *s = result;
    return fits;
}
