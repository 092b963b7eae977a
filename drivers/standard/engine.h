// What the engine's files share. It counts in 8 and 16 bits, so that a 6502 could follow it; only
// the tables of tuning.c are made with more.

#ifndef STANDARD_ENGINE_H
#define STANDARD_ENGINE_H

#include "drivers/standard/adapter.h"

enum { STD_TOP_COLUMN = 16 * STD_EIGHTHS - 1 };

static inline const std_adapter *std_adapter_of(const driver_context *context) {
    return (const std_adapter *)context->kind->driver;
}

static inline const std_tuning *std_tuning_of(const std_track *track) {
    return &std_adapter_of(track->context)->tunings[track->index];
}

static inline uint16_t std_setting(const driver_context *context, uint32_t field) {
    return context->tables[STD_SETTINGS_TABLE]->values[field];
}

// cell.c

// Obeys a cell's note, instrument, volume and effects, other than those that steer the song.
void std_take_cell(const std_track *track, ctq_cell cell, int8_t transpose);
// Moves the voice's note, and the one that an echo would recall, but not yet its pitch.
void std_transpose(const std_track *track, int16_t semitones);
// Counts a frame, and says whether the time has come.
bool std_runs_out(std_timer *timer);
void std_run_timers(const std_track *track);

// effects.c

void std_run_effects(const std_track *track);
// Works out the voice's `period` and `volume`.
void std_settle(const std_track *track);

// sequences.c

// Sequences that the two instruments share go on; the others start.
void std_change_instrument(const std_track *track, uint8_t instrument);
void std_release_sequences(const std_track *track);
void std_run_sequences(const std_track *track);

// tuning.c

// Makes the voices' tables, if the clock or the tuning has changed.
void std_tune(std_player *player, const driver_context *context);
uint8_t std_nearest_note(int16_t note);
// What the voice keeps as its note, for one from a cell.
uint8_t std_played_note(const std_track *track, uint8_t note);
void std_move_note(const std_track *track, int16_t semitones);
uint16_t std_note_pitch(const std_track *track, int16_t note);
// Where FamiTracker leaves the pitch of a voice that is cut.
uint16_t std_cut_pitch(const std_track *track);
// Sets the voice's `period` and `raw_period` from its pitch, bent up by `steps`.
void std_settle_period(const std_track *track, int16_t steps);

#endif
