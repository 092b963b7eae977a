// The parts that every standard kind's description is built from.

#ifndef STANDARD_DESCRIBE_H
#define STANDARD_DESCRIBE_H

#include "drivers/standard/adapter.h"
#include "lib/base/array.h"

// A pitched voice has the notes from C-1 to B-8.
#define STD_VOICE(voice_name, voice_label) \
    { .name = (voice_name), .label = (voice_label), .first_pitch = 12, .last_note = STD_NOTES - 1 }

// clang-format off

#define STD_COMMAND(letter, its_name, its_hint, most, on_voices, its_meaning, explainer, its_example) \
    {.key = (letter), .name = (its_name), .hint = (its_hint), .max = (most), \
     .voices = (on_voices), .meaning = (its_meaning), .explain = (explainer), \
     .example = (its_example)}

// The effects of every chip. `bent` and `faded` have a bit for each voice whose pitch, and whose
// volume, can move; 0 for all. A kind adds STD_TIMBRE_COMMAND and its own.
#define STD_COMMANDS(bent, faded) \
    STD_COMMAND('0', "arpeggio", "play the note, then x and y semitones up, in turn; 000 stops", \
        0xff, bent, CTQ_ARPEGGIO, std_explain_arpeggio, "047 is a major chord, 037 a minor one"), \
    STD_COMMAND('1', "slide up", "raise the pitch by xx each frame; 100 stops", 0xff, bent, \
        CTQ_SLIDE_UP, std_explain_slide, "108 rises a semitone in 4 frames"), \
    STD_COMMAND('2', "slide down", "lower the pitch by xx each frame; 200 stops", 0xff, bent, \
        CTQ_SLIDE_DOWN, std_explain_slide, "208 falls a semitone in 4 frames"), \
    STD_COMMAND('3', "glide", "portamento: slide to each new note by xx a frame; 300 stops", \
        0xff, bent, CTQ_GLIDE, std_explain_slide, "310 glides an octave in 24 frames"), \
    STD_COMMAND('4', "vibrato", "waver the pitch: x is the speed, y the depth; 400 stops", 0xff, \
        bent, CTQ_VIBRATO, std_explain_wave, "464 wavers gently"), \
    STD_COMMAND('7', "tremolo", "waver the volume: x is the speed, y the depth; 700 stops", 0xff, \
        faded, CTQ_TREMOLO, std_explain_wave, "746 throbs"), \
    STD_COMMAND('A', "volume slide", "fade in by x, or out by y, eighths a frame; A00 stops", \
        0xff, faded, CTQ_VOLUME_SLIDE, std_explain_fade, \
        "A02 fades from F to silence in 60 frames"), \
    STD_COMMAND('B', "jump", "after this row, go to step xx", 0xff, 0, CTQ_JUMP, \
        std_explain_jump, "B01 loops the song without its first step"), \
    STD_COMMAND('C', "halt", "the song ends after this row", 0xff, 0, CTQ_HALT, std_explain_halt, \
        "C00 ends a jingle"), \
    STD_COMMAND('D', "next step", "after this row, go to row xx of the next step", 0xff, 0, \
        CTQ_END_STEP, std_explain_next_step, "D00 ends the step early"), \
    STD_COMMAND('F', "speed or tempo", "01 to 1F set the speed; 20 to FF the tempo, in BPM", \
        0xff, 0, CTQ_SET_SPEED, std_explain_speed, "F03 is twice as fast as F06; F78 is 120 BPM"), \
    STD_COMMAND('G', "delay", "play this cell xx frames late", 0xff, 0, CTQ_DELAY, \
        std_explain_wait, "G03 is half a row late at speed 6"), \
    STD_COMMAND('L', "late release", "release the note after xx frames", 0xff, 0, \
        CTQ_OWN_MEANING, std_explain_wait, "L04 releases after 4 frames"), \
    STD_COMMAND('M', "late volume", "after x frames, set the volume to y until the next note", \
        0xff, faded, CTQ_OWN_MEANING, std_explain_late_volume, \
        "M34 drops to volume 4 after 3 frames"), \
    {.key = 'O', .name = "groove", .hint = "take speeds from this row of the speed table on", \
     .max = 0xff, .link = {1, CTQ_SPEEDS, 0}, .meaning = CTQ_SPEED_ROW, \
     .explain = std_explain_groove, .example = "O01 follows the table from row 01"}, \
    STD_COMMAND('P', "fine pitch", "detune: 80 is in tune, more is sharp, less is flat", 0xff, \
        bent, CTQ_OWN_MEANING, std_explain_fine_pitch, "P83 beside an untuned track is a chorus"), \
    STD_COMMAND('Q', "note slide up", "slide up y semitones, at speed x", 0xff, bent, \
        CTQ_OWN_MEANING, std_explain_note_slide, "Q32 bends up a whole tone"), \
    STD_COMMAND('R', "note slide down", "slide down y semitones, at speed x", 0xff, bent, \
        CTQ_OWN_MEANING, std_explain_note_slide, "RFC drops an octave quickly"), \
    STD_COMMAND('S', "cut", "silence the note after xx frames", 0xff, 0, CTQ_CUT, \
        std_explain_wait, "S03 is staccato"), \
    STD_COMMAND('T', "late transpose", "after x frames go up y semitones; add 8 to x for down", \
        0xff, bent, CTQ_OWN_MEANING, std_explain_transpose, \
        "T22 is a grace note from a tone below")

#define STD_TIMBRE_COMMAND(hint, max, voices, explain, example) \
    STD_COMMAND('V', "timbre", hint, max, voices, CTQ_TIMBRE, explain, example)

// An instrument's field that points into a table of sequences.
#define STD_SEQUENCE_FIELD(field_name, field_hint, table) \
    {.name = (field_name), .hint = (field_hint), .max = STD_SEQUENCE_ROWS - 1, \
     .link = {1, (table), 0}}

#define STD_INSTRUMENT_FIELDS \
    STD_SEQUENCE_FIELD("VOLUME", "its envelope; 00 stays at full volume", STD_VOLUME_TABLE), \
    STD_SEQUENCE_FIELD("ARPEGGIO", "its steps in semitones; 00 for none", STD_ARPEGGIO_TABLE), \
    STD_SEQUENCE_FIELD("PITCH", "its bends; 00 for none", STD_PITCH_TABLE), \
    STD_SEQUENCE_FIELD("TIMBRE", "its changes of tone; 00 leaves it to Vxx", STD_TIMBRE_TABLE)

// `suited` is the table's suited_voices, or NULL.
#define STD_INSTRUMENT_TABLE(instrument_fields, suited) \
    [CTQ_INSTRUMENTS] = {.name = "instruments", .title = "INSTRUMENTS", \
        .hint = "each has a sequence for every part of its sound", .fields = (instrument_fields), \
        .field_count = COUNT_OF(instrument_fields), .row_count = STD_INSTRUMENTS, .named = true, \
        .suited_voices = (suited)}

#define STD_SEQUENCES_WITH(table_name, table_title, table_hint, low, high, sequence_fields, count) \
    .name = (table_name), .title = (table_title), .hint = (table_hint), \
    .fields = (sequence_fields), .field_count = (count), .row_count = STD_SEQUENCE_ROWS, \
    .reserved_rows = 1, .placing = CTQ_PAGE, .coding = CTQ_SEQUENCE, \
    .max_sample_size = 2 * CTQ_MAX_SEQUENCE, .lowest = (low), .highest = (high)

// A table of sequences, and one whose sequences are read in one of two ways.
#define STD_SEQUENCES(name, title, hint, low, high) \
    {STD_SEQUENCES_WITH(name, title, hint, low, high, std_two_mode_fields, 2)}
#define STD_TWO_MODE_SEQUENCES(name, title, hint, low, high, mode_names) \
    {STD_SEQUENCES_WITH(name, title, hint, low, high, std_two_mode_fields, 3), \
     .modes = (mode_names)}

#define STD_VOLUME_SEQUENCES \
    [STD_VOLUME_TABLE] = STD_SEQUENCES("volume", "VOLUME", "from 0, silent, to 15", 0, 15)

#define STD_PITCH_SEQUENCES \
    [STD_ARPEGGIO_TABLE] = {STD_SEQUENCES_WITH("arpeggio", "ARPEGGIO", \
        "semitones from the note, fixed notes, or steps that add up", -128, STD_MINUS_Y + 49, \
        std_arpeggio_fields, 3), .modes = std_arpeggio_modes}, \
    [STD_PITCH_TABLE] = STD_TWO_MODE_SEQUENCES("pitch", "PITCH", \
        "32nds of a semitone up: steps that add up, or from the note", -128, 128, std_pitch_modes)

#define STD_TIMBRE_SEQUENCES(hint, highest) \
    [STD_TIMBRE_TABLE] = STD_SEQUENCES("timbre", "TIMBRE", hint, 0, highest)

#define STD_TUNE_FIELD \
    {.name = "TUNE", .hint = "in cents: at 800, A-4 is 440 Hz, and 864 is a semitone up", \
     .max = 0xfff, .blank = STD_IN_TUNE}

#define STD_QUIRK_FIELDS \
    {.name = "OLD-VIBRATO", .hint = "vibrato stays above the note, as in FamiTracker 0.3", .max = 1}, \
    {.name = "FIRST-TEMPO", .hint = "the lowest Fxx that is a tempo, not a speed; 000 for 20", \
     .max = 0x100}, \
    {.name = "LONG-DELAYS", .hint = "a Gxx that outlasts its row holds the next rows back", .max = 1}, \
    {.name = "LEFTOVERS", .hint = "arpeggios, glides and cut notes carry over, as in FamiTracker", \
     .max = 1}, \
    {.name = "OVERFLOWS", .hint = "pitches wrap, round and stop as FamiTracker's do", .max = 1}

#define STD_SETTINGS_WITH(setting_fields, count) \
    [STD_SETTINGS_TABLE] = {.name = "settings", .title = "SETTINGS", \
        .hint = "how the driver plays", .fields = (setting_fields), .field_count = (count), \
        .row_count = 1, .placing = CTQ_SETTINGS}

// `count` is 1: the tuning alone.
#define STD_SETTINGS_OF(count) STD_SETTINGS_WITH(std_setting_fields, count)

// The fields of a ctq_chip_kind that follow from its arrays, and from its being standard.
#define STD_KIND(adapter, kind_voices, kind_commands, kind_tables, kind_how_to) \
    .driver = &(adapter).driver, .voices = (kind_voices), .voice_count = COUNT_OF(kind_voices), \
    .commands = (kind_commands), .command_count = COUNT_OF(kind_commands), \
    .tables = (kind_tables), .table_count = COUNT_OF(kind_tables), .how_to = (kind_how_to), \
    .more_effects = CTQ_MAX_EFFECTS - 1, .has_volume = true, .has_release = true, .has_ties = true

// A kind adds CTQ_HOW_ENVELOPE, CTQ_HOW_PULSE and CTQ_HOW_FILTER.
#define STD_HOW_TO \
    [CTQ_HOW_VIBRATO] = "Type 4xy in an effect column: x is the speed and y the depth. " \
        "Try 464; 400 stops it.", \
    [CTQ_HOW_ARPEGGIO] = "Type 0xy: 047 is a major chord, 037 a minor one, and 000 stops. " \
        "Or give the instrument an arpeggio sequence.", \
    [CTQ_HOW_FADE] = "Type A0y to fade out, or Ax0 to fade in: A02 takes a second. A00 stops. " \
        "Or type volumes, F down to 0, in the volume column.", \
    [CTQ_HOW_PORTAMENTO] = "Type 3xx, and each note glides from the last: try 310; 300 stops. " \
        "Qxy and Rxy bend a note by y semitones.", \
    [CTQ_HOW_ECHO] = "Copy the track to a free one, a few rows later, at a lower volume and " \
        "with P82. On one track, the note ^-1 plays the note before last again.", \
    [CTQ_HOW_RELEASE] = "Give the instrument's volume sequence a release point. " \
        "The note REL, or Lxx after xx frames, goes on past it. OFF silences at once.", \
    [CTQ_HOW_SWING] = "Make two rows of the speed table, a long and a short one, lead to each " \
        "other, and type Oxx with the first. Or delay every other row with G02."

#define STD_HOW_ENVELOPE \
    [CTQ_HOW_ENVELOPE] = "Give the instrument a volume sequence, a value for each frame: " \
        "15 12 9 6 3 0 is a pluck."

// clang-format on

extern const ctq_field std_two_mode_fields[3];
extern const ctq_field std_arpeggio_fields[3];
extern const ctq_field std_setting_fields[1];
extern const char *const std_arpeggio_modes[];
extern const char *const std_pitch_modes[];

typedef void std_explainer(uint8_t argument, uint32_t voice, char *out, size_t size);
std_explainer std_explain_arpeggio, std_explain_slide, std_explain_wave, std_explain_fade,
    std_explain_jump, std_explain_halt, std_explain_next_step, std_explain_speed, std_explain_wait,
    std_explain_late_volume, std_explain_groove, std_explain_fine_pitch, std_explain_note_slide,
    std_explain_transpose;

// Whether the instrument's name holds one of the words, which end with NULL; for suited_voices.
bool std_name_has(const ctq_row *instrument, const char *const *words);

#endif
