// What a chip's driver gives the sequencer: it turns rows into register writes.
//
// The sequencer owns the state, which holds no pointers, so a copy of it is a snapshot. The song
// may be edited between any two calls: a driver keeps indexes, and checks them when it uses them.
//
// In each frame the sequencer calls `row` for every track that starts a row, in order of track,
// and then `frame` for every chip. Once the song has ended, or is stopped, only `frame` is
// called, and `row` for notes played live.
//
// Rows start by the song's clock, on a frame's first call. In a song that runs free, a driver may
// take a track off that clock and give it a tempo of its own: see track_tempos.

#ifndef PLAYER_DRIVER_H
#define PLAYER_DRIVER_H

#include "chiptrq/song.h"

enum { FLOW_UNSET = -1 };

// A bit for each track.
typedef uint64_t track_set;
#define TRACK_BIT(track) ((track_set)1 << (track))

// Tracks that have tempos of their own. Their driver counts the calls, and says from `frame` when
// a row is due. The sequencer obeys this only while driver_context.own_tempos is set.
typedef struct {
    track_set own;  // off the song's clock
    track_set due;  // these start a row in the next call
    track_set skip; // these first pass over the pattern that they were about to begin

    // The drivers' own, kept here because one command may set the tempo on every chip.
    uint8_t tempo[CTQ_MAX_TRACKS];
    uint8_t song_tempo; // for the song's clock
    uint8_t swing[2];
} track_tempos;

// What drivers ask of the sequencer. All drivers share one.
typedef struct {
    // From `row`. These choose the next row, and are then cleared.
    bool end_step;     // leave the step: for the next one, or for jump_step
    int16_t jump_step; // with end_step. Past the end, it means the song's loop
    int16_t start_row; // with end_step, the row to enter at; alone, a row of this step to go to
    bool no_time;      // the row is over at once, and the next starts in this frame
    bool realign;      // the frames left over from a fractional speed are forgotten

    // From `row`, or from `frame` in the row's first frame. These last for the row.
    uint8_t repeats;         // hold the row for this many more rows' time
    int16_t this_row_frames; // it lasts this many frames, whatever the speed is
    bool stop;               // the song ends when the row is over

    // These act at once, and last until they are changed.
    int16_t speed_row;   // go to this row of the speed table, and forget row_frames
    int16_t row_frames;  // rows last this many frames, whatever the table says
    uint16_t tempo;      // 0 for the song's own. With one, row_frames is a speed: see ctq_song
    uint32_t frame_time; // 0 for the song's own
    uint8_t calls;       // from the next frame on; 0 for the song's own

    track_tempos tracks;
} driver_flow;

typedef struct frame_builder frame_builder;
typedef struct ctq_sequencer ctq_sequencer;

typedef struct {
    const ctq_module *module;
    const ctq_song *song;
    uint32_t chip;
    const ctq_chip_kind *kind;
    ctq_row *const *tables; // the chip's bank; read only
    uint32_t clock;         // Hz
    uint32_t first_track;   // of this chip

    bool playing;          // false once the song has ended or was stopped
    uint32_t frame;        // since `start`
    uint8_t call;          // within the frame, from 0
    uint8_t calls;         // in this frame
    bool own_tempos;       // tracks may have them: the song runs free, and counts its own frames
    uint32_t call_time;    // how long this call lasts, unless the flow is changed
    uint16_t row_frame;    // frames since the row, or this repeat of it, began
    uint16_t row_frames;   // how many it lasts; under an external clock, only a guess
    uint8_t row_repeat;    // 0, then counting up while driver_flow.repeats holds the row
    uint8_t master_volume; // up to CTQ_FULL_VOLUME
    uint8_t voices_off;    // muted. The mixer sees to that; a driver need not

    driver_flow *flow;
    frame_builder *out;
    const ctq_sequencer *sequencer;
} driver_context;

typedef struct {
    uint32_t voice;
    ctq_cell cell;
    int8_t transpose;
    uint16_t step;
    uint16_t row;
    bool last; // of its pattern
    bool live; // played from the keyboard, not from the song
} driver_row;

struct ctq_driver {
    size_t state_size; // handed to `start` zeroed
    bool multispeed;   // `frame` is called for every call of a frame, not only the first
    // Frames from getting a row to sounding it. Beside it, quicker chips' writes are held back.
    uint8_t latency;
    // These two count in a song whose first chip this is.
    uint8_t lead_in; // frames that pass between `start` and the first row
    // A row's time is counted before it, not after: the first row is waited for too, and a
    // step's master command acts as soon as the step before has had its last row read.
    bool waits_first;
    // A song's length can be found without `frame`: what the driver asks of the flow follows from
    // `row` and `keep_time` alone.
    bool measures_without_frames;

    // Sets the state up, and writes what silences the chip, whatever it was doing.
    void (*start)(void *state, const driver_context *context);
    void (*row)(void *state, const driver_context *context, const driver_row *row);
    void (*frame)(void *state, const driver_context *context);
    // Writes every register as the driver believes it to be, for a chip that has missed writes.
    void (*restate)(void *state, const driver_context *context);

    // These may be NULL.

    // Uploads the samples: before `start` and `restate`, and after they have been edited. A silent
    // run skips it, so the driver's own state must not depend on it.
    void (*upload)(void *state, const driver_context *context);
    // The song has ended. Lets go of the notes, as the original player does.
    void (*end)(void *state, const driver_context *context);
    // The part of `frame` that bears on the flow. Measuring calls it in its place, once a frame.
    void (*keep_time)(void *state, const driver_context *context);
    // A digest of what the driver remembers that will steer the song, such as loop counters.
    // A row met again is the song's loop only if this is the same too.
    uint32_t (*flow_state)(const void *state);
};

// From `frame`: the row that this voice will get next. False if it will get none.
bool driver_next_row(const driver_context *context, uint32_t voice, driver_row *row);

// Writes a register at the start of the call, or with the chip's write before, if that is later.
void driver_write(const driver_context *context, uint8_t reg, uint16_t value);
// Makes the chip's next writes in this call come `cycles` of its clock after the last.
void driver_wait(const driver_context *context, uint32_t cycles);
// The bytes are not copied: they are the module's, the state's or constant.
void driver_upload(const driver_context *context, uint32_t address, const uint8_t *bytes,
                   uint32_t size);

#endif
