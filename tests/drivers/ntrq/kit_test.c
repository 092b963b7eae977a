#include "drivers/ntrq/kit.h"

#include "drivers/ntrq/drums.h"
#include "tests/harness/songs.h"

static int step(int level, const uint8_t *bytes, size_t bit) {
    return level + (bytes[bit / 8] >> bit % 8 & 1 ? DPCM_STEP : -DPCM_STEP);
}

static kit_sample noise_of(size_t size) {
    static const uint8_t bytes[DPCM_MAX_SIZE + 1] = {0x12};
    return (kit_sample){.name = "new", .bytes = bytes, .size = size};
}

TEST(the_default_kit_has_ntrqs_starts) {
    static const uint8_t starts[KIT_STARTS] = {0x25, 0x28, 0x31, 0x50, 0x64, 0x65, 0x6c, 0x77, 0x8d,
                                               0x94, 0x9d, 0xa6, 0xa9, 0xb2, 0xbc, 0xc7, 0xc8};
    ctq_file file = test_song("chip 2a03\n");
    uint8_t image[KIT_IMAGE_SIZE];
    CHECK_EQ(kit_write_image(kit_of_module(file.module), image),
             KIT_STARTS + (0xc8 - 0x25) * DPCM_BLOCK);
    CHECK(memcmp(image, starts, sizeof starts) == 0);
    ctq_file_free(&file);
}

TEST(every_drum_is_loud_stays_in_range_and_ends_at_the_centre) {
    for (int drum = 0; drum < DRUM_COUNT; drum++) {
        uint8_t bytes[DPCM_MAX_SIZE];
        drum_synthesise(drum, bytes);
        int level = 0;
        int peak = 0;
        for (size_t bit = 0; bit < (drum_size(drum) - DPCM_UNPLAYED) * 8; bit++) {
            level = step(level, bytes, bit);
            peak = abs(level) > peak ? abs(level) : peak;
        }
        CHECK_THAT(peak >= 12 && peak < DPCM_CENTRE && level == 0, "%s peaks at %d and ends at %d",
                   drum_name(drum), peak, level);
    }
}

TEST(starts_round_down) {
    ctq_file file = test_song("chip 2a03\n");
    kit_sample samples[KIT_SLOTS] = {noise_of(100), noise_of(100), {.size = 0}, noise_of(100)};
    uint8_t image[KIT_IMAGE_SIZE];
    CHECK(kit_replace(file.module, kit_of_module(file.module), samples, NULL));
    kit_write_image(kit_of_module(file.module), image);
    CHECK(memcmp(image, (uint8_t[]){0x25, 0x26, 0x28, 0x29, 0x2a, 0}, 6) == 0);
    CHECK_EQ(image[KIT_STARTS + 100], 0x12);
    CHECK_EQ(image[KIT_STARTS + 200], DPCM_SILENCE);
    ctq_file_free(&file);
}

TEST(a_sample_that_does_not_fit_is_refused_and_the_kit_kept) {
    ctq_file file = test_song("chip 2a03\n");
    ctq_row *kit = kit_of_module(file.module);
    ctq_report report = {0};
    kit_sample sample = noise_of(3073);
    CHECK(!kit_put(file.module, kit, DRUM_COUNT, &sample, &report));
    CHECK_CONTAINS(report.error, "slot 10 has room for 3072");
    CHECK(kit_is_default(kit));

    sample.size--;
    CHECK(kit_put(file.module, kit, DRUM_COUNT, &sample, NULL));
    CHECK_EQ(kit_free_space(kit), 0);
    CHECK_EQ(kit_slot_size(kit, 0), drum_size(0));
    ctq_file_free(&file);
}

TEST(a_kit_that_has_grown_too_large_loses_its_last_slots) {
    ctq_file file = test_song("chip 2a03\n");
    ctq_row *kit = kit_of_module(file.module);
    for (int slot = 0; slot < 4; slot++)
        CHECK(ctq_row_set_sample(file.module, &kit[slot], noise_of(0).bytes, DPCM_MAX_SIZE));
    uint8_t image[KIT_IMAGE_SIZE];
    CHECK_EQ(kit_write_image(kit, image), KIT_STARTS + 3 * DPCM_MAX_SIZE);
    CHECK(!kit_fits(kit, NULL));
    ctq_file_free(&file);
}

enum { POINTS = 3000 };

static double squared_error(const float *wanted, const uint8_t *bytes) {
    double error = 0;
    int level = 0;
    for (size_t bit = 0; bit < POINTS; bit++) {
        level = step(level, bytes, bit);
        error += pow(level - wanted[bit] * 62.0, 2);
    }
    return error / POINTS;
}

TEST(the_encoder_follows_a_slow_wave_to_within_a_step) {
    float wave[POINTS];
    uint8_t bytes[DPCM_MAX_SIZE];
    for (int i = 0; i < POINTS; i++)
        wave[i] = sinf((float)i * 0.01F);
    CHECK(dpcm_encode(wave, POINTS, bytes));
    CHECK(squared_error(wave, bytes) < DPCM_STEP * DPCM_STEP);
    int level = 0;
    for (size_t bit = 0; bit < (dpcm_encoded_size(POINTS) - DPCM_UNPLAYED) * 8; bit++)
        level = step(level, bytes, bit);
    CHECK_EQ(level, 0);
}

TEST(the_encoder_meets_steep_edges_better_than_following_does) {
    float square[POINTS];
    uint8_t searched[DPCM_MAX_SIZE];
    uint8_t followed[DPCM_MAX_SIZE] = {0};
    int level = 0;
    for (size_t i = 0; i < POINTS; i++) {
        square[i] = i / 100 % 2 ? -0.8F : 0.8F;
        followed[i / 8] |= (uint8_t)((square[i] * 62 > (float)level) << i % 8);
        level = step(level, followed, i);
    }
    CHECK(dpcm_encode(square, POINTS, searched));
    CHECK(squared_error(square, searched) < squared_error(square, followed) / 3);
}
