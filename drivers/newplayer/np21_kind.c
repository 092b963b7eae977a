// The description of the SID under NewPlayer 21.G5.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np21.h"

#include <stdio.h>

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "MD", .hint = "restart mode; low digit: wave speed", .max = 0xff},
    {.name = "RF", .hint = "resonance, and filter pass; 00 for no filter", .max = 0xff},
    {.name = "FI",
     .hint = "filter program: its row, times 4; 00 keeps the one that runs",
     .max = 0xff,
     .link = NP_TO_FILTER},
    {.name = "PU", .hint = "pulse program: its row, times 4", .max = 0xff, .link = NP_TO_PULSE},
    {.name = "RO", .hint = "runs on across notes: 01 the pulse, 02 the filter", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
};

static const char *restart_name(unsigned mode) {
    if (!(mode & NP21_HARD_RESTART))
        return mode & NP21_SOFT_RESTART ? "soft restart (40)" : "silent restart (00)";
    return mode & NP21_KEEPS_DECAY ? "hard restart keeping AD (A0)" : "hard restart (80)";
}

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned value = row->values[field];
    if (field == NP21_MODE)
        snprintf(out, size, "%s, %s (10), %u frames a wave row", restart_name(value),
                 value & NP21_RESETS_WAVE ? "phase reset" : "no reset",
                 (value & NP21_WAVE_SPEED) + 1);
    else if (field == NP21_FILTER_MODE && value)
        snprintf(out, size, "resonance %u, %s", value >> 4, np_pass_name(value));
    else
        np_explain_instrument(instrument_fields, row, field, out, size);
}

static void explain_wave(const ctq_row *row, uint32_t field, char *out, size_t size) {
    if (field == NP_WAVE_NOTE && row->values[field] == 0)
        snprintf(out, size, "the note, with its slide or vibrato; no other offset has those");
    else if (field == NP_WAVE_NOTE && row->values[field] == NP_WAVE_FIXED)
        snprintf(out, size, "the note, without its slide or vibrato");
    else
        np_explain_wave(row, field, out, size);
}

static const np_super_kind supers[] = {
    {.first = 0x00, .last = 0x0f, .gist = np_slide_gist, .hint = "0x yy: slide up by xyy a frame"},
    {.first = 0x20,
     .last = 0x2f,
     .gist = np_slide_gist,
     .hint = "2x yy: slide down by xyy a frame"},
    {.first = 0x40,
     .last = 0x5f,
     .hint = "40-5F yy: instrument 00-1F, starting at wave row yy",
     .command = NP_TO_INSTRUMENT(NP21_INSTRUMENT),
     .argument = NP_TO_WAVE},
    {.first = 0x60,
     .last = 0x6f,
     .gist = np_vibrato_gist,
     .hint = "6x yz: vibrato; x widens it, y + 1 frames a swing, a higher z is shallower"},
    {.first = 0x80,
     .last = 0x8f,
     .gist = np_glide_gist,
     .hint = "8x yy: portamento at xyy, until the next instrument"},
    {.first = 0x90,
     .last = 0x9f,
     .hint = "9x yy: decay x, sustain and release yy, until the next instrument"},
    {.first = 0xa0, .last = 0xaf, .hint = "Ax yy: decay x, sustain and release yy, for this note"},
    {.first = 0xc0, .last = 0xcf, .hint = "C0 yy: go to wave row yy", .argument = NP_TO_WAVE},
    {.first = 0xd1, .last = 0xd1, .hint = "D1 yy: set the cutoff, and stop the filter program"},
    {.first = 0xd2,
     .last = 0xd2,
     .hint = "D2 yy: pulse pointer yy, on voice 1 unless setting OP is on",
     .argument = NP_TO_PULSE},
    {.first = 0xd0, .last = 0xdf, .hint = "D0 yy: filter pointer yy", .argument = NP_TO_FILTER},
    {.first = 0xe0,
     .last = 0xef,
     .gist = np_speed_gist,
     .hint = "E0 yy: yy + 1 frames a row; below 2, the shuffle"},
    {.first = 0xf0, .last = 0xff, .hint = "F0 0y: volume"},
    {.first = 0x00, .last = 0xff, .hint = "does nothing"},
};

NP_SUPER_FUNCTIONS(supers)

static const ctq_field settings[NP21_SETTINGS] = {
    NP_SHARED_SETTINGS,
    {.name = "AW", .hint = "1: no hard restart 130 to 257 frames after a note began", .max = 1},
    {.name = "EF", .hint = "1: a vibrato widens as in 20.G4, scaled by its depth", .max = 1},
    {.name = "PR", .hint = "1: a hard restart always sets attack and decay", .max = 1},
    {.name = "PS", .hint = "1: speed 0 shuffles two speeds, speed 1 four; no end mark", .max = 1},
    {.name = "OP", .hint = "1: super command D2 acts on its own voice, not voice 1", .max = 1},
};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_INSTRUMENT_TABLE(instrument_fields, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_falls_through, explain_wave),
    NP_PULSE_TABLE,
    NP_FILTER_TABLE("cutoff sweeps; row 00 has the shuffle's speeds, up to a 00"),
    NP_SUPER_TABLE("commands; row 00 is the hard restart's envelope", super_link, explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND, NP_SLIDE_COMMANDS,
                                       NP_VIBRATO_COMMAND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] = NP_HOW_TO_VIBRATO,
    [CTQ_HOW_PORTAMENTO] = "Put 80 40 in a super row, and run it with Sxx: the voice then glides "
                           "to each note, until an instrument is given. A larger 40 is faster.",
    [CTQ_HOW_PULSE] = NP_HOW_TO_SWEEP_PULSE,
    [CTQ_HOW_FILTER] =
        "Give the instrument an RF: F1 is a low-pass at full resonance." NP_HOW_TO_SWEEP_FILTER,
};

const ctq_chip_kind chip_sid_21g5 = {
    .name = "sid-21g5",
    .title = "SID (NewPlayer 21.G5)",
    .presets = "drivers/newplayer/presets21.ctq",
    .driver = &np21_driver,
    NP_CHIP_KIND(tables),
};
