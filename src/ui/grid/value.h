// One value that the cursor can stand on, with its range.
//
// Every window is a grid of values, so typing, nudging, marking and pasting are written once.

#ifndef UI_GRID_VALUE_H
#define UI_GRID_VALUE_H

#include "chiptrq/song.h"

typedef enum {
    VALUE_ABSENT, // past the end of a list, or a part that the cells of `kind` lack
    VALUE_NUMBER,
    VALUE_NOTE,       // `extra` is the tie
    VALUE_INSTRUMENT, // CTQ_NONE if empty
    VALUE_VOLUME,     // likewise
    VALUE_COMMAND,    // `extra` is the key, 0 if empty; `value` is the argument
    VALUE_MASTER,     // the same, of the master track
    VALUE_PATTERN,    // NO_PATTERN if empty. In these three, `extra` is the rest of the step
    VALUE_TRANSPOSE,
    VALUE_REPEATS,
    VALUE_LABEL, // shown, but not typed into
} value_type;

typedef struct {
    value_type type;
    int value, extra;
    int min, max, blank;
    int first_number;          // added to `value` on the screen
    int digits;                // of `value`
    bool all_at_once;          // half-typed, it must not take effect
    const ctq_chip_kind *kind; // of a note or a command
    const ctq_voice *voice;
} grid_value;

enum { VALUE_TEXT_SIZE = 12, OCTAVE = 12, NO_PATTERN = CTQ_MAX_PATTERNS };

bool value_is_editable(grid_value v);
bool value_is_lacking(grid_value v); // a part of a cell that its kind does not have
bool value_is_command(grid_value v);
bool value_is_blank(grid_value v);
bool value_is_pitched(grid_value v); // a note, on a voice that has pitches
bool value_is_echo(grid_value v);
bool value_has_number(grid_value v); // neither empty nor a key off
bool value_equal(grid_value a, grid_value b);
grid_value value_cleared(grid_value v);
void value_text(grid_value v, char out[VALUE_TEXT_SIZE]);
bool value_has_sign(grid_value v); // its text has a character before the digits

// The command that this key means in the value; NULL if its voice has none.
const ctq_command *value_command(grid_value v, int key);
const ctq_command *value_command_at(grid_value v, uint32_t index);
const ctq_command *value_command_meaning(grid_value v, ctq_meaning meaning);

// Each of these leaves the value alone, and returns false, if the result would not fit.

bool value_set(grid_value *v, int value);
// Notes keep their pitch, and commands their meaning.
bool value_take(grid_value *v, grid_value from);
// Sets a volume, or an effect as the voice's volume command, to `level` out of `full`.
bool value_set_loudness(grid_value *v, int level, int full);

#endif
