// The transport holds the music and its state of play, and turns them into live frames. It knows
// nothing of threads or outputs; the engine keeps it under the song lock.

#ifndef LIVE_TRANSPORT_H
#define LIVE_TRANSPORT_H

#include "lib/player/follower.h"
#include "src/live/engine.h"
#include "src/live/live.h"
#include "src/live/metronome.h"

// What to show while a frame is being heard.
typedef struct {
    engine_state state;
    ctq_position position;
    uint32_t count_in;
    uint32_t generation; // grows with each command, which makes earlier statuses stale
} play_status;

// Start from {0}.
typedef struct {
    const ctq_module *module;
    ctq_sequencer *sequencer; // of the module
    const ctq_file *file;     // a tune or a log, if there is no module
    ctq_source *source;       // of the module or the file
    uint32_t song;
    play_status current;   // as of the last frame
    play_status commanded; // as the last command left it
    char error[CTQ_LINE_SIZE];

    uint64_t seek_time; // a tune or a log is run silently up to here
    uint64_t limit;
    uint64_t fade;
    uint8_t muted[CTQ_MAX_CHIPS];
    nanoseconds played_at;        // when the user last played a cell
    nanoseconds immediate_at;     // when one was last sent as LIVE_IMMEDIATE
    uint8_t typed[CTQ_MAX_CHIPS]; // voices with a note over the song that is not in a frame yet
    bool expects_notes;
    bool synced;
    metronome metronome;
    ctq_sequencer *waiting; // the song, during a count-in; `sequencer` is then a stopped one

    bool awake;         // it is producing frames
    bool suspend_next;  // the next frame is LIVE_SUSPEND, and no more follow
    bool restate_next;  // the next frame must give new chips their whole state
    bool new_music;     // the next frame is a source's first, or the first after its own seek
    bool starts;        // see live_frame
    uint8_t next_flags; // for the next frame
    uint16_t gain;
    register_cache chips;
    chip_follower *follower; // of all that the source has given, for restating
    frame_builder writes;
} transport;

void transport_free(transport *t);

// These do the work of their namesakes in engine.h.
bool transport_set(transport *t, const ctq_module *module, const ctq_file *program,
                   ctq_report *report);
bool transport_start(transport *t, uint32_t song, ctq_report *report);
void transport_start_at(transport *t, uint32_t song, uint32_t track, uint32_t step, uint32_t row);
void transport_seek(transport *t, uint64_t time);
void transport_count_in(transport *t, uint32_t bars);
void transport_loop_step(transport *t, bool on);
void transport_stop(transport *t);
void transport_pause(transport *t, bool paused);
void transport_play_cell(transport *t, uint32_t track, ctq_cell cell, int8_t transpose,
                         nanoseconds now);

// While synced to MIDI, each pulse starts a row. After transport_seek_row, the next pulse starts
// the row that is `rows` into the song.
void transport_sync(transport *t, bool on);
void transport_seek_row(transport *t, uint32_t song, uint32_t rows);
void transport_pulse(transport *t);

// Makes the next frame carry the chips' whole state, for an output that has just opened.
void transport_restate(transport *t);
// Says how long the output has been silent. If no song is playing, the transport may suspend.
void transport_note_silence(transport *t, nanoseconds quiet, nanoseconds now);
// How long before it is due the next frame is wanted, for a note that has been played over the
// song.
nanoseconds transport_haste(const transport *t);
// Whether the next frame should be sent at once, even if it is not yet due.
bool transport_is_urgent(const transport *t);
// The frame is valid until the next call. False if there is none yet: a seek is under way.
bool transport_next(transport *t, nanoseconds now, live_frame *live);

#endif
