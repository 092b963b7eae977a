// The standard driver on the SID, as the musician sees it.

#include "chips/sid/clock.h"
#include "drivers/list.h"
#include "drivers/standard/describe.h"
#include "drivers/standard/sid.h"

#include <stdio.h>

enum { PULSE_TABLE = STD_OWN_TABLE, CUTOFF_TABLE, RESONANCE_TABLE, ROUTING_TABLE };
enum { TOP_NOTE = 82 }; // A#7: the frequency register goes no higher

#define VOICE(its_name, its_label) \
    { .name = (its_name), .label = (its_label), .first_pitch = 12, .last_note = TOP_NOTE }

static const ctq_voice voices[] = {VOICE("voice 1", "1"), VOICE("voice 2", "2"),
                                   VOICE("voice 3", "3")};

// Joins the names of the bits that are set.
static void name_bits(uint32_t bits, const char *const *names, const char *none, char *out,
                      size_t size) {
    snprintf(out, size, "%s", none);
    size_t at = 0;
    for (; *names && at < size; names++, bits >>= 1)
        if (bits & 1)
            at += (size_t)snprintf(out + at, size - at, "%s%s", at ? " + " : "", *names);
}

static void explain_timbre(uint8_t argument, uint32_t voice, char *out, size_t size) {
    static const char *const names[] = {"triangle",
                                        "saw",
                                        "pulse",
                                        "noise",
                                        "ring with the voice before",
                                        "sync to the voice before",
                                        NULL};
    (void)voice;
    name_bits(argument, names, "the instrument's own wave", out, size);
}

static void explain_routing(uint8_t argument, uint32_t voice, char *out, size_t size) {
    static const char *const names[] = {"low-pass", "band-pass", "high-pass", NULL};
    (void)voice;
    name_bits(argument, names, "not filtered", out, size);
}

static void explain_width(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "a width of %d%%", (argument * 100 + 128) / 256);
}

static const ctq_command commands[] = {
    STD_COMMANDS(0, 0),
    STD_TIMBRE_COMMAND("add up 01 triangle, 02 saw, 04 pulse, 08 noise, 10 ring, 20 sync",
                       TOP_TIMBRE, 0, explain_timbre, "V02 is a saw, V11 a ringing triangle"),
    STD_COMMAND(SET_WIDTH, "pulse width", "from 01, thinnest, to 80, a square", 0xff, 0,
                CTQ_OWN_MEANING, explain_width, "U20 is thin and nasal"),
    STD_COMMAND(SWEEP_WIDTH, "pulse sweep", "sweep the width to and fro, at speed xx; 500 stops",
                0xff, 0, CTQ_OWN_MEANING, NULL, "520 is a slow, rich sweep"),
    STD_COMMAND(SET_CUTOFF, "cutoff", "set the filter's cutoff, and put this track through it",
                0xff, 0, CTQ_OWN_MEANING, NULL, "J20 is dark, JC0 bright"),
    STD_COMMAND(SWEEP_CUTOFF, "filter sweep", "open the filter by x, or close it by y; 600 stops",
                0xff, 0, CTQ_OWN_MEANING, NULL, "604 closes it in about two seconds"),
    STD_COMMAND(SET_RESONANCE, "resonance", "the filter's resonance, 00 to 0F", 15, 0,
                CTQ_OWN_MEANING, NULL, "Z0F squelches"),
    STD_COMMAND(SET_ROUTING, "routing", "filter this track: 1 low-, 2 band-, 4 high-pass; 0 not",
                TOP_ROUTING, 0, CTQ_OWN_MEANING, explain_routing, "N02 is a band-pass"),
    STD_COMMAND(SET_ATTACK_DECAY, "attack and decay", "x and y, until a cell names an instrument",
                0xff, 0, CTQ_OWN_MEANING, NULL, "XA0 swells"),
    STD_COMMAND(SET_SUSTAIN_RELEASE, "sustain and release",
                "x and y, until a cell names an instrument", 0xff, 0, CTQ_OWN_MEANING, NULL,
                "YAB rings on after REL"),
};

static const ctq_field instrument_fields[] = {
    STD_INSTRUMENT_FIELDS,
    STD_SEQUENCE_FIELD("PULSE", "its pulse widths; 00 leaves them to Uxx", PULSE_TABLE),
    STD_SEQUENCE_FIELD("CUTOFF", "its filter sweep; 00 for none", CUTOFF_TABLE),
    STD_SEQUENCE_FIELD("RESONANCE", "its resonances; 00 leaves them to Zxx", RESONANCE_TABLE),
    STD_SEQUENCE_FIELD("ROUTING", "its kinds of filter; 00 for low-pass, with a cutoff",
                       ROUTING_TABLE),
    {.name = "WAVE",
     .hint = "add up 1 triangle, 2 saw, 4 pulse, 8 noise, 10 ring, 20 sync",
     .max = TOP_TIMBRE,
     .blank = 4},
    {.name = "ATTACK", .hint = "the time to rise to full level, whatever the volume is", .max = 15},
    {.name = "DECAY", .hint = "the time to fall from there to the sustain", .max = 15},
    {.name = "SUSTAIN",
     .hint = "the held level; a volume scales this alone, and ticks as it rises",
     .max = 15,
     .blank = 15},
    {.name = "RELEASE", .hint = "the time to die away after REL", .max = 15},
    {.name = "RESTART",
     .hint = "hard restart: 1 ends the last note 2 frames early, for a sure attack",
     .max = 1,
     .blank = 1},
};

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    // The data sheet's attack times. A decay or a release takes three times as long.
    static const uint16_t milliseconds[16] = {2,   8,   16,  24,  38,   56,   68,   80,
                                              100, 250, 500, 800, 1000, 3000, 5000, 8000};
    uint16_t value = row->values[field];
    if (field == SID_WAVE_FIELD && value)
        explain_timbre((uint8_t)value, 0, out, size);
    else if (field == SID_ATTACK_FIELD || field == SID_DECAY_FIELD || field == SID_RELEASE_FIELD)
        snprintf(out, size, "%d ms: %s",
                 milliseconds[value & 15] * (field == SID_ATTACK_FIELD ? 1 : 3),
                 instrument_fields[field].hint);
    else
        snprintf(out, size, "%s", instrument_fields[field].hint);
}

static const ctq_table_kind tables[] = {
    [CTQ_INSTRUMENTS] = {.name = "instruments",
                         .title = "INSTRUMENTS",
                         .hint = "each has an envelope, and a sequence for every part of its sound",
                         .fields = instrument_fields,
                         .field_count = COUNT_OF(instrument_fields),
                         .row_count = STD_INSTRUMENTS,
                         .named = true,
                         .explain = explain_instrument},
    STD_VOLUME_SEQUENCES,
    STD_PITCH_SEQUENCES,
    STD_TIMBRE_SEQUENCES("add up 1 triangle, 2 saw, 4 pulse, 8 noise, 16 ring, 32 sync",
                         TOP_TIMBRE),
    STD_SETTINGS_OF(1),
    [PULSE_TABLE] = STD_SEQUENCES("pulse", "PULSE", "the pulse's width; 128 is a square", 0, 255),
    [CUTOFF_TABLE] = STD_SEQUENCES("cutoff", "CUTOFF",
                                   "from 0, dark, to 255; the voices share one filter", 0, 255),
    [RESONANCE_TABLE] = STD_SEQUENCES("resonance", "RESONANCE", "from 0 to 15", 0, 15),
    [ROUTING_TABLE] = STD_SEQUENCES(
        "routing", "ROUTING", "add up 1 low-pass, 2 band-pass, 4 high-pass; 0 is not filtered", 0,
        TOP_ROUTING),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    STD_HOW_TO,
    [CTQ_HOW_ENVELOPE] = "Set the instrument's attack, decay, sustain and release. A volume scales "
                         "only the sustain, and a rising one ticks: swell with the attack.",
    [CTQ_HOW_PULSE] = "Type Uxx for a width, and 520 to sweep it. Or give the instrument a pulse "
                      "sequence, such as | 32..128 128..32.",
    [CTQ_HOW_FILTER] = "Type Jxx for a cutoff, 6xy to sweep it, Zxx for resonance and Nxx for the "
                       "kind. Or give the instrument a cutoff sequence.",
};

const ctq_chip_kind chip_sid_std = {
    .name = "sid-std",
    .title = "SID (standard)",
    .presets = "drivers/standard/sid.ctq",
    .core = &core_sid,
    .region = CTQ_PAL,
    .clock = {[CTQ_NTSC] = SID_NTSC_CLOCK, [CTQ_PAL] = SID_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = SID_NTSC_FRAME_TIME, [CTQ_PAL] = SID_PAL_FRAME_TIME},
    STD_KIND(std_sid_adapter, voices, commands, tables, how_to),
};
