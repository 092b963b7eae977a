// A seek, and a late listener, against the same music played through: sample by sample.

#include "chiptrq/sequencer.h"
#include "lib/player/core.h"
#include "lib/player/follower.h"
#include "tests/harness/probe.h"
#include "tests/harness/songs.h"
#include "tests/harness/test.h"

#include <stdlib.h>

// Frames of this length end on whole samples, and nearly on whole cycles.
enum { RATE = 32000, FRAME_TIME = 20000000, FRAME_SAMPLES = 640, FRAMES_A_SECOND = 50 };
enum { COMPARED = 15 }; // frames, of which the first is left for the filters to settle

typedef struct {
    double sound;
    double error;
} energies;

// Returns how many samples the frame has.
static size_t hear(ctq_mixer *mixer, const ctq_frame *frame, float *out) {
    ctq_mixer_feed(mixer, frame);
    size_t count = ctq_mixer_read(mixer, out, FRAME_SAMPLES + 1);
    CHECK(count <= FRAME_SAMPLES);
    return count;
}

// It goes by the slope, which leaves out what the capacitors still hold.
static void compare_frame(ctq_mixer *through, ctq_mixer *joined, const ctq_frame *frame,
                          energies *sum) {
    float one[2 * FRAME_SAMPLES + 2];
    float other[2 * FRAME_SAMPLES + 2];
    size_t count = hear(through, frame, one);
    CHECK_EQ(hear(joined, frame, other), count);
    for (size_t i = 2; i < 2 * count; i++) {
        sum->sound += pow(one[i] - one[i - 2], 2);
        sum->error += pow(one[i] - one[i - 2] - other[i] + other[i - 2], 2);
    }
}

static ctq_frame random_frame(const ctq_core *core, uint32_t count, ctq_write *writes,
                              uint64_t *seed) {
    for (uint32_t i = 0; i < count; i++) {
        writes[i] =
            (ctq_write){.time = i * (FRAME_TIME / count),
                        .reg = (uint8_t)test_random(seed, core->register_count),
                        .value = (uint16_t)test_random(seed, core->channels == 2 ? 0x400 : 0x100)};
        if (core->memory_size > 0x8000 && writes[i].reg == 0x20) // Paula's DMA: mostly on
            writes[i].value |= test_random(seed, 4) ? 0x8000 : 0;
        if (core->memory_size > 0x8000 && writes[i].reg % 8 == 0 && writes[i].reg < 0x20)
            writes[i].value = 0;
    }
    return (ctq_frame){.duration = FRAME_TIME, .writes = writes, .write_count = count};
}

static energies join_late(const ctq_core *core, uint64_t seed) {
    static uint8_t noise[0x8000];
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)test_random(&seed, 0x100);
    const ctq_frame memory = {.uploads = &(ctq_upload){0, 0, sizeof noise, noise},
                              .upload_count = 1};
    const ctq_rig rig = {{probe_wiring(core->name, NULL, 1789773)}, 1};
    ctq_mixer *through = ctq_mixer_new(&rig, RATE, NULL);
    ctq_mixer *joined = ctq_mixer_new(&rig, RATE, NULL);
    chip_follower *follower = follower_new();
    CHECK(through && joined && follower && follower_reset(follower, &rig));
    float out[2 * FRAME_SAMPLES + 2];
    hear(through, &memory, out);
    hear(joined, &memory, out);
    follower_take(follower, &memory);
    ctq_write writes[8];
    for (int i = 0; i < FRAMES_A_SECOND; i++) {
        ctq_frame frame = random_frame(core, 8, writes, &seed);
        hear(through, &frame, out);
        follower_take(follower, &frame);
    }
    frame_builder restated = {0};
    follower_restate(follower, &rig, &restated);
    ctq_frame frame = builder_frame(&restated, 0);
    hear(joined, &frame, out);
    energies sum = {0};
    for (int i = 0; i < COMPARED; i++) {
        frame = random_frame(core, i % 2 ? 1 : 0, writes, &seed);
        compare_frame(through, joined, &frame, i == 0 ? &(energies){0} : &sum);
    }
    builder_free(&restated);
    follower_free(follower);
    ctq_mixer_free(through);
    ctq_mixer_free(joined);
    return sum;
}

TEST(a_late_listener_hears_the_same_samples_on_every_chip) {
    for (uint32_t i = 0; ctq_core_at(i); i++) {
        uint32_t sounded = 0;
        for (uint64_t seed = 1; seed <= 12; seed++) {
            energies heard = join_late(ctq_core_at(i), seed);
            sounded += heard.sound > 0.001;
            CHECK_THAT(heard.error < heard.sound / 1000 + 3e-5, "%s, seed %d: %g against %g",
                       ctq_core_at(i)->name, (int)seed, heard.error, heard.sound);
        }
        CHECK_THAT(sounded >= 4, "%s sounded %u times", ctq_core_at(i)->name, sounded);
    }
}

TEST(any_value_in_any_counter_is_safe) {
    uint64_t seed = 1;
    for (uint32_t i = 0; ctq_core_at(i); i++) {
        const ctq_core *core = ctq_core_at(i);
        ctq_mixer *mixer =
            ctq_mixer_new(&(ctq_rig){{probe_wiring(core->name, NULL, 1789773)}, 1}, RATE, NULL);
        for (int round = 0; round < 60; round++) {
            ctq_write writes[64];
            ctq_frame frame = random_frame(core, 64, writes, &seed);
            for (size_t at = 0; at < 48; at++)
                writes[at] =
                    (ctq_write){0, 0, (uint8_t)(FIRST_COUNTER + test_random(&seed, 64)),
                                (uint16_t)(test_random(&seed, 0x10000) >> test_random(&seed, 17))};
            float out[2 * FRAME_SAMPLES + 2];
            hear(mixer, &frame, out);
            CHECK(isfinite(out[0]));
        }
        ctq_mixer_free(mixer);
    }
}

static void check_seek(const char *path, uint32_t seconds) {
    ctq_file file = test_load_path(path);
    file.module->songs[0]->rate = FRAMES_A_SECOND * 1000;
    file.module->songs[0]->calls = 1;
    ctq_source *played = ctq_file_open(&file, 0, NULL);
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_source *sought = ctq_sequencer_source(sequencer);
    ctq_mixer *through = ctq_mixer_new(&played->rig, RATE, NULL);
    ctq_mixer *joined = ctq_mixer_new(&played->rig, RATE, NULL);
    ctq_frame frame;
    float out[2 * FRAME_SAMPLES + 2];
    for (uint64_t time = 0; time < seconds * CTQ_SECOND; time += frame.duration) {
        played->next(played, &frame, NULL);
        hear(through, &frame, out);
    }
    ctq_sequencer_seek_time(sequencer, 0, seconds * CTQ_SECOND);
    sought->next(sought, &frame, NULL);
    hear(joined, &frame, out);
    energies sum = {0};
    for (int i = 0; i < COMPARED; i++) {
        sought->next(sought, &frame, NULL);
        compare_frame(through, joined, &frame, i == 0 ? &(energies){0} : &sum);
    }
    CHECK_THAT(sum.error < sum.sound / 1000, "%s: %g against %g", path, sum.error, sum.sound);
    ctq_mixer_free(through);
    ctq_mixer_free(joined);
    ctq_source_free(played);
    ctq_source_free(sought);
    ctq_file_free(&file);
}

TEST(a_seek_in_a_song_sounds_as_playing_through) {
    static const char *const paths[] = {"examples/2a03.ctq", "examples/sid.ctq",
                                        "examples/sn76489.ctq", "examples/paula.ctq",
                                        "examples/four-chips.ctq"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
        check_seek(paths[i], 5);
}
