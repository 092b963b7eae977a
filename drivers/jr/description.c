// The description of the SN76489 under JR Tracker's driver.

#include "chips/sn76489/clock.h"
#include "drivers/jr/jr.h"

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

static const ctq_command commands[] = {
    {SN_ARPEGGIO, "arpeggio", "two offsets in semitones, a digit each; lasts until A00", 0xff,
     TONE_VOICES, .meaning = CTQ_ARPEGGIO, .explain = explain_arpeggio},
    {SN_VIBRATE, "vibrato", "speed and depth, a digit each; lasts until B00", 0xff, TONE_VOICES,
     .meaning = CTQ_VIBRATO, .explain = explain_vibrato},
    {SN_CUT, "cut", "silence the note after so many frames", 0xff, .meaning = CTQ_CUT,
     .explain = explain_frames},
    {SN_DOWN, "slide down", "16ths of a semitone a frame, until the next note", 0xff, TONE_VOICES,
     .meaning = CTQ_SLIDE_DOWN, .explain = explain_slide},
    {SN_SET_ENVELOPE, "envelope", "go to this row of the envelope table", LAST_ROW,
     .link = TO_ENVELOPE},
    {SN_DETUNE, "detune", "64ths of a semitone; 80 to FF are down", 0xff, TONE_VOICES,
     .explain = explain_detune},
    {SN_GLIDE, "glide", "slide to the note, in 16ths of a semitone a frame", 0xff, TONE_VOICES,
     .meaning = CTQ_GLIDE, .explain = explain_slide},
    {SN_SET_PITCH, "pitch table", "go to this row of the pitch table; 00 stops it", LAST_ROW,
     .link = TO_PITCH},
    {SN_SIDES, "stereo", "as on a Game Gear: 10 left, 01 right, 11 both", 0xff,
     .explain = explain_sides},
    {SN_SPEED, "speed", "go to this row of the speed table", CTQ_SPEED_ROWS - 1,
     .link = {.scale = 1, .table = CTQ_SPEEDS}, .meaning = CTQ_SPEED_ROW},
    {SN_UP, "slide up", "16ths of a semitone a frame, until the next note", 0xff, TONE_VOICES,
     .meaning = CTQ_SLIDE_UP, .explain = explain_slide},
    {SN_SET_VOLUME, "volume", "the track's volume, in steps of 2 dB", SN_FULL,
     .meaning = CTQ_VOLUME, .explain = explain_volume},
    {SN_WAIT, "delay", "play the row so many frames late", 0xff, .meaning = CTQ_DELAY,
     .explain = explain_frames},
    {SN_END_STEP, "end step", "go to the next step after this row", 0, .meaning = CTQ_END_STEP},
    {SN_END_NOW, "end at once", "JR Tracker's EOP: the row sounds, but takes no time", 0,
     .meaning = CTQ_OWN_MEANING},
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
};
