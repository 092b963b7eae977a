// What the engine's files share. It counts in 8 and 16 bits, so that a 6502 could follow it; only
// the tables of tuning.c are made with more.

#ifndef STANDARD_ENGINE_H
#define STANDARD_ENGINE_H

#include "drivers/standard/adapter.h"

enum { STD_EIGHTHS = 8, STD_TOP_COLUMN = 16 * STD_EIGHTHS - 1 };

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
void std_run_timers(const std_track *track);

// effects.c

void std_run_effects(const std_track *track);
// Works out the voice's `period` and `volume`.
void std_settle(const std_track *track);

// sequences.c

void std_restart_sequences(std_voice *voice);
void std_release_sequences(const std_track *track);
void std_run_sequences(const std_track *track);

// tuning.c

// Makes the voices' tables, if the clock or the tuning has changed.
void std_tune(std_player *player, const driver_context *context);
// The note nearest to this one that the voice has.
uint8_t std_nearest_note(const std_track *track, int16_t note);
uint16_t std_note_pitch(const std_track *track, int16_t note);
// Stops at the ends of the voice's range.
uint16_t std_moved_pitch(const std_track *track, uint16_t pitch, int16_t steps);
uint16_t std_period(const std_track *track, uint16_t pitch);

#endif
