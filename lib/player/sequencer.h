// The sequencer's insides, for seeking and for finding a song's length.

#ifndef PLAYER_SEQUENCER_H
#define PLAYER_SEQUENCER_H

#include "chiptrq/sequencer.h"
#include "lib/player/align.h"
#include "lib/player/builder.h"
#include "lib/player/follower.h"
#include "lib/player/progress.h"
#include "lib/player/row_clock.h"
#include "lib/player/tempo.h"

enum { SEQUENCER_LIVE_CELLS = 64 };

typedef struct {
    uint32_t track;
    driver_row row;
} live_cell;

typedef struct {
    const ctq_chip_kind *kind;
    void *state;
    driver_context context;
} chip_slot;

typedef enum { DUTY_NONE, DUTY_RESTATE, DUTY_FINISH_SEEK, DUTY_START } sequencer_duty;

struct ctq_sequencer {
    ctq_source source;
    const ctq_module *module;
    uint32_t song_index;
    const ctq_song *song; // looked up again on every call, since the module may have changed

    chip_slot chips[CTQ_MAX_CHIPS];
    uint32_t chip_count;
    uint32_t sample_edits;
    frame_builder out;
    write_aligner aligner;
    chip_follower *follower; // of the last seek; NULL before the first

    sequencer_duty duty; // what the next frame does, in no time, in place of playing
    song_progress progress;
    row_clock clock;
    tempo_meter meter;
    driver_flow flow;
    track_set finished; // their last rows are over
    bool ended;
    bool measuring; // only the song's course is wanted, and the drivers are left unfit to play
    uint32_t frame;
    uint8_t call;
    uint8_t calls;
    ctq_position position;
    uint64_t row_digest; // of where the song stood when its last row began

    live_cell live[SEQUENCER_LIVE_CELLS];
    uint32_t live_count;
};

// Starts the song and its drivers with no output, for sequencer_call to run it in silence.
// False if memory ran out.
bool sequencer_start_silent(ctq_sequencer *sequencer, uint32_t song);
// Runs one driver call, and returns how long it lasts.
uint32_t sequencer_call(ctq_sequencer *sequencer);
// Whether the next call starts a row of this track.
bool sequencer_row_is_due(const ctq_sequencer *sequencer, uint32_t track);
uint32_t song_frame_time(const ctq_module *module, const ctq_song *song);

#endif
