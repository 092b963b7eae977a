// The deck holds the music and its transport, and turns both into live frames. It knows nothing
// of threads or ends; the engine keeps it under the song lock.

#ifndef LIVE_TRANSPORT_H
#define LIVE_TRANSPORT_H

#include "src/live/engine.h"
#include "src/live/live.h"

// What to show while a frame is being heard.
typedef struct {
    engine_state state;
    ctq_position position;
    uint32_t take; // grows with each use of the transport, which makes earlier cues stale
} cue;

// Start from {0}.
typedef struct {
    const ctq_module *module;
    ctq_sequencer *sequencer; // of the module
    const ctq_file *file;     // a program, if there is no module
    ctq_source *source;       // of either
    uint32_t song;
    cue now;   // of the last frame
    cue taken; // as the last use of the transport left it
    char error[CTQ_LINE_SIZE];

    uint64_t seek_time; // a program is run silently up to here
    uint64_t limit;
    uint64_t fade;
    uint8_t muted[CTQ_MAX_CHIPS];
    moment played_at; // the last live cell
    moment cut_at;    // the last that cut in
    bool synced;

    bool awake;      // it has frames to give
    bool rests;      // the next is the last for now
    bool restates;   // the next must tell new chips everything
    bool starts;     // see live_frame
    uint8_t pending; // flags for the next
    uint16_t gain;
    register_cache chips;
    frame_builder writes;
} deck;

void deck_free(deck *d);

// These are the functions of the same names in engine.h.
bool deck_set(deck *d, const ctq_module *module, const ctq_file *program, ctq_report *report);
bool deck_start(deck *d, uint32_t song, ctq_report *report);
void deck_start_at(deck *d, uint32_t song, uint32_t track, uint32_t step, uint32_t row);
void deck_seek(deck *d, uint64_t time);
void deck_stop(deck *d);
void deck_pause(deck *d, bool paused);
void deck_play_cell(deck *d, uint32_t track, ctq_cell cell, int8_t transpose, moment now);

// While synced, each pulse starts a row. deck_cue_row has the next start this row of the song.
void deck_sync(deck *d, bool on);
void deck_cue_row(deck *d, uint32_t song, uint32_t rows);
void deck_pulse(deck *d);

// There is a new listener, whose chips know nothing.
void deck_restate(deck *d);
// Nothing has been heard for this long; a deck that is not playing may go to rest.
void deck_quiet_for(deck *d, moment quiet, moment now);
// Whether the next frame should not wait for its turn.
bool deck_is_urgent(const deck *d);
// The frame is valid until the next call. False if there is none yet: a seek is under way.
bool deck_next(deck *d, moment now, live_frame *live);

#endif
