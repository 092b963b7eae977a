// What the standard driver does that is the SID's, the SN76489's or Paula's own.

#include "chips/paula/core.h"
#include "chips/sid/registers.h"
#include "chips/sn76489/registers.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <stdio.h>

enum { RATE = 44100, FRAMES = 130, SID_LATE = 2 };

static ctq_file song_on(const char *chip, const char *text) {
    return test_song("region pal\nrows 40\nchip %s\nsong\n%s\n", chip, text);
}

static test_registers *trace_of(const char *chip, const char *text) {
    ctq_file file = song_on(chip, text);
    test_registers *trace = test_trace(&file, 0, 0, FRAMES);
    ctq_file_free(&file);
    return trace;
}

static signal_buffer sound_of(const char *chip, const char *text, double seconds,
                              signal_side side) {
    ctq_file file = song_on(chip, text);
    size_t count = (size_t)(seconds * RATE);
    float *pairs = test_render(&file, 0, count);
    signal_buffer sound = signal_from_floats(pairs, count, RATE, side);
    free(pairs);
    ctq_file_free(&file);
    return sound;
}

#define SID_INSTRUMENT "table sid-std instruments\n00 | 00 00 00 00 "

// After a slow release the rate counter is nearly always past the fastest attack's period.
static double latest_attack(uint32_t restart) {
    char text[400];
    snprintf(text, sizeof text,
             "pattern 1 00\n00 A-5 00\n03 A-5\n06 A-5\n09 A-5\n0C A-5\n0F A-5\n" SID_INSTRUMENT
             "00 00 00 00 04 0 3 0 F %u",
             restart);
    signal_buffer sound = sound_of("sid-std", text, 2.2, SIDE_MID);
    double latest = 0;
    for (uint32_t note = 1; note < 6; note++) {
        double due = (18 * note + SID_LATE) * 0.019950307, late = 0;
        while (measure_peak(signal_part(sound, due + late, due + late + 0.001)) <
               measure_peak(sound) / 4)
            late += 0.001;
        latest = fmax(latest, late);
    }
    signal_free(&sound);
    return latest;
}

TEST(sid_std_hard_restart_makes_every_attack_prompt) {
    CHECK(latest_attack(1) < 0.004);
    CHECK(latest_attack(0) > 0.02);
}

static uint32_t width_of(const test_registers *frame) {
    return (uint32_t)(frame->value[SID_WIDTH_HIGH] << 8 | frame->value[SID_WIDTH_LOW]);
}

TEST(sid_std_pulse_sweeps_to_and_fro_across_notes) {
    test_registers *trace = trace_of("sid-std", "pattern 1 00\n00 A-4 00 . UC0 540\n01 C-5");
    CHECK_EQ(width_of(&trace[SID_LATE]), 0xc00);
    CHECK_EQ(width_of(&trace[SID_LATE + 11]), 0xec0);
    CHECK_EQ(width_of(&trace[SID_LATE + 13]), 0xe40);
    free(trace);
}

TEST(sid_std_instrument_with_a_cutoff_goes_through_the_filter_and_others_do_not) {
    test_registers *trace =
        trace_of("sid-std",
                 "pattern 2 00\n00 A-4 00\n01 A-4 01\n02 A-4 01 . J40 N04 Z0F 620\n" SID_INSTRUMENT
                 "01 01 00 00 04 0 0 F 0 1\ntable sid-std cutoff\n01 = 200 100\ntable sid-std "
                 "pulse\n01 = 32");
    const test_registers *at = &trace[SID_LATE];
    CHECK_EQ(at[0].value[SID_CUTOFF_HIGH], 200);
    CHECK_EQ(at[1].value[SID_CUTOFF_HIGH], 100);
    CHECK_EQ(at[0].value[SID_RESONANCE_ROUTING], 0x82);
    CHECK_EQ(at[0].value[SID_MODE_VOLUME], 0x1f);
    CHECK_EQ(at[0].value[SID_VOICE_REGISTERS + SID_WIDTH_HIGH], 2);
    CHECK_EQ(at[6].value[SID_RESONANCE_ROUTING], 0x80);
    CHECK_EQ(at[6].value[SID_VOICE_REGISTERS + SID_WIDTH_HIGH], 8);
    CHECK_EQ(at[12].value[SID_RESONANCE_ROUTING], 0xf2);
    CHECK_EQ(at[12].value[SID_MODE_VOLUME], 0x4f);
    CHECK_EQ(at[22].value[SID_CUTOFF_HIGH], 0x4a);
    free(trace);
}

TEST(sid_std_timbre_gate_and_envelope_effects) {
    test_registers *trace = trace_of(
        "sid-std", "pattern 1 00\n00 A-4 00 8 V11 X29 YCA\n01 REL\n02 A-4 00 F V22\n03 OFF");
    const test_registers *at = &trace[SID_LATE];
    CHECK_EQ(at[0].value[SID_CONTROL], SID_TRIANGLE | SID_RING | SID_GATE);
    CHECK_EQ(at[0].value[SID_ATTACK_DECAY], 0x29);
    CHECK_EQ(at[0].value[SID_SUSTAIN_RELEASE], 0x7a);
    CHECK_EQ(at[6].value[SID_CONTROL], SID_TRIANGLE | SID_RING);
    CHECK_EQ(at[6].value[SID_SUSTAIN_RELEASE], 0x7a);
    CHECK_EQ(at[12].value[SID_CONTROL], SID_SAWTOOTH | SID_SYNC | SID_GATE);
    CHECK_EQ(at[12].value[SID_SUSTAIN_RELEASE], 0xf0);
    CHECK_EQ(at[18].value[SID_CONTROL], 0);
    free(trace);
}

TEST(sid_std_sequences_move_on_every_call) {
    ctq_file file =
        song_on("sid-std", "pattern 1 00\n00 A-4 00\n" SID_INSTRUMENT
                           "00 01 00 00 04 0 0 F 0 1\ntable sid-std cutoff\n01 = 0..99");
    file.module->songs[0]->calls = 4;
    test_registers *trace = test_trace(&file, 0, 0, FRAMES);
    CHECK_EQ(trace[4 * SID_LATE + 7].value[SID_CUTOFF_HIGH], 7);
    free(trace);
    ctq_file_free(&file);
}

TEST(sn76489_std_noise_bass_is_in_tune_on_both_models_and_gives_tone_3_back) {
    static const char *const chips[] = {"sn76489-std model ti", "sn76489-std model sega"};
    for (uint32_t i = 0; i < 2; i++) {
        signal_buffer sound =
            sound_of(chips[i], "pattern T3 00\n00 C-6 00\npattern N 00\n00 A-1 00 . V01\n08 OFF",
                     1.5, SIDE_MID);
        signal_buffer bass = signal_part(sound, 0.1, 0.9);
        double hz = measure_pitch(bass);
        CHECK_NEAR(hz / round(hz / 55), 55, 0.25);
        CHECK(measure_tone(bass, 55) > measure_tone(bass, hz) / 2);
        CHECK_NEAR(measure_pitch(signal_part(sound, 1, 1.5)), 1046.5, 6);
        signal_free(&sound);
    }
}

TEST(sn76489_std_sides_noise_rates_and_notes_below_its_range) {
    test_registers *trace =
        trace_of("sn76489-std", "pattern T2 00\n00 A-1 00 . 810\n01 A-2 00 . 801\n02 --- .. . "
                                "811\npattern N 00\n00 B-3 00\n01 C-4\n02 C-5");
    CHECK_EQ(trace[0].value[PSG_STEREO], 0xfd);
    CHECK_EQ(trace[6].value[PSG_STEREO], 0xdf);
    CHECK_EQ(trace[12].value[PSG_STEREO], 0xff);
    CHECK_EQ(trace[0].value[2], 1008);
    CHECK_EQ(trace[6].value[2], 1008);
    for (uint32_t row = 0; row < 3; row++) {
        CHECK_EQ(trace[6 * row].value[PSG_NOISE], 6 - row);
        CHECK(!trace[6 * row + 1].written[PSG_NOISE]); // a write would restart it
    }
    free(trace);
}

// 256 points of silence, then a square wave of 32 points that loops.
static signal_buffer paula_sound(const char *cells, bool loops) {
    ctq_file file = song_on("paula-std", cells);
    uint8_t points[256 + 32] = {0};
    memset(points + 256, 0x40, 16);
    memset(points + 256 + 16, 0xc0, 16);
    ctq_row *row = ctq_chip_table(file.module, 0, CTQ_INSTRUMENTS);
    CHECK(ctq_row_set_sample(file.module, row, points, sizeof points));
    file.module->chips[0].kind->tables[CTQ_INSTRUMENTS].set_sample_loop(row, loops ? 256 : 0,
                                                                        loops ? sizeof points : 0);
    float *pairs = test_render(&file, 0, RATE / 2);
    signal_buffer sound = signal_from_floats(pairs, RATE / 2, RATE, SIDE_LEFT);
    free(pairs);
    ctq_file_free(&file);
    return sound;
}

TEST(paula_std_plays_a_sample_at_protrackers_rate_with_its_loop_and_offset) {
    signal_buffer whole = paula_sound("pattern L1 00\n00 C-4 00", true);
    signal_buffer offset = paula_sound("pattern L1 00\n00 C-4 00 . 901", true);
    signal_buffer once = paula_sound("pattern L1 00\n00 C-4 00", false);
    CHECK_NEAR(measure_pitch(signal_part(whole, 0.1, 0.5)), PAULA_PAL_CLOCK / 428.0 / 32, 0.2);
    CHECK(measure_peak(signal_part(whole, 0, 0.028)) < 0.001);
    CHECK(measure_peak(signal_part(offset, 0, 0.003)) > 0.05);
    CHECK(measure_peak(signal_part(once, 0.03, 0.04)) > 0.05);
    CHECK(measure_peak(signal_part(once, 0.1, 0.5)) < 0.002);
    signal_free(&whole);
    signal_free(&offset);
    signal_free(&once);
}

TEST(paula_std_switches_the_led_filter) {
    test_registers *trace =
        trace_of("paula-std", "pattern R1 00\n00 --- .. . E01\n01 --- .. . E00");
    CHECK_EQ(trace[5].value[PAULA_LED], 1);
    CHECK_EQ(trace[6].value[PAULA_LED], 0);
    free(trace);
}
