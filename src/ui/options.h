// The editor's options: what `:set` and the config file change. None is saved with a song.

#ifndef UI_OPTIONS_H
#define UI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    OPTION_OCTAVE,
    OPTION_EDIT_STEP,
    OPTION_FOLLOW,
    OPTION_NOTE_AUDIO,
    OPTION_KEYBOARD,
    OPTION_ENTRY,
    OPTION_WRITE_INSTRUMENT,
    OPTION_CLEAR_PASTES,
    OPTION_BPM,
    OPTION_BEAT,
    OPTION_SCOPES,
    OPTION_MOUSE,
    OPTION_LIVE,
    OPTION_LIVE_TRANSPOSE,
    OPTION_LIVE_SLIDE,
    OPTION_VELOCITY,
    OPTION_SYNC,
    OPTION_RECORD,
    OPTION_METRONOME,
    OPTION_COUNT_IN,
    OPTION_NEAREST_ROW,
    OPTION_CHORDS,
    OPTION_KEY_REPEAT,
    OPTION_COMPACT,
    OPTION_TALL,
    OPTION_PASTE_MOVES,
    OPTION_EMPTY_STEPS,
    OPTION_NEW_SONG,
    OPTION_TABLES_FOLLOW,
    OPTION_SNAP,
    OPTION_BROWSE_ALL,
    OPTION_BROWSE_RESUMES,
    OPTION_COUNT,
} option_id;

enum { KEYBOARD_QWERTY, KEYBOARD_QWERTZ, KEYBOARD_AZERTY };
enum { ENTRY_PIANO, ENTRY_JR };
enum { NEW_SONG_STANDARD, NEW_SONG_NTRQ };

// The values that something may be set to: one of some words, or a decimal number.
typedef struct {
    const char *const *words; // ends with NULL; NULL for a number
    int min, max;
    int step; // by which + and - move a number; 0 for 1
} choices;

typedef struct {
    const char *name;
    const char *help;
    choices values;
    int initial;
} option_kind;

const option_kind *option_kind_at(uint32_t index); // NULL past the last
// The option that a text begins with, or -1. Its `value` follows a space or an equals sign.
int option_named(const char *text, const char **value);

void choice_text(choices values, int value, char *out, size_t size);
void choices_text(choices values, char *out, size_t size); // "off|on", "0 to 9"
// `text` is a value, "+" or "-" for its neighbour, or "" for the next of some words.
bool choice_parse(choices values, const char *text, int *value);

#endif
