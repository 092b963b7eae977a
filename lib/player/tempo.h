// The tempo that is heard, whatever sets it: the speed table, the song's tempo, or commands.

#ifndef PLAYER_TEMPO_H
#define PLAYER_TEMPO_H

#include "chiptrq/sequencer.h"

enum { TEMPO_ROWS = 16 };

// Times a sequencer's rows. Start from {0}.
typedef struct {
    double rows[TEMPO_ROWS]; // how long the last ones took, newest first
    uint32_t count;
    uint32_t calls; // of this row so far
    double pace;    // how long this row takes, if that is no whole number of frames
    double call_time;
    double bpm; // a swing's average; 0 until a few rows have been timed
} tempo_meter;

// For each call of the drivers, after they have run.
void tempo_meter_count(tempo_meter *meter, const ctq_sequencer *sequencer);

// Beats a minute over the song's first rows, by its own metre.
double song_opening_bpm(const ctq_module *module, uint32_t song);
bool song_opening_swings(const ctq_module *module, uint32_t song);
uint32_t song_beat_rows(const ctq_song *song);
uint32_t song_bar_rows(const ctq_song *song);
double speed_frames(uint32_t value); // a row's, at this value of the speed table

#endif
