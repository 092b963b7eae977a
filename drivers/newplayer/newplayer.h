// What the NewPlayer drivers share: their state, the chip's registers, and the table programs.
//
// A NewPlayer takes a row two frames before it sounds. In between it closes the gate and empties
// the envelope, the hard restart, so that the SID starts every note in the same way.
//
// A variant's state starts with an np_state, so np_take_row and np_restate serve as they are.

#ifndef DRIVERS_NEWPLAYER_NEWPLAYER_H
#define DRIVERS_NEWPLAYER_NEWPLAYER_H

#include "chips/sid/registers.h"
#include "drivers/newplayer/tables.h"
#include "lib/player/driver.h"

enum { NP_LATENCY = 2 }; // frames from a row to its sound
// Late attack: a release that is set just before the gate opens makes the SID's envelope wait
// 33 ms, so a note is heard about two frames after it begins.
enum { NP_HEARD_AFTER = NP_LATENCY + 2 };

enum {
    NP_GATE_OPEN = 0xff, // masks for the waveform
    NP_GATE_SHUT = 0xfe,
};

// What a row sets. It waits in `next` until the row sounds.
typedef struct {
    uint8_t note;
    uint8_t transpose;
    uint8_t instrument;
    uint8_t gate;
    uint8_t slide;
    uint8_t vibrato; // 0 for none, else the variant's kind of vibrato
} np_event;

typedef struct {
    uint8_t row;
    uint8_t timer;
    uint8_t speed; // frames a row, less one
} np_wave;

typedef struct {
    uint8_t at;
    uint8_t timer;
    uint8_t down;
    uint16_t width;
} np_pulse;

typedef struct {
    uint8_t down;
    uint16_t speed;
    uint16_t offset;
} np_slide;

typedef struct {
    uint8_t timer;
    uint8_t period; // frames in one direction, less one
    uint8_t down;
    uint8_t shift;  // the step is a semitone, halved this many times
    uint8_t growth; // added to the feel each frame
    uint16_t feel;  // widens the step
    uint16_t step;
    uint16_t offset;
    bool begun; // by a command
} np_vibrato;

typedef struct {
    bool begun;
    uint16_t step;
    uint16_t row;
} np_place;

typedef struct {
    uint8_t number; // 0 to 2
    bool halted;    // its order list has ended; it writes nothing

    bool has_row; // these four are the row that this frame is to take
    bool last_row;
    int8_t transpose;
    ctq_cell cell;
    np_place place; // of that row, and of the one before
    np_place place_before;
    uint16_t spare_transposes[2]; // see high_notes.c

    bool live;             // its last event came from the keyboard: see live.c
    uint32_t release_time; // since such a note's gate was shut, in microseconds

    uint8_t due;  // frames until `next` sounds; 0 if nothing waits
    uint8_t tied; // not 0 if `next` restarts nothing
    np_event now;
    np_event next;

    uint8_t hard_restart;
    uint8_t attack_decay;
    uint8_t sustain_release;
    uint8_t next_sustain_release;
    uint8_t waveform;
    uint8_t fine_tune;
    uint16_t frequency;
    np_wave wave;
    np_pulse pulse;
    np_slide slide;
    np_vibrato vibrato;
} np_voice;

typedef struct {
    uint8_t at;
    uint8_t timer;
    uint8_t cutoff;
    uint8_t cutoff_low;
    uint8_t pass;           // the volume register's high nibble
    uint8_t routing;        // resonance, and a bit for each filtered voice
    uint8_t forced_routing; // if not 0, it stands for `routing` from the next note on
} np_filter;

typedef struct {
    bool commanded; // a command has taken over from the song's speed table
    bool claimed;   // a voice has set it on this row
    bool row_begun; // in this frame
    uint8_t value;
    uint8_t step;        // through the speeds of a shuffle
    bool from_table;     // the last row went by a speed in a table's row 00
    uint8_t table_calls; // what that row last asked for
} np_speed;

typedef struct {
    np_voice voices[NP_VOICES];
    np_filter filter;
    np_speed speed;
    uint8_t volume;
    uint8_t registers[SID_REGISTERS];
    uint8_t past_pulse[NP_PROGRAM_SIZE - 1]; // read by a pointer into the middle of the last row
    uint8_t past_filter[NP_PROGRAM_SIZE - 1];
    uint8_t unpacked; // see high_notes.c
    bool vibrato_was_sized;
    uint8_t last_vibrato_step; // of any voice
    // Super commands rewrite instruments. The changes are kept here, not in the song.
    uint8_t patched[NP_INSTRUMENT_ROWS]; // a bit for each field
    uint8_t patches[NP_INSTRUMENT_ROWS][NP_INSTRUMENT_SIZE];
} np_state;

// One call of a driver.
typedef struct {
    np_state *state;
    const driver_context *context;
} np_player;

// What the sequencer calls (newplayer.c).

// Silences the chip, and applies the song's leftovers.
void np_start(void *state, const driver_context *context);
// Leaves the row in its voice for the frame that follows.
void np_take_row(void *state, const driver_context *context, const driver_row *row);
void np_restate(void *state, const driver_context *context);
// Shuts every gate that is open.
void np_end(void *state, const driver_context *context);

// For `row`: the speed that a row's command Ex sets, if it is the first to on this row.
bool np_claim_speed(np_player player, const driver_row *row);
// For `frame`: whether a row began in it. Call it once a frame.
bool np_row_began(np_player player);
// Whether the rows go round several speeds: by a command's, or else by the song's speed table.
bool np_shuffles(np_player player);

// Tables (newplayer.c). Any index is safe.

// A table as the 6502 sees it: its rows end to end.
uint8_t np_byte(np_player player, uint32_t table, uint32_t offset);
uint8_t np_field(np_player player, uint32_t table, uint32_t row, uint32_t field);
uint8_t np_setting(np_player player, uint32_t field);
uint8_t np_instrument(np_player player, uint32_t instrument, uint32_t field);
void np_patch_instrument(np_player player, uint32_t instrument, uint32_t field, uint8_t value);
uint16_t np_pitch(np_player player, uint32_t note);
uint16_t np_high_note_pitch(np_player player, uint32_t note); // high_notes.c

// Registers (newplayer.c). A write that would change nothing is left out.

void np_write(np_player player, uint32_t reg, uint32_t value);
void np_write_voice(np_player player, const np_voice *voice, uint32_t reg, uint32_t value);
void np_write_frequency(np_player player, const np_voice *voice);
void np_write_pulse(np_player player, const np_voice *voice);
void np_write_envelope(np_player player, const np_voice *voice);
void np_write_control(np_player player, const np_voice *voice); // the waveform, through the gate
void np_write_volume(np_player player);                         // with the filter's pass

// Notes from the keyboard (live.c).

// Sounds a note whose programs have had their first step. Write the whole voice after it.
void np_open_live_gate(np_player player, const np_voice *voice);
// Readies a voice for the next such note. Call it once a frame.
void np_watch_live_release(np_player player, np_voice *voice);

// Table programs and effects, as 20.G4 and its descendants run them (programs.c).

// Counts a timer down, and says whether it has run out: as on the 6502, whether bit 7 is set.
bool np_expired(uint8_t *timer);
// A pulse row's value, which has its nibbles swapped.
uint16_t np_pulse_width(uint8_t value);

void np_start_wave(np_voice *voice, uint8_t row, uint8_t speed);
// Sets the frequency from a wave row's note. Returns whether that is fixed, not an offset.
bool np_wave_pitch(np_player player, np_voice *voice, uint8_t note);
// Sets the waveform from the wave row, and moves on when the row's time is up.
void np_advance_wave(np_player player, np_voice *voice);

void np_enter_pulse(np_player player, np_voice *voice, uint8_t at);
void np_step_pulse(np_player player, np_voice *voice);
void np_enter_filter(np_player player, uint8_t at);
void np_step_filter(np_player player);

// From super commands 0x-2x and 6x. Both take hold when the row sounds.
void np_start_slide(np_voice *voice, np_super super);
void np_start_vibrato(np_voice *voice, np_super super);
// A fixed note does not follow the slide, which goes on beneath it.
void np_step_slide(np_voice *voice, bool fixed_note);
// Sets the vibrato's step from the distance to the next semitone.
void np_size_vibrato(np_player player, np_voice *voice);
void np_step_vibrato(np_voice *voice);

// A voice's frame, in 20.G4 and its descendants (flow.c). A variant supplies its own parts.

typedef struct {
    void (*command)(np_player player, np_voice *voice, np_super super);
    // Called for a rest while the gate is open. May be NULL.
    void (*release)(np_player player, np_voice *voice);
    // A note is due in two frames. If it restarts hard, sets the envelope and returns true.
    bool (*restart)(np_player player, np_voice *voice);
    // Sets the programs and the envelope up for the instrument in `now`.
    void (*start_note)(np_player player, np_voice *voice);
    // One frame of the programs and effects. `busy`: the voice took an event in this frame.
    void (*run)(np_player player, np_voice *voice, bool busy);
    void (*write)(np_player player, const np_voice *voice);
    // A note's first frame. May be NULL, for the envelope and then `first_control`.
    void (*first_frame)(np_player player, np_voice *voice);
    uint8_t first_control;    // of a note: SID_TEST | SID_GATE as a rule
    bool slide_outlasts_note; // its offset is cleared by its command, not by a row without one
} np_rules;

// Chooses the instrument for the next note, and takes its sustain and release.
void np_choose_instrument(np_player player, np_voice *voice, uint8_t instrument);
// Returns whether a note began, in which case the programs have not run.
bool np_play_voice(np_player player, np_voice *voice, const np_rules *rules);

#endif
