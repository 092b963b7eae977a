#include "chips/sid/envelope.h"
#include "chips/sid/registers.h"
#include "tests/harness/test.h"

enum { FRAME = 19656, FOREVER = 100000000 };

static sid_envelope gated(uint8_t attack_decay, uint8_t sustain_release) {
    sid_envelope envelope;
    sid_envelope_init(&envelope);
    sid_envelope_write(&envelope, SID_ATTACK_DECAY, attack_decay);
    sid_envelope_write(&envelope, SID_SUSTAIN_RELEASE, sustain_release);
    sid_envelope_write(&envelope, SID_CONTROL, SID_GATE);
    return envelope;
}

static uint32_t cycles_to(sid_envelope *envelope, uint8_t level) {
    uint32_t cycles = 0;
    while (envelope->level != level && cycles < FOREVER)
        cycles += sid_envelope_step(envelope, FOREVER);
    return cycles;
}

// The data sheet's times are for a clock of 1 MHz. The shortest is rounded the most.
TEST(attack_and_decay_take_the_data_sheets_times) {
    const double ms[] = {2.3, 8,   16,  24,  38,   56,   68,   80,
                         100, 250, 500, 800, 1000, 3000, 5000, 8000};
    for (uint8_t rate = 0; rate < 16; rate++) {
        sid_envelope envelope = gated((uint8_t)(rate * 0x11), 0);
        CHECK_NEAR(cycles_to(&envelope, 255) / 1000.0, ms[rate], 0.025 * ms[rate]);
        CHECK_NEAR(cycles_to(&envelope, 0) / 1000.0, 3 * ms[rate], 0.06 * ms[rate]);
    }
}

TEST(the_fall_slows_down_at_five_levels) {
    const uint8_t levels[] = {200, 93, 54, 26, 14, 6};
    const uint32_t dividers[] = {1, 2, 4, 8, 16, 30};
    sid_envelope envelope = gated(0, 0);
    cycles_to(&envelope, 255);
    for (size_t i = 0; i < sizeof levels; i++) {
        cycles_to(&envelope, levels[i]);
        CHECK_EQ(sid_envelope_step(&envelope, FOREVER), 9 * dividers[i]);
    }
}

TEST(sustain_holds_until_the_gate_closes) {
    for (uint8_t sustain = 0; sustain < 16; sustain++) {
        sid_envelope envelope = gated(0, (uint8_t)(sustain << 4));
        sid_envelope_run(&envelope, FOREVER);
        CHECK_EQ(envelope.level, sustain * 0x11);
        sid_envelope_write(&envelope, SID_CONTROL, 0);
        sid_envelope_run(&envelope, FRAME);
        CHECK_EQ(envelope.level, 0);
    }
}

TEST(sustain_can_be_lowered_but_raising_it_ends_the_note) {
    sid_envelope envelope = gated(0, 0x80);
    sid_envelope_run(&envelope, FRAME);
    sid_envelope_write(&envelope, SID_SUSTAIN_RELEASE, 0x40);
    sid_envelope_run(&envelope, FRAME);
    CHECK_EQ(envelope.level, 0x44);
    sid_envelope_write(&envelope, SID_SUSTAIN_RELEASE, 0xf0);
    sid_envelope_run(&envelope, FRAME);
    CHECK_EQ(envelope.level, 0);
}

static sid_envelope in_a_slow_release(uint32_t cycles) {
    sid_envelope envelope = gated(0, 0x8f);
    sid_envelope_run(&envelope, 9 * 1000);
    sid_envelope_write(&envelope, SID_CONTROL, 0);
    sid_envelope_run(&envelope, cycles);
    return envelope;
}

TEST(a_fast_attack_after_a_slow_release_waits_for_the_counter_to_go_round) {
    sid_envelope envelope = in_a_slow_release(1000);
    sid_envelope_write(&envelope, SID_CONTROL, SID_GATE);
    CHECK_EQ(sid_envelope_step(&envelope, FOREVER), 32767 - 1000 + 9);
}

TEST(after_a_hard_restart_the_attack_starts_at_once) {
    for (uint32_t cycles = 0; cycles < 40000; cycles += 997) {
        sid_envelope envelope = in_a_slow_release(cycles);
        sid_envelope_write(&envelope, SID_SUSTAIN_RELEASE, 0);
        sid_envelope_run(&envelope, 2 * FRAME);
        CHECK_EQ(envelope.level, 0);
        sid_envelope_write(&envelope, SID_CONTROL, SID_GATE);
        CHECK(sid_envelope_step(&envelope, FOREVER) <= 9);
    }
}

TEST(the_level_wraps_at_both_ends) {
    sid_envelope envelope = gated(0, 0);
    sid_envelope_write(&envelope, SID_CONTROL, 0);
    sid_envelope_step(&envelope, FOREVER);
    CHECK_EQ(envelope.level, 255);
    sid_envelope_write(&envelope, SID_CONTROL, SID_GATE);
    sid_envelope_run(&envelope, FRAME);
    CHECK_EQ(envelope.level, 0);
    CHECK_EQ(sid_envelope_step(&envelope, FOREVER), FOREVER);
}
