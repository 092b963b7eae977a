// The description of the SID under NewPlayer 20.G4.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np20.h"

#include <stdio.h>

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "MD", .hint = "80 hard restart, 40 drum; low digit: wave speed", .max = 0xff},
    {.name = "RF", .hint = "resonance, and filter pass; 0 for no filter", .max = 0xff},
    {.name = "FI", .hint = "filter program: its row, times 4", .max = 0xff, .link = NP_TO_FILTER},
    {.name = "PU", .hint = "pulse program: its row, times 4", .max = 0xff, .link = NP_TO_PULSE},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
    {.name = "WO", .hint = "wave row at note off, if not WV", .max = 0xff, .link = NP_TO_WAVE},
};

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned value = row->values[field];
    if (field == NP20_MODE)
        snprintf(out, size, "%s (80), wave notes are %s (40), %u frames a wave row",
                 value & NP20_HARD_RESTART ? "hard restart" : "no hard restart",
                 value & NP20_DRUM ? "frequencies" : "notes", (value & NP20_WAVE_SPEED) + 1);
    else if (field == NP20_FILTER_MODE && (value & 0x0f) == NP20_NO_PASS)
        snprintf(out, size, "not filtered, but starts its filter program");
    else if (field == NP20_FILTER_MODE && value & 0x0f)
        snprintf(out, size, "resonance %u, %s", value >> 4, np_pass_name(value));
    else
        np_explain_instrument(instrument_fields, row, field, out, size);
}

static const np_super_kind supers[] = {
    {.first = 0x00, .last = 0x1f, .gist = np_slide_gist, .hint = "0x yy: slide up by xyy a frame"},
    {.first = 0x20,
     .last = 0x2f,
     .gist = np_slide_gist,
     .hint = "2x yy: slide down by xyy a frame"},
    {.first = 0x40,
     .last = 0x5f,
     .hint = "40-5F yy: instrument 00-1F starts at wave row yy from now on",
     .command = NP_TO_INSTRUMENT(0x40),
     .argument = NP_TO_WAVE},
    {.first = 0x60,
     .last = 0x6f,
     .gist = np_vibrato_gist,
     .hint = "6x yz: vibrato; x widens it, y + 1 frames a swing, a higher z is shallower"},
    {.first = 0x70,
     .last = 0x8f,
     .hint = "70-8F yy: as 40-5F; with setting SP, instrument 00-1F's filter pointer"},
    {.first = 0x90, .last = 0x9f, .hint = "90 yy: sustain and release, until the next instrument"},
    {.first = 0xe0,
     .last = 0xef,
     .gist = np_speed_gist,
     .hint = "E0 yy: yy + 1 frames a row; below 2, the shuffle"},
    {.first = 0xf0, .last = 0xff, .hint = "F0 0y: volume"},
    {.first = 0x00, .last = 0xff, .hint = "the same as 40-5F", .argument = NP_TO_WAVE},
};

NP_SUPER_FUNCTIONS(supers)

static const ctq_field settings[NP20_SETTINGS] = {
    NP_SHARED_SETTINGS,
    {.name = "ST", .hint = "1: sweeps and vibrato skip the frame that takes an event", .max = 1},
    {.name = "HR",
     .hint = "hard restart's envelope: 0 super row 00, 1 HA and HS, 2 HS alone, 3 none",
     .max = NP20_RESTART_NEVER},
    {.name = "HA", .hint = "hard restart's attack and decay, if HR is 1", .max = 0xff},
    {.name = "HS", .hint = "hard restart's sustain and release, if HR is 1 or 2", .max = 0xff},
    {.name = "ES", .hint = "1: each slide command starts again from the note", .max = 1},
    {.name = "SP", .hint = "1: pointer 00 lets the pulse or filter program run on", .max = 1},
    {.name = "FC", .hint = "waveform and gate of a note's first frame", .max = 0xff, .blank = 0x09},
};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_INSTRUMENT_TABLE(instrument_fields, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_falls_through, np_explain_wave),
    NP_PULSE_TABLE,
    NP_FILTER_TABLE("cutoff sweeps; row 00 has the shuffle's speeds, and the voice that sweeps"),
    NP_SUPER_TABLE("commands; row 00 is the hard restart's envelope", super_link, explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND, NP_SLIDE_COMMANDS,
                                       NP_VIBRATO_COMMAND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] = NP_HOW_TO_VIBRATO,
    [CTQ_HOW_PORTAMENTO] = NP_HOW_TO_SLIDE,
    [CTQ_HOW_PULSE] = NP_HOW_TO_SWEEP_PULSE,
    [CTQ_HOW_FILTER] =
        "Give the instrument an RF: F1 is a low-pass at full resonance." NP_HOW_TO_SWEEP_FILTER,
};

const ctq_chip_kind chip_sid_20g4 = {
    .name = "sid-20g4",
    .title = "SID (NewPlayer 20.G4)",
    .presets = "drivers/newplayer/presets20.ctq",
    .driver = &np20_driver,
    NP_CHIP_KIND(tables),
};
