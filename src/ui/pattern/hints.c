// The hint line of the pattern window.

#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"

#include <ctype.h>
#include <stdio.h>

static void explain_empty(const editor *ed, grid_value v, char *out, size_t size) {
    enum { LONGEST_NAME = 14 };
    const keymap *keys = &ed->keys;
    const ctq_row *instrument = &table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)];
    char sound[CTQ_LINE_SIZE] = "";
    if (!v.voice->own_instruments)
        snprintf(sound, sizeof sound, "%s%.*s; %s picks a sound", instrument->name[0] ? " " : "",
                 (int)text_line_length(instrument->name, LONGEST_NAME), instrument->name,
                 keymap_label(keys, "presets").text);
    if (v.kind->has_release)
        snprintf(out, size, "%s: keys %s play; %s cuts, %s releases, %s effects, %s sounds",
                 v.voice->name, piano_hint(ed), keymap_label(keys, "key-off").text,
                 keymap_label(keys, "gate-on").text, keymap_label(keys, "effect").text,
                 keymap_label(keys, "presets").text);
    else
        snprintf(out, size, "%s: keys %s play%s; %s is key off", v.voice->name, piano_hint(ed),
                 sound, keymap_label(keys, "key-off").text);
}

static void explain_note(const editor *ed, grid_value v, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE], transposed[CTQ_NAME_SIZE] = "";
    int transpose = order_of(ed, ed->at.track)->steps[ed->at.step].transpose;
    value_text(v, meaning);
    if (v.value == CTQ_NOTE_OFF)
        snprintf(meaning, sizeof meaning,
                 v.kind->has_release ? "a cut, which silences the note at once"
                                     : "key off, which releases the note");
    else if (v.value == CTQ_NOTE_RELEASE)
        snprintf(meaning, sizeof meaning, "a release: the instrument goes past its release points");
    else if (value_is_echo(v))
        snprintf(meaning, sizeof meaning, "an echo of the note %d before the last; %s %s change it",
                 v.value - CTQ_NOTE_ECHO, keymap_label(&ed->keys, "decrease").text,
                 keymap_label(&ed->keys, "increase").text);
    else if (v.value == CTQ_NOTE_ON)
        snprintf(meaning, sizeof meaning, "gate on again, with no new note");
    else if (v.voice->explain_note)
        v.voice->explain_note((uint8_t)v.value, meaning, sizeof meaning);
    if (transpose != 0 && value_has_number(v) && value_is_pitched(v))
        snprintf(transposed, sizeof transposed, ", transposed by %+d semitones", transpose);
    snprintf(out, size, "%s: %s%s%s", v.voice->name, meaning, transposed,
             v.extra ? ", tied to the note before" : "");
}

static void explain_instrument(const editor *ed, grid_value v, char *out, size_t size) {
    char meaning[CTQ_LINE_SIZE] = "";
    if (value_is_blank(v)) {
        snprintf(out, size, "Type an instrument's number; with none, the last one plays on");
        return;
    }
    if (v.voice->explain_instrument)
        v.voice->explain_instrument((uint8_t)v.value, meaning, sizeof meaning);
    else
        snprintf(meaning, sizeof meaning, "%s%s%s goes to it",
                 table_of(ed, CTQ_INSTRUMENTS)[v.value].name,
                 table_of(ed, CTQ_INSTRUMENTS)[v.value].name[0] ? "; " : "",
                 keymap_label(&ed->keys, "follow-link").text);
    snprintf(out, size, "Instrument %02X: %s", v.value + v.first_number, meaning);
}

static void explain_volume(const editor *ed, grid_value v, char *out, size_t size) {
    if (value_is_blank(v))
        snprintf(out, size, "Type a volume from 0 to F, which lasts until the next; %s has a fade",
                 keymap_label(&ed->keys, "effect").text);
    else
        snprintf(out, size, "Volume %X: %d of %d, until the next one", v.value, v.value, v.max);
}

// Where the list's own key is a command's letter, the help begins with the same list.
static void explain_no_effect(const editor *ed, grid_value v, char *out, size_t size) {
    const keymap *keys = &ed->keys;
    key_label list = keymap_label(keys, "effect");
    if (!list.text[1] && value_command(v, toupper((unsigned char)list.text[0])))
        list = keymap_label(keys, "help");
    snprintf(out, size, "Type a command and two digits; %s lists them%s", list.text,
             v.kind->more_effects > 0 ? LINE("; %s and %s give more or fewer columns",
                                             keymap_label(keys, "more-effects").text,
                                             keymap_label(keys, "fewer-effects").text)
                                      : "");
}

void pattern_explain(const editor *ed, char *out, size_t size) {
    grid_value v = window_value(ed);
    if (v.type == VALUE_ABSENT)
        snprintf(out, size, "This track has ended");
    else if (v.type == VALUE_COMMAND && value_is_blank(v))
        explain_no_effect(ed, v, out, size);
    else if (v.type == VALUE_VOLUME)
        explain_volume(ed, v, out, size);
    else if (v.type == VALUE_COMMAND)
        explain_command(ed, v, out, size);
    else if (v.type == VALUE_INSTRUMENT)
        explain_instrument(ed, v, out, size);
    else if (value_is_blank(v))
        explain_empty(ed, v, out, size);
    else
        explain_note(ed, v, out, size);
}
