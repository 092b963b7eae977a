#include "src/ui/grid/entry.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/block.h"
#include "src/ui/grid/move.h"
#include "src/ui/grid/notes.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"

#include <ctype.h>
#include <string.h>

enum { HEX = 16 };

static void put(editor *ed, grid_value v) {
    window_put(ed, window_of(ed)->cursor(ed), v);
    ed->grid.last_entered[v.type] = v;
}

static void finish(editor *ed) {
    ed->grid.typing.keys = 0;
    move_on_after_entry(ed);
}

static ctq_cell cursor_cell(const editor *ed) {
    return pattern_cell(ed, ed->at.track, pattern_position(ed, ed->at.track, ed->at.row));
}

// Sounds the cursor's cell as the song will. While recording, the song itself ends the note.
void entry_audition(editor *ed) {
    ctq_cell cell = cursor_cell(ed);
    int step = pattern_position(ed, ed->at.track, ed->at.row).step;
    if (!ed->options[OPTION_NOTE_AUDIO] || cell.note == CTQ_NONE)
        return;
    cell.tie = false;
    cell.instrument = (uint8_t)pattern_instrument(ed);
    grid_value volume = value_in_force(ed, PART_VOLUME);
    if (value_is_blank(volume))
        value_set(&volume, CTQ_FULL_VOLUME);
    cell_set_value(&cell, PART_VOLUME, volume);
    piano_sound(ed, ed->at.track, cell, order_of(ed, ed->at.track)->steps[step].transpose);
    if (ed->play.following)
        ed->play.live_track = NO_TRACK;
}

static void put_instrument(editor *ed) {
    grid_value v = pattern_window.get(ed, pattern_point(ed, PART_INSTRUMENT));
    bool no_room = pattern_has_one_command(ed) && cursor_cell(ed).command;
    pattern_guess_instrument(ed);
    if (ed->options[OPTION_WRITE_INSTRUMENT] && !v.voice->own_instruments && !no_room &&
        value_set(&v, current_instrument(ed)))
        window_put(ed, pattern_point(ed, PART_INSTRUMENT), v);
}

static void put_note(editor *ed, int note) {
    grid_value v = pattern_window.get(ed, pattern_point(ed, PART_NOTE));
    v.value = note;
    v.extra = false;
    window_put(ed, pattern_point(ed, PART_NOTE), v);
    if (note <= CTQ_LAST_NOTE) {
        put_instrument(ed);
        ed->grid.last_entered[VALUE_NOTE] = v;
    } else {
        grid_point at = pattern_point(ed, PART_INSTRUMENT);
        window_put(ed, at, value_cleared(pattern_window.get(ed, at)));
    }
}

static void put_pitch(editor *ed, const ctq_voice *voice, int pitch) {
    int note = piano_note(voice, pitch, ed->options[OPTION_OCTAVE]);
    put_note(ed, note);
    if (voice->first_pitch != CTQ_UNPITCHED && note != pitch - voice->first_pitch) {
        char lowest[CTQ_NOTE_NAME_SIZE], highest[CTQ_NOTE_NAME_SIZE];
        ctq_note_name(voice, 0, lowest);
        ctq_note_name(voice, voice->last_note, highest);
        editor_say(ed, "Moved by octaves into the range of %s, %s to %s", voice->name, lowest,
                   highest);
    }
}

static int hex_digit(keystroke key) {
    static const char digits[] = "0123456789abcdef";
    const char *found = key > 0 && key < PRESS_BACKSPACE ? strchr(digits, tolower((int)key)) : NULL;
    return found ? (int)(found - digits) : -1;
}

// Digits replace the value's from the left. A first digit too large to lead is the whole value.
static void type_digit(editor *ed, grid_value v, int digit) {
    typing *t = &ed->grid.typing;
    int max = value_is_command(v) ? value_command(v, v.extra)->max : v.max;
    int index = t->keys - value_is_command(v), shift = 4 * (v.digits - 1 - index);
    int sign = v.value < 0 ? -1 : 1,
        shown = value_has_number(v) ? sign * v.value + v.first_number : 0;
    bool whole = index == 0 && (digit << shift) > max + v.first_number;
    shown = whole ? digit : (shown & ~((HEX - 1) << shift)) | digit << shift;
    v.value = clamp(sign * (shown - v.first_number), v.min, max);
    t->value = v;
    t->keys++;
    bool complete = whole || shift == 0;
    if (complete && v.value != sign * (shown - v.first_number))
        editor_say(ed, "This goes from %02X to %02X", (v.min < 0 ? 0 : v.min) + v.first_number,
                   max + v.first_number);
    if (complete || !v.all_at_once)
        put(ed, v);
    if (complete && v.type == VALUE_INSTRUMENT && !v.voice->own_instruments)
        pick_instrument(ed, v.value);
    if (complete)
        finish(ed);
}

static bool type_command(editor *ed, grid_value v, keystroke key) {
    const ctq_command *command = key < PRESS_BACKSPACE ? value_command(v, toupper((int)key)) : NULL;
    if (!command)
        return false;
    v.extra = (uint8_t)command->key;
    v.value = clamp(v.value, 0, command->max);
    put(ed, v);
    ed->grid.typing = (typing){1, v};
    if (command->max == 0)
        finish(ed);
    return true;
}

// Each digit of an unpitched note moves in from the right.
static void type_note_number(editor *ed, grid_value v, int digit) {
    v.value = clamp((ed->grid.typing.keys ? v.value * HEX : 0) + digit, 0, v.max);
    put_note(ed, v.value);
    ed->grid.typing = (typing){ed->grid.typing.keys + 1, v};
    if (ed->grid.typing.keys == 2 || v.value * HEX > v.max || v.max < HEX) {
        entry_audition(ed);
        finish(ed);
    }
}

// JR Tracker's EOP is the command Z, in a chip that has it.
static void end_pattern(editor *ed) {
    grid_value v = pattern_window.get(ed, pattern_point(ed, PART_EFFECT));
    const ctq_command *command = value_command(v, 'Z');
    if (!command || command->max > 0)
        command = value_command_meaning(v, CTQ_END_STEP);
    if (!command) {
        editor_warn(ed, "This chip has no command that ends a pattern; :length shortens one");
        return;
    }
    v.extra = (uint8_t)command->key;
    v.value = 0;
    window_put(ed, pattern_point(ed, PART_EFFECT), v);
}

// JR Tracker's way: a letter, a sharp if wanted, and the octave, which moves the cursor on.
static bool type_note_name(editor *ed, grid_value v, keystroke key) {
    static const char scale[] = "c.d.ef.g.a.b";
    int letter = key < PRESS_BACKSPACE ? tolower((int)key) : 0, digit = hex_digit(key);
    bool begun = ed->grid.typing.keys > 0, is_name = letter >= 'a' && letter <= 'g';
    int pitch = v.value + v.voice->first_pitch;
    if (letter == 'o' || letter == 'z' || letter == 'p') {
        ed->grid.typing.keys = 0;
        if (letter == 'o')
            enter_gate(ed, CTQ_NOTE_OFF);
        else if (letter == 'z')
            end_pattern(ed);
        else
            play_from(ed, LOOP_STEP);
        return true;
    }
    if (!value_is_pitched(v)) {
        if (digit >= 0)
            type_note_number(ed, v, digit);
        return digit >= 0;
    }
    if (is_name && begun) {
        finish(ed);
        editor_settle(ed);
    }
    if (is_name)
        pitch = ed->options[OPTION_OCTAVE] * OCTAVE + (int)(strchr(scale, letter) - scale);
    else if (begun && (key == '#' || key == '*'))
        pitch += ed->grid.typing.keys == 1;
    else if (value_has_number(v) && digit >= 0)
        pitch = digit * OCTAVE + (pitch % OCTAVE + OCTAVE) % OCTAVE;
    else
        return false;
    put_pitch(ed, v.voice, pitch);
    entry_audition(ed);
    ed->grid.typing = (typing){is_name ? 1 : 2, window_value(ed)};
    if (!is_name && digit >= 0)
        finish(ed);
    return true;
}

bool entry_type(editor *ed, keystroke key) {
    grid_value v = ed->grid.typing.keys > 0 ? ed->grid.typing.value : window_value(ed);
    int digit = hex_digit(key);
    if (!value_is_editable(v) || !key_is_text(key))
        return false;
    if (v.type == VALUE_NOTE && ed->options[OPTION_ENTRY] == ENTRY_JR)
        return type_note_name(ed, v, key);
    if (v.type == VALUE_NOTE)
        return notes_key(ed, key);
    if (value_is_command(v) && ed->grid.typing.keys == 0)
        return type_command(ed, v, key);
    if (digit < 0)
        return false;
    type_digit(ed, v, digit);
    return true;
}

// If a row has room for an instrument or a command but not both, a new instrument wins.
static void put_velocity(editor *ed, int velocity, bool same_instrument) {
    bool has_column = track_of(ed, ed->at.track).kind->has_volume;
    grid_point at = pattern_point(ed, has_column ? PART_VOLUME : PART_EFFECT);
    grid_value old = pattern_window.get(ed, at), v = old;
    if (ed->options[OPTION_VELOCITY] && (same_instrument || !pattern_has_one_command(ed)) &&
        value_set_loudness(&v, velocity, MIDI_LOUDEST) &&
        (value_is_blank(old) || old.extra == v.extra))
        window_put(ed, at, v);
}

void entry_put_pitch(editor *ed, int pitch, int velocity) {
    bool same_instrument = pattern_instrument(ed) == current_instrument(ed);
    put_pitch(ed, pattern_window.get(ed, pattern_point(ed, PART_NOTE)).voice, pitch);
    if (velocity > 0)
        put_velocity(ed, velocity, same_instrument);
}

static bool at_a_cell(editor *ed) {
    return (ed->at.window == WINDOW_PATTERN && value_is_editable(window_value(ed))) ||
           editor_warn(ed, "That is for the pattern window");
}

// A driver has a gate to open again, or a release, and one key serves for both.
void enter_gate(editor *ed, int note) {
    if (ed->options[OPTION_LIVE] || playback_is_playing_along(ed)) {
        piano_release(ed);
        return;
    }
    if (!at_a_cell(ed))
        return;
    const ctq_chip_kind *kind = window_value(ed).kind;
    if (note == CTQ_NOTE_ON && !kind->has_gate_on && kind->has_release)
        note = CTQ_NOTE_RELEASE;
    if (note == CTQ_NOTE_RELEASE && !kind->has_release)
        note = CTQ_NOTE_OFF;
    if (note == CTQ_NOTE_ON && !kind->has_gate_on) {
        editor_warn(ed, "This chip has no gate to open again");
    } else if (note == CTQ_NOTE_ECHO && !kind->has_release) {
        editor_warn(ed, "This driver has no echo notes");
    } else {
        put_note(ed, note);
        entry_audition(ed);
        finish(ed);
    }
}

// On an empty row, the last note is entered as a tie.
void enter_tie(editor *ed) {
    if (!at_a_cell(ed))
        return;
    grid_value v = pattern_window.get(ed, pattern_point(ed, PART_NOTE));
    bool tied = v.extra;
    if (!v.kind->has_ties)
        editor_warn(ed, "This chip has no ties");
    else if (!value_has_number(v) && !value_take(&v, ed->grid.last_entered[VALUE_NOTE]))
        editor_warn(ed, "There is no note to tie");
    else {
        v.extra = !tied;
        window_put(ed, pattern_point(ed, PART_NOTE), v);
    }
}

void enter_last(editor *ed) {
    grid_value v = window_value(ed);
    if (!value_is_editable(v) || !value_take(&v, ed->grid.last_entered[v.type])) {
        editor_warn(ed, "Nothing that fits here has been entered yet");
        return;
    }
    if (v.type == VALUE_NOTE) {
        put_note(ed, v.value);
        entry_audition(ed);
    } else {
        put(ed, v);
    }
    finish(ed);
}

void enter_value(editor *ed, const char *text) {
    grid_value v = window_value(ed);
    int value;
    if (!value_is_editable(v) || value_is_command(v) || value_is_pitched(v)) {
        editor_warn(ed, "This is no number");
    } else if (command_hex(ed, text, v.min + v.first_number, v.max + v.first_number, &value)) {
        v.value = value - v.first_number;
        put(ed, v);
    }
}

void clear_backwards(editor *ed) {
    if (ed->at.window == WINDOW_PATTERN && !ed->grid.mark.on && !ed->play.following) {
        move_rows(ed, -ed->options[OPTION_EDIT_STEP]);
        editor_settle(ed);
    }
    cursor before = ed->at;
    block_clear(ed);
    ed->at = before;
}
