// The core as it is heard.

#include "chips/sid/readback.h"
#include "tests/harness/probe.h"
#include "tests/harness/test.h"

enum { PAL = 985248, NTSC = 1022727, RATE = 44100, LOUD = 15, SOFT = 1 };

static const char *const models[SID_MODELS] = {"6581", "8580"};

static probe *sid_at(uint32_t model, uint32_t clock, uint32_t rate) {
    probe *chip = probe_new(probe_wiring("sid", models[model], clock), rate);
    probe_write(chip, SID_MODE_VOLUME, SID_VOLUME);
    return chip;
}

static probe *sid(uint32_t model) {
    return sid_at(model, PAL, RATE);
}

static double hz_of(uint32_t frequency) {
    return (double)frequency * PAL / SID_TURN;
}

static void play(probe *chip, uint32_t voice, uint16_t frequency, uint8_t control,
                 uint8_t sustain) {
    uint8_t first = (uint8_t)(voice * SID_VOICE_REGISTERS);
    probe_write(chip, first + SID_FREQUENCY_LOW, frequency & 0xff);
    probe_write(chip, first + SID_FREQUENCY_HIGH, frequency >> 8);
    probe_write(chip, first + SID_WIDTH_HIGH, 0x06);
    probe_write(chip, first + SID_SUSTAIN_RELEASE, (uint8_t)(sustain << 4));
    probe_write(chip, first + SID_CONTROL, control | SID_GATE);
}

static void filter(probe *chip, uint16_t cutoff, uint8_t resonance_routing, uint8_t mode) {
    probe_write(chip, SID_CUTOFF_LOW, cutoff & 7);
    probe_write(chip, SID_CUTOFF_HIGH, cutoff >> 3);
    probe_write(chip, SID_RESONANCE_ROUTING, resonance_routing);
    probe_write(chip, SID_MODE_VOLUME, mode | SID_VOLUME);
}

// Long enough for the coupling capacitor to have taken the offsets out.
static signal_buffer settled(probe *chip, double seconds) {
    probe_listen(chip, 1.5);
    return probe_listen(chip, seconds);
}

static double tone(probe *chip, double hz) {
    probe_listen(chip, 0.05);
    return measure_tone(probe_listen(chip, 0.4), hz);
}

TEST(pitch_follows_the_clock_in_both_regions) {
    const uint32_t clocks[] = {PAL, NTSC, PAL};
    for (uint32_t voice = 0; voice < SID_VOICES; voice++) {
        probe *chip = sid_at(voice % SID_MODELS, clocks[voice], RATE);
        play(chip, voice, 7493, SID_TRIANGLE, LOUD);
        CHECK_NEAR(measure_pitch(settled(chip, 0.3)), 7493.0 * clocks[voice] / SID_TURN, 0.01);
        probe_free(chip);
    }
}

TEST(high_notes_alias_less_than_70_db_down) {
    const uint8_t waveforms[] = {SID_SAWTOOTH, SID_PULSE, SID_TRIANGLE, SID_PULSE | SID_TRIANGLE};
    const uint32_t rates[] = {44100, 48000, 22050};
    for (uint32_t i = 0; i < 24; i++) {
        uint16_t frequency = (uint16_t)(0xffff - 1013 * i);
        probe *chip = sid_at(i / 12, PAL, rates[i % 3]);
        play(chip, 0, frequency, waveforms[i % 4], LOUD);
        aliasing found = measure_aliasing(settled(chip, 0.25), hz_of(frequency));
        CHECK_THAT(found.total > 70, "%s, waveform %02x at %u Hz: %.1f dB", models[i / 12],
                   waveforms[i % 4], rates[i % 3], found.total);
        probe_free(chip);
    }
}

// Compares how the two change from one millisecond or so to the next, as a ratio of RMS.
static double departure(signal_buffer heard, sid_readback *logic) {
    enum { BLOCK = 49, LATENCY = 18, FIRST = 5 * BLOCK };
    const double swing = 0.33;
    double before[2] = {0};
    double error = 0;
    double whole = 0;
    for (size_t at = FIRST; at + BLOCK + LATENCY < heard.count; at += BLOCK) {
        double now[2] = {0};
        for (size_t n = at; n < at + BLOCK; n++)
            now[0] += heard.samples[n + LATENCY] / swing / BLOCK;
        uint64_t from = (2 * at - 1) * PAL / RATE / 2;
        uint64_t to = (2 * (at + BLOCK) - 1) * PAL / RATE / 2;
        for (uint64_t cycle = from; cycle < to; cycle++)
            now[1] += sid_readback_read(logic, cycle, SID_OSC3) / 256.0 / (double)(to - from);
        if (at > FIRST) {
            error += pow(now[0] - before[0] - (now[1] - before[1]), 2);
            whole += pow(now[1] - before[1], 2);
        }
        memcpy(before, now, sizeof now);
    }
    return sqrt(error / whole);
}

// The sound is drawn by other code than that which OSC3 reads.
TEST(each_waveform_sounds_as_osc3_reads) {
    enum { FREQUENCY = 0x0800 };
    const uint8_t controls[] = {0x10, 0x20, 0x30, 0x40, 0x50, 0x60, 0x70, 0x14, 0x54, 0x22, 0x80};
    for (size_t i = 0; i < sizeof controls; i++) {
        const uint8_t writes[][2] = {{0x08, 0x03},
                                     {0x0f, FREQUENCY >> 8},
                                     {0x11, 0x06},
                                     {0x14, 0xf0},
                                     {0x12, controls[i] | SID_GATE}};
        probe *chip = sid(SID_8580);
        sid_readback logic;
        sid_readback_init(&logic, SID_8580);
        for (size_t w = 0; w < sizeof writes / sizeof *writes; w++) {
            probe_write(chip, writes[w][0], writes[w][1]);
            sid_readback_write(&logic, 0, writes[w][0], writes[w][1]);
        }
        double error = departure(probe_listen(chip, 0.1), &logic);
        CHECK_THAT(error < 0.05, "control %02x: %.3f", controls[i], error);
        probe_free(chip);
    }
}

TEST(the_6581s_kinked_dac_makes_its_triangle_buzz) {
    double buzz[SID_MODELS];
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        probe *chip = sid(model);
        play(chip, 0, 2000, SID_TRIANGLE, LOUD);
        buzz[model] = tone(chip, 31 * hz_of(2000));
        probe_free(chip);
    }
    CHECK(measure_db(buzz[SID_6581] / buzz[SID_8580]) > 6);
}

// In dB, at a harmonic of a low sawtooth.
static double response(uint32_t model, uint8_t sustain, uint16_t cutoff, uint8_t resonance,
                       uint8_t mode, double hz) {
    enum { FREQUENCY = 851 }; // 50 Hz
    double harmonic = hz_of(FREQUENCY) * round(hz / 50);
    probe *chip = sid(model);
    play(chip, 0, FREQUENCY, SID_SAWTOOTH, sustain);
    double dry = tone(chip, harmonic);
    filter(chip, cutoff, (uint8_t)(resonance << 4 | 1), mode);
    double wet = tone(chip, harmonic);
    probe_free(chip);
    return measure_db(wet / dry);
}

TEST(the_filters_modes_pass_and_stop_at_12_and_6_db_an_octave) {
    const uint16_t khz = 144;
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_LOW_PASS, 250), 0, 0.7);
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_LOW_PASS, 4000), -24, 0.7);
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_HIGH_PASS, 250), -24, 0.7);
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_HIGH_PASS, 4000), 0, 0.7);
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_BAND_PASS, 250), -12, 0.7);
    CHECK_NEAR(response(SID_8580, LOUD, khz, 0, SID_BAND_PASS, 4000), -12, 0.7);
    CHECK(response(SID_8580, LOUD, khz, 0, SID_LOW_PASS | SID_HIGH_PASS, 1000) < -25);
    CHECK(response(SID_8580, LOUD, khz, 0, 0, 1000) < -70);
}

TEST(the_8580s_resonance_peaks_at_7_hz_for_each_step_of_cutoff) {
    for (uint16_t cutoff = 72; cutoff < 1500; cutoff *= 4) {
        CHECK_NEAR(response(SID_8580, LOUD, cutoff, 15, SID_LOW_PASS, 6.95 * cutoff), 8.5, 0.7);
        CHECK_NEAR(response(SID_8580, LOUD, cutoff, 0, SID_LOW_PASS, 6.95 * cutoff), -2.8, 0.7);
    }
}

TEST(the_6581s_cutoff_has_a_floor_and_falls_back_halfway_up) {
    CHECK(response(SID_6581, SOFT, 0, 15, SID_LOW_PASS, 250) > 3);
    CHECK_NEAR(response(SID_6581, SOFT, 0, 15, SID_LOW_PASS, 1000),
               response(SID_6581, SOFT, 100, 15, SID_LOW_PASS, 1000), 1);
    CHECK(response(SID_6581, SOFT, 0x400, 15, SID_LOW_PASS, 14000) <
          response(SID_6581, SOFT, 0x3ff, 15, SID_LOW_PASS, 14000) - 1);
}

TEST(a_loud_voice_forces_the_6581s_filter_open_but_not_the_8580s) {
    CHECK(response(SID_6581, LOUD, 200, 15, SID_LOW_PASS, 1000) >
          response(SID_6581, SOFT, 200, 15, SID_LOW_PASS, 1000) + 12);
    CHECK_NEAR(response(SID_8580, LOUD, 40, 15, SID_LOW_PASS, 1000),
               response(SID_8580, SOFT, 40, 15, SID_LOW_PASS, 1000), 0.1);
}

TEST(the_6581s_low_pass_runs_out_of_room_and_leaks_into_the_band_pass) {
    double leak[2];
    for (uint8_t routing = 1, i = 0; i < 2; routing = 7, i++) {
        probe *chip = sid(SID_6581);
        filter(chip, 0x7ff, routing, SID_BAND_PASS);
        for (uint32_t voice = 0; voice < SID_VOICES; voice++)
            if (routing >> voice & 1)
                play(chip, voice, 2000, SID_PULSE, LOUD);
        leak[i] = tone(chip, hz_of(2000));
        probe_free(chip);
    }
    CHECK(leak[1] > 1.5 * 3 * leak[0]);
}

// Its gains lag behind the signal, and at a low rate that is a long time.
TEST(the_6581s_filter_neither_blows_up_nor_keeps_ringing_at_any_rate) {
    const uint32_t rates[] = {CTQ_MIN_SAMPLE_RATE, 22050, RATE, 96000};
    for (uint32_t i = 0; i < 4 * 16; i++) {
        probe *chip = sid_at(SID_6581, PAL, rates[i % 4]);
        filter(chip, (uint16_t)(i / 8 * 292), i & 4 ? 0xf7 : 0x07, SID_BAND_PASS);
        for (uint32_t voice = 0; voice < SID_VOICES; voice++)
            play(chip, voice, (uint16_t)(3000 + 900 * i), SID_PULSE, LOUD);
        double peak = measure_peak(probe_listen(chip, 0.05));
        for (uint32_t voice = 0; voice < SID_VOICES; voice++)
            play(chip, voice, 0, SID_PULSE | SID_TEST, LOUD);
        signal_buffer held = signal_part(probe_listen(chip, 0.05), 0.04, 0.05);
        double ripple = 0;
        for (size_t n = 2; n < held.count; n++)
            ripple = fmax(ripple, fabsf(held.samples[n] - held.samples[n - 1]));
        CHECK_THAT(peak < 2.5 && ripple < 1e-3, "case %u: peak %g, ripple %g", i, peak, ripple);
        probe_free(chip);
    }
}

TEST(voice_3_off_silences_it_only_outside_the_filter) {
    probe *chip = sid(SID_8580);
    play(chip, 2, 7493, SID_TRIANGLE, LOUD);
    double on = tone(chip, hz_of(7493));
    filter(chip, 0x7ff, 0, SID_VOICE_3_OFF | SID_LOW_PASS);
    CHECK(tone(chip, hz_of(7493)) < on / 1e4);
    filter(chip, 0x7ff, 4, SID_VOICE_3_OFF | SID_LOW_PASS);
    CHECK_NEAR(measure_db(tone(chip, hz_of(7493)) / on), 0, 0.5);
    probe_free(chip);
}

TEST(the_volume_scales_filtered_and_direct_voices_alike) {
    probe *chip = sid(SID_8580);
    play(chip, 0, 5000, SID_TRIANGLE, LOUD);
    play(chip, 1, 7000, SID_TRIANGLE, LOUD);
    filter(chip, 0x7ff, 1, SID_LOW_PASS);
    const double full[] = {tone(chip, hz_of(5000)), tone(chip, hz_of(7000))};
    probe_write(chip, SID_MODE_VOLUME, SID_LOW_PASS | 5);
    CHECK_NEAR(tone(chip, hz_of(5000)) / full[0], 1 / 3.0, 0.005);
    CHECK_NEAR(tone(chip, hz_of(7000)) / full[1], 1 / 3.0, 0.005);
    probe_free(chip);
}

TEST(each_input_that_is_switched_in_loads_the_6581s_mixer) {
    probe *chip = sid(SID_6581);
    play(chip, 0, 5000, SID_TRIANGLE, LOUD);
    double alone = tone(chip, hz_of(5000));
    filter(chip, 0, 0, SID_LOW_PASS | SID_HIGH_PASS);
    CHECK_NEAR(measure_db(tone(chip, hz_of(5000)) / alone), -1.5, 0.3);
    probe_free(chip);
}

TEST(the_volume_clicks_loudly_on_a_6581_and_faintly_on_an_8580) {
    double click[SID_MODELS];
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        probe *chip = sid(model);
        CHECK(measure_peak(probe_listen(chip, 0.01)) < 1e-6); // but not at the very start
        probe_write(chip, SID_MODE_VOLUME, 0);
        click[model] = measure_peak(probe_listen(chip, 0.01));
        probe_free(chip);
    }
    CHECK(click[SID_6581] > 0.25);
    CHECK(click[SID_8580] > 0.01 && click[SID_8580] < click[SID_6581] / 5);
}

TEST(a_filter_that_is_set_up_at_the_start_makes_no_thump) {
    for (uint32_t i = 0; i < 2 * 8; i++) {
        probe *chip = sid(i / 8);
        filter(chip, (uint16_t)(i % 8 * 250), (uint8_t)(i % 8 * 0x21),
               (uint8_t)(i % 7 * 0x10 + 0x10));
        CHECK(measure_peak(probe_listen(chip, 0.05)) < 1e-5);
        probe_free(chip);
    }
}

TEST(a_muted_voice_still_syncs_its_neighbour) {
    probe *chip = sid(SID_8580);
    play(chip, 0, 3000, SID_PULSE, LOUD);
    play(chip, 1, 7000, SID_SAWTOOTH | SID_SYNC, LOUD);
    ctq_mixer_mute(chip->mixer, 0, 1);
    CHECK(tone(chip, 2 * hz_of(3000)) > 0.03);
    ctq_mixer_mute(chip->mixer, 0, 3);
    CHECK(measure_peak(settled(chip, 0.1)) < 1e-4);
    probe_free(chip);
}

// The buses sum slopes into levels and are never put right, so any bias would pile up.
TEST(minutes_of_ramps_leave_no_drift_behind) {
    probe *chip = sid_at(SID_6581, PAL, CTQ_MIN_SAMPLE_RATE);
    play(chip, 0, 0x2345, SID_SAWTOOTH, LOUD);
    play(chip, 1, 0x0123, SID_TRIANGLE, LOUD);
    probe_listen(chip, 120);
    play(chip, 0, 0, SID_SAWTOOTH, 0);
    play(chip, 1, 0, SID_TRIANGLE, 0);
    probe_listen(chip, 2);
    CHECK(measure_peak(probe_listen(chip, 1)) < 1e-6);
    probe_free(chip);
}

TEST(the_sketch_shows_the_waveform_at_its_level) {
    enum { POINTS = 64 };
    float points[POINTS];
    probe *chip = sid(SID_8580);
    play(chip, 1, 4096, SID_SAWTOOTH, 5);
    probe_listen(chip, 0.05);
    ctq_mixer_sketch(chip->mixer, 0, 1, (uint32_t)(CTQ_SECOND / hz_of(4096)), points, POINTS);
    for (int i = 0; i < POINTS; i++)
        CHECK_NEAR(points[i], (2.0 * i / POINTS - 1) / 3, 0.005);
    ctq_mixer_sketch(chip->mixer, 0, 0, 1000000, points, POINTS);
    CHECK(points[0] == 0 && points[POINTS - 1] == 0);
    probe_free(chip);
}
