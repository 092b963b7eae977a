// The sequencer walks a song's rows, hands them to the chips' drivers, and yields the frames
// that they write.
//
// It reads the module as it goes, so edits made between two calls are heard at once; that
// includes adding and removing chips, after which the source's rig has changed. The module must
// outlive it.

#ifndef CHIPTRQ_SEQUENCER_H
#define CHIPTRQ_SEQUENCER_H

#include "chiptrq/song.h"

CTQ_BEGIN

typedef struct ctq_sequencer ctq_sequencer;

// The rows that the last frame was playing. Where tracks have tempos of their own, `row_started`
// and `rows` follow the first track that is still playing.
typedef struct {
    bool playing;
    bool row_started; // in this very frame
    uint16_t step[CTQ_MAX_TRACKS];
    uint16_t row[CTQ_MAX_TRACKS];
    uint8_t speed_row;
    uint8_t master_volume;
    uint32_t rows;                // started since the song began
    uint64_t time;                // since the song began
    uint64_t tracks_started;      // a bit for each track that started a row in this very frame
    uint8_t pass[CTQ_MAX_TRACKS]; // through a step that has repeats, from 0
    double bpm; // of the last rows, by the song's metre; 0 until a few have been played
} ctq_position;

// Ready to play the song from its start. NULL if memory ran out.
ctq_sequencer *ctq_sequencer_new(const ctq_module *module, uint32_t song);
void ctq_sequencer_free(ctq_sequencer *sequencer);

// The sequencer as a source. Freeing either frees both.
ctq_source *ctq_sequencer_source(ctq_sequencer *sequencer);
const ctq_position *ctq_sequencer_position(const ctq_sequencer *sequencer);

// After each of these four the next frame lasts no time, and puts the chips in their new state.

void ctq_sequencer_start(ctq_sequencer *sequencer, uint32_t song);
// Plays from a row of a track as if the song had run to there. A row that the song never
// reaches is entered cold.
void ctq_sequencer_seek(ctq_sequencer *sequencer, uint32_t song, uint32_t track, uint32_t step,
                        uint32_t row);
void ctq_sequencer_seek_time(ctq_sequencer *sequencer, uint32_t song, uint64_t time);
// Silences the chips and halts the rows. Frames still come, for ctq_sequencer_play_cell.
void ctq_sequencer_stop(ctq_sequencer *sequencer);

// Has the next frame upload all samples and write all registers again, for a new listener.
void ctq_sequencer_restate(ctq_sequencer *sequencer);
// While on, the song goes round its present step.
void ctq_sequencer_loop_step(ctq_sequencer *sequencer, bool on);
// Plays a cell on a track in the next frame, over the song or in its absence. A command in it
// that would steer the song does nothing.
void ctq_sequencer_play_cell(ctq_sequencer *sequencer, uint32_t track, ctq_cell cell,
                             int8_t transpose);
// While on, rows no longer follow the speed table: each ctq_sequencer_pulse starts one.
void ctq_sequencer_external_clock(ctq_sequencer *sequencer, bool on);
void ctq_sequencer_pulse(ctq_sequencer *sequencer);

// Finds a song's end or loop without making sound. False if memory ran out.
bool ctq_song_length(const ctq_module *module, uint32_t song, ctq_length *length);
// The tempo that a song has from this row of the speed table, at four rows a beat.
double ctq_song_bpm(const ctq_module *module, uint32_t song, uint32_t speed_row);

CTQ_END

#endif
