// The description of the SID under NewPlayer 24.1X.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np22_25_tables.h"

#define TO_SWEEPS \
    { .scale = NP_PROGRAM_SIZE, .table = NP24_SWEEPS }
#define TO_BENDS \
    { .scale = NP_PROGRAM_SIZE, .table = NP24_BENDS }

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "PW", .hint = "pulse width, its digits swapped", .max = 0xff},
    {.name = "PS", .hint = "added to the pulse width each frame", .max = 0xff},
    {.name = "FI",
     .hint = "filter row, times 4; 00 leaves the filter as it is",
     .max = 0xff,
     .link = TO_SWEEPS},
    {.name = "T2", .hint = "fine tune in voice 2: added to the frequency", .max = 0xff},
    {.name = "T3", .hint = "fine tune in voice 3: added to the frequency", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
};

NP_EXPLAINER(explain_instrument, np_explain_instrument, instrument_fields)

static const np_wave_command wave_commands[] = {
    {NP_WAVE_STAY, "two semitones down; this player has no command but 7F"},
    {0, NULL},
};

NP_EXPLAINER(explain_wave, np_explain_wave_commands, wave_commands)

static const ctq_field sweep_fields[NP_PROGRAM_SIZE] = {
    {.name = "CO", .hint = "cutoff; 00 goes on from where it is", .max = 0xff},
    {.name = "LO",
     .hint = "change each frame, in sixteenths; in 256ths if the setting SX is 0",
     .max = 0xff},
    {.name = "HI", .hint = "change each frame; from 80 up it falls", .max = 0xff},
    {.name = "PV", .hint = "pass (1 low, 2 band, 4 high), and a bit for each voice", .max = 0xff},
};

static const ctq_field bend_fields[NP_PROGRAM_SIZE] = {
    {.name = "HI",
     .hint = "added to the frequency each frame, high byte; from 80 up it falls",
     .max = 0xff},
    {.name = "LO", .hint = "added to the frequency each frame, low byte", .max = 0xff},
    {.name = "FR", .hint = "frames", .max = 0xff},
    {.name = "NX", .hint = "the next row, times 4", .max = 0xff, .link = TO_BENDS},
};

static const np_super_kind supers[] = {
    {.first = 0x00,
     .last = 0xff,
     .hint = "00 yy: bends voice 3 from pointer yy, until the next note",
     .argument = TO_BENDS},
};

NP_SUPER_FUNCTIONS(supers)

static const ctq_field settings[NP24_SETTINGS] = {
    NP_SHARED_SETTINGS,
    {.name = "SX", .hint = "1: a filter row's LO counts sixteenths, not 256ths", .max = 1},
};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_INSTRUMENT_TABLE(instrument_fields, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_runs_to_a_jump, explain_wave),
    {.name = "filter",
     .title = "FILTER",
     .hint = "cutoff sweeps; pointers count 4 a row",
     .fields = sweep_fields,
     .field_count = NP_PROGRAM_SIZE,
     .row_count = NP_PROGRAM_ROWS,
     .reserved_rows = 1},
    {.name = "bend",
     .title = "BEND",
     .hint = "slides and vibratos for voice 3; pointers count 4 a row",
     .fields = bend_fields,
     .field_count = NP_PROGRAM_SIZE,
     .row_count = NP_PROGRAM_ROWS,
     .reserved_rows = 1},
    NP_SUPER_TABLE("commands", super_link, explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] =
        "Only on voice 3: make bend rows that go up and down and lead to each other, put 00 and "
        "the first one's pointer in a super row, and run that with Sxx.",
    [CTQ_HOW_PORTAMENTO] =
        "Only on voice 3: a bend row adds to the frequency each frame. Put 00 and its pointer in a "
        "super row, run that with Sxx, and tie the target note where the bend gets there.",
    [CTQ_HOW_PULSE] = "Use waveform 41. The instrument's PW is the width, and 08 a square; PS is "
                      "added to it each frame.",
    [CTQ_HOW_FILTER] = "Point the instrument's FI at a filter row, times 4. With FI 04, row 01 = "
                       "C0 00 FF 11 closes a low-pass on voice 1.",
};

const ctq_chip_kind chip_sid_241x = {
    .name = "sid-241x",
    .title = "SID (NewPlayer 24.1X)",
    .presets = "drivers/newplayer/presets24.ctq",
    .driver = &np24_driver,
    NP_CHIP_KIND(tables),
};
