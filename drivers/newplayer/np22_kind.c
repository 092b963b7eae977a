// The description of the SID under NewPlayer 22.4X.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np22_25_tables.h"

#include <stdio.h>

#define TO_CYCLES \
    { .scale = NP22_CYCLE_FIELDS, .table = NP22_CYCLES }

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "SP",
     .hint = "a wave row lasts this + 1 frames; 3F plays cycles in voices 2 and 3",
     .max = 0xff},
    {.name = "PF",
     .hint = "voice 1: pulse change a call. Voice 2: filter pass, and first cutoff",
     .max = 0xff},
    {.name = "TS",
     .hint = "voice 1: frames until the pulse turns. Voice 2: cutoff change a frame",
     .max = 0xff},
    {.name = "PW", .hint = "pulse width, its digits swapped", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
    {.name = "CY",
     .hint = "first cycle, if SP is 3F: its row, times 3",
     .max = 0xff,
     .link = TO_CYCLES},
};

// CY means nothing in an instrument that plays no cycles.
static ctq_link instrument_link(const ctq_row *row, uint32_t field) {
    if (field == NP22_CYCLE && !(row->values[NP22_MODE] & NP22_PLAYS_CYCLES))
        return (ctq_link){0};
    return instrument_fields[field].link;
}

NP_EXPLAINER(explain_instrument, np_explain_instrument, instrument_fields)

static const np_wave_command wave_commands[] = {
    {NP22_WAVE_WIDTH, "7D yy: pulse width, its digits swapped"},
    {NP22_25_WAVE_SPEED, "7E yy: yy + 1 frames a wave row, for this note"},
    {0, NULL},
};

NP_EXPLAINER(explain_wave, np_explain_wave_commands, wave_commands)

static const ctq_field cycle_fields[NP22_CYCLE_FIELDS] = {
    {.name = "LO",
     .hint = "frequency, low byte. First of four rows: FF jumps, FE leaves",
     .max = 0xff},
    {.name = "HI", .hint = "frequency, high byte", .max = 0xff},
    {.name = "WF", .hint = "waveform and gate", .max = 0xff},
};

// A row does not show where in its cycle it is, but one that sounds has a waveform.
static bool cycle_goes_on(const ctq_row *row) {
    return row->values[NP22_LOW] < NP22_TO_WAVE || row->values[NP22_WAVEFORM];
}

static ctq_link cycle_link(const ctq_row *row, uint32_t field) {
    if (field != NP22_HIGH || cycle_goes_on(row))
        return (ctq_link){0};
    return row->values[NP22_LOW] == NP22_JUMP ? (ctq_link)TO_CYCLES : (ctq_link)NP_TO_WAVE;
}

static void explain_cycle(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned target = row->values[NP22_HIGH];
    if (cycle_goes_on(row) && field == NP22_WAVEFORM)
        np_explain_waveform(row->values[field], out, size);
    else if (cycle_goes_on(row))
        snprintf(out, size, "%s", cycle_fields[field].hint);
    else if (row->values[NP22_LOW] == NP22_JUMP)
        snprintf(out, size, "jump to row %02X (a pointer is 3 times its row)",
                 target / NP22_CYCLE_FIELDS);
    else
        snprintf(out, size, "go on with the wave program, at its row %02X", target);
}

static const np_super_kind supers[] = {
    NP22_23_SUPERS,
    {.first = 0x80,
     .last = 0x8f,
     .hint = "8x yy: the cutoff changes by yy a frame; x has a bit for each voice"},
    {.first = 0x00, .last = 0xff, .hint = "not a command in this player"},
};

NP_SUPER_FUNCTIONS(supers)

static const ctq_field settings[NP22_SETTINGS] = {NP_SHARED_SETTINGS, NP22_23_WIDE_SLIDES};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_LINKED_INSTRUMENT_TABLE(instrument_fields, instrument_link, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_runs_to_a_jump, explain_wave),
    {.name = "unused",
     .title = "UNUSED",
     .hint = "the editor's table 1, which this player does not read",
     .fields = np_pulse_fields,
     .field_count = NP_PROGRAM_SIZE,
     .row_count = NP_PROGRAM_ROWS,
     .reserved_rows = NP_PROGRAM_ROWS,
     .placing = CTQ_PAGE},
    {.name = "cycles",
     .title = "CYCLES",
     .hint = "a row for each call, four to a frame; pointers count 3 a row",
     .fields = cycle_fields,
     .field_count = NP22_CYCLE_FIELDS,
     .row_count = NP22_CYCLE_ROWS,
     .link = cycle_link,
     .falls_through = cycle_goes_on,
     .explain = explain_cycle},
    NP_SUPER_TABLE(NP22_23_SUPER_HINT, super_link, explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND, NP_SLIDE_COMMANDS, NP_WOBBLE_COMMAND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] = NP_HOW_TO_WOBBLE,
    [CTQ_HOW_PORTAMENTO] = NP_HOW_TO_SLIDE,
    [CTQ_HOW_PULSE] = "Use waveform 41; the instrument's PW is the width, and 08 a square. Only "
                      "voice 1 sweeps it: by PF each call, turning after TS frames.",
    [CTQ_HOW_FILTER] =
        "Play on voice 2, which is the filtered one. The instrument's PF is the pass and the first "
        "cutoff (1F is an open low-pass), and TS the change each frame (FE closes it).",
};

const ctq_chip_kind chip_sid_224x = {
    .name = "sid-224x",
    .title = "SID (NewPlayer 22.4X)",
    .presets = "drivers/newplayer/presets22.ctq",
    .driver = &np22_driver,
    NP_CHIP_KIND(tables),
};
