// The oscillators, seen as a program sees them: through OSC3.

#include "chips/sid/readback.h"
#include "tests/harness/test.h"

enum { SECOND = SID_VOICE_REGISTERS, THIRD = 2 * SID_VOICE_REGISTERS };

static void poke(sid_readback *chip, uint8_t reg, uint8_t value) {
    sid_readback_write(chip, chip->cycle, reg, value);
}

static uint8_t after(sid_readback *chip, uint32_t cycles) {
    return sid_readback_read(chip, chip->cycle + cycles, SID_OSC3);
}

static void start(sid_readback *chip, uint8_t voice, uint8_t frequency_high, uint8_t control) {
    poke(chip, voice + SID_FREQUENCY_HIGH, frequency_high);
    poke(chip, voice + SID_CONTROL, SID_TEST);
    poke(chip, voice + SID_CONTROL, control);
}

// A turn takes 512 cycles.
static sid_readback playing(uint32_t model, uint8_t control) {
    sid_readback chip;
    sid_readback_init(&chip, model);
    start(&chip, THIRD, 0x80, control);
    return chip;
}

TEST(the_sawtooth_is_the_phase_and_the_triangle_folds_it) {
    sid_readback saw = playing(SID_6581, SID_SAWTOOTH);
    sid_readback triangle = playing(SID_6581, SID_TRIANGLE);
    for (uint32_t cycle = 1; cycle < 1024; cycle++) {
        CHECK_EQ(after(&saw, 1), cycle / 2 % 256);
        CHECK_EQ(after(&triangle, 1), cycle % 512 < 256 ? cycle % 256 : 255 - cycle % 256);
    }
}

TEST(the_pulse_is_high_from_its_width_on) {
    sid_readback chip = playing(SID_8580, SID_PULSE);
    poke(&chip, THIRD + SID_WIDTH_HIGH, 0xf4); // the register has four bits
    poke(&chip, THIRD + SID_WIDTH_LOW, 0x10);
    for (uint32_t cycle = 1; cycle < 512; cycle++)
        CHECK_EQ(after(&chip, 1), cycle * 8 >= 0x410 ? 255 : 0);
}

TEST(the_test_bit_holds_the_phase_at_zero_and_the_pulse_high) {
    sid_readback chip = playing(SID_6581, SID_SAWTOOTH);
    after(&chip, 100);
    poke(&chip, THIRD + SID_WIDTH_HIGH, 0x08);
    poke(&chip, THIRD + SID_CONTROL, SID_SAWTOOTH | SID_TEST);
    CHECK_EQ(after(&chip, 100), 0);
    poke(&chip, THIRD + SID_CONTROL, SID_PULSE | SID_TEST);
    CHECK_EQ(after(&chip, 100), 255);
}

TEST(sync_restarts_the_phase_when_the_sources_top_bit_rises) {
    sid_readback chip = playing(SID_6581, SID_SAWTOOTH | SID_SYNC);
    start(&chip, SECOND, 0x30, 0); // it rises after 682.7 cycles, and falls after 1365.3
    CHECK_EQ(after(&chip, 682), (682 - 512) / 2);
    CHECK_EQ(after(&chip, 1), 0);
    CHECK_EQ(after(&chip, 1000), (1000 - 512) / 2);
}

TEST(a_source_that_is_synced_as_it_rises_syncs_nothing) {
    sid_readback chip = playing(SID_6581, SID_SAWTOOTH | SID_SYNC);
    start(&chip, SECOND, 0x30, SID_SYNC);
    start(&chip, 0, 0x30, 0);
    CHECK_EQ(after(&chip, 700), (700 - 512) / 2);
}

TEST(ring_modulation_inverts_the_triangle_while_the_sources_top_bit_is_low) {
    sid_readback plain = playing(SID_8580, SID_TRIANGLE);
    sid_readback ringing = playing(SID_8580, SID_TRIANGLE | SID_RING);
    start(&ringing, SECOND, 0x30, 0);
    for (uint32_t cycle = 1; cycle < 1365; cycle++)
        CHECK_EQ(after(&ringing, 1), after(&plain, 1) ^ (cycle < 683 ? 255 : 0));
}

TEST(noise_from_a_full_register_gives_the_known_bytes) {
    const uint8_t bytes[] = {0xfe, 0xfc, 0xfc, 0xfc, 0xf8, 0xf8, 0xf8, 0xf8, 0xf0, 0xf0,
                             0xe0, 0xe0, 0xe0, 0xc0, 0xc0, 0xc0, 0xc0, 0x81, 0x81, 0x03};
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        sid_readback chip = playing(model, SID_NOISE);
        after(&chip, 12345);
        poke(&chip, THIRD + SID_CONTROL, SID_NOISE | SID_TEST);
        CHECK_EQ(after(&chip, 1000000), 0xff);
        poke(&chip, THIRD + SID_CONTROL, SID_NOISE);
        for (size_t i = 0; i < sizeof bytes; i++)
            CHECK_EQ(after(&chip, i ? 32 : 17), bytes[i]);
    }
}

TEST(the_noise_register_goes_through_every_state_but_zero) {
    sid_readback chip = playing(SID_6581, SID_NOISE);
    const uint32_t *noise = &chip.oscillators.voices[2].noise;
    uint32_t first = *noise;
    after(&chip, 47 * 32); // 2^23 - 1 is 47 times 178,481, both prime
    CHECK(*noise != first);
    after(&chip, (178481 - 47) * 32);
    CHECK(*noise != first);
    after(&chip, (SID_NOISE_MASK - 178481) * 32);
    CHECK_EQ(*noise, first);
}

static uint32_t bits_seen(sid_readback *chip) {
    uint32_t seen = 0;
    for (int i = 0; i < 1024; i++)
        seen |= after(chip, 31);
    return seen;
}

TEST(noise_locks_up_with_another_waveform_until_the_test_bit_frees_it) {
    sid_readback chip = playing(SID_8580, SID_NOISE | SID_TRIANGLE);
    after(&chip, 1000);
    poke(&chip, THIRD + SID_CONTROL, SID_NOISE);
    CHECK_EQ(bits_seen(&chip), 0);
    start(&chip, THIRD, 0x80, SID_NOISE);
    CHECK_EQ(bits_seen(&chip), 0xff);
}

TEST(with_no_waveform_the_output_floats_and_then_fades) {
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        sid_readback chip = playing(model, SID_PULSE);
        poke(&chip, THIRD + SID_CONTROL, 0);
        CHECK_EQ(after(&chip, model == SID_6581 ? 50000 : 750000), 0xff);
        CHECK_EQ(after(&chip, model == SID_6581 ? 4500 : 60000), 0x7f);
        CHECK_EQ(after(&chip, 1000000), 0);
    }
}

TEST(a_combined_waveform_has_fewer_bits_than_its_parts_share) {
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        sid_readback both = playing(model, SID_PULSE | SID_TRIANGLE);
        sid_readback triangle = playing(model, SID_TRIANGLE);
        uint32_t kept = 0;
        uint32_t whole = 0;
        for (int cycle = 0; cycle < 512; cycle++) {
            CHECK_EQ(after(&both, 1) & ~after(&triangle, 1), 0);
            kept += after(&both, 0);
            whole += after(&triangle, 0);
        }
        CHECK(kept > whole / 4 && kept < whole * 3 / 4);
    }
}

TEST(only_a_6581s_combined_sawtooth_loses_its_top_bit) {
    sid_readback old = playing(SID_6581, SID_PULSE | SID_SAWTOOTH);
    sid_readback new = playing(SID_8580, SID_PULSE | SID_SAWTOOTH);
    CHECK_EQ(bits_seen(&old), 0x7f);
    CHECK_EQ(bits_seen(&new), 0xff);
    poke(&old, THIRD + SID_WIDTH_HIGH, 0x09); // which its phase never reaches
    CHECK_EQ(bits_seen(&old), 0);
}

TEST(long_stretches_end_where_single_cycles_do) {
    uint64_t seed = 1;
    for (uint32_t model = 0; model < SID_MODELS; model++) {
        sid_readback leaping = playing(model, 0);
        sid_readback creeping = leaping;
        for (int round = 0; round < 1500; round++) {
            uint8_t reg = (uint8_t)test_random(&seed, SID_VOICES * SID_VOICE_REGISTERS);
            uint8_t value = (uint8_t)test_random(&seed, 256);
            poke(&leaping, reg, value);
            poke(&creeping, reg, value);
            uint32_t cycles = test_random(&seed, round % 100 ? 500 : 70000);
            for (uint32_t cycle = 0; cycle < cycles; cycle++)
                sid_readback_read(&creeping, creeping.cycle + 1, SID_ENV3);
            CHECK_EQ(after(&leaping, cycles), after(&creeping, 0));
            CHECK_EQ(sid_readback_read(&leaping, leaping.cycle, SID_ENV3), creeping.envelope.level);
        }
    }
}
