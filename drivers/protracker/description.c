// Paula with the ProTracker driver, as the musician sees it.

#include "drivers/how_to.h"
#include "drivers/protracker/commands.h"
#include "lib/base/array.h"

#include <stdio.h>

enum { TOP_KEYBOARD_NOTE = 83 };

paula_loop paula_sample_loop(const ctq_row *sample) {
    uint32_t words = sample->sample_size / 2;
    paula_loop loop = {sample->values[SAMPLE_LOOP_START], sample->values[SAMPLE_LOOP_LENGTH]};
    if (loop.length < 2 || loop.start + 2 > words)
        return (paula_loop){0};
    if (loop.length > words - loop.start)
        loop.length = words - loop.start;
    return loop;
}

static bool sample_loop(const ctq_row *row, uint32_t *start, uint32_t *end) {
    paula_loop loop = paula_sample_loop(row);
    *start = 2 * loop.start;
    *end = 2 * (loop.start + loop.length);
    return loop.length != 0;
}

static void set_sample_loop(ctq_row *row, uint32_t start, uint32_t end) {
    row->values[SAMPLE_LOOP_START] = (uint16_t)(start / 2);
    row->values[SAMPLE_LOOP_LENGTH] = (uint16_t)((end - start) / 2);
}

static double sample_rate(const ctq_row *row, uint8_t note) {
    return (double)PAULA_PAL_CLOCK / paula_period(note, row->values[SAMPLE_FINETUNE]);
}

static void sample_changed(ctq_row *row) {
    set_sample_loop(row, 0, 0);
    if (row->values[SAMPLE_VOLUME] == 0 && row->sample_size > 0)
        row->values[SAMPLE_VOLUME] = PAULA_FULL_VOLUME;
}

static void explain_sample(const ctq_row *row, uint32_t field, char *out, size_t size) {
    uint32_t start;
    uint32_t end;
    if (field == SAMPLE_VOLUME)
        snprintf(out, size, "volume %d of %d", row->values[field], PAULA_FULL_VOLUME);
    else if (field == SAMPLE_FINETUNE)
        paula_describe_finetune(row->values[field], out, size);
    else if (sample_loop(row, &start, &end))
        snprintf(out, size, "loops from byte %u to %u of %u", start, end, row->sample_size);
    else
        snprintf(out, size, "plays once; the sample is %04X words long", row->sample_size / 2);
}

static const ctq_field sample_fields[] = {
    {.name = "VOL", .hint = "volume, 00 to 40", .max = PAULA_FULL_VOLUME},
    {.name = "FT", .hint = "finetune in eighths of a semitone: 1-7 up, F-8 down", .max = 0xf},
    {.name = "LOOP", .hint = "where the loop starts, in words of two bytes", .max = 0xffff},
    {.name = "LEN", .hint = "the loop's length in words; 0 plays the sample once", .max = 0xffff},
};

static void explain_setting(const ctq_row *row, uint32_t field, char *out, size_t size) {
    static const char *const meanings[][3] = {
        [SETTING_PLAYER] = {"ProTracker 2.3, with its quirks",
                            "FastTracker: no sample swaps, double offsets or LED filter",
                            "Soundtracker: a sample that loops starts at its loop"},
        [SETTING_RANGE] = {"slides and arpeggios range over eight octaves",
                           "slides stop at C-3 and B-5, and arpeggios wrap round"},
        [SETTING_TIMING] = {"CIA timing: F20 and up set the tempo",
                            "vblank timing: every Fxx sets the frames a row"},
    };
    const char *meaning = row->values[field] < 3 ? meanings[field][row->values[field]] : NULL;
    snprintf(out, size, "%s", meaning != NULL ? meaning : "");
}

static const ctq_field setting_fields[] = {
    {.name = "PLAYER", .hint = "0 ProTracker, 1 FastTracker, 2 Soundtracker", .max = 2},
    {.name = "RANGE", .hint = "0 eight octaves, 1 ProTracker's three", .max = 1},
    {.name = "TIMING", .hint = "0 CIA, 1 vblank", .max = 1},
};

static const ctq_table_kind tables[] = {
    [PAULA_SAMPLES] = {.name = "samples",
                       .title = "SAMPLES",
                       .hint = "8-bit samples, each with its volume, finetune and loop",
                       .fields = sample_fields,
                       .field_count = COUNT_OF(sample_fields),
                       .row_count = PAULA_SAMPLE_COUNT,
                       .first_number = 1,
                       .placing = CTQ_BAND,
                       .named = true,
                       .coding = CTQ_SIGNED_8,
                       .max_sample_size = PAULA_MAX_SAMPLE_SIZE,
                       .sample_note = PAULA_MIDDLE_C + 12,
                       .explain = explain_sample,
                       .sample_changed = sample_changed,
                       .sample_rate = sample_rate,
                       .sample_loop = sample_loop,
                       .set_sample_loop = set_sample_loop},
    [PAULA_SETTINGS] = {.name = "settings",
                        .title = "PAULA",
                        .hint = "whose rules the driver follows",
                        .fields = setting_fields,
                        .field_count = COUNT_OF(setting_fields),
                        .row_count = 1,
                        .reserved_rows = 1,
                        .placing = CTQ_SETTINGS,
                        .explain = explain_setting},
};

static void explain_note(uint8_t note, char *out, size_t size) {
    uint32_t period = paula_period(note, 0);
    snprintf(out, size, "period %u: %u bytes a second%s", period, PAULA_PAL_CLOCK / period,
             paula_is_amiga_note(note) ? "" : " (outside ProTracker's C-3 to B-5)");
}

#define VOICE(NAME, LABEL)                                                \
    {                                                                     \
        .name = (NAME), .label = (LABEL), .last_note = TOP_KEYBOARD_NOTE, \
        .explain_note = explain_note                                      \
    }

static const ctq_voice voices[PAULA_VOICES] = {
    VOICE("left 1", "L1"),
    VOICE("right 1", "R1"),
    VOICE("right 2", "R2"),
    VOICE("left 2", "L2"),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    [CTQ_HOW_VIBRATO] = "Write 4xy, speed and depth: 483 is gentle. It lasts one row, so put 400 "
                        "on each row below.",
    [CTQ_HOW_ARPEGGIO] = "Write 0xy with two offsets in semitones, on every row that it should "
                         "last: 047 is a major chord, and 037 a minor one.",
    [CTQ_HOW_FADE] = "Write A0y to fade out or Ax0 to fade in, on every row that it should last: "
                     "A02 takes seven rows from full to silence." HOW_TO_FADE_THE_SONG,
    [CTQ_HOW_PORTAMENTO] = "Write 3xx beside the note to glide to, and 300 on each row below until "
                           "it gets there: 308 is moderate. 1xx and 2xx slide up and down.",
    [CTQ_HOW_ECHO] =
        "There is no echo effect. Copy the notes to another track a few rows later, each with C10.",
    [CTQ_HOW_RELEASE] = "There is no release: OFF silences the sample at once. Write A04 on a few "
                        "rows to let it die away.",
    [CTQ_HOW_SWING] = HOW_TO_SWING " Or write F07 and F05 on rows by turns.",
    [CTQ_HOW_ENVELOPE] =
        "A sample has its envelope in it. Shape one that loops with Cxx and Axy, row by row.",
    [CTQ_HOW_PULSE] = "Paula plays samples, and has no pulse width. Use a sample of a sweeping "
                      "pulse, or change between short loops by writing their numbers with no note.",
    [CTQ_HOW_FILTER] = "There is one fixed low-pass for all voices: E00 turns it on, and E01 off. "
                       "For a sweep, use a sample of one, and start further into it with 9xx.",
};

const ctq_chip_kind chip_paula = {
    .name = "paula",
    .title = "Paula (ProTracker)",
    .presets = "drivers/protracker/presets.ctq",
    .core = &core_paula,
    .driver = &paula_driver,
    .region = CTQ_PAL,
    // The periods are fixed, so an NTSC Amiga's clock would put it 16 cents above the other chips.
    .clock = {[CTQ_NTSC] = PAULA_PAL_CLOCK, [CTQ_PAL] = PAULA_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = CTQ_SECOND / 60, [CTQ_PAL] = CTQ_SECOND / 50},
    .model = PAULA_A1200,
    .width = 50,
    .voices = voices,
    .voice_count = PAULA_VOICES,
    .commands = paula_commands,
    .command_count = PAULA_COMMAND_COUNT,
    .tables = tables,
    .table_count = COUNT_OF(tables),
    .how_to = how_to,
};
