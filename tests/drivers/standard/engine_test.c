// The engine as a new song has it, heard through the 2A03. FamiTracker's quirks are held to its own
// driver in tests/e2e/test_famitracker.py.

#include "chiptrq/sequencer.h"
#include "tests/harness/songs.h"

#include <stdio.h>

enum {
    CONTROL,
    LOW = 2,
    HIGH,
    NOISE_RATE = 0x0e,
    DPCM_RATE = 0x10,
    DPCM_START = 0x12,
    DPCM_LENGTH,
    ENABLE = 0x15
};
enum { FRAMES = 64 };

// At speed 6 with no tempo, so that a row is six frames.
static test_registers *play(const char *track, const char *rows, const char *tables) {
    ctq_file file = test_song("rows 10\nchip 2a03-std\nsong\norder stop\n00 | 00 00 00 00 00\n"
                              "pattern %s 00\n%s\n%s",
                              track, rows, tables);
    test_registers *frames = test_trace(&file, 0, 0, FRAMES);
    ctq_file_free(&file);
    return frames;
}

static int period_at(const test_registers *frames, uint32_t frame) {
    return (frames[frame].value[HIGH] & 7) << 8 | frames[frame].value[LOW];
}

// Above A-4.
static double semitones_at(const test_registers *frames, uint32_t frame) {
    return 12 * log2(1789773.0 / 16 / (period_at(frames, frame) + 1) / 440);
}

// A hex digit for each frame. It frees the frames.
static void check_volumes(test_registers *frames, const char *expected) {
    char heard[FRAMES + 1] = "";
    for (uint32_t i = 0; expected[i]; i++)
        snprintf(heard + i, 2, "%X", frames[i].value[CONTROL] & 15);
    CHECK_TEXT(heard, expected);
    free(frames);
}

static void check_pitches(test_registers *frames, const double *expected, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        CHECK_THAT(fabs(semitones_at(frames, i) - expected[i]) < 0.08,
                   "frame %u is at %.2f, not %.2f", i, semitones_at(frames, i), expected[i]);
    free(frames);
}

#define CHECK_PITCHES(frames, ...) \
    check_pitches(frames, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

#define WITH_VOLUME(sequence) \
    "table 2a03-std instruments\n00 | 01 00 00 00 00 000\ntable 2a03-std volume\n01 = " sequence
#define WITH_ARPEGGIO(sequence) \
    "table 2a03-std instruments\n00 | 00 01 00 00 00 000\ntable 2a03-std arpeggio\n01 = " sequence
#define WITH_PITCH(sequence) \
    "table 2a03-std instruments\n00 | 00 00 01 00 00 000\ntable 2a03-std pitch\n01 = " sequence

TEST(a_blank_instrument_holds_a_plain_tone_until_it_is_cut) {
    test_registers *frames = play("A", "00 A-4\n02 OFF", "");
    CHECK_EQ(period_at(frames, 11), 253);
    check_volumes(frames, "FFFFFFFFFFFF00");
}

TEST(the_volume_column_multiplies_the_envelope_and_lasts) {
    check_volumes(play("A", "00 A-4 00 5\n01 A-4", WITH_VOLUME("15 9 6 1 0")), "532100532100");
}

TEST(a_sequence_loops_until_the_release_and_then_goes_on) {
    check_volumes(play("A", "00 A-4\n01 REL", WITH_VOLUME("15 | 9 8 / 3 2 0")), "F989898320");
    check_volumes(play("A", "00 A-4 00 . L03", WITH_VOLUME("15 9 / 3 | 2 1")), "F999321212");
}

TEST(a_tie_changes_the_pitch_and_restarts_nothing) {
    ctq_file file =
        test_song("rows 4\nchip 2a03-std\npattern A 00\n00 A-4\n01 A-3\n" WITH_VOLUME("15..0"));
    ctq_track_patterns(file.module, 0)->cells[1].tie = true;
    test_registers *frames = test_trace(&file, 0, 0, FRAMES);
    CHECK_NEAR(semitones_at(frames, 6), -12, 0.05);
    check_volumes(frames, "FEDCBA9876");
    ctq_file_free(&file);
}

TEST(late_effects_wait_for_their_frames) {
    check_volumes(play("A", "00 A-4 00 . G02 S03", ""), "00FFF000");
    check_volumes(play("A", "00 A-4 00 C M24\n01 A-4", ""), "CC4444CC");
    CHECK_PITCHES(play("A", "00 A-4 00 . T23\n01 --- .. . T95", ""), 0, 0, 3, 3, 3, 3, 3, -2);
}

TEST(a_delay_that_outlasts_its_row_ends_with_it) {
    check_volumes(play("A", "00 A-4 00 5 G20\n02 --- .. 7", ""), "00000055555577");
}

TEST(linear_slides_are_in_32nds_of_a_semitone_in_any_octave) {
    CHECK_PITCHES(play("A", "00 A-4 00 . 110", ""), 0.5, 1, 1.5, 2);
    CHECK_PITCHES(play("A", "00 A-2 00 . 208", ""), -24.25, -24.5, -24.75, -25);
    CHECK_PITCHES(play("A", "00 A-3 00 . 340\n01 E-4", ""), -12, -12, -12, -12, -12, -12, -10, -8,
                  -6, -5, -5);
    CHECK_PITCHES(play("A", "00 A-3 00 . PA0", ""), -11);
    CHECK_PITCHES(play("A", "00 A-3 00 . RF2", ""), -12.97, -13.94, -14, -14);
}

TEST(a_slide_stops_at_the_ends_of_the_range) {
    test_registers *frames = play("A", "00 A-2 00 . 2FF\n04 A-7 .. . 1FF", "");
    CHECK_EQ(period_at(frames, 20), 0x7ff);
    CHECK_EQ(period_at(frames, 40), 13); // B-8
    free(frames);
}

TEST(each_note_starts_its_arpeggio_from_the_root) {
    CHECK_PITCHES(play("A", "00 A-3 00 . 047 F04\n01 A-3", ""), -12, -8, -5, -12, -12, -8);
}

TEST(a_glide_has_no_aim_until_it_has_a_note) {
    CHECK_PITCHES(play("A", "00 A-3 00 . QF1 F02\n01 A-4\n02 --- .. . 3FF", ""), -11.03, -11, 0, 0,
                  0, 0);
}

TEST(a_note_slide_does_not_wake_a_voice_that_was_cut) {
    check_volumes(play("A", "00 A-4 00 . S02\n01 --- .. . Q15", ""), "FF00000000");
}

TEST(an_arpeggio_sequence_is_relative_fixed_sliding_or_a_chord) {
    CHECK_PITCHES(play("A", "00 A-3", WITH_ARPEGGIO("12 3")), 0, -9, -9);
    CHECK_PITCHES(play("A", "00 A-3", WITH_ARPEGGIO("fixed 45 21")), 0, -24, -12);
    CHECK_PITCHES(play("A", "00 A-3", WITH_ARPEGGIO("sliding | 2")), -10, -8, -6);
    CHECK_PITCHES(play("A", "00 A-3 00 . 037", WITH_ARPEGGIO("chord | 1 100 188 300")), -11, -9,
                  -17, -19);
}

TEST(a_pitch_sequence_adds_up_or_counts_from_the_note) {
    CHECK_PITCHES(play("A", "00 A-3", WITH_PITCH("16 16 -64")), -11.5, -11, -13, -13);
    CHECK_PITCHES(play("A", "00 A-3", WITH_PITCH("relative 16 16 -64")), -11.5, -11.5, -14);
}

TEST(an_echo_note_recalls_an_earlier_one) {
    CHECK_PITCHES(play("A", "00 A-3 00 . F01\n01 C-4\n02 ^-1\n03 ^-1\n04 ^-0", ""), -12, -9, -12,
                  -9, -9);
}

TEST(the_tuning_moves_every_note) {
    CHECK_PITCHES(play("A", "00 A-3", "table 2a03-std settings\n00 | 7CE 0 000 0 0 0 0 00"), -12.5);
}

TEST(the_noise_goes_round_its_sixteen_steps) {
    test_registers *frames = play("D", "00 $0E 00 . 101", "");
    CHECK_EQ(frames[0].value[NOISE_RATE], 0);
    CHECK_EQ(frames[1].value[NOISE_RATE], 15);
    free(frames);
}

TEST(sequences_move_on_each_call_and_effects_on_each_frame) {
    ctq_file file =
        test_song("rows 4\nchip 2a03-std\npattern A 00\n00 A-3 00 . 120\n" WITH_VOLUME("15..0"));
    file.module->songs[0]->calls = 2;
    check_volumes(test_trace(&file, 0, 0, FRAMES), "FEDC");
    CHECK_PITCHES(test_trace(&file, 0, 0, FRAMES), -11, -11, -10, -10);
    ctq_file_free(&file);
}

TEST(a_late_speed_counts_in_the_length_as_it_does_in_the_sound) {
    ctq_file file = test_song("rows 4\nchip 2a03-std\nsong\norder stop\n00 | 00 00 00 00 00\n"
                              "pattern A 00\n00 A-3\n01 --- .. . G01 F03");
    CHECK_EQ(test_length(&file, 0).frames, 15);
    check_volumes(test_trace(&file, 0, 0, FRAMES), "FFFFFFFFFFFFFFF0");
    ctq_file_free(&file);
}

// Samples.

static ctq_row *samples_of(const ctq_module *module) {
    uint32_t table = 0;
    while (!module->chips[0].kind->tables[table].kit)
        table++;
    return ctq_chip_table(module, 0, table);
}

TEST(every_sample_is_in_memory_when_it_starts_though_they_do_not_all_fit) {
    enum { SAMPLES = 9, SIZE = 4081, WINDOW = 0x4000 };
    ctq_file file = test_song("rows 8\nchip 2a03-std\npattern E 00\n00 $30\n01 $38\n02 $34\n03 "
                              "$31\n04 $30\n05 $35\n06 $33");
    uint8_t memory[2 * WINDOW] = {0};
    for (int slot = 0; slot < SAMPLES; slot++)
        CHECK(ctq_row_set_sample(file.module, &samples_of(file.module)[slot],
                                 memset((uint8_t[SIZE]){0}, '0' + slot, SIZE), SIZE));
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    char heard[SAMPLES] = "";
    for (uint32_t count = 0, left = 43; left > 0; left--) {
        ctq_frame frame;
        source->next(source, &frame, NULL);
        for (const ctq_upload *upload = frame.uploads; upload < frame.uploads + frame.upload_count;
             upload++)
            memcpy(memory + upload->address, upload->bytes, upload->size);
        for (uint32_t i = 0; i < frame.write_count; i++) {
            if (frame.writes[i].reg != DPCM_START)
                continue;
            const uint8_t *sample = memory + WINDOW + (size_t)64 * frame.writes[i].value;
            CHECK(memcmp(sample, sample + 1, SIZE - 1) == 0);
            heard[count++] = (char)sample[0];
        }
    }
    CHECK_TEXT(heard, "0841053");
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

TEST(a_key_map_picks_the_sample_and_its_rate) {
    test_registers *frames = play("E", "00 $24 00\n01 $25\n02 $26 .. . W03\n03 OFF",
                                  "table 2a03-std instruments\n00 | 00 00 00 00 00 001\ntable "
                                  "2a03-std keys\n01 | 24 01 C 1 80\n02 | 26 01 F 0 80\n"
                                  "sample 2a03-std dpcm 01\n0102030405060708090A0B0C0D0E0F1011");
    CHECK_EQ(frames[0].value[DPCM_RATE], 0x4c);
    CHECK_EQ(frames[0].value[DPCM_LENGTH], 1);
    CHECK(!frames[6].written[ENABLE]);
    CHECK_EQ(frames[12].value[DPCM_RATE], 3);
    CHECK_EQ(frames[17].value[ENABLE], 0x1f);
    CHECK_EQ(frames[18].value[ENABLE], 0x0f);
    free(frames);
}

TEST(every_preset_of_the_nes_chips_is_named_and_sounds_on_a_voice_that_it_suits) {
    static const char *const kinds[] = {"2a03-std", "vrc6", "mmc5"};
    enum { SAMPLES = 2048 };
    for (size_t k = 0; k < sizeof kinds / sizeof kinds[0]; k++) {
        const ctq_chip_kind *kind = ctq_chip_kind_find(kinds[k]);
        ctq_file file = {.module = ctq_presets(kind, NULL)};
        const ctq_row *rows = ctq_chip_table(file.module, 0, CTQ_INSTRUMENTS);
        uint8_t count = 0;
        for (; !ctq_row_is_blank(kind->tables, &rows[count]); count++) {
            uint8_t suited =
                kind->tables->suited_voices ? kind->tables->suited_voices(&rows[count]) : 0;
            ctq_pattern *pattern =
                ctq_track_patterns(file.module, suited ? (uint32_t)__builtin_ctz(suited) : 0);
            CHECK(rows[count].name[0] && ctq_pattern_resize(pattern, 4));
            pattern->cells[0] = (ctq_cell){.note = 48, .instrument = count};
            float *sound = test_render(&file, 0, SAMPLES), low = 1, high = -1;
            for (size_t i = SAMPLES; i < (size_t)2 * SAMPLES; i++) {
                low = fminf(low, sound[i]);
                high = fmaxf(high, sound[i]);
            }
            CHECK_THAT(high - low > 0.005F, "%s's %s is silent", kind->name, rows[count].name);
            free(sound);
            CHECK(ctq_pattern_resize(pattern, 0));
        }
        CHECK(count >= 12);
        ctq_file_free(&file);
    }
}
