#include "lib/player/core.h"
#include "lib/player/mixer.h"
#include "tests/harness/probe.h"
#include "tests/harness/test.h"
#include "tests/lib/dsp/sixteen_lanes.h"

enum { RATE = 44100, PSG_CLOCK = 3579545, FRAME = 16639267, MOST_WRITES = 700 };

static ctq_wiring psg(void) {
    return probe_wiring("sn76489", "sega", PSG_CLOCK);
}

static ctq_rig every_core(void) {
    return (ctq_rig){{probe_wiring("2a03", "nes", 1789773), psg(),
                      probe_wiring("sid", "6581", 985248), probe_wiring("sid", "8580", 1022727),
                      probe_wiring("paula", NULL, 3546895)},
                     5};
}

// Frames of any length, with writes and uploads in range and out of it, in order and not.
typedef struct {
    uint64_t seed;
    ctq_write writes[MOST_WRITES];
    uint8_t bytes[512];
    ctq_upload upload;
} noise_source;

static ctq_frame random_frame(noise_source *from, const ctq_rig *rig) {
    uint64_t *seed = &from->seed;
    const uint32_t longest[] = {1, 100000, FRAME, 2 * FRAME};
    ctq_frame frame = {.duration = test_random(seed, longest[test_random(seed, 4)]),
                       .writes = from->writes,
                       .write_count = test_random(seed, test_random(seed, 8) ? 60 : MOST_WRITES),
                       .uploads = &from->upload,
                       .upload_count = 1};
    for (uint32_t i = 0; i < frame.write_count; i++) {
        uint32_t time = (uint32_t)((uint64_t)frame.duration * i / frame.write_count);
        uint32_t largest = 2U << test_random(seed, 16);
        from->writes[i] = (ctq_write){test_random(seed, 200) ? time : test_random(seed, UINT32_MAX),
                                      (uint8_t)test_random(seed, rig->count + 1),
                                      (uint8_t)test_random(seed, test_random(seed, 20) ? 36 : 256),
                                      (uint16_t)test_random(seed, largest)};
    }
    for (size_t i = 0; i < sizeof from->bytes; i++)
        from->bytes[i] = (uint8_t)test_random(seed, 256);
    from->upload = (ctq_upload){(uint8_t)test_random(seed, rig->count + 1),
                                test_random(seed, 2U << test_random(seed, 31)),
                                test_random(seed, sizeof from->bytes), from->bytes};
    frame.muted[test_random(seed, CTQ_MAX_CHIPS)] = (uint8_t)test_random(seed, 256);
    return frame;
}

typedef struct {
    ctq_rig rig;
    uint32_t rate;
    const vector_loops *loops;
    uint32_t largest_read;
    bool as_16;
} random_run;

static ctq_buffer play_at_random(random_run run) {
    ctq_mixer *mixer = mixer_with_loops(&run.rig, run.rate, run.loops, NULL);
    noise_source source = {.seed = run.rate};
    uint64_t read_seed = 1;
    ctq_buffer out = {0};
    CHECK(mixer);
    for (int i = 0; i < 50; i++) {
        ctq_frame frame = random_frame(&source, &run.rig);
        ctq_mixer_feed(mixer, &frame);
        for (size_t wanted = 0, got = 0; got == wanted;) {
            wanted = 1 + test_random(&read_seed, run.largest_read);
            void *room = malloc(wanted * (run.as_16 ? 4 : 8));
            got = run.as_16 ? ctq_mixer_read_16(mixer, room, wanted)
                            : ctq_mixer_read(mixer, room, wanted);
            buffer_put(&out, room, got * (run.as_16 ? 4 : 8));
            free(room);
        }
        float points[20];
        ctq_mixer_sketch(mixer, (uint32_t)i % 6, (uint32_t)i % 7, frame.duration, points, 20);
        for (int point = 0; point < 20; point++)
            CHECK(fabsf(points[point]) <= 1);
    }
    ctq_mixer_free(mixer);
    return out;
}

static void check_same(random_run one, random_run other) {
    ctq_buffer heard[] = {play_at_random(one), play_at_random(other)};
    CHECK(heard[0].size > 10000);
    CHECK_EQ(heard[0].size, heard[1].size);
    CHECK_THAT(memcmp(heard[0].bytes, heard[1].bytes, heard[0].size) == 0, "%s differs at %u Hz",
               other.loops->name, other.rate);
    if (!one.as_16) {
        signal_buffer all = {(float *)(void *)heard[0].bytes, heard[0].size / sizeof(float), RATE};
        CHECK(measure_rms(all) > 0.005); // which no NaN is
    }
    ctq_buffer_free(&heard[0]);
    ctq_buffer_free(&heard[1]);
}

TEST(the_samples_do_not_depend_on_the_size_of_the_reads) {
    for (int as_16 = 0; as_16 < 2; as_16++)
        check_same((random_run){every_core(), RATE, vector_loops_best(), 3000, as_16},
                   (random_run){every_core(), RATE, vector_loops_best(), 20, as_16});
}

// A chip between them, turned down to nothing, keeps them from being joined.
static void check_joined_against_apart(ctq_wiring one, ctq_wiring other) {
    ctq_rig rigs[2] = {{{one, other, psg()}, 3}, {{one, psg(), other}, 3}};
    rigs[0].chips[2].level = rigs[1].chips[1].level = 0;
    const uint32_t registers = one.core->register_count;
    ctq_mixer *mixers[] = {ctq_mixer_new(&rigs[0], RATE, NULL),
                           ctq_mixer_new(&rigs[1], RATE, NULL)};
    uint64_t seed = 3;
    for (uint32_t at = 0; at < 80; at++) {
        float heard[2][2 * CORE_MAX_SPAN];
        ctq_write writes[12];
        for (uint32_t i = 0; i < 12; i++) // the SN76489's stereo register comes in late
            writes[i] = (ctq_write){i * 1000000, (uint8_t)test_random(&seed, 2),
                                    (uint8_t)test_random(&seed, at < 20 ? 8 : registers),
                                    (uint16_t)test_random(&seed, 256)};
        size_t count = 0;
        for (int apart = 0; apart < 2; apart++) {
            rigs[apart].chips[0].pan = at < 50 ? 0 : 60;
            CHECK(ctq_mixer_rewire(mixers[apart], &rigs[apart]));
            ctq_mixer_feed(mixers[apart],
                           &(ctq_frame){.duration = FRAME, .writes = writes, .write_count = 12});
            count = ctq_mixer_read(mixers[apart], heard[apart], CORE_MAX_SPAN);
            for (uint32_t i = 0; i < 12; i++)
                writes[i].chip *= 2;
        }
        for (size_t i = 0; (at < 50 || at > 58) && i < 2 * count; i++) // parting takes a moment
            CHECK_NEAR(heard[0][i], heard[1][i], 1e-4);
    }
    ctq_mixer_free(mixers[0]);
    ctq_mixer_free(mixers[1]);
}

TEST(two_chips_wired_alike_sound_the_same_joined_as_apart) {
    const ctq_wiring console = probe_wiring("2a03", "nes", 1789773);
    check_joined_against_apart(psg(), psg());
    check_joined_against_apart(console, probe_wiring("vrc6", NULL, console.clock));
    check_joined_against_apart(console, probe_wiring("mmc5", NULL, console.clock));
    check_joined_against_apart(console, probe_wiring("2a03", "famicom", console.clock));
}

TEST(every_width_of_vector_gives_the_portable_loops_bits) {
    const uint32_t rates[] = {CTQ_MIN_SAMPLE_RATE, RATE, 48000};
    for (uint32_t width = 0; vector_loops_at(width); width++) {
        const vector_loops *loops = width ? vector_loops_at(width) : &sixteen_lanes;
        for (int i = 0; i < 3; i++)
            check_same((random_run){every_core(), rates[i], &vector_portable, 3000, i == 2},
                       (random_run){every_core(), rates[i], loops, 3000, i == 2});
    }
}

TEST(wild_frames_are_safe_at_the_ends_of_the_range_of_rates_and_clocks) {
    for (int i = 0; i < 4; i++) {
        ctq_rig rig = every_core();
        uint32_t rate = i % 2 ? CTQ_MAX_SAMPLE_RATE : CTQ_MIN_SAMPLE_RATE;
        for (ctq_wiring *chip = rig.chips; chip < rig.chips + rig.count; chip++) {
            CHECK(chip->core);
            chip->clock = i / 2 ? chip->core->max_clock : chip->core->min_clock;
            chip->clock = chip->clock < rate ? rate : chip->clock;
        }
        ctq_buffer heard =
            play_at_random((random_run){rig, rate, vector_loops_best(), 3000, false});
        signal_buffer all = {(float *)(void *)heard.bytes, heard.size / sizeof(float), rate};
        CHECK(measure_rms(all) > 0.001 && measure_peak(all) <= 1);
        ctq_buffer_free(&heard);
    }
}

// Gives each chip of the rig the same writes, and returns one side of 0.2 s.
static signal_buffer play(const ctq_rig *rig, const ctq_write *writes, uint32_t count,
                          signal_side side) {
    ctq_write all[CTQ_MAX_CHIPS * 8];
    float pairs[2 * RATE / 5];
    for (uint32_t i = 0; i < rig->count * count; i++) {
        all[i] = writes[i % count];
        all[i].chip = (uint8_t)(i / count);
    }
    ctq_mixer *mixer = ctq_mixer_new(rig, RATE, NULL);
    ctq_mixer_feed(mixer, &(ctq_frame){CTQ_SECOND / 5, all, .write_count = rig->count * count});
    CHECK_EQ(ctq_mixer_read(mixer, pairs, RATE / 5), RATE / 5);
    ctq_mixer_free(mixer);
    return signal_from_floats(pairs, RATE / 5, RATE, side);
}

static double level_on(signal_side side, ctq_wiring wiring, uint16_t stereo) {
    const ctq_write tone[] = {{0, 0, 8, stereo}, {0, 0, 0, 100}, {0, 0, 1, 0}};
    signal_buffer heard = play(&(ctq_rig){{wiring}, 1}, tone, 3, side);
    double level = measure_rms(heard);
    signal_free(&heard);
    return level;
}

TEST(level_pan_and_width_set_each_sides_gain) {
    const struct {
        uint8_t level;
        int8_t pan;
        uint8_t width;
        uint16_t stereo;
        double left, right;
    } cases[] = {{50, 0, 100, 0xff, 0.5, 0.5}, {200, 0, 100, 0xff, 2, 2},
                 {100, -100, 100, 0xff, 1, 0}, {100, 50, 100, 0xff, 0.5, 1},
                 {100, 0, 100, 0xf0, 1, 0},    {100, 0, 50, 0xf0, 0.75, 0.25},
                 {100, 100, 100, 0xf0, 0, 0.5}};
    double full = level_on(SIDE_LEFT, psg(), 0xff);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ctq_wiring wiring = psg();
        wiring.level = cases[i].level;
        wiring.pan = cases[i].pan;
        wiring.width = cases[i].width;
        CHECK_NEAR(level_on(SIDE_LEFT, wiring, cases[i].stereo) / full, cases[i].left, 1e-4);
        CHECK_NEAR(level_on(SIDE_RIGHT, wiring, cases[i].stereo) / full, cases[i].right, 1e-4);
    }
}

TEST(a_centred_chip_and_a_panned_one_add_up_in_either_order) {
    const ctq_write tone[] = {{0, 0, 0, 100}, {0, 0, 1, 0}};
    double alone = level_on(SIDE_LEFT, psg(), 0xff);
    for (int i = 0; i < 4; i++) {
        ctq_rig rig = {{psg(), psg()}, 2};
        rig.chips[i / 2].pan = 100;
        signal_buffer heard = play(&rig, tone, 2, i % 2 ? SIDE_RIGHT : SIDE_LEFT);
        CHECK_NEAR(measure_rms(heard) / alone, i % 2 ? 1.4 : 0.7, 1e-4);
        signal_free(&heard);
    }
}

TEST(up_to_eight_chips_at_full_tilt_in_unison_do_not_clip) {
    const ctq_write loud[] = {{0, 0, 0, 500}, {0, 0, 2, 500}, {0, 0, 4, 500}, {0, 0, 6, 4},
                              {0, 0, 1, 0},   {0, 0, 3, 0},   {0, 0, 5, 0},   {0, 0, 7, 0}};
    ctq_rig rig = {0};
    while (rig.count < CTQ_MAX_CHIPS) {
        rig.chips[rig.count++] = psg();
        signal_buffer heard = play(&rig, loud, 8, SIDE_LEFT);
        CHECK_NEAR(measure_peak(heard), 0.79, 0.2);
        signal_free(&heard);
    }
}

TEST(chips_that_are_left_alone_are_silent_from_the_first_sample) {
    ctq_rig rig = every_core();
    signal_buffer heard = play(&rig, NULL, 0, SIDE_LEFT);
    CHECK(measure_peak(heard) < 0.5 / INT16_MAX);
    signal_free(&heard);
}

TEST(samples_past_full_scale_are_clamped_and_do_not_wrap) {
    const float in[2 * VECTOR_BLOCK] = {0.25F, -0.25F, 1.5F, -1.5F, 1e9F};
    for (uint32_t width = 0; vector_loops_at(width); width++) {
        int16_t out[10];
        vector_loops_at(width)->to_16(&(stereo_view){{in, in}, {1, -1}}, out, 5);
        const int16_t expected[] = {8192,   -8192,  -8192, 8192,  32767,
                                    -32767, -32767, 32767, 32767, -32767};
        CHECK(memcmp(out, expected, sizeof out) == 0);
    }
}

// One chip has twice the other's clock and period, and the two are on opposite sides.
TEST(chips_and_samples_keep_exact_time_over_a_long_run) {
    ctq_rig rig = {{psg(), psg()}, 2};
    rig.chips[0].pan = -100;
    rig.chips[1].pan = 100;
    rig.chips[1].clock *= 2;
    const ctq_write tones[] = {{0, 0, 0, 500}, {0, 0, 1, 0}, {0, 1, 0, 1000}, {0, 1, 1, 0}};
    ctq_mixer *mixer = ctq_mixer_new(&rig, 8000, NULL);
    int16_t pairs[2 * 200];
    uint64_t samples = 0;
    size_t got = 0;
    for (uint64_t frame = 1; frame <= 20000; frame++) {
        ctq_mixer_feed(mixer, &(ctq_frame){FRAME, tones, .write_count = frame == 1 ? 4 : 0});
        samples += got = ctq_mixer_read_16(mixer, pairs, 200);
        CHECK_EQ(samples, frame * FRAME * 8000 / CTQ_SECOND);
    }
    for (size_t i = 0; i < got; i++)
        CHECK_NEAR(pairs[2 * i], pairs[2 * i + 1], 1);
    CHECK(abs(pairs[0]) + abs(pairs[5]) > 2000);
    ctq_mixer_free(mixer);
}

TEST(a_muted_voice_is_unheard_and_comes_back) {
    probe *chips[] = {probe_new(psg(), RATE), probe_new(probe_wiring("2a03", NULL, 1789773), RATE)};
    const uint8_t notes[2][4][2] = {{{0, 100}, {1, 0}, {1, 0}, {1, 0}},
                                    {{0x15, 1}, {0, 0xbf}, {2, 100}, {3, 0}}};
    for (int i = 0; i < 2; i++) {
        for (int write = 0; write < 4; write++)
            probe_write(chips[i], notes[i][write][0], notes[i][write][1]);
        double before = measure_rms(signal_part(probe_listen(chips[i], 0.3), 0.2, 1));
        ctq_mixer_mute(chips[i]->mixer, 0, 1);
        CHECK(measure_peak(signal_part(probe_listen(chips[i], 0.3), 0.2, 1)) < 1e-6);
        ctq_mixer_mute(chips[i]->mixer, 0, 2);
        CHECK_NEAR(measure_rms(signal_part(probe_listen(chips[i], 0.3), 0.2, 1)), before, 1e-3);
        float points[4];
        ctq_mixer_sketch(chips[i]->mixer, 0, 0, 1100000, points, 4);
        CHECK(points[0] == 1 && points[1] == 1 && points[2] == -1 && points[3] == -1);
        probe_free(chips[i]);
    }
}

TEST(rewiring_takes_levels_but_not_other_chips) {
    ctq_rig rig = {{psg()}, 1};
    ctq_mixer *mixer = ctq_mixer_new(&rig, RATE, NULL);
    rig.chips[0].level = 0;
    CHECK(ctq_mixer_rewire(mixer, &rig));
    int16_t pairs[2 * 100];
    ctq_mixer_feed(mixer, &(ctq_frame){FRAME, &(ctq_write){0, 0, 1, 0}, .write_count = 1});
    CHECK_EQ(ctq_mixer_read_16(mixer, pairs, 100), 100);
    CHECK_EQ(pairs[2 * 50], 0);
    rig.chips[0].clock++;
    CHECK(!ctq_mixer_rewire(mixer, &rig));
    ctq_mixer_free(mixer);
}

TEST(a_rate_or_wiring_out_of_range_is_refused) {
    ctq_report reports[3] = {0};
    ctq_rig rig = {{psg()}, 1};
    CHECK(!ctq_mixer_new(&rig, 100, &reports[0]));
    CHECK_CONTAINS(reports[0].error, "100 Hz");
    rig.chips[0].model = 9;
    CHECK(!ctq_mixer_new(&rig, RATE, &reports[1]));
    CHECK_CONTAINS(reports[1].error, "no model 9");
    rig.chips[0].clock = 0;
    CHECK(!ctq_mixer_new(&rig, RATE, &reports[2]));
    CHECK_CONTAINS(reports[2].error, "clock of 0 Hz");
}
