// A kind, which is a driver on a chip, describes itself: its voices, pattern commands and tables.
//
// The editor's windows and hints, the text format, validation, reference fix-ups and purge are
// all driven by these descriptions, so none of them knows one kind from another.

#ifndef CHIPTRQ_CHIP_H
#define CHIPTRQ_CHIP_H

#include "chiptrq/stream.h"

CTQ_BEGIN

enum {
    CTQ_MAX_FIELDS = 16, // in a table's row
    CTQ_MAX_TABLES = 16, // of a chip
    CTQ_NAME_SIZE = 96,  // of every name and title, in bytes of UTF-8 with the NUL

    CTQ_INSTRUMENTS = 0, // every kind's first table
    CTQ_SPEEDS = 255,    // stands for the module's speed table wherever a table is named
};

// A row of a table.
typedef struct {
    uint16_t values[CTQ_MAX_FIELDS];
    char name[CTQ_NAME_SIZE]; // in a table that is `named`
    uint8_t *sample;          // in a table of samples; owned by the module
    uint32_t sample_size;
} ctq_row;

// Says that a value points at a row of a table: the value is base + row * scale.
typedef struct {
    uint8_t scale; // 0 where the value is no pointer
    uint8_t table;
    uint16_t base;
} ctq_link;

typedef struct {
    const char *name; // a column heading: "GT". One word
    const char *hint; // "frames until the note is released"
    uint16_t max;     // it is shown in as many hex digits as this has
    uint16_t blank;   // its value in an unused row
    ctq_link link;
} ctq_field;

typedef enum {
    CTQ_BAND,     // shown in the editor's bottom band
    CTQ_PAGE,     // shown on a page of its own
    CTQ_SETTINGS, // one row of switches for the driver, shown among the options
} ctq_placing;

typedef enum { CTQ_NO_SAMPLES, CTQ_SIGNED_8, CTQ_DELTA_1, CTQ_SEQUENCE } ctq_coding;

typedef struct ctq_kit ctq_kit;

typedef struct {
    const char *name;  // in a .ctq file: "pitch". One lower-case word, hyphens allowed
    const char *title; // on the screen: "PTAB"
    const char *hint;
    const ctq_field *fields;
    uint8_t field_count;
    uint16_t row_count;
    uint16_t reserved_rows; // rows at the top that never move: a pointer to one means "none"
    bool plain_first_row;   // row 0 holds other things than its fields say, and no pointers
    uint16_t first_number;  // what row 0 is called on the screen and in a .ctq file
    ctq_placing placing;
    bool named;
    ctq_coding coding;
    uint32_t max_sample_size;
    uint8_t sample_note; // the note that a sound file is loaded for, unless another is asked for

    // Each of these may be NULL.

    // For fields that point only in some rows, such as a jump's target. Overrules `link`.
    ctq_link (*link)(const ctq_row *row, uint32_t field);
    // Whether a program that has run this row goes on to the one below. NULL: it never does.
    bool (*falls_through)(const ctq_row *row);
    // What the field's value means in this row: "vibrato after 32 frames". NULL: show `hint`.
    void (*explain)(const ctq_row *row, uint32_t field, char *out, size_t size);
    // Fits a row's other values to its sample, which has just been replaced.
    void (*sample_changed)(ctq_row *row);
    // How many of the sample's points a second this note plays.
    double (*sample_rate)(const ctq_row *row, uint8_t note);
    // The sample's loop, in points. False if it has none.
    bool (*sample_loop)(const ctq_row *row, uint32_t *start, uint32_t *end);
    void (*set_sample_loop)(ctq_row *row, uint32_t start, uint32_t end);
    // For a table whose samples share one memory: how its driver codes and stores them.
    const ctq_kit *kit;
    // Of instruments: a bit for each voice that this one suits; 0 for all.
    uint8_t (*suited_voices)(const ctq_row *row);

    // Of a table of sequences: the range of their values, and the names of the ways in which
    // they may be read ("relative", "fixed"). Those end with NULL, and may be NULL.
    int16_t lowest;
    int16_t highest;
    const char *const *modes;
} ctq_table_kind;

// What a command does in terms that drivers share, for moving a track between them.
typedef enum {
    CTQ_OWN_MEANING,
    CTQ_VOLUME,     // from silent at 0 to full at the command's `max`
    CTQ_SLIDE_UP,   // faster as the argument grows
    CTQ_SLIDE_DOWN, // likewise
    CTQ_GLIDE,      // to the note on the row; likewise
    CTQ_VIBRATO,    // speed in the high digit, depth in the low
    CTQ_ARPEGGIO,   // two offsets in semitones, a digit each
    CTQ_DELAY,      // frames
    CTQ_CUT,        // frames
    CTQ_SPEED_ROW,  // a row of the speed table
    CTQ_END_STEP,
    CTQ_JUMP,         // to the step of this number
    CTQ_HALT,         // the song ends
    CTQ_TREMOLO,      // speed in the high digit, depth in the low
    CTQ_VOLUME_SLIDE, // up by the high digit, down by the low
    CTQ_SET_SPEED,    // below 20 hex a speed, and from there a tempo
    CTQ_TIMBRE,       // a duty, a waveform or the noise's mode
} ctq_meaning;

// How long a slide, a glide, a vibrato, an arpeggio, a tremolo or a volume lasts.
typedef enum {
    CTQ_UNTIL_CHANGED,
    CTQ_FOR_THE_NOTE,
    CTQ_FOR_THE_ROW,
    CTQ_FOR_THE_INSTRUMENT, // until a cell names one
    CTQ_FROM_THE_NEXT_NOTE, // and until it is changed
} ctq_lasting;

// What a command does, in measures that no driver owns. Time is in calls of the driver.
typedef struct {
    ctq_meaning meaning; // CTQ_OWN_MEANING if it is nothing that drivers share
    ctq_lasting lasts;
    uint8_t argument; // as the meaning reads it, for all but the measures below
    // Of a slide or a glide, semitones a call; a glide at 0 arrives at once. Of a vibrato,
    // semitones to either side. Of a volume, a tremolo, or a volume slide (a call, signed), parts
    // of full volume.
    double amount;
    double calls;       // for one whole swing of a vibrato or a tremolo; of a speed, a row's frames
    bool as_before;     // a measure that is 0 is the one that this meaning last had on the track
    ctq_meaning resume; // a second effect, which goes on as it last was
} ctq_gist;

typedef struct {
    char key; // what is typed and shown: a capital letter or a digit
    const char *name;
    const char *hint;
    uint8_t max;    // of its argument
    uint8_t voices; // a bit for each voice that obeys it; 0 for all
    ctq_link link;
    ctq_meaning meaning;
    void (*explain)(uint8_t argument, uint32_t voice, char *out, size_t size); // may be NULL
    const char *example; // "447 wavers gently"; may be NULL
    // For moving a track to the standard driver. `tables` are the kind's, and `pitch` is that of
    // the note that sounds, as in ctq_voice. May be NULL: `meaning` then reads the argument as it
    // is.
    ctq_gist (*gist)(ctq_row *const *tables, uint8_t argument, int32_t pitch);
} ctq_command;

enum { CTQ_UNPITCHED = -128 };

typedef struct {
    const char *name;  // "pulse 1"
    const char *label; // over its track: "A". One or two characters
    // The pitch at which note 0 sounds, in semitones above C-0 (A-4, 440 Hz, is 57).
    // CTQ_UNPITCHED where notes are numbers, shown in hex.
    int8_t first_pitch;
    uint8_t last_note;    // the highest that a keyboard enters
    bool own_instruments; // its instrument numbers are no rows of the instrument table
    // These may be NULL. What a note, or an instrument number of its own, means.
    void (*explain_note)(uint8_t note, char *out, size_t size);
    void (*explain_instrument)(uint8_t instrument, char *out, size_t size);
    // Of an unpitched voice: the note for a piano key (0 is C) at the editor's octave (4 at first).
    uint8_t (*key_note)(uint32_t key, uint32_t octave);
} ctq_voice;

// What a musician may ask how to do.
typedef enum {
    CTQ_HOW_VIBRATO,
    CTQ_HOW_ARPEGGIO,
    CTQ_HOW_FADE,
    CTQ_HOW_PORTAMENTO,
    CTQ_HOW_ECHO,
    CTQ_HOW_RELEASE,
    CTQ_HOW_SWING,
    CTQ_HOW_ENVELOPE,
    CTQ_HOW_PULSE,
    CTQ_HOW_FILTER,
    CTQ_HOW_COUNT,
} ctq_how;

typedef struct ctq_driver ctq_driver;

// A driver on a core, as the musician sees it.
typedef struct {
    const char *name;    // in a .ctq file: "2a03", "sid-20g4"
    const char *title;   // "SID (NewPlayer 20.G4)"
    const char *presets; // the built-in .ctq that a new song starts from, or NULL
    const ctq_core *core;
    const ctq_driver *driver;

    ctq_region region;      // where it is at home
    uint32_t clock[2];      // Hz, by region
    uint32_t frame_time[2]; // of its machine's video frame, by region
    uint8_t model;          // the default
    uint8_t width;          // the default; 0 for a chip with one output

    const ctq_voice *voices;
    uint8_t voice_count;
    const ctq_command *commands;
    uint8_t command_count;
    const ctq_table_kind *tables;
    uint8_t table_count;

    bool shared_patterns; // its voices draw on one set of patterns, not one each
    bool has_ties;
    bool has_gate_on; // see CTQ_NOTE_ON
    bool one_command; // its own file format holds an instrument or a command, not both

    uint8_t more_effects; // effect columns besides the first
    bool has_volume;      // a volume column
    bool has_release;     // see CTQ_NOTE_RELEASE and CTQ_NOTE_ECHO
    // For each ctq_how, a sentence or two on how this driver does it, or that it cannot.
    const char *const *how_to;
} ctq_chip_kind;

const ctq_chip_kind *ctq_chip_kind_at(uint32_t index); // NULL past the last
const ctq_chip_kind *ctq_chip_kind_find(const char *name);
const ctq_command *ctq_command_find(const ctq_chip_kind *kind, char key);

// A rig's tracks are its chips' voices, in order. This names those of a program too.
uint32_t ctq_rig_tracks(const ctq_rig *rig);
const ctq_voice *ctq_rig_voice(const ctq_rig *rig, uint32_t track, uint32_t *chip);

// What a field of this row points into; `scale` is 0 if nothing.
ctq_link ctq_field_link(const ctq_table_kind *table, const ctq_row *row, uint32_t field);
// The row that `value` points at, or -1 if it lies before or between rows.
int32_t ctq_link_row(ctq_link link, uint32_t value);
uint32_t ctq_field_digits(const ctq_field *field);

// The parts that every module has, described in the same way.
const ctq_table_kind *ctq_speed_table_kind(void);
const ctq_command *ctq_master_command_at(uint32_t index); // NULL past the last
const ctq_command *ctq_master_command_find(char key);

CTQ_END

#endif
