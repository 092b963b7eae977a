// The standard driver on the 2A03, as the musician sees it.

#include "chips/2a03/dpcm.h"
#include "drivers/list.h"
#include "drivers/standard/2a03.h"

#include <stdio.h>

static void explain_noise(uint8_t note, char *out, size_t size) {
    snprintf(out, size, "noise %X, from 0, a rumble, to F, a hiss", note % NOISE_STEPS);
}

static uint8_t noise_key(uint32_t key, uint32_t octave) {
    return (uint8_t)((octave * 12 + key) % NOISE_STEPS);
}

static void explain_key(uint8_t note, char *out, size_t size) {
    char name[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&(ctq_voice){.last_note = STD_NOTES - 1}, note, name);
    snprintf(out, size, "key %s of the instrument's key map; without one, sample %02X", name,
             (uint8_t)(note - APU_FIRST_KEY) % APU_SAMPLES);
}

static uint8_t sample_key(uint32_t key, uint32_t octave) {
    return (uint8_t)(octave * 12 + key < STD_NOTES ? octave * 12 + key : STD_NOTES - 1);
}

static const ctq_voice voices[VOICES] = {
    STD_VOICE("pulse 1", "A"),
    STD_VOICE("pulse 2", "B"),
    {.name = "triangle", .label = "C", .last_note = STD_NOTES - 1},
    {.name = "noise",
     .label = "D",
     .first_pitch = CTQ_UNPITCHED,
     .last_note = NOISE_STEPS - 1,
     .explain_note = explain_noise,
     .key_note = noise_key},
    {.name = "DPCM",
     .label = "E",
     .first_pitch = CTQ_UNPITCHED,
     .last_note = STD_NOTES - 1,
     .explain_note = explain_key,
     .key_note = sample_key},
};

static void explain_sweep(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "by 1/%d of the period, %d times a second", 1 << (argument & 7),
             120 / ((argument >> 4 & 7) + 1));
}

static void explain_rate(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "%.0f Hz", dpcm_rate_hz(CTQ_NTSC, argument & DPCM_TOP_RATE));
}

static void explain_retrigger(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "after %d, then every %d frames", argument, argument + 1);
}

static void explain_offset(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "%d bytes in", argument * DPCM_BLOCK);
}

static void explain_level(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "level %d of 127", argument);
}

// clang-format off
static const ctq_command commands[] = {
    STD_COMMANDS(ON_ALL_BUT_DPCM, ON_ALL_BUT_DPCM),
    STD_TIMBRE_COMMAND("a pulse's width, 00 to 03; the noise's mode, 00 or 01", 3,
                       ON_PULSES | ON_NOISE, nes_explain_duty, "V02 is a square wave"),
    NES_COUNTER_COMMAND(ON_ALL_BUT_DPCM),
    STD_COMMAND('H', "sweep up",
        "the chip bends this note up: x is the wait, y the fineness, each to 7", 0x77, ON_PULSES,
        CTQ_OWN_MEANING, explain_sweep, "H23 is a jump in a game"),
    STD_COMMAND('I', "sweep down",
        "the chip bends this note down: x is the wait, y the fineness, each to 7", 0x77,
        ON_PULSES, CTQ_OWN_MEANING, explain_sweep, "I12 is a tom"),
    STD_COMMAND('W', "sample rate", "play this note's sample at rate 00 to 0F", DPCM_TOP_RATE,
        ON_DPCM, CTQ_OWN_MEANING, explain_rate, "W0C is an octave below W0F"),
    STD_COMMAND('X', "retrigger", "in this row, start the sample again every xx + 1 frames", 0xff,
        ON_DPCM, CTQ_OWN_MEANING, explain_retrigger, "X02 is a roll"),
    STD_COMMAND('Y', "sample offset", "start samples late, by 64 bytes each; Y00 stops", 0x3f,
        ON_DPCM, CTQ_OWN_MEANING, explain_offset, "Y04 skips a drum's attack"),
    STD_COMMAND('Z', "sample level",
        "set the output's level; a high one softens the triangle and noise", 0x7f, ON_DPCM,
        CTQ_OWN_MEANING, explain_level, "Z7F makes the triangle quieter"),
};
// clang-format on

static const ctq_field instrument_fields[APU_FIELDS] = {
    NES_INSTRUMENT_FIELDS,
    {.name = "KEYS",
     .hint = "first row of its key map, for track E; 000 plays the samples in order",
     .max = APU_KEY_ROWS - 1,
     .link = {1, APU_KEY_TABLE, 0}},
};

static const ctq_field key_fields[KEY_FIELDS] = {
    {.name = "NOTE",
     .hint = "the note on track E; FF ends the map",
     .max = 0xff,
     .blank = KEY_NO_NOTE},
    {.name = "SAMPLE", .hint = "the sample that it plays", .max = APU_SAMPLES - 1},
    {.name = "RATE", .hint = "from 0, slow, to F", .max = DPCM_TOP_RATE, .blank = DPCM_TOP_RATE},
    {.name = "LOOP", .hint = "1 repeats the sample until it is cut", .max = 1},
    {.name = "LEVEL",
     .hint = "the output's level at the start; 80 leaves it",
     .max = KEY_NO_LEVEL,
     .blank = KEY_NO_LEVEL},
};

static const ctq_field sample_fields[] = {
    {.name = "RATE",
     .hint = "for an instrument with no key map: from 0, slow, to F",
     .max = DPCM_TOP_RATE,
     .blank = DPCM_TOP_RATE},
};

static bool is_key(const ctq_row *row) {
    return row->values[KEY_NOTE] != KEY_NO_NOTE;
}

static ctq_link key_link(const ctq_row *row, uint32_t field) {
    return (ctq_link){field == KEY_SAMPLE && is_key(row), APU_SAMPLE_TABLE, 0};
}

static double sample_rate(const ctq_row *row, uint8_t note) {
    (void)note;
    return dpcm_rate_hz(CTQ_NTSC, row->values[SAMPLE_RATE_FIELD] & DPCM_TOP_RATE);
}

// The chip lets any instrument play on any voice, so only its name says what it was made for.
static uint8_t suited_voices(const ctq_row *row) {
    static const char *const triangles[] = {"triangle", NULL};
    static const char *const noises[] = {"noise", "snare", "hat", "hihat", "cymbal", "crash", NULL};
    if (row->values[APU_KEYS] && !row->values[STD_VOLUME])
        return ON_DPCM;
    if (std_name_has(row, triangles))
        return ON_TRIANGLE;
    if (std_name_has(row, noises))
        return ON_NOISE;
    return row->values[STD_TIMBRE] ? ON_PULSES : 0;
}

static const ctq_table_kind tables[APU_TABLES] = {
    STD_INSTRUMENT_TABLE(instrument_fields, suited_voices),
    STD_VOLUME_SEQUENCES,
    STD_TIMBRE_SEQUENCES("a pulse's width, 0 to 3; the noise's mode, 0 or 1", 3),
    NES_TABLES(NES_SAW_DETUNE),
    [APU_KEY_TABLE] = {.name = "keys",
                       .title = "KEYS",
                       .hint = "key maps: which sample each note of track E plays",
                       .fields = key_fields,
                       .field_count = KEY_FIELDS,
                       .row_count = APU_KEY_ROWS,
                       .reserved_rows = 1,
                       .placing = CTQ_PAGE,
                       .link = key_link,
                       .falls_through = is_key},
    [APU_SAMPLE_TABLE] = {.name = "dpcm",
                          .title = "DPCM",
                          .hint = "the samples of track E",
                          .fields = sample_fields,
                          .field_count = COUNT_OF(sample_fields),
                          .row_count = APU_SAMPLES,
                          .placing = CTQ_PAGE,
                          .named = true,
                          .coding = CTQ_DELTA_1,
                          .max_sample_size = APU_MAX_SAMPLE,
                          .sample_note = DPCM_TOP_RATE,
                          .sample_rate = sample_rate,
                          .kit = &std_dpcm_kit},
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NES_HOW_TO,
    [CTQ_HOW_PULSE] = "On tracks A and B, type V00, V01 or V02 for 12.5%, 25% or 50%. Or give the "
                      "instrument a timbre sequence.",
};

const ctq_chip_kind chip_2a03_std = {
    .name = "2a03-std",
    .title = "2A03 (standard)",
    .presets = "drivers/standard/2a03.ctq",
    .core = &core_2a03,
    NES_MACHINE,
    STD_KIND(std_2a03_adapter, voices, commands, tables, how_to),
};
