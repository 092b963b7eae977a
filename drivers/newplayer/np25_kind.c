// The description of the SID under NewPlayer 25.FX, which new songs use.

#include "drivers/newplayer/describe.h"
#include "drivers/newplayer/np22_25_tables.h"

#include <stdio.h>

static const ctq_field instrument_fields[NP_INSTRUMENT_SIZE] = {
    NP_ENVELOPE_FIELDS,
    {.name = "HR", .hint = "hard restart's decay, 0 for none; wave speed", .max = 0xff},
    {.name = "FP", .hint = "filter pass, and the voices to filter; 00 for no filter", .max = 0xff},
    {.name = "FI",
     .hint = "filter program: its row, times 4; 00 lets it run on",
     .max = 0xff,
     .link = NP_TO_FILTER},
    {.name = "PU",
     .hint = "pulse program: its row, times 4; FF lets it run on",
     .max = 0xff,
     .link = NP_TO_PULSE},
    {.name = "FT", .hint = "fine tune: added to the frequency", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = NP_TO_WAVE},
};

static void explain_mode(unsigned value, char *out, size_t size) {
    unsigned calls = (value & 0x0f) + 1;
    if (value >> 4)
        snprintf(out, size, "a hard restart with decay %X ends its notes; %u calls a wave row",
                 value >> 4, calls);
    else
        snprintf(out, size, "no hard restart (F0 for one); %u calls a wave row", calls);
}

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    static const char *const voices[8] = {"its own voice",  "voice 1",   "voice 2",
                                          "voices 1 and 2", "voice 3",   "voices 1 and 3",
                                          "voices 2 and 3", "all voices"};
    unsigned value = row->values[field];
    if (field == NP22_25_MODE)
        explain_mode(value, out, size);
    else if (field == NP22_25_PASS && value)
        snprintf(out, size, "%s (1 low, 2 band, 4 high), on %s", np_pass_name(value >> 4),
                 voices[value % 8]);
    else
        np_explain_instrument(instrument_fields, row, field, out, size);
}

static const np_wave_command wave_commands[] = {
    {NP22_25_WAVE_FINE_TUNE, "7B yy: fine tune, for this note"},
    {NP22_25_WAVE_SUSTAIN, "7C yy: sustain and release, for this note"},
    {NP22_25_WAVE_PASS, "7D y0: filter pass (1 low, 2 band, 4 high)"},
    {NP22_25_WAVE_SPEED, "7E yy: yy + 1 calls a wave row, for this note"},
    {0, NULL},
};

NP_EXPLAINER(explain_wave, np_explain_wave_commands, wave_commands)

static const np_super_kind supers[] = {
    {.first = 0x00, .last = 0x1f, .gist = np_slide_gist, .hint = "0x yy: slide up by xyy a call"},
    {.first = 0x20, .last = 0x2f, .gist = np_slide_gist, .hint = "2x yy: slide down by xyy a call"},
    {.first = 0x30, .last = 0x3f, .hint = "the same as 50-5F", .argument = NP_TO_WAVE},
    {.first = 0x40,
     .last = 0x5f,
     .hint = "40-5F yy: instrument 00-1F starts at wave row yy from now on",
     .command = NP_TO_INSTRUMENT(0x40),
     .argument = NP_TO_WAVE},
    {.first = 0x60,
     .last = 0x6f,
     .gist = np_vibrato_gist,
     .hint = "6x yz: vibrato; x widens it, y + 1 calls a swing, a higher z is shallower"},
    {.first = 0x70,
     .last = 0x7f,
     .gist = np_wobble_gist,
     .hint = "7x yy: vibrato of 2x + 1 calls a swing; step 08-F8, plus 100 times 0-7"},
    {.first = 0x80,
     .last = 0x8f,
     .hint = "8x yy: instrument 0x, and then super row yy",
     .command = NP_TO_INSTRUMENT(0x80),
     .argument = NP_TO_SUPER},
    {.first = 0x90, .last = 0x90, .hint = "90 yy: sustain and release, until the next instrument"},
    {.first = 0x91, .last = 0x9f, .hint = "98 yy: sustain and release of the note that sounds"},
    {.first = 0xa0,
     .last = 0xa0,
     .hint = "A0 yy: the note that sounds goes to wave row yy",
     .argument = NP_TO_WAVE},
    {.first = 0xa1,
     .last = 0xaf,
     .hint = "A8 yy: the note that sounds goes where pulse pointer yy's NX leads",
     .argument = NP_TO_PULSE},
    {.first = 0xb0, .last = 0xb0, .hint = "B0 yy: cutoff; the filter program goes on from it"},
    {.first = 0xb1,
     .last = 0xbf,
     .hint = "B8 yy: the filter goes where filter pointer yy's NX leads",
     .argument = NP_TO_FILTER},
    {.first = 0xc0,
     .last = 0xc0,
     .hint = "C0 yy: the cutoff drifts by the two filter bytes at yy, low byte first",
     .argument = NP_TO_FILTER},
    {.first = 0xc1,
     .last = 0xcf,
     .hint = "C8 yy: as C0, and the drift starts again from 0",
     .argument = NP_TO_FILTER},
    {.first = 0xd0, .last = 0xdf, .hint = "D0 0y: 1, 2 or 4 calls a frame"},
    {.first = 0xe0,
     .last = 0xef,
     .gist = np_speed_pair_gist,
     .hint = "E0 xy: rows last y + 1 and x + 1 frames by turns"},
    {.first = 0x00, .last = 0xff, .hint = "F0 0y: volume"},
};

static ctq_link super_link(const ctq_row *row, uint32_t field) {
    ctq_link link = np_super_link(supers, row, field);
    if (link.scale && (row->values[NP_SUPER_COMMAND] & 0xf0) == NP25_DRIFT)
        link.base = row->values[field] % NP_PROGRAM_SIZE; // a row holds two drifts
    return link;
}

NP_SUPER_GIST(supers)
NP_EXPLAINER(explain_super, np_explain_super, supers)

static const ctq_field settings[NP25_SETTINGS] = {
    NP_SHARED_SETTINGS,
    {.name = "RS", .hint = "the filter's resonance; the original has 0", .max = 0x0f},
    {.name = "ST", .hint = "1: sweeps and vibrato skip the frame that takes an event", .max = 1},
    {.name = "QS", .hint = "1: a note's wave program starts a frame sooner", .max = 1},
};

static const ctq_table_kind tables[NP_TABLES] = {
    NP_INSTRUMENT_TABLE(instrument_fields, explain_instrument),
    NP_WAVE_TABLE(np_wave_link, np_wave_runs_to_a_jump, explain_wave),
    NP_PULSE_TABLE,
    NP_FILTER_TABLE("cutoff sweeps; row 00 may set the speed (22-FE), and ends with the drift"),
    NP_SUPER_TABLE("commands; row 00 may set the calls a frame (02, 04)", super_link,
                   explain_super),
    NP_PLAYER_TABLES(settings),
};

static const ctq_command commands[] = {NP_SUPER_COMMAND_KIND, NP_SLIDE_COMMANDS,
                                       NP_VIBRATO_COMMAND};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NP_HOW_TO,
    [CTQ_HOW_VIBRATO] = NP_HOW_TO_VIBRATO,
    [CTQ_HOW_PORTAMENTO] = NP_HOW_TO_SLIDE,
    [CTQ_HOW_PULSE] = NP_HOW_TO_SWEEP_PULSE,
    [CTQ_HOW_FILTER] = "Give the instrument an FP: 10 is a low-pass. The setting RS is the "
                       "resonance." NP_HOW_TO_SWEEP_FILTER,
};

const ctq_chip_kind chip_sid = {
    .name = "sid",
    .title = "SID (NewPlayer 25.FX)",
    .presets = "drivers/newplayer/presets.ctq",
    .driver = &np25_driver,
    NP_CHIP_KIND(tables),
};
