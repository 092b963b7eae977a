// The description of the SN76489 under JR Tracker's driver.

#include "chips/sn76489/clock.h"
#include "drivers/how_to.h"
#include "drivers/jr/jr.h"
#include "lib/song/convert.h"

#include <math.h>
#include <stdio.h>

#define TO_ENVELOPE \
    { .scale = 1, .table = SN_ENVELOPES }
#define TO_PITCH \
    { .scale = 1, .table = SN_PITCHES }

enum { TONE_VOICES = (1 << SN_TONES) - 1, LAST_ROW = SN_ROWS - 1 };

static void explain_noise(uint8_t note, char *out, size_t size) {
    static const char *const rates[] = {"high", "middle", "low", "at tone 3's pitch"};
    snprintf(out, size, "%s noise, %s", note & SN_PERIODIC ? "periodic" : "white", rates[note % 4]);
}

// The keys give white noise, all that a .trk holds, until the octave is lowered.
static uint8_t noise_key(uint32_t key, uint32_t octave) {
    return (uint8_t)(key % SN_PERIODIC + (octave < 4 ? SN_PERIODIC : 0));
}

static const ctq_voice voices[SN_VOICES] = {
    {.name = "tone 1", .label = "T1", .first_pitch = SN_FIRST_PITCH, .last_note = SN_LAST_NOTE},
    {.name = "tone 2", .label = "T2", .first_pitch = SN_FIRST_PITCH, .last_note = SN_LAST_NOTE},
    {.name = "tone 3", .label = "T3", .first_pitch = SN_FIRST_PITCH, .last_note = SN_LAST_NOTE},
    {.name = "noise",
     .label = "N",
     .first_pitch = CTQ_UNPITCHED,
     .last_note = SN_NOISE_NOTES - 1,
     .explain_note = explain_noise,
     .key_note = noise_key},
};

static void say_volume(uint32_t volume, char *out, size_t size) {
    if (volume == 0)
        snprintf(out, size, "silent");
    else
        snprintf(out, size, "volume %u of 15: %d dB", volume, 2 * ((int)volume - SN_FULL));
}

static void say_vibrato(uint32_t vibrato, char *out, size_t size) {
    if (vibrato >> 4 == 0 || (vibrato & 15) == 0)
        snprintf(out, size, "no vibrato");
    else
        snprintf(out, size, "vibrato of %.2f semitones, once round in %.1f frames",
                 (vibrato & 15) / 16.0, 64.0 / (vibrato >> 4));
}

static void explain_volume(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    say_volume(argument, out, size);
}

static void explain_vibrato(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument)
        say_vibrato(argument, out, size);
    else
        snprintf(out, size, "back to the instrument's vibrato");
}

static void explain_arpeggio(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument)
        snprintf(out, size, "the note, +%d and +%d semitones, a frame each", argument >> 4,
                 argument & 15);
    else
        snprintf(out, size, "no arpeggio");
}

static void explain_slide(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, argument ? "%.2f semitones a frame" : "stop sliding", argument / 16.0);
}

static void explain_frames(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "after %d frame%s", argument, argument == 1 ? "" : "s");
}

static void explain_detune(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "%+.0f cents", (int8_t)argument * 100.0 / 64);
}

static void explain_sides(uint8_t argument, uint32_t voice, char *out, size_t size) {
    static const char *const sides[] = {"on neither side", "on the right", "on the left",
                                        "on both sides"};
    (void)voice;
    snprintf(out, size, "%s", sides[(argument > 15) * 2 + (argument % 16 != 0)]);
}

static ctq_gist command_gist(char command, uint8_t argument) {
    if (command == SN_END_NOW)
        return GIST_OF_OWN_TIME;
    if (command == SN_SET_VOLUME)
        return (ctq_gist){.meaning = CTQ_VOLUME,
                          .amount = argument ? pow(10, (argument - SN_FULL) / 10.0) : 0};
    if (command == SN_VIBRATE)
        return (ctq_gist){.meaning = CTQ_VIBRATO,
                          .amount = argument >> 4 ? (argument & 15) / 16.0 : 0,
                          .calls = argument >> 4 ? 64.0 / (argument >> 4) : 0};
    return (ctq_gist){.meaning = command == SN_UP     ? CTQ_SLIDE_UP
                                 : command == SN_DOWN ? CTQ_SLIDE_DOWN
                                                      : CTQ_GLIDE,
                      .lasts = CTQ_FOR_THE_NOTE,
                      .amount = argument / 16.0};
}

#define GIST(name, command)                                                         \
    static ctq_gist name(ctq_row *const *tables, uint8_t argument, int32_t pitch) { \
        (void)tables;                                                               \
        (void)pitch;                                                                \
        return command_gist(command, argument);                                     \
    }

GIST(vibrato_gist, SN_VIBRATE)
GIST(down_gist, SN_DOWN)
GIST(end_now_gist, SN_END_NOW)
GIST(glide_gist, SN_GLIDE)
GIST(up_gist, SN_UP)
GIST(volume_gist, SN_SET_VOLUME)

static const ctq_command commands[] = {
    {SN_ARPEGGIO, "arpeggio", "two offsets in semitones, a digit each; lasts until A00", 0xff,
     TONE_VOICES, .meaning = CTQ_ARPEGGIO, .explain = explain_arpeggio,
     .example = "A47 makes a major chord"},
    {SN_VIBRATE, "vibrato", "speed and depth, a digit each; lasts until B00", 0xff, TONE_VOICES,
     .meaning = CTQ_VIBRATO, .explain = explain_vibrato, .gist = vibrato_gist,
     .example = "B63 wavers gently"},
    {SN_CUT, "cut", "silence the note after so many frames", 0xff, .meaning = CTQ_CUT,
     .explain = explain_frames, .example = "C03 cuts the note after three frames"},
    {SN_DOWN, "slide down", "16ths of a semitone a frame, until the next note", 0xff, TONE_VOICES,
     .meaning = CTQ_SLIDE_DOWN, .explain = explain_slide, .gist = down_gist,
     .example = "D04 falls a semitone in four frames"},
    {SN_SET_ENVELOPE, "envelope", "go to this row of the envelope table", LAST_ROW,
     .link = TO_ENVELOPE, .example = "E01 runs the envelope from row 01"},
    {SN_DETUNE, "detune", "64ths of a semitone; 80 to FF are down", 0xff, TONE_VOICES,
     .explain = explain_detune, .example = "F08 is an eighth of a semitone sharp"},
    {SN_GLIDE, "glide", "slide to the note, in 16ths of a semitone a frame", 0xff, TONE_VOICES,
     .meaning = CTQ_GLIDE, .explain = explain_slide, .gist = glide_gist,
     .example = "G08 glides to the note, a semitone in two frames"},
    {SN_SET_PITCH, "pitch table", "go to this row of the pitch table; 00 stops it", LAST_ROW,
     .link = TO_PITCH, .example = "P01 runs the pitch table from row 01"},
    {SN_SIDES, "stereo", "as on a Game Gear: 10 left, 01 right, 11 both", 0xff,
     .explain = explain_sides, .example = "S10 plays on the left only"},
    {SN_SPEED, "speed", "go to this row of the speed table", CTQ_SPEED_ROWS - 1,
     .link = {.scale = 1, .table = CTQ_SPEEDS}, .meaning = CTQ_SPEED_ROW,
     .example = "T01 takes the speed from row 01"},
    {SN_UP, "slide up", "16ths of a semitone a frame, until the next note", 0xff, TONE_VOICES,
     .meaning = CTQ_SLIDE_UP, .explain = explain_slide, .gist = up_gist,
     .example = "U04 rises a semitone in four frames"},
    {SN_SET_VOLUME, "volume", "the track's volume, in steps of 2 dB", SN_FULL,
     .meaning = CTQ_VOLUME, .explain = explain_volume, .gist = volume_gist,
     .example = "V0C is half as loud: 6 dB down"},
    {SN_WAIT, "delay", "play the row so many frames late", 0xff, .meaning = CTQ_DELAY,
     .explain = explain_frames, .example = "W03 plays the row three frames late"},
    {SN_END_STEP, "end step", "go to the next step after this row", 0, .meaning = CTQ_END_STEP,
     .example = "X00 makes this the step's last row"},
    {SN_END_NOW, "end at once", "JR Tracker's EOP: the row sounds, but takes no time", 0,
     .gist = end_now_gist, .example = "Z00 ends the step, and takes no time"},
};

static const ctq_field instrument_fields[] = {
    [SN_VOLUME] = {.name = "V", .hint = "volume, in steps of 2 dB", .max = SN_FULL, .blank = 10},
    [SN_ENVELOPE] = {.name = "EN",
                     .hint = "first row of the envelope; 00 plays as JR Tracker does",
                     .max = LAST_ROW,
                     .link = TO_ENVELOPE},
    [SN_RELEASE] = {.name = "RE",
                    .hint = "row of the envelope for key off; 00 cuts the note",
                    .max = LAST_ROW,
                    .link = TO_ENVELOPE},
    [SN_PITCH] = {.name = "PT",
                  .hint = "first row of the pitch table; 00 for none",
                  .max = LAST_ROW,
                  .link = TO_PITCH},
    [SN_VIBRATO] = {.name = "VB", .hint = "vibrato: speed and depth, a digit each", .max = 0xff},
    [SN_VIBRATO_DELAY] = {.name = "VD", .hint = "frames before the vibrato starts", .max = 0xff},
};

static void explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size) {
    static const char *const unset[] = {
        [SN_ENVELOPE] = "no envelope: a steady note or a short drum, as in JR Tracker",
        [SN_RELEASE] = "key off cuts the note",
        [SN_PITCH] = "no pitch table"};
    static const char *const set[] = {[SN_ENVELOPE] = "the envelope starts at",
                                      [SN_RELEASE] = "key off takes the envelope to",
                                      [SN_PITCH] = "the pitch table starts at"};
    uint32_t value = row->values[field];
    if (field == SN_VOLUME)
        say_volume(value, out, size);
    else if (field == SN_VIBRATO)
        say_vibrato(value, out, size);
    else if (field == SN_VIBRATO_DELAY)
        snprintf(out, size, "the vibrato starts after %u frames", value);
    else if (value)
        snprintf(out, size, "%s row %02X", set[field], value);
    else
        snprintf(out, size, "%s", unset[field]);
}

static const ctq_field envelope_fields[] = {
    [SN_LEVEL] = {.name = "L", .hint = "the level to move to", .max = SN_FULL},
    [SN_LEVEL_FRAMES] = {.name = "FR", .hint = "it takes this + 1 frames", .max = 0xff},
    [SN_LEVEL_NEXT] = {.name = "NX",
                       .hint = "the next row; 00 holds the level",
                       .max = LAST_ROW,
                       .link = TO_ENVELOPE},
};

static void say_next(uint32_t next, char *out, size_t size, int used) {
    if (used > 0 && (size_t)used < size)
        snprintf(out + used, size - (size_t)used, next ? ", then row %02X" : ", then stay", next);
}

static void explain_envelope(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    const uint16_t *values = row->values;
    say_next(values[SN_LEVEL_NEXT], out, size,
             snprintf(out, size, "move to level %d in %d frame%s", values[SN_LEVEL],
                      values[SN_LEVEL_FRAMES] + 1, values[SN_LEVEL_FRAMES] ? "s" : ""));
}

static const ctq_field pitch_fields[] = {
    [SN_OFFSET] = {.name = "ST", .hint = "semitones from the note; 80 to FF are down", .max = 0xff},
    [SN_FINE] = {.name = "FN", .hint = "64ths of a semitone more; 80 to FF are down", .max = 0xff},
    [SN_PITCH_FRAMES] = {.name = "FR", .hint = "it lasts this + 1 frames", .max = 0xff},
    [SN_PITCH_NEXT] = {.name = "NX",
                       .hint = "the next row; 00 holds the pitch",
                       .max = LAST_ROW,
                       .link = TO_PITCH},
};

static void explain_pitch(const ctq_row *row, uint32_t field, char *out, size_t size) {
    (void)field;
    const uint16_t *values = row->values;
    say_next(values[SN_PITCH_NEXT], out, size,
             snprintf(out, size, "%+g semitones for %d frame%s",
                      (int8_t)values[SN_OFFSET] + (int8_t)values[SN_FINE] / 64.0,
                      values[SN_PITCH_FRAMES] + 1, values[SN_PITCH_FRAMES] ? "s" : ""));
}

static const ctq_field setting_fields[] = {
    [SN_STYLE] = {.name = "STYLE",
                  .hint = "instruments with no envelope play as in 0 JR Tracker, 1 Tracker2",
                  .max = SN_TRACKER2},
};

#define FIELDS(list) .fields = (list), .field_count = sizeof(list) / sizeof((list)[0])

static const ctq_table_kind tables[] = {
    [CTQ_INSTRUMENTS] = {.name = "instruments",
                         .title = "INSTRMNT",
                         .hint = "how notes sound",
                         FIELDS(instrument_fields),
                         .row_count = 64,
                         .named = true,
                         .explain = explain_instrument},
    [SN_ENVELOPES] = {.name = "envelope",
                      .title = "ENV",
                      .hint = "volume envelopes, as lines from level to level",
                      FIELDS(envelope_fields),
                      .row_count = SN_ROWS,
                      .reserved_rows = 1,
                      .explain = explain_envelope},
    [SN_PITCHES] = {.name = "pitch",
                    .title = "PTAB",
                    .hint = "arpeggios and bends; on the noise, changes of its kind",
                    FIELDS(pitch_fields),
                    .row_count = SN_ROWS,
                    .reserved_rows = 1,
                    .explain = explain_pitch},
    [SN_SETTINGS] = {.name = "settings",
                     .title = "SETTINGS",
                     .hint = "which tracker the driver follows",
                     FIELDS(setting_fields),
                     .row_count = 1,
                     .placing = CTQ_SETTINGS},
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    [CTQ_HOW_VIBRATO] = "Write Bxy, speed and depth: B63 is gentle, and B00 ends it. For every "
                        "note, set the instrument's VB, and VD for the frames before it starts.",
    [CTQ_HOW_ARPEGGIO] =
        "Write Axy with two offsets in semitones: A47 is a major chord, A37 a minor one, and A00 "
        "ends it. Longer ones go in the pitch table, from the instrument's PT.",
    [CTQ_HOW_FADE] = "Put 0 3F 00 in a row of the envelope table, and go there with Exx: the note "
                     "fades out in 64 frames. Or write falling V commands." HOW_TO_FADE_THE_SONG,
    [CTQ_HOW_PORTAMENTO] = "Write Gxx beside the note to glide to: G08 moves a semitone in two "
                           "frames. Uxx and Dxx slide up and down until the next note.",
    [CTQ_HOW_ECHO] = "There is no echo effect. Copy the notes to another tone a few rows later, "
                     "and write V0A there.",
    [CTQ_HOW_RELEASE] = "OFF takes the envelope to the row in the instrument's RE: one of 0 0F 00 "
                        "dies away in 16 frames. With RE 00 it cuts the note.",
    [CTQ_HOW_SWING] = HOW_TO_SWING,
    [CTQ_HOW_ENVELOPE] =
        "The instrument's EN is the first row of its envelope. A row is a level, the frames to get "
        "there less one, and the next row: 01 = F 00 02 and 02 = 6 0B 00 pluck, and hold.",
    [CTQ_HOW_PULSE] = "The tones are squares of one width. For a moving sound, double the notes on "
                      "another tone, detuned with F04. Noise notes 04 to 07 are a thin pulse.",
    [CTQ_HOW_FILTER] = "The SN76489 has no filter. The noise can go from bright to dull: note 03 "
                       "follows the pitch of tone 3.",
};

const ctq_chip_kind chip_sn76489 = {
    .name = "sn76489",
    .title = "SN76489",
    .presets = "drivers/jr/presets.ctq",
    .core = &core_sn76489,
    .driver = &sn_driver,
    .region = CTQ_NTSC,
    .clock = {[CTQ_NTSC] = PSG_NTSC_CLOCK, [CTQ_PAL] = PSG_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = CTQ_SECOND / 60, [CTQ_PAL] = CTQ_SECOND / 50},
    .width = CTQ_MAX_WIDTH,
    .voices = voices,
    .voice_count = SN_VOICES,
    .commands = commands,
    .command_count = sizeof commands / sizeof commands[0],
    .tables = tables,
    .table_count = sizeof tables / sizeof tables[0],
    .has_ties = true,
    .how_to = how_to,
};
