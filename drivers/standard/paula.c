// The standard driver on Paula. An instrument holds its own sample; with none, it plays one of four
// built-in waves. A note plays a sample at the rate that ProTracker would, so that a MOD's samples
// keep their tuning.

#include "chips/paula/core.h"
#include "drivers/list.h"
#include "drivers/standard/describe.h"

#include <math.h>

enum { LEVEL = STD_OWN_FIELD, FINETUNE, LOOP_START, LOOP_LENGTH }; // an instrument's own fields
enum { SET_OFFSET = '9', SET_LED = 'E', OFFSET_WORDS = 128 };

// Memory starts with a word of silence and the waves. Each sample has a slot of its own.
enum {
    WAVES = 4,
    WAVE_SIZE = 8,
    FIRST_WAVE = 2,
    FIRST_SAMPLE = 64,
    SLOT_SIZE = PAULA_MEMORY_SIZE / STD_INSTRUMENTS,
    MAX_SAMPLE_SIZE = SLOT_SIZE - FIRST_SAMPLE,
    ALL_VOICES = (1 << PAULA_VOICES) - 1,
    SHORTEST_PERIOD = 28,
    C_5 = 48,
};

static const int8_t waves[WAVES][WAVE_SIZE] = {
    {64, 64, 64, 64, -64, -64, -64, -64},
    {96, 96, -32, -32, -32, -32, -32, -32},
    {14, 42, 70, 98, -98, -70, -42, -14},
    {28, 84, 84, 28, -28, -84, -84, -28},
};

// A sample's period, in 65536ths of a built-in wave's, for each finetune from 0 to 7 and -8 to -1.
static const uint16_t finetunes[16] = {16552, 16433, 16315, 16197, 16081, 15965, 15850, 15736,
                                       17536, 17410, 17285, 17160, 17037, 16914, 16793, 16672};

typedef struct {
    uint32_t address;
    uint32_t words;
} dma_block;

typedef struct {
    uint8_t instrument; // of the note
    uint8_t offset;     // that this cell's note starts at
    uint32_t first_word;
    uint64_t played; // bytes, in 256ths; for a chip that has missed the note's start
} paula_track;

typedef struct {
    std_player player;
    paula_track tracks[PAULA_VOICES];
    bool led;
    uint16_t sent[PAULA_REGISTERS];
} paula_state;

static bool sample_loop(const ctq_row *row, uint32_t *start, uint32_t *end) {
    *start = 2U * row->values[LOOP_START];
    *end = *start + 2U * row->values[LOOP_LENGTH];
    *end = *end < row->sample_size ? *end : row->sample_size & ~1U;
    return *start + 2 < *end;
}

static void upload(void *state, const driver_context *context) {
    (void)state;
    driver_upload(context, FIRST_WAVE, (const uint8_t *)waves, sizeof waves);
    for (uint32_t number = 0; number < STD_INSTRUMENTS; number++) {
        const ctq_row *row = &context->tables[CTQ_INSTRUMENTS][number];
        if (row->sample_size)
            driver_upload(context, FIRST_SAMPLE + number * SLOT_SIZE, row->sample,
                          row->sample_size);
    }
}

static bool take_effect(const std_track *track, ctq_effect effect) {
    paula_state *paula = track->state;
    if (effect.command == SET_OFFSET)
        paula->tracks[track->index].offset = effect.argument;
    if (effect.command == SET_LED)
        paula->led = effect.argument;
    return effect.command == SET_OFFSET || effect.command == SET_LED;
}

static void follow_cell(const std_track *track, ctq_cell cell) {
    paula_track *own = &((paula_state *)track->state)->tracks[track->index];
    if (track->voice->struck && cell.note <= CTQ_LAST_ECHO)
        *own = (paula_track){.instrument = track->voice->instrument,
                             .first_word = own->offset * OFFSET_WORDS};
    own->offset = 0;
}

// What the voice plays from this word of its note on, and then again and again.
static void find_blocks(const std_track *track, uint32_t word, dma_block *first, dma_block *loop) {
    uint32_t number = ((paula_state *)track->state)->tracks[track->index].instrument;
    const ctq_row *row = &track->context->tables[CTQ_INSTRUMENTS][number];
    uint32_t address = FIRST_SAMPLE + number * SLOT_SIZE, start, end;
    if (!row->sample_size) {
        *first = *loop = (dma_block){
            FIRST_WAVE + (uint32_t)track->voice->timbre % WAVES * WAVE_SIZE, WAVE_SIZE / 2};
    } else if (sample_loop(row, &start, &end)) {
        *loop = (dma_block){address + start, (end - start) / 2};
        word = word < end / 2 ? word : start / 2 + (word - end / 2) % loop->words;
        *first = (dma_block){address + 2 * word, end / 2 - word};
    } else {
        *loop = (dma_block){0, 1};
        *first = word < row->sample_size / 2
                     ? (dma_block){address + 2 * word, row->sample_size / 2 - word}
                     : *loop;
    }
}

// Writes a register if it has changed, or with `all`.
static void put(const std_track *track, uint32_t reg, uint32_t value, bool all) {
    uint16_t *sent = ((paula_state *)track->state)->sent;
    if (all || sent[reg] != (uint16_t)value)
        driver_write(track->context, (uint8_t)reg, sent[reg] = (uint16_t)value);
}

static void put_block(const std_track *track, dma_block block, bool all) {
    uint32_t base = track->index * PAULA_VOICE_REGISTERS;
    put(track, base + PAULA_LOCATION_HIGH, block.address >> 16, all);
    put(track, base + PAULA_LOCATION_LOW, block.address, all);
    put(track, base + PAULA_LENGTH, block.words, all);
}

static uint32_t sample_period(const ctq_row *row, uint32_t wave_period) {
    uint32_t period = row->sample_size
                          ? (wave_period * finetunes[row->values[FINETUNE] & 15] + 0x8000) >> 16
                          : wave_period;
    return period > SHORTEST_PERIOD ? period : SHORTEST_PERIOD;
}

static void write_voice(const std_track *track, bool all) {
    paula_track *own = &((paula_state *)track->state)->tracks[track->index];
    const driver_context *context = track->context;
    const ctq_row *row = &context->tables[CTQ_INSTRUMENTS][own->instrument];
    uint32_t base = track->index * PAULA_VOICE_REGISTERS;
    uint32_t period = sample_period(row, track->voice->period);
    uint32_t volume = (std_fine_volume(track) * row->values[LEVEL] + UINT8_MAX / 2U) / UINT8_MAX;
    put(track, base + PAULA_VOLUME, volume, all);
    put(track, base + PAULA_ONCE, 0, all);
    if (!track->voice->sounding)
        return;
    put(track, base + PAULA_PERIOD, period, all);
    dma_block first, loop;
    find_blocks(track, own->first_word + (uint32_t)(own->played >> 9), &first, &loop);
    if (all || track->voice->struck) {
        put(track, PAULA_DMA, 1U << track->index, true);
        put_block(track, first, all);
        put(track, PAULA_DMA, PAULA_DMA_SET | 1U << track->index, true);
    }
    put_block(track, loop, false);
    if (!all)
        own->played += ((uint64_t)context->call_time * context->clock << 8) / (CTQ_SECOND * period);
}

static void write_all(void *state, const driver_context *context, bool all) {
    std_track track = std_track_at(state, context, 0);
    if (all)
        put(&track, PAULA_DMA, ALL_VOICES, true);
    put(&track, PAULA_LED, ((paula_state *)state)->led, all);
    for (uint32_t index = 0; index < PAULA_VOICES; index++) {
        track = std_track_at(state, context, index);
        write_voice(&track, all);
    }
}

static void start(void *state, const driver_context *context) {
    write_all(state, context, true);
}

#define TUNING \
    { STD_PERIOD, WAVE_SIZE, 0, 0xffff }

static const std_adapter adapter = {
    .driver = {STD_DRIVER(paula_state), .upload = upload},
    .tunings = {TUNING, TUNING, TUNING, TUNING},
    .start = start,
    .write = write_all,
    .effect = take_effect,
    .cell_taken = follow_cell,
};

static const ctq_voice voices[] = {STD_VOICE("left 1", "L1"), STD_VOICE("right 1", "R1"),
                                   STD_VOICE("right 2", "R2"), STD_VOICE("left 2", "L2")};

static const ctq_command commands[] = {
    STD_COMMANDS(0, 0),
    STD_TIMBRE_COMMAND("with no sample: 00 square, 01 pulse, 02 saw, 03 triangle", WAVES - 1, 0,
                       NULL, "V02 is a saw"),
    STD_COMMAND(SET_OFFSET, "sample offset", "start this note xx times 256 points into its sample",
                0xff, 0, CTQ_OWN_MEANING, NULL, "904 skips 1,024 points"),
    STD_COMMAND(SET_LED, "LED filter", "01 switches the low-pass filter in, for all four voices", 1,
                0, CTQ_OWN_MEANING, NULL, "E01 dulls the sound"),
};

static const ctq_field instrument_fields[] = {
    STD_INSTRUMENT_FIELDS,
    {.name = "VOL",
     .hint = "its level, 00 to 40",
     .max = PAULA_FULL_VOLUME,
     .blank = PAULA_FULL_VOLUME},
    {.name = "FT",
     .hint = "the sample's finetune in eighths of a semitone: 1-7 up, F-8 down",
     .max = 15},
    {.name = "LOOP", .hint = "where the loop starts, in words of two points", .max = 0xffff},
    {.name = "LEN", .hint = "the loop's length in words; 0 plays the sample once", .max = 0xffff},
};

static void set_sample_loop(ctq_row *row, uint32_t start, uint32_t end) {
    row->values[LOOP_START] = (uint16_t)(start / 2);
    row->values[LOOP_LENGTH] = (uint16_t)((end - start) / 2);
}

static void sample_changed(ctq_row *row) {
    set_sample_loop(row, 0, 0);
}

static double sample_rate(const ctq_row *row, uint8_t note) {
    enum { A_4 = 45 };
    return 440 * exp2((note - A_4) / 12.0) * WAVE_SIZE * 65536 /
           finetunes[row->values[FINETUNE] & 15];
}

static const ctq_table_kind tables[] = {
    [CTQ_INSTRUMENTS] = {.name = "instruments",
                         .title = "INSTRUMENTS",
                         .hint = "each has a sample, and a sequence for every part of its sound",
                         .fields = instrument_fields,
                         .field_count = COUNT_OF(instrument_fields),
                         .row_count = STD_INSTRUMENTS,
                         .named = true,
                         .coding = CTQ_SIGNED_8,
                         .max_sample_size = MAX_SAMPLE_SIZE,
                         .sample_note = C_5,
                         .sample_changed = sample_changed,
                         .sample_rate = sample_rate,
                         .sample_loop = sample_loop,
                         .set_sample_loop = set_sample_loop},
    STD_VOLUME_SEQUENCES,
    STD_PITCH_SEQUENCES,
    STD_TIMBRE_SEQUENCES("with no sample: 0 square, 1 pulse, 2 saw, 3 triangle", WAVES - 1),
    STD_SETTINGS_OF(1),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    STD_HOW_TO,
    STD_HOW_ENVELOPE,
    [CTQ_HOW_PULSE] = "An instrument with no sample is a square wave, or with V01 a thinner pulse. "
                      "For a sweep, load a sample of one.",
    [CTQ_HOW_FILTER] = "E01 switches in the Amiga's one low-pass filter, for all four voices; E00 "
                       "switches it out.",
};

const ctq_chip_kind chip_paula_std = {
    .name = "paula-std",
    .title = "Paula (standard)",
    .presets = "drivers/standard/paula.ctq",
    .core = &core_paula,
    .region = CTQ_PAL,
    .clock = {[CTQ_NTSC] = PAULA_PAL_CLOCK, [CTQ_PAL] = PAULA_PAL_CLOCK},
    .frame_time = {[CTQ_NTSC] = CTQ_SECOND / 60, [CTQ_PAL] = CTQ_SECOND / 50},
    .model = PAULA_A1200,
    .width = 50,
    STD_KIND(adapter, voices, commands, tables, how_to),
};
