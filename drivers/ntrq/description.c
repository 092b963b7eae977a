// The NES's 2A03, as NTRQ shows it.

#include "chips/2a03/clock.h"
#include "drivers/how_to.h"
#include "drivers/list.h"
#include "drivers/ntrq/drums.h"
#include "drivers/ntrq/hints.h"
#include "drivers/ntrq/player.h"
#include "lib/base/array.h"

enum {
    PULSES = 1 << NTRQ_PULSE_1 | 1 << NTRQ_PULSE_2,
    TONES = PULSES | 1 << NTRQ_TRIANGLE,
    NOISE = 1 << NTRQ_NOISE,
    SAMPLES = 1 << NTRQ_DPCM,
    A_1 = 21,
    A_0 = 9,
    FULL_RATE_OCTAVE = 4,
};

// Keys rise through the sixteen periods, and then again through the metallic ones. An odd octave
// starts with those.
static uint8_t noise_key(uint32_t key, uint32_t octave) {
    return (uint8_t)((15 - key % 16) | ((key / 16 + octave) % 2 ? NOISE_METALLIC : 0));
}

// Keys are drum pads. Each octave below the editor's first slows them by one rate.
static uint8_t dpcm_key(uint32_t key, uint32_t octave) {
    uint32_t slower = octave < FULL_RATE_OCTAVE ? FULL_RATE_OCTAVE - octave : 0;
    return (uint8_t)(key % DPCM_BANK_SLOTS << 4 | (DPCM_TOP_RATE - slower));
}

static const ctq_voice voices[NTRQ_VOICES] = {
    {.name = "pulse 1", .label = "A", .first_pitch = A_1, .last_note = NTRQ_NOTES - 1},
    {.name = "pulse 2", .label = "B", .first_pitch = A_1, .last_note = NTRQ_NOTES - 1},
    {.name = "triangle", .label = "C", .first_pitch = A_0, .last_note = NTRQ_NOTES - 1},
    {.name = "noise",
     .label = "D",
     .first_pitch = CTQ_UNPITCHED,
     .last_note = NOISE_METALLIC | 15,
     .explain_note = ntrq_explain_noise_note,
     .key_note = noise_key},
    {.name = "DPCM",
     .label = "E",
     .first_pitch = CTQ_UNPITCHED,
     .last_note = NOTE_MASK,
     .own_instruments = true,
     .explain_note = ntrq_explain_dpcm_note,
     .explain_instrument = ntrq_explain_dpcm_bank,
     .key_note = dpcm_key},
};

#define GIST(name, command)                                                         \
    static ctq_gist name(ctq_row *const *tables, uint8_t argument, int32_t pitch) { \
        return ntrq_gist(command, tables, argument, pitch);                         \
    }

GIST(slide_gist, NTRQ_SLIDE)
GIST(effect_gist, NTRQ_EFFECT)
GIST(pitch_gist, NTRQ_PITCH)
GIST(volume_gist, NTRQ_VOLUME)
GIST(note_volume_gist, NTRQ_NOTE_VOLUME)
GIST(duty_gist, NTRQ_DUTY)

static const ctq_command commands[] = {
    {.key = NTRQ_SLIDE,
     .name = "slide",
     .hint = "slide to this row's note; 01 is slowest, 00 stops",
     .max = 0x1f,
     .voices = TONES,
     .meaning = CTQ_GLIDE,
     .explain = ntrq_explain_slide,
     .gist = slide_gist,
     .example = "S08 glides to the note beside it"},
    {.key = NTRQ_EFFECT,
     .name = "effect",
     .hint = "add an effect, 41 to 5F; 40 ends them all",
     .max = NTRQ_NO_EFFECT + NTRQ_EFFECT_ROWS - 1,
     .voices = TONES | NOISE,
     .link = {1, NTRQ_EFFECT_TABLE, NTRQ_NO_EFFECT},
     .explain = ntrq_explain_effect_command,
     .gist = effect_gist,
     .example = "E41 adds row 41 of the FX table"},
    {.key = NTRQ_PITCH,
     .name = "pitch table",
     .hint = "run the pitch table from this row; 00 is off",
     .max = NTRQ_PITCH_ROWS - 1,
     .voices = TONES | NOISE,
     .link = {1, NTRQ_PITCH_TABLE, 0},
     .explain = ntrq_explain_pitch_command,
     .gist = pitch_gist,
     .example = "P01 runs the pitch table from row 01"},
    {.key = NTRQ_VOLUME,
     .name = "volume",
     .hint = "volume of all notes from here on",
     .max = NTRQ_FULL_VOLUME,
     .voices = PULSES | NOISE,
     .meaning = CTQ_VOLUME,
     .explain = ntrq_explain_volume,
     .gist = volume_gist,
     .example = "V08 halves the volume of notes from here on"},
    {.key = NTRQ_NOTE_VOLUME,
     .name = "note volume",
     .hint = "volume of this note alone",
     .max = NTRQ_FULL_VOLUME,
     .voices = PULSES | NOISE,
     .meaning = CTQ_VOLUME,
     .explain = ntrq_explain_note_volume,
     .gist = note_volume_gist,
     .example = "N04 makes this note quiet"},
    {.key = NTRQ_DUTY,
     .name = "duty table",
     .hint = "run the duty table from this row",
     .max = NTRQ_DUTY_ROWS - 1,
     .voices = PULSES,
     .link = {1, NTRQ_DUTY_TABLE, 0},
     .explain = ntrq_explain_duty_command,
     .gist = duty_gist,
     .example = "D01 takes the pulse width from row 01"},
    {.key = NTRQ_SPEED,
     .name = "speed",
     .hint = "go to this row of the speed table",
     .max = CTQ_SPEED_ROWS - 1,
     .link = {1, CTQ_SPEEDS, 0},
     .meaning = CTQ_SPEED_ROW,
     .explain = ntrq_explain_speed,
     .example = "T01 takes the speed from row 01"},
    {.key = NTRQ_DELAY,
     .name = "delay",
     .hint = "frames to wait before this note or key off",
     .max = 9,
     .meaning = CTQ_DELAY,
     .explain = ntrq_explain_delay,
     .example = "W03 plays the note three frames late"},
    {.key = NTRQ_END_STEP,
     .name = "end step",
     .hint = "after this row, all tracks go to the next step",
     .meaning = CTQ_END_STEP,
     .example = "X00 makes this the step's last row"},
    {.key = NTRQ_SHORTEN,
     .name = "shorten samples",
     .hint = "end samples early, by 16 bytes each",
     .max = NTRQ_PITCH_ROWS - 1,
     .voices = SAMPLES,
     .explain = ntrq_explain_pitch_command,
     .example = "L08 takes 128 bytes off the end of samples"},
    {.key = NTRQ_OFFSET,
     .name = "sample offset",
     .hint = "start this sample late, by 64 bytes each",
     .max = NTRQ_DUTY_ROWS - 1,
     .voices = SAMPLES,
     .explain = ntrq_explain_duty_command,
     .example = "O02 skips the sample's first 128 bytes"},
};

// Pointers take any byte, as they do in a .sav.
static const ctq_field instrument_fields[NTRQ_INSTRUMENT_FIELDS] = {
    {.name = "AD", .hint = "attack and decay: rows of the AD-R table", .max = 0xff, .blank = 0x01},
    {.name = "SR",
     .hint = "sustain level, and release: a row of the AD-R table",
     .max = 0xff,
     .blank = 0x88},
    {.name = "GT", .hint = "frames of sustain; 00 holds until key off", .max = 0xff},
    {.name = "PT",
     .hint = "first row of the pitch table; 00 for none",
     .max = 0xff,
     .link = {1, NTRQ_PITCH_TABLE, 0}},
    {.name = "DT",
     .hint = "first row of the duty table",
     .max = 0xff,
     .link = {1, NTRQ_DUTY_TABLE, 0}},
    {.name = "AU",
     .hint = "an effect, 41 to 5F; 00 for none",
     .max = 0xff,
     .link = {1, NTRQ_EFFECT_TABLE, NTRQ_NO_EFFECT}},
};

static const ctq_field pitch_fields[] = {
    {.name = "NT", .hint = "00-4F up, 50-AF fixed note, EF-B0 down, F0 wait, FF jump", .max = 0xff},
    {.name = "VD",
     .hint = "volume, and frames to hold; or the wait; or the row to jump to",
     .max = 0xff,
     .blank = 0xf0},
};

static const ctq_field effect_fields[] = {
    {.name = "FX",
     .hint = "00 vibrato, 40/60 sweep, 80 hardware sweep, A0 detune, B0 echo; + time",
     .max = 0xff},
    {.name = "XY", .hint = "the effect's amount", .max = 0xff, .blank = 0xf0},
};

static const ctq_field duty_fields[] = {
    {.name = "DU",
     .hint = "00, 40, 80 or C0 for the width; + frames; + 20 to count notes",
     .max = 0xff},
    {.name = "GO", .hint = "the next row", .max = 0xff, .link = {1, NTRQ_DUTY_TABLE, 0}},
};

static const ctq_field rate_fields[NTRQ_RATE_FIELDS] = {
    {.name = "ATK", .hint = "attack rate", .max = 0xff},
    {.name = "DEC", .hint = "decay rate", .max = 0xff},
    {.name = "REL", .hint = "release rate", .max = 0xff},
};

static const ctq_field kit_fields[] = {
    {.name = "DR",
     .hint = "the built-in drum that plays if the slot has no sample",
     .max = DRUM_COUNT},
};

static bool pitch_falls_through(const ctq_row *row) {
    return row->values[0] != PITCH_JUMP;
}

static ctq_link pitch_link(const ctq_row *row, uint32_t field) {
    if (field == 0 || pitch_falls_through(row))
        return (ctq_link){0};
    return (ctq_link){1, NTRQ_PITCH_TABLE, 0};
}

static void forget_drum(ctq_row *row) {
    row->values[KIT_DRUM] = 0;
}

static double sample_rate(const ctq_row *row, uint8_t note) {
    (void)row;
    return dpcm_rate_hz(CTQ_NTSC, note & DPCM_TOP_RATE);
}

static const ctq_table_kind tables[NTRQ_TABLES] = {
    [CTQ_INSTRUMENTS] = {.name = "instruments",
                         .title = "INSTRUMENTS",
                         .hint = "envelopes and tables, for tracks A to D",
                         .fields = instrument_fields,
                         .field_count = COUNT_OF(instrument_fields),
                         .row_count = NTRQ_INSTRUMENT_ROWS,
                         .named = true,
                         .explain = ntrq_explain_instrument},
    [NTRQ_PITCH_TABLE] = {.name = "pitch",
                          .title = "PTAB",
                          .hint = "arpeggios and drum pitches",
                          .fields = pitch_fields,
                          .field_count = COUNT_OF(pitch_fields),
                          .row_count = NTRQ_PITCH_ROWS,
                          .reserved_rows = 1,
                          .link = pitch_link,
                          .falls_through = pitch_falls_through,
                          .explain = ntrq_explain_pitch},
    [NTRQ_EFFECT_TABLE] = {.name = "effects",
                           .title = "FX",
                           .hint = "vibrato, sweeps, detune and echo",
                           .fields = effect_fields,
                           .field_count = COUNT_OF(effect_fields),
                           .row_count = NTRQ_EFFECT_ROWS,
                           .reserved_rows = 1,
                           .first_number = NTRQ_NO_EFFECT,
                           .explain = ntrq_explain_effect},
    [NTRQ_DUTY_TABLE] = {.name = "duty",
                         .title = "DTAB",
                         .hint = "pulse widths over time",
                         .fields = duty_fields,
                         .field_count = COUNT_OF(duty_fields),
                         .row_count = NTRQ_DUTY_ROWS,
                         .explain = ntrq_explain_duty},
    [NTRQ_RATE_TABLE] = {.name = "rates",
                         .title = "AD-R",
                         .hint = "what an envelope's A, D and R digits mean",
                         .fields = rate_fields,
                         .field_count = COUNT_OF(rate_fields),
                         .row_count = NTRQ_RATE_ROWS,
                         .placing = CTQ_PAGE,
                         .explain = ntrq_explain_rate},
    [NTRQ_KIT_TABLE] = {.name = "dpcm",
                        .title = "DPCM",
                        .hint = "the samples of track E, eight to a bank",
                        .fields = kit_fields,
                        .field_count = COUNT_OF(kit_fields),
                        .row_count = KIT_SLOTS,
                        .placing = CTQ_PAGE,
                        .named = true,
                        .coding = CTQ_DELTA_1,
                        .max_sample_size = DPCM_MAX_SIZE,
                        .explain = ntrq_explain_slot,
                        .sample_changed = forget_drum,
                        .sample_note = DPCM_TOP_RATE,
                        .sample_rate = sample_rate,
                        .kit = &ntrq_kit},
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    [CTQ_HOW_VIBRATO] =
        "Put the delay, then speed and depth, in a row of the FX table: 41 = 08 62 is gentle. "
        "Write E41 beside a note, or set the instrument's AU to 41 for every note.",
    [CTQ_HOW_ARPEGGIO] =
        "Write the chord in the pitch table: rows 01 to 04 = 00 F0, 04 F0, 07 F0, FF 01 are a "
        "major chord. Run it with P01, or set the instrument's PT to 01.",
    [CTQ_HOW_FADE] =
        "Write falling N commands under the note (N0C, N08, N04), or give the instrument a slow "
        "decay to sustain 0. The triangle has no volume." HOW_TO_FADE_THE_SONG,
    [CTQ_HOW_PORTAMENTO] = "Write Sxx beside the note to glide to: S01 is slowest, and S1F "
                           "fastest. Tie the note to keep the envelope going.",
    [CTQ_HOW_ECHO] =
        "On a pulse, put B2 42 in a row of the FX table, and add it with Exx or the instrument's "
        "AU. It repeats notes three rows later, but only in gaps, so use GT or OFF.",
    [CTQ_HOW_RELEASE] =
        "OFF starts the release, whose speed is the second digit of the instrument's SR. A GT "
        "above 00 releases each note by itself, after that many frames of sustain.",
    [CTQ_HOW_SWING] = HOW_TO_SWING,
    [CTQ_HOW_ENVELOPE] =
        "The instrument's AD and SR are attack, decay, sustain level and release, a digit each. Of "
        "the speeds, 0 is at once and higher ones are slower: 04 35 plucks, 50 66 swells.",
    [CTQ_HOW_PULSE] =
        "A row of the duty table is a width (00, 40, 80 or C0) plus the frames to hold it, and the "
        "next row: 01 = 43 02 and 02 = 83 01 take turns. Use D01, or the instrument's DT.",
    [CTQ_HOW_FILTER] = "The 2A03 has no filter. For a sweep from thin to round, step the duty "
                       "table from 00 through 40 to 80.",
};

const ctq_chip_kind chip_2a03 = {
    .name = "2a03",
    .title = "2A03 (NTRQ)",
    .presets = "drivers/ntrq/presets.ctq",
    .core = &core_2a03,
    .driver = &ntrq_driver,
    .region = CTQ_NTSC,
    .clock = {[CTQ_NTSC] = APU_NTSC_CLOCK, [CTQ_PAL] = APU_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = APU_NTSC_FRAME_TIME, [CTQ_PAL] = APU_PAL_FRAME_TIME},
    .voices = voices,
    .voice_count = COUNT_OF(voices),
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .tables = tables,
    .table_count = COUNT_OF(tables),
    .shared_patterns = true,
    .has_ties = true,
    .one_command = true,
    .how_to = how_to,
};
