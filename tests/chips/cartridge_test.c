// The VRC6 and the MMC5, against the NESdev wiki's figures and beside the 2A03.

#include "tests/harness/logs.h"
#include "tests/harness/probe.h"
#include "tests/harness/test.h"

enum { CLOCK = 1789773, RATE = 44100 };

static probe *chip_playing(const char *core, byte_view writes) {
    probe *chip = probe_new(probe_wiring(core, NULL, CLOCK), RATE);
    for (size_t i = 0; i < writes.size; i += 2)
        probe_write(chip, writes.bytes[i], writes.bytes[i + 1]);
    probe_listen(chip, 0.1);
    return chip;
}

static double tone_of(const char *core, byte_view writes, double hz) {
    probe *chip = chip_playing(core, writes);
    double height = measure_tone(probe_listen(chip, 0.2), hz);
    probe_free(chip);
    return height;
}

static const double A_4 = CLOCK / (16.0 * 254);

TEST(a_cartridges_square_is_as_loud_as_the_2a03s) {
    double own = tone_of("2a03", BYTES(0x15, 1, 0, 0xbf, 2, 253, 3, 0), A_4);
    CHECK_NEAR(measure_db(tone_of("vrc6", BYTES(0, 0x7f, 1, 253, 2, 0x80), A_4) / own), 0, 0.02);
    CHECK_NEAR(measure_db(tone_of("mmc5", BYTES(0x15, 2, 4, 0xbf, 6, 253, 7, 0), A_4) / own), 0,
               0.02);
}

TEST(a_vrc6_pulse_has_eight_duties_and_a_linear_volume) {
    double square = tone_of("vrc6", BYTES(4, 0x7f, 5, 253, 6, 0x80), A_4);
    for (uint8_t duty = 0; duty < 8; duty++) {
        double heard = tone_of("vrc6", BYTES(4, (uint8_t)(duty << 4 | 5), 5, 253, 6, 0x80), A_4);
        CHECK_NEAR(heard / square, sin(M_PI * (duty + 1) / 16) / 3, 0.002);
    }
    CHECK(tone_of("vrc6", BYTES(4, 0xff, 5, 253, 6, 0x80), A_4) < square / 1000);
    CHECK(tone_of("vrc6", BYTES(4, 0x7f, 5, 253, 6, 0x00), A_4) < square / 1000);
}

// The first harmonic of a staircase of seven levels.
static double staircase(const double levels[7]) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < 7; i++) {
        real += levels[i] * cos(2 * M_PI * i / 7);
        imaginary += levels[i] * sin(2 * M_PI * i / 7);
    }
    return hypot(real, imaginary) * 2 * sin(M_PI / 7) / M_PI;
}

TEST(the_sawtooth_has_seven_stairs_and_overflows_above_42) {
    const double hz = CLOCK / (14.0 * 290);
    double level = tone_of("vrc6", BYTES(0, 0x7f, 1, 253, 2, 0x80), A_4) / (15 * 2 / M_PI);
    CHECK_NEAR(tone_of("vrc6", BYTES(8, 42, 9, 0x21, 10, 0x81), hz) / level,
               staircase((double[]){0, 5, 10, 15, 21, 26, 31}), 0.05);
    CHECK_NEAR(tone_of("vrc6", BYTES(8, 63, 9, 0x21, 10, 0x81), hz) / level,
               staircase((double[]){0, 7, 15, 23, 31, 7, 15}), 0.05);
}

TEST(the_vrc6s_scaling_register_shifts_periods_or_halts) {
    CHECK(tone_of("vrc6", BYTES(0, 0x7f, 1, 0xd0, 2, 0x8f, 3, 2), A_4) > 0.1);
    CHECK(tone_of("vrc6", BYTES(0, 0x7f, 1, 0xd0, 2, 0x8f, 3, 6), CLOCK / 256.0) > 0.1);
    CHECK(tone_of("vrc6", BYTES(0, 0x7f, 1, 253, 2, 0x80, 3, 1), A_4) < 0.0001);
}

TEST(high_cartridge_notes_do_not_alias) {
    probe *chips[] = {chip_playing("vrc6", BYTES(0, 0x2f, 1, 30, 2, 0x80)),
                      chip_playing("vrc6", BYTES(8, 42, 9, 30, 10, 0x80)),
                      chip_playing("mmc5", BYTES(0x15, 1, 0, 0x7f, 2, 7, 3, 0))};
    const double hz[] = {CLOCK / (16.0 * 31), CLOCK / (14.0 * 31), CLOCK / (16.0 * 8)};
    for (size_t i = 0; i < 3; i++) {
        signal_buffer heard = probe_listen(chips[i], 0.6);
        CHECK(measure_tone(heard, hz[i]) > 0.03);
        CHECK(measure_aliasing(heard, hz[i]).worst > 75);
        probe_free(chips[i]);
    }
}

TEST(an_mmc5_pulse_has_no_sweep_and_counts_its_length_at_240_hz) {
    const double lowest = CLOCK / (16.0 * 2048);
    CHECK(tone_of("mmc5", BYTES(0x15, 1, 0, 0xbf, 1, 0x81, 2, 0xff, 3, 7), lowest) > 0.08);
    probe *chip = chip_playing("mmc5", BYTES(0x15, 1, 0, 0x9f, 2, 100, 3, 0x0a << 3)); // 60 ticks
    signal_buffer heard = probe_listen(chip, 0.3);
    CHECK(measure_rms(signal_part(heard, 0.13, 0.145)) > 0.05);
    CHECK(measure_rms(signal_part(heard, 0.17, 0.3)) < 0.001);
    probe_free(chip);
}

TEST(the_mmc5s_pcm_is_upside_down_and_ignores_zero) {
    probe *chip = chip_playing("mmc5", BYTES(0x11, 0x80));
    probe_write(chip, 0x11, 0);
    CHECK(measure_peak(probe_listen(chip, 0.01)) == 0);
    probe_write(chip, 0x11, 0xc0);
    CHECK(measure_mean(probe_listen(chip, 0.002)) < -0.2);
    probe_free(chip);
}

static double square_among(const char *second, const char *model) {
    const ctq_rig rig = {{probe_wiring("2a03", model, CLOCK), probe_wiring(second, NULL, CLOCK)},
                         2};
    const ctq_write writes[] = {{0, 1, 0x15, 1}, {0, 1, 0, 0xbf}, {0, 1, 2, 253}, {0, 1, 3, 0}};
    static float pairs[RATE];
    ctq_mixer *mixer = ctq_mixer_new(&rig, RATE, &(ctq_report){0});
    ctq_mixer_feed(mixer,
                   &(ctq_frame){.duration = CTQ_SECOND / 2, .writes = writes, .write_count = 4});
    signal_buffer heard =
        signal_from_floats(pairs, ctq_mixer_read(mixer, pairs, RATE / 2), RATE, SIDE_LEFT);
    double height = measure_tone(signal_part(heard, 0.1, 0.5), A_4);
    signal_free(&heard);
    ctq_mixer_free(mixer);
    return height;
}

TEST(a_cartridges_chip_is_part_of_its_2a03_in_the_mix) {
    double alone = tone_of("2a03", BYTES(0x15, 1, 0, 0xbf, 2, 253, 3, 0), A_4);
    CHECK_NEAR(square_among("mmc5", "famicom") / alone, 1, 0.002);
    CHECK_NEAR(square_among("2a03", "famicom") / alone, 0.7, 0.002);
    CHECK_NEAR(square_among("mmc5", "nes") / alone, 0.695, 0.01); // high-passes at 440 and 90 Hz
}
