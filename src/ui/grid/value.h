// A slot is one value that the cursor can stand on, with its range.
//
// Every window is a grid of slots, so typing, nudging, marking and pasting are written once.

#ifndef UI_GRID_VALUE_H
#define UI_GRID_VALUE_H

#include "chiptrq/song.h"

typedef enum {
    SLOT_ABSENT, // past the end of a list
    SLOT_NUMBER,
    SLOT_NOTE,       // `extra` is the tie
    SLOT_INSTRUMENT, // CTQ_NONE if empty
    SLOT_COMMAND,    // `extra` is the key, 0 if empty; `value` is the argument
    SLOT_MASTER,     // the same, of the master track
    SLOT_PATTERN,    // `extra` is the transpose
    SLOT_TRANSPOSE,  // `extra` is the pattern
    SLOT_LABEL,      // shown, but not typed into
} slot_type;

typedef struct {
    slot_type type;
    int value, extra;
    int min, max, blank;
    int first_number;          // added to `value` on the screen
    int digits;                // of `value`
    bool all_at_once;          // half-typed, it must not take effect
    const ctq_chip_kind *kind; // of a note or a command
    const ctq_voice *voice;
} slot;

enum { SLOT_TEXT_SIZE = 12, OCTAVE = 12 };

bool slot_is_editable(slot s);
bool slot_is_command(slot s);
bool slot_is_blank(slot s);
bool slot_is_pitched(slot s); // a note's slot, on a voice that has pitches
bool slot_has_number(slot s); // neither empty nor a key off
bool slot_equal(slot a, slot b);
slot slot_cleared(slot s);
void slot_text(slot s, char out[SLOT_TEXT_SIZE]);

// The command that this key means in the slot; NULL if its voice has none.
const ctq_command *slot_command(slot s, int key);
const ctq_command *slot_command_at(slot s, uint32_t index);
const ctq_command *slot_command_meaning(slot s, ctq_meaning meaning);

// Each of these leaves the slot alone, and returns false, if the result would not fit.

bool slot_set(slot *s, int value);
// Notes keep their pitch, and commands their meaning.
bool slot_take(slot *s, slot from);

#endif
