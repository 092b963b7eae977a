// The song model. Every format loads into it, and one sequencer plays it.
//
// A module is one file: chips, their patterns and tables, and the songs that share them.
// Values may be read and set in place. Whatever allocates goes through the functions here,
// which leave the module as it was when they fail.
//
// A track is one voice of one chip. Tracks are numbered through the chips in order.

#ifndef CHIPTRQ_SONG_H
#define CHIPTRQ_SONG_H

#include "chiptrq/chip.h"

CTQ_BEGIN

enum {
    CTQ_MAX_SONGS = 32,
    CTQ_MAX_STEPS = 1024,
    CTQ_MAX_PATTERNS = 256, // in one set
    CTQ_MAX_ROWS = 1024,    // in one pattern
    CTQ_SPEED_ROWS = 256,
    CTQ_MAX_ATTACHMENTS = 8,
    CTQ_MAX_EFFECTS = 4,     // in one cell
    CTQ_MAX_CALLS = 16,      // of a driver, in one frame
    CTQ_STEP_NAME_SIZE = 32, // these two in bytes of UTF-8 with the NUL
    CTQ_COMMENT_SIZE = 16384,

    CTQ_LAST_NOTE = 0xef,
    CTQ_NOTE_ECHO = 0xf0, // "^-0" to "^-3": the track's last note again, or one of those before it
    CTQ_LAST_ECHO = 0xf3,
    CTQ_NOTE_RELEASE = 0xfc, // "REL": sequences go on past their release points
    CTQ_NOTE_ON = 0xfd,      // "+++": opens the gate again, with no new note
    CTQ_NOTE_OFF = 0xfe,     // "OFF": key off; in a kind that has a release too, silence at once
    CTQ_NONE = 0xff,         // no note, or no instrument

    CTQ_NO_LOOP = 0xffff,
    CTQ_FULL_VOLUME = 15, // of the master track, and of a cell
};

typedef struct {
    char command; // a ctq_command's key, or 0
    uint8_t argument;
} ctq_effect;

typedef struct {
    uint8_t note;       // in the voice's own numbers: see ctq_voice.first_pitch
    bool tie;           // the note changes the pitch, and restarts nothing
    uint8_t instrument; // a row of the instrument table; shown plus its first_number
    char command;       // with `argument`, the first effect
    uint8_t argument;
    bool has_volume;
    uint8_t volume;
    ctq_effect more_effects[CTQ_MAX_EFFECTS - 1]; // use ctq_cell_effect
} ctq_cell;

#define CTQ_EMPTY_CELL ((ctq_cell){.note = CTQ_NONE, .instrument = CTQ_NONE})

// A pattern with no cells yet has length 0, and plays as empty rows.
typedef struct {
    ctq_cell *cells;
    uint16_t length;
    uint16_t hidden; // rows past its length, kept from when it was longer. The last is not empty
} ctq_pattern;

// The tables that all chips of one kind share.
typedef struct {
    const ctq_chip_kind *kind;
    ctq_row *tables[CTQ_MAX_TABLES]; // each with the row_count of its kind
} ctq_bank;

typedef struct {
    const ctq_chip_kind *kind;
    uint32_t clock; // Hz; 0 for that of the module's region
    uint8_t model;  // this and the next three as in ctq_wiring
    uint8_t level;
    int8_t pan;
    uint8_t width;
    ctq_pattern *patterns[CTQ_MAX_VOICES]; // sets of CTQ_MAX_PATTERNS; use ctq_track_patterns
} ctq_chip;

typedef struct {
    uint8_t pattern;
    int8_t transpose; // semitones
    bool empty;       // it plays no pattern, and `pattern` is 0
    uint8_t repeats;  // in a song that runs free, it is played this many times more
} ctq_step;

typedef struct {
    ctq_step *steps; // room for CTQ_MAX_STEPS
    uint16_t length; // at least 1
    uint16_t loop;   // the step that follows the last, or CTQ_NO_LOOP to stop there
    bool off;        // muted
} ctq_order;

// The master track's commands.
enum {
    CTQ_MASTER_JUMP = 'J',    // after this step, go to that one
    CTQ_MASTER_REPEAT = 'R',  // repeat this step
    CTQ_MASTER_SECTION = 'S', // repeat from this step to the next that has this command
    CTQ_MASTER_VOLUME = 'V',
    CTQ_MASTER_FADE = 'F',
    CTQ_MASTER_SPEED = 'T', // go to a row of the speed table
};

typedef struct {
    char command; // or 0
    uint8_t argument;
    char name[CTQ_STEP_NAME_SIZE]; // of the step: "chorus"
} ctq_master;

typedef struct {
    char name[CTQ_NAME_SIZE];
    // In step, all order lists have track 0's length and loop, and a step lasts as long as its
    // longest pattern. Running free, each track moves on when its own pattern ends, and the
    // master track follows track 0.
    bool free_running;
    ctq_order orders[CTQ_MAX_TRACKS];
    ctq_master master[CTQ_MAX_STEPS];
    bool master_off;
    uint8_t speed_row; // where it starts in the speed table
    uint8_t calls;     // driver calls a frame, from 1 to CTQ_MAX_CALLS
    uint32_t rate;     // frames in 1,000 seconds; 0 for the video rate of the first chip

    // With a tempo, a row at speed 6 lasts a sixteenth note at this BPM, whatever the rate is, and
    // other speeds in proportion. At 0, a speed is a count of frames.
    uint16_t tempo;
    uint8_t speed;      // at the start; 0 to follow the speed table
    bool rounded_tempo; // FamiTracker's sums: a whole number of frames a second, and whole ratios
    bool period_pitch;  // slides and vibrato are in the chip's own units, not parts of a semitone
    uint8_t beat_rows;  // 0 for 4
    uint8_t bar_rows;   // 0 for 16
    uint8_t effect_columns[CTQ_MAX_TRACKS]; // shown at least; more if the track's cells use them
} ctq_song;

enum { CTQ_MAX_TEMPO = 999 };

enum { CTQ_MIN_RATE = 1000, CTQ_MAX_RATE = 1000000 };

// The speed table's fields. A value below CTQ_FIRST_FRACTION makes a row last value + 1 frames.
// From there up it is added to a byte each frame, and a row starts on each overflow.
enum { CTQ_SPEED_VALUE, CTQ_SPEED_NEXT, CTQ_FIRST_FRACTION = 0x1f };

// Bytes that mean nothing to the music, which a format needs to write its file back as it was.
typedef struct {
    char name[CTQ_NAME_SIZE]; // one lower-case word
    uint8_t *bytes;
    uint32_t size;
    bool transient; // left out of a .ctq: a player's code, say
} ctq_attachment;

typedef struct {
    char title[CTQ_NAME_SIZE];
    char author[CTQ_NAME_SIZE];
    ctq_region region;
    uint16_t pattern_length; // of new patterns, and of a step whose patterns have no cells
    ctq_chip chips[CTQ_MAX_CHIPS];
    uint32_t chip_count;
    ctq_bank banks[CTQ_MAX_CHIPS];
    uint32_t bank_count;
    ctq_song *songs[CTQ_MAX_SONGS];
    uint32_t song_count;
    uint32_t first_song; // the one to play unless told otherwise
    ctq_row speeds[CTQ_SPEED_ROWS];
    ctq_attachment attachments[CTQ_MAX_ATTACHMENTS];
    uint32_t attachment_count;
    uint32_t sample_edits; // grows when a sample changes, so that a player uploads them again
    char comment[CTQ_COMMENT_SIZE]; // clean text, except that it may have line feeds
} ctq_module;

// A module with one chip, blank tables and one song of one step, in the chip's home region.
// A blank row of the speed table gives six frames a row, and leads to row 0.
ctq_module *ctq_module_new(const ctq_chip_kind *kind);
ctq_module *ctq_module_copy(const ctq_module *module);
void ctq_module_free(ctq_module *module);

// Whether every value is in the range that its description gives.
bool ctq_module_check(const ctq_module *module, ctq_report *report);
ctq_rig ctq_module_rig(const ctq_module *module);

bool ctq_module_add_chip(ctq_module *module, const ctq_chip_kind *kind, ctq_report *report);
bool ctq_module_remove_chip(ctq_module *module, uint32_t chip, ctq_report *report);
// The new song has one step, on pattern 0. NULL on failure.
ctq_song *ctq_module_add_song(ctq_module *module, ctq_report *report);
bool ctq_module_remove_song(ctq_module *module, uint32_t song, ctq_report *report);
// Gives every track's order list this length and loop; new steps are on pattern 0.
void ctq_song_set_length(const ctq_module *module, ctq_song *song, uint16_t length, uint16_t loop);

// Tracks.

typedef struct {
    uint32_t chip;
    uint32_t voice;
    const ctq_chip_kind *kind;
} ctq_track;

uint32_t ctq_track_count(const ctq_module *module);
ctq_track ctq_track_at(const ctq_module *module, uint32_t track);
uint32_t ctq_first_track(const ctq_module *module, uint32_t chip);
// The track's set of CTQ_MAX_PATTERNS patterns. Tracks that share a set get the same pointer.
ctq_pattern *ctq_track_patterns(const ctq_module *module, uint32_t track);

// Patterns.

// New rows are empty. Shrinking drops all past the new end, and length 0 frees the cells.
bool ctq_pattern_resize(ctq_pattern *pattern, uint32_t length);
// Shrinking only hides rows, and growing brings them back. `length` is at least 1.
bool ctq_pattern_set_length(ctq_pattern *pattern, uint32_t length);
bool ctq_pattern_copy(ctq_pattern *to, const ctq_pattern *from);
// How many of the module's hidden rows are not empty.
uint32_t ctq_hidden_rows(const ctq_module *module);
ctq_cell ctq_pattern_cell(const ctq_pattern *pattern, uint32_t row); // empty past the end
bool ctq_pattern_is_empty(const ctq_pattern *pattern);               // with no hidden rows either
bool ctq_cell_is_empty(ctq_cell cell);
// `column` is below CTQ_MAX_EFFECTS.
ctq_effect ctq_cell_effect(ctq_cell cell, uint32_t column);
void ctq_cell_set_effect(ctq_cell *cell, uint32_t column, ctq_effect effect);
// How many effect columns it takes to show the pattern: at least 1.
uint32_t ctq_pattern_effects(const ctq_pattern *pattern);
// The pattern that a step of the track's plays; for an empty step, one with no cells.
const ctq_pattern *ctq_step_pattern(const ctq_module *module, uint32_t track, ctq_step step);
// How many rows the track spends on this step of the song.
uint32_t ctq_step_rows(const ctq_module *module, const ctq_song *song, uint32_t track,
                       uint32_t step);

// "C#4", "OFF", "REL", "^-1", "+++", "---", or "$5F" for a note that has no pitch to name.
enum { CTQ_NOTE_NAME_SIZE = 4 };
void ctq_note_name(const ctq_voice *voice, uint8_t note, char out[CTQ_NOTE_NAME_SIZE]);

// Tables. `table` may be CTQ_SPEEDS.

ctq_row *ctq_chip_table(const ctq_module *module, uint32_t chip, uint32_t table);
const ctq_table_kind *ctq_chip_table_kind(const ctq_chip_kind *kind, uint32_t table);
void ctq_row_clear(ctq_module *module, const ctq_table_kind *table, ctq_row *row);
bool ctq_row_is_blank(const ctq_table_kind *table, const ctq_row *row);
// Copies the bytes, and leaves the row's values alone. Size 0 removes the sample.
bool ctq_row_set_sample(ctq_module *module, ctq_row *row, const uint8_t *bytes, uint32_t size);

// Sequences: the rows of a table whose coding is CTQ_SEQUENCE. An instrument's field points at one,
// and the driver takes a value from it on each call. The values are kept as the row's sample.

enum { CTQ_MAX_SEQUENCE = 255 };

// Such a table's fields. The first two are the number of a value, from 1, or 0 for none. Only a
// table with `modes` has the third.
enum { CTQ_SEQUENCE_LOOP, CTQ_SEQUENCE_RELEASE, CTQ_SEQUENCE_MODE };

typedef struct {
    int16_t values[CTQ_MAX_SEQUENCE];
    uint8_t length;
    uint8_t loop;    // the value that it goes back to, from 1; 0 to stay on the last
    uint8_t release; // the last value before the note's release, from 1; 0 for none
    uint8_t mode;    // one of the table's `modes`
} ctq_sequence;

uint32_t ctq_sequence_length(const ctq_row *row);
int16_t ctq_sequence_value(const ctq_row *row, uint32_t index); // 0 past the end
ctq_sequence ctq_row_sequence(const ctq_row *row);
bool ctq_row_set_sequence(ctq_row *row, const ctq_sequence *sequence);

// Whether the table can hold it.
bool ctq_sequence_check(const ctq_table_kind *table, const ctq_sequence *sequence,
                        ctq_report *report);

// A sequence as a line of decimal numbers: "15 12 | 8 6 / 3 0". It loops from the bar, and goes
// past the slash when the note is released. Any mode but the first leads: "fixed 24 12".
enum { CTQ_SEQUENCE_TEXT_SIZE = 2048 };
void ctq_sequence_print(const ctq_table_kind *table, const ctq_sequence *sequence,
                        char out[CTQ_SEQUENCE_TEXT_SIZE]);
// Also reads "8*4", which is 8 four times, and "15..0", which is each number on the way. On
// failure `fault`, unless it is NULL, gets the offset of the word that is wrong.
bool ctq_sequence_parse(const ctq_table_kind *table, const char *text, size_t length,
                        ctq_sequence *sequence, size_t *fault, ctq_report *report);
// Whether the table's rows hold sounds, as against sequences or nothing.
bool ctq_table_has_samples(const ctq_table_kind *table);

// Attachments.

// Copies the bytes, replacing any attachment of that name.
bool ctq_module_attach(ctq_module *module, const char *name, const uint8_t *bytes, uint32_t size,
                       bool transient);
const ctq_attachment *ctq_module_attachment(const ctq_module *module, const char *name);

CTQ_END

#endif
