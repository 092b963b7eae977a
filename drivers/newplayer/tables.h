// The tables of the NewPlayer family, as its drivers and its file formats both see them.
//
// Every variant has these tables in this order, and keeps in them the bytes that the JCH editor
// shows. So a pointer into the pulse or the filter table counts bytes, four to a row.

#ifndef DRIVERS_NEWPLAYER_TABLES_H
#define DRIVERS_NEWPLAYER_TABLES_H

#include "chiptrq/song.h"

enum {
    NP_INSTRUMENTS = CTQ_INSTRUMENTS,
    NP_WAVE,
    NP_PULSE,  // the editor's "table 1"
    NP_FILTER, // its "table 2"
    NP_SUPER,
    NP_SETTINGS,
    NP_TUNING,    // a frequency for each note; 0 for the standard one
    NP_LEFTOVERS, // what the player holds before the first row
    NP_TABLES,
};

enum {
    NP_VOICES = 3,
    NP_INSTRUMENT_ROWS = 32,
    NP_INSTRUMENT_SIZE = 8,
    NP_WAVE_ROWS = 256,
    NP_PROGRAM_ROWS = 64, // of the pulse table, and of the filter table
    NP_PROGRAM_SIZE = 4,
    NP_SUPER_ROWS = 64,
    NP_NOTES = 96,
    NP_PITCHES = 128, // a note, its transpose and its wave offset add up modulo this
    NP_LEFTOVER_ROWS = 96,
};

// Fields.

enum { NP_ATTACK_DECAY, NP_SUSTAIN_RELEASE }; // every instrument starts with these
enum { NP_WAVE_NOTE, NP_WAVE_FORM };
enum { NP_VALUE, NP_STEP, NP_FRAMES, NP_NEXT }; // of a pulse or filter row
enum { NP_SUPER_COMMAND, NP_SUPER_ARGUMENT };
enum { NP_TUNING_FREQUENCY, NP_TUNING_LOW, NP_TUNING_HIGH, NP_TUNING_FIELDS };
enum { NP_LEFTOVER_ITEM, NP_LEFTOVER_VOICE, NP_LEFTOVER_VALUE };
// Every variant's settings start with these.
enum { NP_FINE_TUNE, NP_FIXED_TUNING = NP_VOICES, NP_OWN_SETTINGS };

// Values.

enum {
    NP_WAVE_STAY = 0x7e,
    NP_WAVE_JUMP = 0x7f,
    NP_WAVE_FIXED = 0x80, // from here up, a note of its own and no offset
    NP_KEEP = 0xff,       // as a pulse or filter row's value
    NP_PULSE_DOWN = 0x80, // in a pulse row's frames
    NP_FIRST_SPEED = 2,   // a speed below it stands for the speeds in the filter table's first row
};

// The pattern commands. All but the first are short for an entry of the super table.
enum { NP_SUPER_KEY = 'S', NP_UP_KEY = 'U', NP_DOWN_KEY = 'D', NP_VIBRATO_KEY = 'V' };
enum { NP_WOBBLE_KEY = 'W' }; // for V, in the players whose only vibrato has a fixed step

typedef struct {
    uint8_t command;
    uint8_t argument;
} np_super;

// The entry that a cell's command stands for. False if it has no command.
bool np_cell_super(const ctq_row *super_table, ctq_cell cell, np_super *super);

// The frequency that the players' own table gives a note on a PAL machine; 0 past its end.
uint16_t np_standard_pitch(uint32_t note);

// The data sheet's times for the rate in the low digit: of an attack, and of a decay or a release.
unsigned np_attack_ms(uint32_t rate);
unsigned np_fall_ms(uint32_t rate);

// The player's variable that a note above B-7 reads as a byte of its frequency: see high_notes.c.
// The tuning table has one of these in the high digit, and the voice in the low. Those from
// NP_HIGH_FROM_VIBRATO_TIMER on share the high digit F, and take three low digits each.
typedef enum {
    NP_HIGH_FROM_NOTHING,
    NP_HIGH_FROM_LIST,
    NP_HIGH_FROM_LIST_PAGE,
    NP_HIGH_FROM_LIST_AHEAD,
    NP_HIGH_FROM_TRANSPOSE_AHEAD,
    NP_HIGH_FROM_COUNTDOWN,
    NP_HIGH_FROM_NOTE,
    NP_HIGH_FROM_TIED,
    NP_HIGH_FROM_SLIDE,
    NP_HIGH_FROM_VIBRATO,
    NP_HIGH_FROM_HARD_RESTART,
    NP_HIGH_FROM_WAVEFORM,
    NP_HIGH_FROM_CLOCK_TO_SOUND, // these three belong to the chip, not to a voice
    NP_HIGH_FROM_CLOCK_TO_ROW,
    NP_HIGH_FROM_VIBRATO_STEP,
    NP_HIGH_FROM_VIBRATO_TIMER,
    NP_HIGH_FROM_VIBRATO_PERIOD,
    NP_HIGH_FROM_SEQUENCE_PLACE,
} np_high_note_source;

uint8_t np_high_note_byte(np_high_note_source source, uint32_t voice); // for the tuning table

// A player's set-up clears only some of its variables. The rest keep what they held when the tune
// was saved, and a voice runs on with them until its first note.
#define NP_LEFTOVER_ITEMS(X)                                                        \
    X(NP_LEFT_NOTE, voices[0].now.note, "note")                                     \
    X(NP_LEFT_TRANSPOSE, voices[0].now.transpose, "transpose")                      \
    X(NP_LEFT_GATE, voices[0].now.gate, "gate mask")                                \
    X(NP_LEFT_INSTRUMENT, voices[0].now.instrument, "instrument")                   \
    X(NP_LEFT_NEXT_NOTE, voices[0].next.note, "next note")                          \
    X(NP_LEFT_NEXT_GATE, voices[0].next.gate, "next gate mask")                     \
    X(NP_LEFT_NEXT_INSTRUMENT, voices[0].next.instrument, "next instrument")        \
    X(NP_LEFT_NEXT_SLIDE, voices[0].next.slide, "slide due")                        \
    X(NP_LEFT_NEXT_VIBRATO, voices[0].next.vibrato, "vibrato due")                  \
    X(NP_LEFT_HARD_RESTART, voices[0].hard_restart, "hard restart")                 \
    X(NP_LEFT_ATTACK_DECAY, voices[0].attack_decay, "attack/decay")                 \
    X(NP_LEFT_SUSTAIN_RELEASE, voices[0].sustain_release, "sustain/release")        \
    X(NP_LEFT_NEXT_SUSTAIN, voices[0].next_sustain_release, "next sustain/release") \
    X(NP_LEFT_WAVEFORM, voices[0].waveform, "waveform")                             \
    X(NP_LEFT_FREQUENCY, voices[0].frequency, "frequency")                          \
    X(NP_LEFT_FINE_TUNE, voices[0].fine_tune, "fine tune")                          \
    X(NP_LEFT_WAVE_ROW, voices[0].wave.row, "wave row")                             \
    X(NP_LEFT_WAVE_TIMER, voices[0].wave.timer, "wave timer")                       \
    X(NP_LEFT_WAVE_SPEED, voices[0].wave.speed, "wave speed")                       \
    X(NP_LEFT_PULSE_AT, voices[0].pulse.at, "pulse pointer")                        \
    X(NP_LEFT_PULSE_TIMER, voices[0].pulse.timer, "pulse timer")                    \
    X(NP_LEFT_PULSE_DOWN, voices[0].pulse.down, "pulse falling")                    \
    X(NP_LEFT_PULSE_WIDTH, voices[0].pulse.width, "pulse width")                    \
    X(NP_LEFT_SLIDE_DOWN, voices[0].slide.down, "slide falling")                    \
    X(NP_LEFT_SLIDE_SPEED, voices[0].slide.speed, "slide speed")                    \
    X(NP_LEFT_SLIDE_OFFSET, voices[0].slide.offset, "slide offset")                 \
    X(NP_LEFT_VIBRATO_TIMER, voices[0].vibrato.timer, "vibrato timer")              \
    X(NP_LEFT_VIBRATO_PERIOD, voices[0].vibrato.period, "vibrato period")           \
    X(NP_LEFT_VIBRATO_DOWN, voices[0].vibrato.down, "vibrato falling")              \
    X(NP_LEFT_VIBRATO_SHIFT, voices[0].vibrato.shift, "vibrato depth")              \
    X(NP_LEFT_VIBRATO_GROWTH, voices[0].vibrato.growth, "vibrato growth")           \
    X(NP_LEFT_VIBRATO_FEEL, voices[0].vibrato.feel, "vibrato feel")                 \
    X(NP_LEFT_VIBRATO_STEP, voices[0].vibrato.step, "vibrato step")                 \
    X(NP_LEFT_VIBRATO_OFFSET, voices[0].vibrato.offset, "vibrato offset")           \
    X(NP_LEFT_SPARE_TRANSPOSE, voices[0].spare_transposes[0],                       \
      "first step packed with a needless transpose")                                \
    X(NP_LEFT_SPARE_TRANSPOSE_2, voices[0].spare_transposes[1], "second such step") \
    X(NP_LEFT_FILTER_AT, filter.at, "filter pointer")                               \
    X(NP_LEFT_FILTER_TIMER, filter.timer, "filter timer")                           \
    X(NP_LEFT_CUTOFF, filter.cutoff, "cutoff")                                      \
    X(NP_LEFT_CUTOFF_LOW, filter.cutoff_low, "cutoff's low bits")                   \
    X(NP_LEFT_PASS, filter.pass, "filter pass")                                     \
    X(NP_LEFT_ROUTING, filter.routing, "resonance/routing")                         \
    X(NP_LEFT_SPEED_STEP, speed.step, "place in the shuffle")                       \
    X(NP_LEFT_PAST_PULSE, past_pulse[0], "first byte past the pulse table")         \
    X(NP_LEFT_PAST_PULSE_2, past_pulse[1], "second byte past the pulse table")      \
    X(NP_LEFT_PAST_PULSE_3, past_pulse[2], "third byte past the pulse table")       \
    X(NP_LEFT_PAST_FILTER, past_filter[0], "first byte past the filter table")      \
    X(NP_LEFT_PAST_FILTER_2, past_filter[1], "second byte past the filter table")   \
    X(NP_LEFT_PAST_FILTER_3, past_filter[2], "third byte past the filter table")    \
    X(NP_LEFT_FORCED_ROUTING, filter.forced_routing, "filter voice override")       \
    X(NP_LEFT_UNPACKED, unpacked, "1: the lists are a work file's, not packed")

// Saved songs hold these numbers, so a new item goes at the end.
#define NP_LEFTOVER_NAME(name, member, words) name,
typedef enum { NP_LEFT_NOTHING, NP_LEFTOVER_ITEMS(NP_LEFTOVER_NAME) NP_LEFTOVER_END } np_leftover;
#undef NP_LEFTOVER_NAME

// The items from here on belong to the chip, not to a voice.
#define NP_FIRST_CHIP_LEFTOVER NP_LEFT_FILTER_AT

#endif
