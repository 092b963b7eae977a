#include "chiptrq/sequencer.h"
#include "drivers/protracker/channel.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <stdio.h>

enum { FRAMES = 64, FRAME_TIME = 20000000 };

#define PROTRACKER "0 1 0"
#define FASTTRACKER "1 0 0"

// Two steps of 16 rows. Sample 1 loops, 2 does not, 3 is softer and finetuned, 4 has a loop at
// its start that is shorter than it, and 5 one in its middle. All are 1,024 bytes.
static ctq_file song(const char *settings, const char *rows) {
    ctq_file file = test_song("rows 10\nchip paula\nsong\norder\n00 00 00 00 00\n01 01 01 01 01\n"
                              "table paula settings\n00 %s\n"
                              "table paula samples\n01 40 0 0 200\n02 30 0 0 0\n03 10 4 0 200\n"
                              "04 40 0 0 10\n05 40 0 80 10\n"
                              "pattern L1 00\n%s",
                              settings, rows);
    uint8_t bytes[1024];
    for (size_t at = 0; at < sizeof bytes; at++)
        bytes[at] = (uint8_t)(at * 8);
    for (int index = 0; index < 5; index++)
        CHECK(ctq_row_set_sample(file.module, &ctq_chip_table(file.module, 0, PAULA_SAMPLES)[index],
                                 bytes, sizeof bytes));
    return file;
}

static void expect(int line, const char *settings, const char *rows, uint32_t reg, uint32_t first,
                   const int *values, size_t count) {
    ctq_file file = song(settings, rows);
    test_registers *trace = test_trace(&file, 0, 0, FRAMES);
    for (size_t i = 0; i < count; i++) {
        const test_registers *frame = &trace[first + i];
        int value = reg == PAULA_DMA ? frame->written[reg] : frame->value[reg];
        if (value != values[i])
            test_fail(__FILE__, line, "frame %zu has %d, not %d", first + i, value, values[i]);
    }
    free(trace);
    ctq_file_free(&file);
}

// A register's values from a frame on; for PAULA_DMA, whether the sample starts.
#define EXPECT_AS(settings, rows, reg, first, ...)                           \
    expect(__LINE__, settings, rows, reg, first, (const int[]){__VA_ARGS__}, \
           sizeof((const int[]){__VA_ARGS__}) / sizeof(int))
#define EXPECT(...) EXPECT_AS(PROTRACKER, __VA_ARGS__)

static ctq_length length_of(const char *settings, const char *rows) {
    ctq_file file = song(settings, rows);
    ctq_length length = test_length(&file, 0);
    ctq_file_free(&file);
    return length;
}

static uint32_t rows_of(const char *rows) {
    return length_of(PROTRACKER, rows).frames / 6;
}

// The block that the last note of the first `frames` started with.
static dma_block follow_starts(ctq_source *source, uint32_t frames) {
    uint16_t values[UINT8_MAX + 1] = {0};
    dma_block block = {0};
    for (uint32_t at = 0; at <= frames; at++) {
        ctq_frame frame;
        source->next(source, &frame, NULL);
        for (const ctq_write *write = frame.writes; write < frame.writes + frame.write_count;
             write++) {
            values[write->reg] = write->value;
            if (write->reg == PAULA_DMA && write->value == (PAULA_DMA_SET | 1))
                block = (dma_block){(uint32_t)values[0] << 16 | values[1], values[PAULA_LENGTH]};
        }
    }
    return block;
}

static dma_block last_start(const char *settings, const char *rows, uint32_t frames) {
    ctq_file file = song(settings, rows);
    ctq_source *source = ctq_file_open(&file, 0, NULL);
    dma_block block = follow_starts(source, frames);
    ctq_source_free(source);
    ctq_file_free(&file);
    return block;
}

// Pitch.

TEST(every_period_is_within_one_of_equal_temperament) {
    for (uint32_t finetune = 0; finetune < 16; finetune++) {
        double eighths = (int32_t)(finetune ^ 8) - 8;
        for (uint32_t note = 0; note < PAULA_NOTES; note++) {
            double exact = 6848 / exp2((note + eighths / 8) / 12);
            CHECK_NEAR(paula_period(note, finetune), exact, fmax(1, exact / 400));
            CHECK_EQ(paula_nearest_note(paula_period(note, 0)), note);
        }
    }
}

TEST(finetune_comes_from_the_sample_or_from_e5x) {
    EXPECT("00 C-4 03\n01 C-4 03 E5F\n02 C-4", PAULA_PERIOD, 5, 416, 431, 431, 431, 431, 431, 431,
           431);
}

TEST(paula_arpeggio_takes_a_frame_a_note) {
    EXPECT("00 C-4 01 047", PAULA_PERIOD, 0, 428, 339, 285, 428, 339, 285, 428, 428);
}

TEST(arpeggio_wrap_is_only_in_the_amiga_range) {
    EXPECT("00 B-5 01 012", PAULA_PERIOD, 0, 113, 0, 850);
    EXPECT_AS("0 0 0", "00 B-5 01 012", PAULA_PERIOD, 0, 113, 107, 101);
}

TEST(slides_rest_on_the_first_tick_and_stop_at_the_range) {
    EXPECT("00 C-4 01 103", PAULA_PERIOD, 0, 428, 425, 422, 419, 416, 413, 413, 413);
    EXPECT("00 A#5 01 105", PAULA_PERIOD, 0, 120, 115, 113, 113);
    EXPECT("00 C#3 01 220", PAULA_PERIOD, 0, 808, 840, 856, 856);
    EXPECT_AS("0 0 0", "00 C#3 01 220", PAULA_PERIOD, 0, 808, 840, 872);
    EXPECT("00 C-2 01 220", PAULA_PERIOD, 0, 1712, 1744);
}

TEST(fine_slides_act_once) {
    EXPECT("00 C-4 01 E13\n01 --- .. E25", PAULA_PERIOD, 4, 425, 425, 430, 430);
}

TEST(a_glide_stops_at_its_note_and_restarts_nothing) {
    EXPECT("00 C-4 01\n01 D-4 01 310", PAULA_PERIOD, 6, 428, 412, 396, 381, 381);
    EXPECT("00 C-4 01\n01 D-4 01 310", PAULA_DMA, 6, 0, 0);
    EXPECT("00 C-4 01\n01 C-5 .. 302\n02 --- .. 504", PAULA_PERIOD, 12, 418, 416, 414);
    EXPECT("00 C-4 01\n01 C-5 .. 302\n02 --- .. 504", PAULA_VOLUME, 12, 64, 60, 56);
}

TEST(glissando_glides_by_semitones) {
    EXPECT("00 C-4 01 E31\n01 C-5 .. 30A", PAULA_PERIOD, 6, 428, 404, 404, 381, 381, 360);
}

TEST(the_glide_target_outlasts_a_new_note_but_not_its_arrival) {
    EXPECT("00 C-4 01\n01 C-5 .. 301\n02 E-4\n03 --- .. 300", PAULA_PERIOD, 18, 339, 338, 337);
    EXPECT("00 C-4 01\n01 C#4 .. 3FF\n02 --- .. E2F\n03 --- .. 300", PAULA_PERIOD, 18, 419, 419);
}

TEST(vibrato_rests_on_the_first_tick_in_protracker_only) {
    const char *rows = "00 C-4 01 448\n01 --- .. 602";
    EXPECT(rows, PAULA_PERIOD, 0, 428, 428, 434, 439, 442, 443, 428, 442, 439, 434, 428, 422);
    EXPECT(rows, PAULA_VOLUME, 6, 64, 62, 60);
    EXPECT_AS(FASTTRACKER, rows, PAULA_PERIOD, 5, 443, 443, 442);
}

TEST(vibrato_has_a_ramp_and_a_square_and_may_run_on) {
    EXPECT("00 C-4 01 E41\n01 --- .. 488", PAULA_PERIOD, 7, 428, 432, 436, 440, 413);
    EXPECT("00 C-4 01 E42\n01 --- .. 488", PAULA_PERIOD, 7, 443, 443, 443, 443, 413);
    EXPECT("00 C-4 01 448\n01 C-4 01 400", PAULA_PERIOD, 7, 428);
    EXPECT("00 --- .. E44\n01 C-4 01 448\n02 C-4 01 400", PAULA_PERIOD, 13, 442);
}

// Volume.

TEST(paula_volume_commands_keep_within_0_and_64) {
    EXPECT("00 C-4 02 A70", PAULA_VOLUME, 0, 48, 55, 62, 64);
    EXPECT("00 C-4 03 A07", PAULA_VOLUME, 0, 16, 9, 2, 0);
    EXPECT("00 C-4 02 EA3\n01 --- .. EB9", PAULA_VOLUME, 4, 51, 51, 42, 42);
    EXPECT("00 C-4 01 C20\n01 C-4\n02 --- 01", PAULA_VOLUME, 10, 32, 32, 64);
    EXPECT("00 C-4 01\n01 OFF", PAULA_VOLUME, 5, 64, 0);
}

TEST(tremolo_leaves_the_volume_as_it_was) {
    EXPECT("00 C-4 02 744", PAULA_VOLUME, 0, 48, 48, 54, 59, 62, 63, 48, 48);
}

TEST(the_tremolo_ramp_borrows_the_vibrato_position) {
    EXPECT("00 C-4 02 E71\n01 --- .. 744", PAULA_VOLUME, 7, 48, 50, 52);
    EXPECT("00 C-4 02 E71\n01 --- .. 481\n02 --- .. 744", PAULA_VOLUME, 13, 63, 61, 59);
}

// Samples.

TEST(cut_delay_and_retrigger_count_ticks) {
    EXPECT("00 C-4 01 EC2", PAULA_VOLUME, 0, 64, 64, 0);
    EXPECT("00 C-4 01 ED2", PAULA_DMA, 0, 0, 0, 1, 0);
    EXPECT("00 C-4 01 E92\n01 --- .. E93", PAULA_DMA, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0);
}

TEST(a_delay_past_the_row_changes_the_pitch_late) {
    EXPECT("00 C-4 01\n01 C-5 .. EDF", PAULA_PERIOD, 11, 428, 214);
    EXPECT("00 C-4 01\n01 C-5 .. EDF", PAULA_DMA, 11, 0, 0, 0);
}

TEST(a_delayed_note_takes_its_volume_early_in_protracker_only) {
    EXPECT("00 C-4 01\n01 C-5 03 ED2", PAULA_VOLUME, 5, 64, 16, 16, 16);
    EXPECT_AS(FASTTRACKER, "00 C-4 01\n01 C-5 03 ED2", PAULA_VOLUME, 5, 64, 64, 64, 16);
}

TEST(a_glide_keeps_its_direction_in_protracker_only) {
    const char *rows = "00 C-4 01\n01 E-4 .. 301\n02 C-5\n03 --- .. 300";
    EXPECT(rows, PAULA_PERIOD, 18, 214, 339);
    EXPECT_AS(FASTTRACKER, rows, PAULA_PERIOD, 18, 214, 215);
}

TEST(a_sample_number_swaps_the_loop_in_protracker_only) {
    EXPECT("00 C-4 01\n01 --- 05", PAULA_LENGTH, 5, 0x200, 0x10);
    EXPECT("00 C-4 01\n01 --- 02", PAULA_ONCE, 5, 0, 1);
    EXPECT("00 C-4 02\n01 --- 02", PAULA_LENGTH, 5, 1, 1);
    EXPECT_AS(FASTTRACKER, "00 C-4 01\n01 --- 05", PAULA_LENGTH, 5, 0x200, 0x200);
}

TEST(a_loop_at_the_start_lets_the_whole_sample_play_first) {
    CHECK_EQ(last_start(PROTRACKER, "00 C-4 04", 1).words, 0x200);
    CHECK_EQ(last_start(FASTTRACKER, "00 C-4 04", 1).words, 0x10);
    CHECK_EQ(last_start(PROTRACKER, "00 C-4 05", 1).words, 0x90);
}

TEST(soundtracker_starts_a_sample_at_its_loop) {
    CHECK_EQ(last_start("2 1 0", "00 C-4 05", 1).address, 5 * SAMPLE_SLOT + 0x100);
}

TEST(an_offset_is_applied_twice_in_protracker_only) {
    const char *rows = "00 C-4 02 901\n01 C-4";
    CHECK_EQ(last_start(PROTRACKER, rows, 1).address, 2 * SAMPLE_SLOT + 0x100);
    CHECK_EQ(last_start(PROTRACKER, rows, 7).address, 2 * SAMPLE_SLOT + 0x200);
    CHECK_EQ(last_start(FASTTRACKER, rows, 7).address, 2 * SAMPLE_SLOT);
    CHECK_EQ(last_start(PROTRACKER, "00 C-4 02 904", 1).address, 0);
}

TEST(e0x_switches_the_led_filter) {
    EXPECT("00 --- .. E00\n01 --- .. E01", PAULA_LED, 5, 1, 0);
}

// Sample 4 as a chip has it after the source's next frames.
static void follow_memory(ctq_source *source, uint32_t frames, uint8_t memory[1024]) {
    for (uint32_t at = 0; at < frames; at++) {
        ctq_frame frame;
        source->next(source, &frame, NULL);
        for (uint32_t i = 0; i < frame.upload_count; i++)
            if (frame.uploads[i].address / SAMPLE_SLOT == 4)
                memcpy(memory + frame.uploads[i].address % SAMPLE_SLOT, frame.uploads[i].bytes,
                       frame.uploads[i].size);
    }
}

TEST(invert_loop_changes_the_chips_copy_and_is_restated) {
    ctq_file file = song(PROTRACKER, "00 C-4 04 EFF");
    const uint8_t *original = ctq_chip_table(file.module, 0, PAULA_SAMPLES)[3].sample;
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    uint8_t memory[1024] = {0};
    uint8_t late[1024] = {0};
    follow_memory(ctq_sequencer_source(sequencer), 1 + 4, memory);
    for (size_t at = 0; at < sizeof memory; at++) {
        CHECK_EQ(original[at], (uint8_t)(at * 8));
        CHECK_EQ(memory[at], original[at] ^ (at >= 1 && at <= 4 ? 0xff : 0));
    }
    ctq_sequencer_restate(sequencer);
    follow_memory(ctq_sequencer_source(sequencer), 1, late);
    CHECK(memcmp(memory, late, sizeof memory) == 0);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

TEST(a_seek_joins_a_sample_where_it_has_got_to) {
    ctq_file file = song(PROTRACKER, "00 C-3 02");
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_sequencer_seek(sequencer, 0, 0, 0, 1);
    dma_block block = follow_starts(ctq_sequencer_source(sequencer), 0);
    CHECK_NEAR(block.address - 2 * SAMPLE_SLOT, 0.12 * PAULA_PAL_CLOCK / 856, 2);
    CHECK_EQ(block.address + 2 * block.words, 2 * SAMPLE_SLOT + 1024);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

// The song's course.

TEST(fxx_sets_speed_or_tempo_or_stops) {
    CHECK_EQ(length_of(PROTRACKER, "00 --- .. F03").frames, 32 * 3);
    CHECK_EQ(length_of("0 1 1", "00 --- .. F20").frames, 32 * 32);
    CHECK_EQ(length_of(PROTRACKER, "00 --- .. F03\n01 --- .. T00").frames, 3 + 31 * 6);
    CHECK_EQ(rows_of("03 --- .. F00"), 4);
    CHECK_EQ(rows_of("03 --- .. F00\n05 C-4 01 F00"), 6);
    CHECK_EQ(length_of(PROTRACKER, "03 --- .. F00").ending, CTQ_STOPS);
}

TEST(a_tempo_comes_a_tick_late_in_protracker_only) {
    CHECK_EQ(length_of(PROTRACKER, "00 --- .. FFA").time, FRAME_TIME / 2 * (32ULL * 6 + 1));
    CHECK_EQ(length_of(FASTTRACKER, "00 --- .. FFA").time, FRAME_TIME / 2 * (32ULL * 6));
}

TEST(a_break_counts_in_decimal_and_a_jump_forgets_it) {
    CHECK_EQ(rows_of("00 --- .. D12"), 1 + 4);
    CHECK_EQ(rows_of("00 --- .. D12\npattern R1 00\n00 --- .. B01"), 1 + 16);
    CHECK_EQ(rows_of("00 --- .. B01\npattern R1 00\n00 --- .. D12"), 1 + 4);
    CHECK_EQ(rows_of("00 --- .. B7F"), 1);
}

TEST(pattern_loops_repeat_and_nest) {
    CHECK_EQ(rows_of("02 --- .. E60\n03 --- .. E62"), 32 + 2 * 2);
    CHECK_EQ(rows_of("02 --- .. E60\n03 --- .. E61\npattern R1 00\n04 --- .. E61"), 32 + 2 + 7);
}

TEST(a_loop_is_played_out_before_a_break_on_its_row) {
    CHECK_EQ(rows_of("03 --- .. E61\npattern R1 00\n03 --- .. D08"), 4 + 4 + 8);
}

TEST(a_held_row_repeats_its_fine_slides_and_skips_its_target) {
    EXPECT("00 C-4 01 E11\npattern R1 00\n00 --- .. EE1", PAULA_PERIOD, 5, 427, 426, 426);
    CHECK_EQ(rows_of("00 --- .. EE2"), 34);
    CHECK_EQ(rows_of("00 --- .. EE2\npattern R1 00\n00 --- .. D00"), 3 + 15);
    CHECK_EQ(rows_of("03 --- .. E61\npattern R1 00\n03 --- .. EE1"), 5 + 4 + 28);
}

// Among other chips.

TEST(paula_follows_another_chips_rate_speeds_and_master_volume) {
    ctq_file file = test_song("rows 10\nchip 2a03\nchip paula\nspeeds\n00 03 01\n01 01 00\nsong\n"
                              "order\n00 00 00 00 00 00 00+12 00 00 00 V05\n"
                              "table paula samples\n01 3C 0 0 2\n"
                              "sample paula samples 01\n7f7f8080\n"
                              "pattern 2:L1 00\n00 C-4 01 101\n01 --- .. 110\n02 --- .. 101");
    test_registers *trace = test_trace(&file, 0, 1, FRAMES);
    uint32_t last = FRAMES - 1;
    uint32_t slid = 214 - trace[last].value[PAULA_PERIOD];
    CHECK(slid == 3 + 16 + 3 || slid == 1 + 3 * 16 + 1);
    CHECK_EQ(trace[last].value[PAULA_VOLUME], 20);
    CHECK_NEAR((double)test_length(&file, 0).time / test_length(&file, 0).frames, 1e9 / 60.1, 1e4);
    free(trace);
    ctq_file_free(&file);
}

TEST(paula_presets_sound_at_the_written_pitch_in_both_regions) {
    static const char *const pitched[] = {"bass", "lead", "pad", "square"};
    ctq_file file = {.module = ctq_presets(&chip_paula, NULL)};
    ctq_pattern *pattern = ctq_track_patterns(file.module, 0);
    const ctq_row *rows = ctq_chip_table(file.module, 0, PAULA_SAMPLES);
    CHECK(ctq_pattern_resize(pattern, 64));
    for (uint32_t i = 0; i < 8; i++) {
        uint8_t index = 0;
        while (strcmp(rows[index].name, pitched[i / 2]) != 0)
            CHECK(++index < PAULA_SAMPLE_COUNT);
        file.module->region = i % 2 ? CTQ_NTSC : CTQ_PAL;
        pattern->cells[0] = (ctq_cell){.note = 57, .instrument = index};
        float *pairs = test_render(&file, 0, 44100);
        signal_buffer heard = signal_from_floats(pairs, 44100, 44100, SIDE_MID);
        CHECK_NEAR(1200 * log2(measure_pitch(signal_part(heard, 0.2, 1)) / 440), 0, 5);
        signal_free(&heard);
        free(pairs);
    }
    ctq_file_free(&file);
}

// The description.

static const char *hint(char key, uint8_t argument, char out[CTQ_LINE_SIZE]) {
    ctq_command_find(&chip_paula, key)->explain(argument, 0, out, CTQ_LINE_SIZE);
    return out;
}

TEST(paula_hints_decode_every_argument) {
    char text[CTQ_LINE_SIZE];
    for (uint32_t i = 0; i < chip_paula.command_count; i++) {
        const ctq_command *command = &chip_paula.commands[i];
        for (uint32_t argument = 0; command->explain && argument <= command->max; argument++) {
            size_t length = strlen(hint(command->key, (uint8_t)argument, text));
            CHECK_THAT(length > 5 && length < 72 && !strstr(text, "null"), "%s", text);
        }
    }
    CHECK_TEXT(hint('A', 0x04, text), "volume down by 4 a frame");
    CHECK_TEXT(hint('E', 0x5e, text), "finetune -2: -25.0 cents");
    CHECK_TEXT(hint('4', 0x48, text), "vibrato: a cycle in 16.0 frames, 15 periods each way");
}

TEST(the_paula_driver_stays_inside_its_samples_on_any_song) {
    uint64_t seed = 11;
    for (int round = 0; round < 24; round++) {
        char settings[16];
        snprintf(settings, sizeof settings, "%d %d %d", round % 3, round / 3 % 2, round / 6 % 2);
        ctq_file file = song(settings, "00 C-4 01");
        ctq_row *samples = ctq_chip_table(file.module, 0, PAULA_SAMPLES);
        ctq_source *source = ctq_file_open(&file, 0, NULL);
        uint16_t values[PAULA_REGISTERS] = {0};
        for (int at = 0; at < 600; at++) {
            const ctq_command *command = &chip_paula.commands[test_random(&seed, 17)];
            ctq_pattern *pattern = ctq_track_patterns(file.module, test_random(&seed, 4));
            CHECK(ctq_pattern_resize(pattern, 16));
            pattern->cells[test_random(&seed, 16)] = (ctq_cell){
                .note = (uint8_t)(test_random(&seed, 2) ? CTQ_NONE : test_random(&seed, 0xf0)),
                .instrument = (uint8_t)test_random(&seed, 7),
                .command = command->key,
                .argument = (uint8_t)test_random(&seed, command->max + 1U)};
            samples[test_random(&seed, 7)].values[SAMPLE_LOOP_START + test_random(&seed, 2)] =
                (uint16_t)test_random(&seed, 700);
            ctq_frame frame;
            CHECK(source->next(source, &frame, NULL) != CTQ_FAILED);
            for (uint32_t i = 0; i < frame.write_count; i++)
                values[frame.writes[i].reg] = frame.writes[i].value;
            CHECK(values[PAULA_LOCATION_LOW] + 2 * values[PAULA_LENGTH] <= 1024);
            CHECK(values[PAULA_LENGTH] > 0 && values[PAULA_VOLUME] <= PAULA_FULL_VOLUME);
        }
        ctq_source_free(source);
        ctq_file_free(&file);
    }
}
