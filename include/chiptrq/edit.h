// Edits that reach across a module, and undo.
//
// All of them work from the kinds' descriptions. One that returns false has changed nothing.

#ifndef CHIPTRQ_EDIT_H
#define CHIPTRQ_EDIT_H

#include "chiptrq/song.h"

CTQ_BEGIN

// Undo. Change the module in any way, then commit; each commit is one step back.

typedef struct ctq_history ctq_history;

ctq_history *ctq_history_new(const ctq_module *module);
void ctq_history_free(ctq_history *history);
// Does nothing if nothing changed. `place` is the caller's own, a cursor say, and comes back
// from undo and redo. False if memory ran out: the change then joins the next commit.
bool ctq_history_commit(ctq_history *history, const ctq_module *module, uint64_t place);
// The module keeps its address, but pointers into it go stale. False if there is no such step.
bool ctq_history_undo(ctq_history *history, ctq_module *module, uint64_t *place);
bool ctq_history_redo(ctq_history *history, ctq_module *module, uint64_t *place);
// What the last undo or redo changed, in a few words: "pattern 03 of pulse 1", "the title".
const char *ctq_history_describe(const ctq_history *history);
// Names the present state: it is the same again after an undo back to it.
uint64_t ctq_history_state(const ctq_history *history);

bool ctq_module_equal(const ctq_module *a, const ctq_module *b);

// Order lists. In a song that is in step these change every track, and `track` is ignored.
// Loops and jumps keep pointing at the same music. An edit that a jump cannot follow is refused.

// The new step, before `step`, is a copy of its neighbour. `step` may be the list's length.
bool ctq_insert_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report);
bool ctq_delete_step(ctq_module *module, ctq_song *song, uint32_t track, uint32_t step,
                     ctq_report *report);
// Moves every step down or up by one, round the ends.
bool ctq_rotate_steps(ctq_module *module, ctq_song *song, uint32_t track, bool down,
                      ctq_report *report);
// Switching to in-step spells out repeated steps, and pads the shorter lists by going round their
// loops. It is refused if that takes too many steps; the second does not say so.
bool ctq_try_free_running(ctq_module *module, ctq_song *song, bool free_running,
                          ctq_report *report);
void ctq_set_free_running(ctq_module *module, ctq_song *song, bool free_running);
// A copy that plays the same, for formats that have no empty or repeated steps and no hidden rows.
// An empty step becomes a free pattern with no cells. NULL on failure.
ctq_module *ctq_module_plain(const ctq_module *module, ctq_report *report);

// Patterns.

// How many steps of all songs play this pattern of the track's set.
uint32_t ctq_pattern_uses(const ctq_module *module, uint32_t track, uint32_t pattern);
// The lowest pattern that is empty and in no song, or -1.
int32_t ctq_free_pattern(const ctq_module *module, uint32_t track);
// Copies a pattern to a free one, and returns its number, or -1.
int32_t ctq_clone_pattern(ctq_module *module, uint32_t track, uint32_t pattern, ctq_report *report);
// Sets the length of new patterns, and of all that had the old length. Rows past it are hidden.
bool ctq_set_pattern_length(ctq_module *module, uint32_t length, ctq_report *report);

// Tables, the instruments and CTQ_SPEEDS among them. Every pointer follows its row, and an edit
// that would change other music is refused: where a pointer cannot follow, where rows are found
// by their numbers alone, and at row 0, on which every track starts.

// Also refused while the last row is in use, and inside a program, which would play the new row.
bool ctq_insert_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report);
// The same, but inside a program too.
bool ctq_insert_program_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                            ctq_report *report);
// Pointers to the row move to the one that takes its place. If it was in use, a note says so.
bool ctq_delete_row(ctq_module *module, uint32_t chip, uint32_t table, uint32_t row,
                    ctq_report *report);
// Moves every row that can move down or up by one, round the ends. The second moves row 0 too,
// and never refuses.
bool ctq_try_rotate_rows(ctq_module *module, uint32_t chip, uint32_t table, bool down,
                         ctq_report *report);
void ctq_rotate_rows(ctq_module *module, uint32_t chip, uint32_t table, bool down);

// Copies an instrument of a chip of `from` over instrument `to`, and every table program that it
// runs into free rows. Between two standard kinds it keeps all that the chip can use, and the notes
// list the rest; any other kinds must be the same.
bool ctq_take_instrument(ctq_module *module, uint32_t chip, uint32_t to, const ctq_module *from,
                         uint32_t from_chip, uint32_t instrument, ctq_report *report);
// The same, from a chip of the same kind if `from` has one, or else from its first standard chip.
bool ctq_copy_instrument(ctq_module *module, uint32_t chip, uint32_t to, const ctq_module *from,
                         uint32_t instrument, ctq_report *report);
// A module that has this as its first instrument, and no music: a file's worth. NULL on failure.
ctq_module *ctq_extract_instrument(const ctq_module *module, uint32_t chip, uint32_t instrument,
                                   ctq_report *report);

// An instrument's sequences. `field` is one of the instrument table's.

// The table of sequences that the field points into, or NULL if it is another sort of field.
const ctq_table_kind *ctq_field_sequences(const ctq_chip_kind *kind, uint32_t field);
// It is empty if the instrument has none.
ctq_sequence ctq_instrument_sequence(const ctq_module *module, uint32_t chip, uint32_t instrument,
                                     uint32_t field);
// How many other instruments have the same row for it.
uint32_t ctq_sequence_sharers(const ctq_module *module, uint32_t chip, uint32_t instrument,
                              uint32_t field);

typedef enum {
    CTQ_UNSHARE,      // only this instrument changes, and it has a row of its own
    CTQ_KEEP_SHARING, // those that share the sequence change with it
    CTQ_SHARE,        // only this one changes, and it shares any row that holds the same
} ctq_sharing;

// Finds a row for the sequence, and frees one that is left unused. An empty sequence takes none.
bool ctq_set_instrument_sequence(ctq_module *module, uint32_t chip, uint32_t instrument,
                                 uint32_t field, const ctq_sequence *sequence, ctq_sharing sharing,
                                 ctq_report *report);

// Purge. Each returns how many things it cleared.

uint32_t ctq_purge_patterns(ctq_module *module);    // in no song; and hidden rows
uint32_t ctq_purge_instruments(ctq_module *module); // in no pattern, and never the first
uint32_t ctq_purge_tables(ctq_module *module);      // rows that nothing leads to

// Moves a track's music to another track, in every song, replacing what was there. Notes keep
// their pitch, and commands that both drivers have carry over. What did not is in the notes.
// On a standard chip, effects keep their speed, depth and length, and instruments come along:
// an older driver's are played once, and recorded as sequences.
// Pointers into the module go stale.
bool ctq_move_track(ctq_module *module, uint32_t from, uint32_t to, ctq_report *report);

CTQ_END

#endif
