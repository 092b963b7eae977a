// The description of the SID under GoatTracker 2.

#include "chips/list.h"
#include "chips/sid/clock.h"
#include "chips/sid/registers.h"
#include "drivers/goattracker/goattracker.h"
#include "drivers/newplayer/describe.h"
#include "lib/song/convert.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define TO(target) \
    { .scale = 1, .table = (target), .base = 1 }

static const ctq_voice voices[SID_VOICES] = {
    {.name = "voice 1", .label = "1", .last_note = GT_LAST_NOTE},
    {.name = "voice 2", .label = "2", .last_note = GT_LAST_NOTE},
    {.name = "voice 3", .label = "3", .last_note = GT_LAST_NOTE},
};

// Commands.

static const char keys[] = "123456789ABCDEF";

char gt_command_key(gt_command command) {
    return (char)(command == GT_NO_COMMAND ? 0 : keys[command - 1]);
}

gt_command gt_command_for(char key) {
    const char *found = key ? strchr(keys, key) : NULL;
    return found ? (gt_command)(found - keys + 1) : GT_NO_COMMAND;
}

static void explain_attack_decay(uint8_t value, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "attack %u ms, decay %u ms", np_attack_ms(value >> 4), np_fall_ms(value));
}

static void explain_sustain_release(uint8_t value, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "sustain at %d of 15, release %u ms", value >> 4, np_fall_ms(value));
}

static void explain_waveform(uint8_t value, uint32_t voice, char *out, size_t size) {
    (void)voice;
    np_explain_waveform(value, out, size);
}

static void explain_routing(uint8_t value, uint32_t voice, char *out, size_t size) {
    static const char *const filtered[] = {"no voice",       "voice 1",   "voice 2",
                                           "voices 1 and 2", "voice 3",   "voices 1 and 3",
                                           "voices 2 and 3", "all voices"};
    (void)voice;
    snprintf(out, size, "resonance %d, filtering %s", value >> 4, filtered[value & SID_ROUTING]);
}

static void explain_volume(uint8_t value, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (value <= SID_VOLUME)
        snprintf(out, size, "the whole chip's volume: %u of 15", value);
    else
        snprintf(out, size, "a timing mark for a demo; it is not heard");
}

static void explain_tempo(uint8_t value, uint32_t voice, char *out, size_t size) {
    (void)voice;
    unsigned tempo = value & (GT_ONE_TRACK - 1);
    const char *whom = value & GT_ONE_TRACK ? "this track" : "all tracks";
    if (tempo < 2)
        snprintf(out, size, "%s: the funktempo, from its %s side", whom, tempo ? "right" : "left");
    else
        snprintf(out, size, "%s: %u calls a row", whom, tempo < 3 ? 3 : tempo);
}

// How many semitones a call a row of the speed table moves this pitch.
static double semitones(ctq_row *const *tables, uint8_t row, int32_t pitch, bool right_side_only) {
    if (row == 0)
        return 0;
    const uint16_t *sides = tables[GT_SPEED][row - 1].values;
    // At the usual tempo, a slide that skips a row's first call moves in five of six.
    double moving = !right_side_only && tables[GT_SETTINGS]->values[GT_SKIP_EFFECTS] ? 5.0 / 6 : 1;
    if (sides[GT_LEFT] & GT_BY_NOTE)
        return ldexp(moving, -sides[GT_RIGHT]);
    double step = sides[GT_RIGHT] + (right_side_only ? 0 : sides[GT_LEFT] * 256);
    int32_t note = pitch < 0 ? 0 : pitch < GT_PITCHES ? pitch : GT_PITCHES - 1;
    return 12 * log2(1 + moving * step / gt_frequency((uint32_t)note));
}

#define SLIDE_GIST(name, what)                                                      \
    static ctq_gist name(ctq_row *const *tables, uint8_t argument, int32_t pitch) { \
        return (ctq_gist){.meaning = (what),                                        \
                          .lasts = CTQ_FOR_THE_ROW,                                 \
                          .amount = semitones(tables, argument, pitch, false)};     \
    }

SLIDE_GIST(slide_up_gist, CTQ_SLIDE_UP)
SLIDE_GIST(slide_down_gist, CTQ_SLIDE_DOWN)
SLIDE_GIST(glide_gist, CTQ_GLIDE)

static unsigned calls_each_way(uint32_t left) {
    return (left & (GT_BY_NOTE - 1)) + 2;
}

static ctq_gist vibrato_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch) {
    double calls = calls_each_way(argument ? tables[GT_SPEED][argument - 1].values[GT_LEFT] : 0);
    return (ctq_gist){.meaning = CTQ_VIBRATO,
                      .lasts = CTQ_FOR_THE_ROW,
                      .amount = semitones(tables, argument, pitch, true) * calls / 2,
                      .calls = 2 * calls};
}

static ctq_gist tempo_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch) {
    (void)tables;
    (void)pitch;
    if (argument >= GT_ONE_TRACK)
        return (ctq_gist){.meaning = CTQ_OWN_MEANING};
    if (argument < 2 || argument >= 0x20)
        return GIST_OF_OWN_TIME;
    return (ctq_gist){.meaning = CTQ_SET_SPEED, .argument = argument < 3 ? 3 : argument};
}

static ctq_gist funktempo_gist(ctq_row *const *tables, uint8_t argument, int32_t pitch) {
    (void)tables;
    (void)argument;
    (void)pitch;
    return GIST_OF_OWN_TIME;
}

// In the order of their numbers.
// clang-format off
static const ctq_command commands[GT_COMMANDS - 1] = {
    {.key = '1', .name = "slide up", .hint = "at the speed in this row of the speed table",
     .max = 0xff, .link = TO(GT_SPEED), .meaning = CTQ_SLIDE_UP, .gist = slide_up_gist,
     .example = "101 on each row that is to slide"},
    {.key = '2', .name = "slide down", .hint = "at the speed in this row of the speed table",
     .max = 0xff, .link = TO(GT_SPEED), .meaning = CTQ_SLIDE_DOWN, .gist = slide_down_gist,
     .example = "201 on each row that is to slide"},
    {.key = '3', .name = "glide", .hint = "to the note, by this row of the speed table; 00 ties",
     .max = 0xff, .link = TO(GT_SPEED), .meaning = CTQ_GLIDE, .gist = glide_gist,
     .example = "300 changes the pitch and restarts nothing"},
    {.key = '4', .name = "vibrato", .hint = "with the width and depth in this row of the speed table",
     .max = 0xff, .link = TO(GT_SPEED), .meaning = CTQ_VIBRATO, .gist = vibrato_gist,
     .example = "402 on each row that is to waver"},
    {.key = '5', .name = "attack, decay", .hint = "until the next note", .max = 0xff,
     .explain = explain_attack_decay, .example = "5A0 swells for half a second"},
    {.key = '6', .name = "sustain, release", .hint = "until the next note", .max = 0xff,
     .explain = explain_sustain_release, .example = "64A holds the note softly"},
    {.key = '7', .name = "waveform", .hint = "until the wave table sets another", .max = 0xff,
     .explain = explain_waveform, .example = "721 is a sawtooth"},
    {.key = '8', .name = "wave program", .hint = "run the wave table from this row; 00 stops it",
     .max = 0xff, .link = TO(GT_WAVE), .example = "800 stops an arpeggio"},
    {.key = '9', .name = "pulse program", .hint = "run the pulse table from this row; 00 stops it",
     .max = 0xff, .link = TO(GT_PULSE), .example = "900 holds the pulse width"},
    {.key = 'A', .name = "filter program", .hint = "run the filter table from this row; 00 stops it",
     .max = 0xff, .link = TO(GT_FILTER), .example = "A00 holds the cutoff"},
    {.key = 'B', .name = "filter voices", .max = 0xff, .explain = explain_routing,
     .hint = "resonance, and a bit for each voice; 00 stops the filter program too",
     .example = "BF1 filters voice 1, with full resonance"},
    {.key = 'C', .name = "cutoff", .hint = "until the filter table sets another", .max = 0xff,
     .example = "C20 is dark"},
    {.key = 'D', .name = "chip volume", .hint = "00-0F", .max = 0xff, .explain = explain_volume,
     .example = "D08 is half"},
    {.key = 'E', .name = "funktempo", .max = 0xff, .link = TO(GT_SPEED), .gist = funktempo_gist,
     .hint = "rows take turns at the two tempos in this row of the speed table",
     .example = "E03 swings, if speed row 03 is 07 05"},
    {.key = 'F', .name = "tempo", .hint = "03-7F calls a row; add 80 for this track alone",
     .max = 0xff, .meaning = CTQ_SET_SPEED, .gist = tempo_gist, .explain = explain_tempo,
     .example = "F06 is 125 BPM; F83 doubles one track's pace"},
};
// clang-format on

// Instruments.

static const ctq_field instrument_fields[GT_INSTRUMENT_FIELDS] = {
    {.name = "AD", .hint = "attack and decay", .max = 0xff},
    {.name = "SR", .hint = "sustain and release", .max = 0xff},
    {.name = "WV", .hint = "first row of the wave program", .max = 0xff, .link = TO(GT_WAVE)},
    {.name = "PU",
     .hint = "first row of the pulse program; 00 lets the last run on",
     .max = 0xff,
     .link = TO(GT_PULSE)},
    {.name = "FI",
     .hint = "first row of the filter program; 00 lets the last run on",
     .max = 0xff,
     .link = TO(GT_FILTER)},
    {.name = "VB", .hint = "vibrato: a row of the speed table", .max = 0xff, .link = TO(GT_SPEED)},
    {.name = "VD", .hint = "calls until the vibrato starts; 00 for no vibrato", .max = 0xff},
    {.name = "GT",
     .hint = "gate timer, below the tempo; add 80 for no hard restart, 40 for legato",
     .max = 0xff,
     .blank = 2},
    {.name = "FW",
     .hint = "waveform of a note's first call",
     .max = 0xff,
     .blank = SID_TEST | SID_GATE},
};

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    uint8_t value = (uint8_t)row->values[field];
    if (field == GT_ATTACK_DECAY)
        explain_attack_decay(value, 0, out, size);
    else if (field == GT_SUSTAIN_RELEASE)
        explain_sustain_release(value, 0, out, size);
    else if (field == GT_GATE_TIMER)
        snprintf(out, size, "%s %d calls early; keep that below the tempo",
                 value & GT_LEGATO            ? "legato (40): rows are read"
                 : value & GT_NO_HARD_RESTART ? "no hard restart (80): the gate shuts"
                                              : "hard restart (80 none, 40 legato)",
                 value & GT_TIMER_CALLS);
    else if (field == GT_FIRST_WAVE && (value == 0 || value >= GT_GATE_SHUT))
        snprintf(out, size, "a note's first call keeps the waveform, and %s the gate",
                 value == 0              ? "keeps"
                 : value == GT_GATE_SHUT ? "shuts"
                                         : "opens");
    else if (field == GT_FIRST_WAVE)
        np_explain_waveform(value, out, size);
    else
        snprintf(out, size, "%s", instrument_fields[field].hint);
}

// The programs.

static bool is_no_jump(const ctq_row *row) {
    return row->values[GT_LEFT] != GT_JUMP;
}

static ctq_link jump_link(const ctq_row *row, uint32_t field, uint8_t table) {
    return field == GT_RIGHT && !is_no_jump(row) ? (ctq_link)TO(table) : (ctq_link){0};
}

// Says whether the row is a jump.
static bool explain_jump(const ctq_row *row, char *out, size_t size) {
    if (is_no_jump(row))
        return false;
    if (row->values[GT_RIGHT])
        snprintf(out, size, "jump to row %02X", row->values[GT_RIGHT]);
    else
        snprintf(out, size, "stop");
    return true;
}

static const ctq_field wave_fields[GT_SIDES] = {
    {.name = "WF",
     .hint = "01-0F wait, 10-DF waveform, Ex waveform 0x, Fx command x, FF jump",
     .max = 0xff},
    {.name = "NT",
     .hint = "00-5F semitones up, 7F-60 down, 80 same pitch, 81-DF fixed note",
     .max = 0xff},
};

// NULL if the row has none.
static const ctq_command *wave_command(const ctq_row *row) {
    uint32_t left = row->values[GT_LEFT];
    return left > GT_WAVE_COMMAND && left < GT_JUMP ? &commands[left - GT_WAVE_COMMAND - 1] : NULL;
}

static ctq_link wave_link(const ctq_row *row, uint32_t field) {
    const ctq_command *command = wave_command(row);
    return command && field == GT_RIGHT ? command->link : jump_link(row, field, GT_WAVE);
}

static void explain_wave_note(uint8_t note, char *out, size_t size) {
    char name[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&voices[0], note & 0x7f, name);
    if (note == GT_SAME_PITCH)
        snprintf(out, size, "the same pitch: slides and vibrato go on");
    else if (note > GT_SAME_PITCH)
        snprintf(out, size, "the fixed note %s", name);
    else
        snprintf(out, size, "the note %+d semitones", note < GT_PITCHES ? note : note - 0x80);
}

static void explain_wave(const ctq_row *row, uint32_t field, char *out, size_t size) {
    uint8_t left = (uint8_t)row->values[GT_LEFT];
    uint8_t right = (uint8_t)row->values[GT_RIGHT];
    const ctq_command *command = wave_command(row);
    if (explain_jump(row, out, size))
        return;
    if (!gt_wave_row_packs(left))
        snprintf(out, size, "GoatTracker allows no command %X here", left & 0x0f);
    else if (command && field == GT_RIGHT && command->explain)
        command->explain(right, 0, out, size);
    else if (command)
        snprintf(out, size, "%s: %s", command->name, command->hint);
    else if (field == GT_RIGHT)
        explain_wave_note(right, out, size);
    else if (left == 0)
        snprintf(out, size, "the same waveform");
    else if (left < GT_FIRST_WAVEFORM)
        snprintf(out, size, "wait %u calls, then take the note", left);
    else
        np_explain_waveform(left < GT_SILENT_WAVEFORM ? left : left & 0x0fU, out, size);
}

static const ctq_field pulse_fields[GT_SIDES] = {
    {.name = "TM",
     .hint = "01-7F calls to sweep for, 8x set the width to xyy, FF jump",
     .max = 0xff},
    {.name = "VL", .hint = "the sweep's step, or the width's low byte", .max = 0xff},
};

static ctq_link pulse_link(const ctq_row *row, uint32_t field) {
    return jump_link(row, field, GT_PULSE);
}

static void explain_pulse(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    unsigned left = row->values[GT_LEFT];
    unsigned width = (left & 0x0f) << 8 | row->values[GT_RIGHT];
    if (explain_jump(row, out, size))
        return;
    if (left >= GT_SET)
        snprintf(out, size, "width %03X, %u%%", width, (width * 100 + 0x800) >> 12);
    else
        snprintf(out, size, "sweep by %+d for %u calls (8x sets the width)",
                 (int8_t)row->values[GT_RIGHT], left ? left : 256);
}

static const ctq_field filter_fields[GT_SIDES] = {
    {.name = "TM",
     .hint = "00 set the cutoff, 01-7F calls to sweep for, 80-F0 pass band, FF jump",
     .max = 0xff},
    {.name = "VL", .hint = "the cutoff, the sweep's step, or resonance and voices", .max = 0xff},
};

static ctq_link filter_link(const ctq_row *row, uint32_t field) {
    return jump_link(row, field, GT_FILTER);
}

static void explain_filter(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned left = row->values[GT_LEFT];
    uint8_t right = (uint8_t)row->values[GT_RIGHT];
    if (explain_jump(row, out, size))
        return;
    if (left >= GT_SET && field == GT_RIGHT)
        explain_routing(right, 0, out, size);
    else if (left >= GT_SET)
        snprintf(out, size, "%s", np_pass_name(left >> 4));
    else if (left > 0)
        snprintf(out, size, "sweep by %+d for %u calls", (int8_t)right, left);
    else
        snprintf(out, size, "cutoff %02X (01-7F sweeps, 90 is low-pass)", right);
}

static const ctq_field speed_fields[GT_SIDES] = {
    {.name = "HI",
     .hint = "a slide's high byte, a vibrato's width, or a tempo; add 80 to go by the note",
     .max = 0xff},
    {.name = "LO",
     .hint = "a slide's low byte, a vibrato's depth, or the other tempo",
     .max = 0xff},
};

static void explain_speed(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    unsigned left = row->values[GT_LEFT];
    unsigned right = row->values[GT_RIGHT];
    if (left & GT_BY_NOTE)
        snprintf(out, size, "a semitone, halved %u times, a call; vibrato %u calls each way", right,
                 calls_each_way(left));
    else
        snprintf(out, size, "slide %u a call; vibrato %u for %u calls; funktempo %u, %u",
                 left << 8 | right, right, calls_each_way(left), left, right);
}

static const ctq_field settings[GT_SETTING_COUNT] = {
    {.name = "HR",
     .hint = "hard restart's attack, decay, sustain and release",
     .max = 0xffff,
     .blank = 0x0f00},
    {.name = "PO", .hint = "1: pulse sweeps skip the call that reads a row", .max = 1, .blank = 1},
    {.name = "RO", .hint = "1: slides and vibrato skip a row's first call", .max = 1, .blank = 1},
    {.name = "ST", .hint = "calls a row at the start; 00 for the song's speed", .max = 0xff},
    {.name = "FT",
     .hint = "1: tuned for PAL on any clock, as in GoatTracker",
     .max = 1,
     .blank = 1},
};

#define PROGRAM_TABLE(word, heading, words)                                          \
    {                                                                                \
        .name = #word, .title = (heading), .hint = (words), .fields = word##_fields, \
        .field_count = GT_SIDES, .row_count = GT_TABLE_ROWS, .first_number = 1,      \
        .link = word##_link, .falls_through = is_no_jump, .explain = explain_##word  \
    }

// clang-format off
static const ctq_table_kind tables[GT_TABLES] = {
    // The first stays in its place, since voices start on it.
    {.name = "instruments", .title = "INS", .hint = "instruments", .fields = instrument_fields,
     .field_count = GT_INSTRUMENT_FIELDS, .row_count = GT_INSTRUMENT_ROWS, .reserved_rows = 1,
     .first_number = 1, .named = true, .explain = explain_instrument},
    PROGRAM_TABLE(wave, "WAVE", "a waveform and a note for each call"),
    PROGRAM_TABLE(pulse, "PULSE", "pulse widths and their sweeps"),
    PROGRAM_TABLE(filter, "FILTER", "pass bands, cutoffs and their sweeps"),
    {.name = "speed", .title = "SPEED", .hint = "values for slides, vibratos and funktempos",
     .fields = speed_fields, .field_count = GT_SIDES, .row_count = GT_TABLE_ROWS,
     .first_number = 1, .explain = explain_speed},
    {.name = "settings", .title = "PLAYER", .hint = "the options of GoatTracker's player",
     .fields = settings, .field_count = GT_SETTING_COUNT, .row_count = 1, .reserved_rows = 1,
     .placing = CTQ_SETTINGS},
};
// clang-format on

static const char *const how_to[CTQ_HOW_COUNT] = {
    [CTQ_HOW_VIBRATO] = "Put a width and a depth, such as 83 04, in a row of the speed table. Name "
                        "that row in an instrument's VB, with a delay in VD, or in command 4.",
    [CTQ_HOW_ARPEGGIO] = "In the wave table, give each row a step of the chord (41 00, 00 04, 00 "
                         "07) and end with a jump (FF) to the first. Name it in WV or command 8.",
    [CTQ_HOW_FADE] = "A note fades by its decay or release: see AD and SR. Command 6 lowers the "
                     "sustain of a held note, and command D turns the whole chip down.",
    [CTQ_HOW_PORTAMENTO] = "Put a speed, such as 00 40, in a row of the speed table. Name that row "
                           "in command 3 on the new note, and on each row until it arrives.",
    [CTQ_HOW_ECHO] = "Play the note again a few rows later, with command 6 and a lower sustain.",
    [CTQ_HOW_RELEASE] = "OFF shuts the gate, and the note dies away by the low digit of SR. +++ "
                        "opens it again.",
    [CTQ_HOW_SWING] = "Put two tempos, such as 07 05, in a row of the speed table, and name that "
                      "row in command E.",
    [CTQ_HOW_ENVELOPE] = "An instrument's AD and SR have a digit each for attack, decay, sustain "
                         "and release. Commands 5 and 6 change them for one note.",
    [CTQ_HOW_PULSE] = "In the pulse table, 88 00 sets a square and 20 10 adds 10 for 20 calls. End "
                      "with a jump (FF). Name the first row in PU or command 9.",
    [CTQ_HOW_FILTER] = "In the filter table, 90 F1 puts voice 1 through a low-pass, 00 40 sets the "
                       "cutoff, 20 FF sweeps it down, FF 00 stops. Name it in FI or command A.",
};

const ctq_chip_kind chip_sid_goat = {
    .name = "sid-goat",
    .title = "SID (GoatTracker 2)",
    .presets = "drivers/goattracker/presets.ctq",
    .core = &core_sid,
    .driver = &gt_driver,
    .region = CTQ_PAL,
    .clock = {[CTQ_NTSC] = SID_NTSC_CLOCK, [CTQ_PAL] = SID_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = SID_NTSC_FRAME_TIME, [CTQ_PAL] = SID_PAL_FRAME_TIME},
    .voices = voices,
    .voice_count = SID_VOICES,
    .commands = commands,
    .command_count = GT_COMMANDS - 1,
    .tables = tables,
    .table_count = GT_TABLES,
    .shared_patterns = true,
    .has_gate_on = true,
    .how_to = how_to,
};
