// A song played once through, as the rows that each track begins and a grid of beats to put them
// on.

#ifndef FORMATS_MIDI_PERFORMANCE_H
#define FORMATS_MIDI_PERFORMANCE_H

#include "lib/base/bytes.h"

enum { TICKS_A_BEAT = 480 };

// A row of the first track, which sets the beat.
typedef struct {
    uint64_t heard; // at the start of a frame
    uint64_t time;  // where the song's tempo puts it, between frames
    uint16_t step;
    uint16_t row;
} grid_row;

typedef struct {
    uint64_t heard;
    uint32_t frame_time;
    uint16_t step;
    uint16_t row;
} track_row;

typedef struct {
    const ctq_module *module;
    const ctq_song *song;
    ctq_length length;
    uint32_t beat_rows;
    ctq_buffer grid; // grid_row, and one more for the end
    uint32_t row_count;
    ctq_buffer tracks[CTQ_MAX_TRACKS]; // track_row
} performance;

// Start from {0}, and free it even after a failure.
bool performance_play(performance *played, const ctq_file *file, uint32_t song, ctq_report *report);
void performance_free(performance *played);

const grid_row *performance_row(const performance *played, uint32_t row);
// How long the beat lasts that has this row.
uint64_t performance_beat_time(const performance *played, uint32_t row);
uint32_t performance_tick(const performance *played, uint64_t heard);

#endif
