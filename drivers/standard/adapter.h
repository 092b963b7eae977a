// The standard driver is one engine, and an adapter for each chip.
//
//     rows ──▶ engine: notes, effects, sequences ──▶ std_voice ──▶ adapter ──▶ registers
//
// An adapter is a std_adapter, a state that starts with a std_player, and a description that is
// built from the parts in describe.h. Effects move once a frame, and sequences once a call.

#ifndef STANDARD_ADAPTER_H
#define STANDARD_ADAPTER_H

#include "lib/player/driver.h"

enum {
    STD_NOTES = 96,
    STD_SEMITONE = 32, // steps of linear pitch
    STD_EIGHTHS = 8,   // steps of a volume slide in one of the volume column
    STD_INSTRUMENTS = 64,
    STD_SEQUENCE_ROWS = 1 + 128, // row 0 stands for none
    STD_MAX_SEQUENCES = 8,       // of one instrument
    STD_MAX_LATENCY = 3,
    STD_QUEUE = 2 * (STD_MAX_LATENCY + 1),
    STD_BACKLOG = 8,
    STD_ECHOES = CTQ_LAST_ECHO - CTQ_NOTE_ECHO + 1,
};

// An instrument's first fields point at its sequences: these, then the chip's own.
enum { STD_VOLUME, STD_ARPEGGIO, STD_PITCH, STD_TIMBRE, STD_OWN_FIELD };

// The tables that follow the instruments: these, then the chip's own.
enum {
    STD_VOLUME_TABLE = CTQ_INSTRUMENTS + 1,
    STD_ARPEGGIO_TABLE,
    STD_PITCH_TABLE,
    STD_TIMBRE_TABLE,
    STD_SETTINGS_TABLE,
    STD_OWN_TABLE,
};

// The modes of an arpeggio sequence, and of a pitch sequence.
enum { STD_RELATIVE, STD_FIXED, STD_SLIDING, STD_CHORD };
enum { STD_PITCH_SLIDING, STD_PITCH_RELATIVE };

// A value of a STD_CHORD arpeggio is semitones, plus one of these to bring in a digit of 0xy.
enum { STD_PLUS_X = 100, STD_PLUS_Y = 200, STD_MINUS_Y = 300 };

// The settings' fields. Every kind has the first. The rest are the quirks that FamiTracker's songs
// need, which describe.h describes.
enum {
    STD_TUNE,
    STD_OLD_VIBRATO,
    STD_FIRST_TEMPO,
    STD_LONG_DELAYS,
    STD_LEFTOVERS,
    STD_OVERFLOWS,
    STD_SETTINGS,
};
enum { STD_IN_TUNE = 0x800, STD_USUAL_FIRST_TEMPO = 0x20 };

// How a voice's pitch becomes a register's value.
typedef enum {
    STD_PERIOD,    // clock / (divider * Hz) - less
    STD_FREQUENCY, // Hz * divider / clock
    STD_STEPS,     // a note is one of top + 1 steps, a power of two, and slides wrap round
    STD_KEYS,      // a note picks a sound, and nothing bends it
} std_scale;

typedef struct {
    std_scale scale;
    uint32_t divider;
    uint8_t less;
    uint16_t top; // the register's highest value
} std_tuning;

typedef enum {
    STD_STILL,
    STD_ARPEGGIATE,
    STD_GLIDE,
    STD_RISE,
    STD_FALL,
    STD_SLIDE_UP_DUE,
    STD_SLIDE_DOWN_DUE,
    STD_SLIDE,
} std_motion;

typedef struct {
    uint8_t speed; // 0 for off
    uint8_t depth;
    uint8_t phase;
} std_wave;

// Something that an effect has put off.
typedef struct {
    bool is_set;
    bool is_new; // it was set in this frame
    uint8_t frames;
    uint8_t value;
} std_timer;

typedef struct {
    ctq_cell cell;
    int8_t transpose;
    uint16_t frames; // to wait
} std_waiting_cell;

typedef struct {
    // What an adapter makes registers of.
    bool sounding;           // there has been a note, and no cut since
    bool struck;             // a note starts in this call
    bool released;           // the note is past its release
    uint8_t note;            // below STD_NOTES, unless the voice has STD_STEPS
    uint8_t instrument;      // always a row of the table
    uint16_t period;         // by the voice's tuning, with all that bends it
    uint16_t raw_period;     // the same, not held within the register's range
    uint8_t volume;          // 0 to 15, with all that scales it; 0 unless `sounding`
    uint8_t timbre;          // from Vxx or the sequence; mask it
    uint8_t strike_in;       // with a latency: frames until a note starts; 0 if none is coming
    uint8_t next_instrument; // that note's

    // The rest is the engine's own.
    uint16_t pitch; // greater is higher: steps of linear pitch, or the chip's own units
    bool has_pitch; // to glide from
    bool left_note; // for an arpeggio sequence, at whose end it may come back
    bool has_instrument;
    bool has_target;
    uint16_t target;
    std_motion motion;
    uint8_t motion_value; // a speed, or the arpeggio's two digits
    uint8_t arpeggio_step;
    int8_t fine_pitch;
    std_wave vibrato;
    std_wave tremolo;
    int16_t vibrato_offset;
    uint8_t tremolo_offset;

    uint8_t column;      // the volume column, in eighths
    uint8_t home_column; // to which a note returns after Mxy
    uint8_t volume_slide;
    uint8_t envelope; // from the volume sequence
    uint8_t home_timbre;

    uint8_t places[STD_MAX_SEQUENCES]; // of each sequence's next value
    uint8_t echoes[STD_ECHOES];
    std_timer cut, release, late_volume, late_transpose;

    std_waiting_cell backlog[STD_BACKLOG]; // the cell that Gxx holds, and any rows behind it
    uint8_t behind;
    uint16_t next_row;
    uint8_t delay;         // frames
    bool delay_is_counted; // in this frame
    std_waiting_cell queue[STD_QUEUE];
    uint8_t queued;

    uint16_t periods[STD_NOTES + 1];
} std_voice;

typedef struct {
    std_voice voices[CTQ_MAX_VOICES];
    uint32_t tuned_clock; // these two are what the voices' `periods` were made for
    uint16_t tuned_cents;
} std_player;

// One voice, for the length of one call into an adapter.
typedef struct {
    const driver_context *context;
    void *state; // the adapter's
    uint32_t index;
    std_voice *voice;
} std_track;

typedef struct {
    ctq_driver driver; // STD_DRIVER(...), and a `latency` or an `upload` if the chip needs one
    std_tuning tunings[CTQ_MAX_VOICES];
    uint8_t own_sequences;

    // Sets the adapter's own state up, and silences the chip.
    void (*start)(void *state, const driver_context *context);
    // Ends every call. With `all`, the chip has missed writes: tell it everything, start nothing.
    void (*write)(void *state, const driver_context *context, bool all);

    // These may be NULL.

    // Comes before each row of the song, even an empty one.
    void (*row_starts)(const std_track *track);
    // Is offered each effect before the row's note. True if it was the chip's own.
    bool (*effect)(const std_track *track, ctq_effect effect);
    // Follows each cell, once its effects and its note have been taken. It writes no registers.
    // An echo has become the note that it recalls.
    void (*cell_taken)(const std_track *track, ctq_cell cell);
    // The next value of one of the chip's own sequences: `field` is from STD_OWN_FIELD up.
    void (*sequence)(const std_track *track, uint32_t field, int16_t value, uint8_t mode);
    // What to add to this note's period.
    int16_t (*detune)(const std_track *track, uint8_t note);
} std_adapter;

#define STD_DRIVER(state_type)                                                             \
    .state_size = sizeof(state_type), .multispeed = true, .measures_without_frames = true, \
    .start = std_start, .row = std_row, .frame = std_frame, .restate = std_restate,        \
    .end = std_end, .keep_time = std_keep_time

void std_start(void *state, const driver_context *context);
void std_row(void *state, const driver_context *context, const driver_row *row);
void std_frame(void *state, const driver_context *context);
void std_restate(void *state, const driver_context *context);
void std_end(void *state, const driver_context *context);
void std_keep_time(void *state, const driver_context *context);

// For adapters.

std_track std_track_at(void *state, const driver_context *context, uint32_t voice);
static inline bool std_quirk(const std_track *track, uint32_t setting) {
    return track->context->tables[STD_SETTINGS_TABLE]->values[setting] != 0;
}

const ctq_row *std_instrument(const std_track *track);
// The sequence that this field of the voice's instrument points at; NULL if none.
const ctq_row *std_sequence(const std_track *track, uint32_t field);
// The voice's `volume` from 0 to 255, for a chip with more than 16 levels.
uint8_t std_fine_volume(const std_track *track);
// The same for an envelope that the adapter keeps, of which a step of tremolo takes `tremolo_unit`.
uint8_t std_scaled_volume(const std_track *track, uint8_t envelope, uint8_t tremolo_unit);
// Moves the pitch up, as a value of a sliding pitch sequence does.
void std_bend(const std_track *track, int16_t steps);

#endif
