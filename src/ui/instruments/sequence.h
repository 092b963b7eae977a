// Editing the sequence under the cursor: one of the current instrument's, or a row of a table of
// sequences. The rows are found and freed by the library, so that no pointer is ever typed.

#ifndef UI_INSTRUMENTS_SEQUENCE_H
#define UI_INSTRUMENTS_SEQUENCE_H

#include "src/ui/editor.h"

// The table of sequences that a field of the instruments points into; NULL for any other column.
const ctq_table_kind *field_sequences(const editor *ed, int field);
bool kind_has_sequences(const editor *ed);
ctq_sequence field_sequence(const editor *ed, int field); // of the current instrument

const ctq_table_kind *cursor_sequence_kind(const editor *ed); // NULL if it is on no sequence
ctq_sequence cursor_sequence(const editor *ed);
// Stores it and sounds it. False once it has said why not.
bool put_sequence(editor *ed, const ctq_sequence *sequence);
// Strikes the last note that was tried, for long enough to hear the instrument's sequences.
void sound_instrument(editor *ed);

// Whole sequences.

void prompt_for_sequence(editor *ed); // with its line to edit
void type_sequence(editor *ed, const char *text);
void complete_sequences(editor *ed, completion *c);
void make_ramp(editor *ed, const char *text);
void make_sweep(editor *ed, const char *text);
void make_chord(editor *ed, const char *text);
void complete_chords(editor *ed, completion *c);
void next_sequence_mode(editor *ed);
void copy_sequence(editor *ed, int cut);
void paste_sequence(editor *ed, int unused);

// The value under the cursor. Past the last there is room for the cursor, to add one.

int sequence_index(const editor *ed);
void move_in_sequence(editor *ed, int by);
void nudge_sequence(editor *ed, int by);
void nudge_sequence_far(editor *ed, int direction);
void carry_value(editor *ed, int direction); // onto its neighbour, with the cursor
void insert_value(editor *ed, int unused);
void delete_value(editor *ed, int offset); // from the cursor
enum { MARK_LOOP, MARK_RELEASE };
void toggle_sequence_mark(editor *ed, int which);
// Draws a line from the cursor's value to this one, where the cursor goes; or only the one value.
void draw_value_at(editor *ed, int index, int value, bool joined);

#endif
