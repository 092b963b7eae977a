// The description of the SID under NewPlayer 23.FX.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np22_25_tables.h"

#include <stdio.h>

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "HR",
     .hint = "80 for a hard restart; low digit: steps a wave row, less one",
     .max = 0xff},
    {.name = "FP", .hint = "filter pass, 0 for no filter; 1, 2 or 4 steps a frame", .max = 0xff},
    {.name = "FI", .hint = "filter program: its row, times 4", .max = 0xff, .link = NP_TO_FILTER},
    {.name = "PU", .hint = "pulse program: its row, times 4", .max = 0xff, .link = NP_TO_PULSE},
    {.name = "FT", .hint = "fine tune: added to the frequency", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
};

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned value = row->values[field];
    const char *pace = value & 4 ? "four times" : value & 2 ? "twice" : "once";
    if (field == NP22_25_PASS)
        snprintf(out, size, "%s; its programs step %s a frame (1, 2, 4)",
                 value >> 4 ? np_pass_name(value >> 4) : "not filtered", pace);
    else
        np_explain_instrument(instrument_fields, row, field, out, size);
}

static const np_wave_command wave_commands[] = {
    {NP22_25_WAVE_PASS, "7D y0: filter pass (1 low, 2 band, 4 high)"},
    {NP22_25_WAVE_SPEED, "7E yy: yy + 1 steps a wave row, after the next row"},
    {0, NULL},
};

NP_EXPLAINER(explain_wave, np_explain_wave_commands, wave_commands)

static const np_super_kind supers[] = {
    NP22_23_SUPERS,
    {.first = 0x70,
     .last = 0x7f,
     .hint = "70 yy: starts the filter program at yy",
     .argument = NP_TO_FILTER},
    {.first = 0x80,
     .last = 0x8f,
     .hint = "80 yy: starts the pulse program at yy",
     .argument = NP_TO_PULSE},
    {.first = 0xa0,
     .last = 0xaf,
     .hint = "A0 yy: the note that sounds goes to wave row yy",
     .argument = NP_TO_WAVE},
    {.first = 0xc0,
     .last = 0xdf,
     .hint = "C0-DF yy: instrument 00-1F has fine tune yy from now on",
     .command = NP_TO_INSTRUMENT(0xc0)},
    {.first = 0xf0, .last = 0xff, .hint = "F0 0y: volume"},
    {.first = 0x00, .last = 0xff, .hint = "not a command in this player"},
};

NP_SUPER_FUNCTIONS(supers)

static const ctq_field settings[NP23_SETTINGS] = {
    NP_SHARED_SETTINGS,
    {.name = "HA",
     .hint = "hard restart's attack and decay",
     .max = 0xff,
     .blank = NP22_25_RESTART_DECAY},
    {.name = "HS", .hint = "hard restart's sustain and release", .max = 0xff},
    {.name = "ST", .hint = "1: sweeps and vibrato skip the frame that takes an event", .max = 1},
    {.name = "DR", .hint = "1: 40 in an instrument's HR makes it a drum, as in 20.G4", .max = 1},
    NP22_23_WIDE_SLIDES,
};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_INSTRUMENT_TABLE(instrument_fields, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_runs_to_a_jump, explain_wave),
    NP_PULSE_TABLE,
    NP_FILTER_TABLE("cutoff sweeps; row 00 ends with the voice that sweeps"),
    NP_SUPER_TABLE(NP22_23_SUPER_HINT, super_link, explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND, NP_SLIDE_COMMANDS, NP_WOBBLE_COMMAND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] = NP_HOW_TO_WOBBLE,
    [CTQ_HOW_PORTAMENTO] = NP_HOW_TO_SLIDE,
    [CTQ_HOW_PULSE] = NP_HOW_TO_SWEEP_PULSE,
    [CTQ_HOW_FILTER] = "Give the instrument an FP: 11 is a low-pass." NP_HOW_TO_SWEEP_FILTER,
};

const ctq_chip_kind chip_sid_23fx = {
    .name = "sid-23fx",
    .title = "SID (NewPlayer 23.FX)",
    .presets = "drivers/newplayer/presets23.ctq",
    .driver = &np23_driver,
    NP_CHIP_KIND(tables),
};
