// The parts that the descriptions of the NewPlayer variants have in common.
//
// A variant lists its tables in the order of tables.h, its own among those given here, and then
// fills its ctq_chip_kind with NP_CHIP_KIND.

#ifndef DRIVERS_NEWPLAYER_DESCRIBE_H
#define DRIVERS_NEWPLAYER_DESCRIBE_H

#include "chips/sid/clock.h"
#include "drivers/list.h"
#include "drivers/newplayer/how_to.h"
#include "drivers/newplayer/tables.h"
#include "lib/base/array.h"

#define NP_TO_WAVE \
    { .scale = 1, .table = NP_WAVE }
#define NP_TO_PULSE \
    { .scale = NP_PROGRAM_SIZE, .table = NP_PULSE }
#define NP_TO_FILTER \
    { .scale = NP_PROGRAM_SIZE, .table = NP_FILTER }
#define NP_TO_SUPER \
    { .scale = 1, .table = NP_SUPER }
#define NP_TO_INSTRUMENT(first) \
    { .scale = 1, .table = NP_INSTRUMENTS, .base = (first) }

enum { NP_WAVE_FIELDS = 2, NP_SUPER_FIELDS = 2, NP_LEFTOVER_FIELDS = 3 };

extern const ctq_voice np_voices[NP_VOICES];
extern const ctq_field np_wave_fields[NP_WAVE_FIELDS];
extern const ctq_field np_pulse_fields[NP_PROGRAM_SIZE];
extern const ctq_field np_filter_fields[NP_PROGRAM_SIZE];
extern const ctq_field np_super_fields[NP_SUPER_FIELDS];
extern const ctq_field np_tuning_fields[NP_TUNING_FIELDS];
extern const ctq_field np_leftover_fields[NP_LEFTOVER_FIELDS];

ctq_link np_wave_link(const ctq_row *row, uint32_t field);
ctq_link np_leftover_link(const ctq_row *row, uint32_t field);
bool np_wave_falls_through(const ctq_row *row); // all rows but 7E and 7F

// Hints. Each fits ctq_table_kind.explain.
void np_explain_wave(const ctq_row *row, uint32_t field, char *out, size_t size);
void np_explain_pulse(const ctq_row *row, uint32_t field, char *out, size_t size);
void np_explain_filter(const ctq_row *row, uint32_t field, char *out, size_t size);
void np_explain_leftover(const ctq_row *row, uint32_t field, char *out, size_t size);
void np_explain_waveform(unsigned control, char *out, size_t size);
// The envelope's times for an instrument's first two fields, and the field's own hint for the rest.
void np_explain_instrument(const ctq_field *fields, const ctq_row *row, uint32_t field, char *out,
                           size_t size);
// "low-pass", "band- and high-pass": from the three bits, at the bottom of `bits`.
const char *np_pass_name(uint32_t bits);

// A wave command: a row whose note is this does something else, and takes no time.
typedef struct {
    uint8_t note;
    const char *hint;
} np_wave_command;

// For NewPlayer 22 to 25, in which only a jump ends a program. End the list with a NULL hint.
void np_explain_wave_commands(const np_wave_command *commands, const ctq_row *row, uint32_t field,
                              char *out, size_t size);
bool np_wave_runs_to_a_jump(const ctq_row *row);

// A super command: those from `first` to `last` do this.
typedef struct {
    uint8_t first;
    uint8_t last;
    const char *hint;
    ctq_link command;
    ctq_link argument;
    ctq_gist (*gist)(np_super super, int32_t pitch); // may be NULL
} np_super_kind;

// For np_super_kind.gist.
ctq_gist np_slide_gist(np_super super, int32_t pitch);
ctq_gist np_glide_gist(np_super super, int32_t pitch);
ctq_gist np_vibrato_gist(np_super super, int32_t pitch); // in parts of a semitone
ctq_gist np_wobble_gist(np_super super, int32_t pitch);  // in steps of the frequency
ctq_gist np_speed_gist(np_super super, int32_t pitch);
ctq_gist np_speed_pair_gist(np_super super, int32_t pitch); // a digit for each of two rows

// For ctq_command.gist.
ctq_gist np_up_command_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch);
ctq_gist np_down_command_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch);
ctq_gist np_vibrato_command_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch);
ctq_gist np_wobble_command_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch);

// These use the first line that fits, so end the list with one for 00 to FF.
ctq_link np_super_link(const np_super_kind *kinds, const ctq_row *row, uint32_t field);
ctq_gist np_super_gist(const np_super_kind *kinds, const ctq_row *row, int32_t pitch);
void np_explain_super(const np_super_kind *kinds, const ctq_row *row, uint32_t field, char *out,
                      size_t size);

// clang-format off
#define NP_ENVELOPE_FIELDS \
    {.name = "AD", .hint = "attack and decay", .max = 0xff}, \
    {.name = "SR", .hint = "sustain level and release", .max = 0xff}

#define NP_SHARED_SETTINGS \
    {.name = "F1", .hint = "fine tune: added to voice 1's frequency", .max = 0xff}, \
    {.name = "F2", .hint = "fine tune: added to voice 2's frequency", .max = 0xff}, \
    {.name = "F3", .hint = "fine tune: added to voice 3's frequency", .max = 0xff}, \
    {.name = "FT", .hint = "1: PAL's frequencies at any clock, so NTSC plays sharp", .max = 1}

// Defines `name`, for ctq_table_kind.explain, as one of the functions above with its list.
#define NP_EXPLAINER(name, function, list) \
    static void name(const ctq_row *row, uint32_t field, char *out, size_t size) { \
        function(list, row, field, out, size); \
    }

// Defines super_gist, for NP_SUPER_COMMAND_KIND, from a list of np_super_kind.
#define NP_SUPER_GIST(list) \
    static ctq_gist super_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch) { \
        return np_super_gist(list, &tables[NP_SUPER][argument % NP_SUPER_ROWS], pitch); \
    }

// The pattern commands. A variant has the first, and most have the slides and one vibrato.
#define NP_SUPER_COMMAND_KIND \
    {.key = NP_SUPER_KEY, .name = "super", .hint = "run this row of the super table", \
     .max = NP_SUPER_ROWS - 1, .link = NP_TO_SUPER, .gist = super_gist, \
     .example = "S01 does what row 01 of the super table says"}
#define NP_SLIDE_COMMANDS \
    {.key = NP_UP_KEY, .name = "slide up", .max = 0xff, .meaning = CTQ_SLIDE_UP, \
     .hint = "add 4 times this to the frequency each frame, until the next note", \
     .gist = np_up_command_gist, .example = "U10 takes C-4 up a semitone in four frames"}, \
    {.key = NP_DOWN_KEY, .name = "slide down", .max = 0xff, .meaning = CTQ_SLIDE_DOWN, \
     .hint = "take 4 times this from the frequency each frame, until the next note", \
     .gist = np_down_command_gist, .example = "D10 takes C-4 down a semitone in four frames"}
#define NP_VIBRATO_COMMAND \
    {.key = NP_VIBRATO_KEY, .name = "vibrato", .max = 0xff, .meaning = CTQ_VIBRATO, \
     .hint = "speed and depth, until the next note", \
     .gist = np_vibrato_command_gist, .example = "VA8 wavers gently"}
#define NP_WOBBLE_COMMAND \
    {.key = NP_WOBBLE_KEY, .name = "vibrato", .max = 0xff, .meaning = CTQ_VIBRATO, \
     .hint = "speed, and a depth that is the same for every note", \
     .gist = np_wobble_command_gist, .example = "WA2 wavers gently at C-4"}

// Defines super_gist, and super_link and explain_super, for NP_SUPER_TABLE.
#define NP_SUPER_FUNCTIONS(list) \
    static ctq_link super_link(const ctq_row *row, uint32_t field) { \
        return np_super_link(list, row, field); \
    } \
    NP_SUPER_GIST(list) \
    NP_EXPLAINER(explain_super, np_explain_super, list)

// What 22.4X and 23.FX share: a setting, the super table's hint, and most of its commands.
#define NP22_23_WIDE_SLIDES \
    {.name = "WS", .hint = "1: slides 1x and 3x are 1000 faster than 0x and 2x", .max = 1}
#define NP22_23_SUPER_HINT "commands; row 00 may set the calls (02, 04) and the speed (22-FF)"
#define NP22_23_SUPERS \
    {.first = 0x00, .last = 0x0f, .gist = np_slide_gist, .hint = "0x yy: slide up by xyy a step"}, \
    {.first = 0x10, .last = 0x1f, .gist = np_slide_gist, \
     .hint = "1x yy: slide up by 1xyy a step; by xyy if the setting WS is 0"}, \
    {.first = 0x20, .last = 0x2f, .gist = np_slide_gist, \
     .hint = "2x yy: slide down by xyy a step"}, \
    {.first = 0x30, .last = 0x3f, .gist = np_slide_gist, \
     .hint = "3x yy: slide down by 1xyy a step; by xyy if the setting WS is 0"}, \
    {.first = 0x40, .last = 0x5f, .command = NP_TO_INSTRUMENT(0x40), .argument = NP_TO_WAVE, \
     .hint = "40-5F yy: instrument 00-1F starts at wave row yy from now on"}, \
    {.first = 0x60, .last = 0x6f, .gist = np_wobble_gist, \
     .hint = "6x yy: vibrato of 2x + 1 steps a swing; each 08-F8, plus 100 times 0-7"}, \
    {.first = 0x90, .last = 0x9f, .hint = "90 yy: sustain and release, until the next instrument"}

#define NP_LINKED_INSTRUMENT_TABLE(field_list, linker, explainer) \
    {.name = "instruments", .title = "INS", .hint = "instruments", .fields = (field_list), \
     .field_count = NP_INSTRUMENT_SIZE, .row_count = NP_INSTRUMENT_ROWS, .named = true, \
     .link = (linker), .explain = (explainer)}

#define NP_INSTRUMENT_TABLE(field_list, explainer) \
    NP_LINKED_INSTRUMENT_TABLE(field_list, NULL, explainer)

#define NP_WAVE_TABLE(linker, goes_on, explainer) \
    {.name = "wave", .title = "WAVE", .hint = "a note and a waveform for each frame", \
     .fields = np_wave_fields, .field_count = NP_WAVE_FIELDS, .row_count = NP_WAVE_ROWS, \
     .link = (linker), .falls_through = (goes_on), .explain = (explainer)}

#define NP_PULSE_TABLE \
    {.name = "pulse", .title = "PULSE", .hint = "pulse width sweeps; pointers count 4 a row", \
     .fields = np_pulse_fields, .field_count = NP_PROGRAM_SIZE, .row_count = NP_PROGRAM_ROWS, \
     .reserved_rows = 1, .explain = np_explain_pulse}

#define NP_FILTER_TABLE(table_hint) \
    {.name = "filter", .title = "FILTER", .hint = (table_hint), .fields = np_filter_fields, \
     .field_count = NP_PROGRAM_SIZE, .row_count = NP_PROGRAM_ROWS, .reserved_rows = 1, \
     .plain_first_row = true, .explain = np_explain_filter}

#define NP_SUPER_TABLE(table_hint, linker, explainer) \
    {.name = "super", .title = "SUPER", .hint = (table_hint), .fields = np_super_fields, \
     .field_count = NP_SUPER_FIELDS, .row_count = NP_SUPER_ROWS, .reserved_rows = 1, \
     .plain_first_row = true, .link = (linker), .explain = (explainer)}

// The last three tables.
#define NP_PLAYER_TABLES(setting_list) \
    {.name = "settings", .title = "PLAYER", .hint = "fine tune, and the player's build", \
     .fields = (setting_list), .field_count = COUNT_OF(setting_list), .row_count = 1, \
     .reserved_rows = 1, .placing = CTQ_SETTINGS}, \
    {.name = "tuning", .title = "TUNING", .hint = "a frequency for each note, from C-0 up", \
     .fields = np_tuning_fields, .field_count = NP_TUNING_FIELDS, .row_count = NP_PITCHES, \
     .reserved_rows = NP_PITCHES, .placing = CTQ_PAGE}, \
    {.name = "leftovers", .title = "LEFTOVERS", \
     .hint = "what the original player held before its first row", \
     .fields = np_leftover_fields, .field_count = NP_LEFTOVER_FIELDS, \
     .row_count = NP_LEFTOVER_ROWS, .reserved_rows = NP_LEFTOVER_ROWS, .placing = CTQ_PAGE, \
     .link = np_leftover_link, .explain = np_explain_leftover}

// All but the name, the title, the presets and the driver. It takes the variant's `commands`
// and `how_to`.
#define NP_CHIP_KIND(table_list) \
    .core = &core_sid, .region = CTQ_PAL, \
    .clock = {[CTQ_NTSC] = SID_NTSC_CLOCK, [CTQ_PAL] = SID_PAL_CLOCK}, \
    .frame_time = {[CTQ_NTSC] = SID_NTSC_FRAME_TIME, [CTQ_PAL] = SID_PAL_FRAME_TIME}, \
    .voices = np_voices, .voice_count = NP_VOICES, .tables = (table_list), \
    .table_count = NP_TABLES, .shared_patterns = true, .has_ties = true, .has_gate_on = true, \
    .one_command = true, .commands = commands, .command_count = COUNT_OF(commands), \
    .how_to = how_to
// clang-format on

#endif
