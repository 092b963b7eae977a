#include "chips/mmc5/formats.h"

#include "chips/2a03/formats.h"
#include "chips/mmc5/registers.h"

enum { VOLUME_ZERO = 0x30 };

uint16_t mmc5_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    if (reg == MMC5_PCM && voices >> MMC5_PCM_VOICE & 1)
        return 0; // which is ignored
    return reg < MMC5_PULSE_REGISTERS && reg % 4 == 0 && voices >> reg / 4 & 1 ? VOLUME_ZERO
                                                                               : value;
}

const core_addresses mmc5_addresses[] = {
    {0x5000, 0, MMC5_PULSE_REGISTERS}, {0x5010, MMC5_PCM_MODE, 2}, {0x5015, MMC5_ENABLE, 1}, {0}};

static bool sounds(const uint8_t *registers) {
    return apu_voices_hold(registers, MMC5_PULSES);
}

const listener_rules mmc5_listener = {
    .melody = {0x3f, 0, 0xff, 7, 0x3f, 0, 0xff, 7, [MMC5_ENABLE] = 3},
    .rhythm = {[0] = 15, [4] = 15},
    .volume_register = MMC5_ENABLE,
    .volume_bits = 3,
    .sample_register = MMC5_PCM,
    .sounds = sounds,
    .strikes = apu_strikes,
};

// Sets of registers, a bit each.
enum { PULSE_PITCHES = 0xcc, PCM_AND_CONTROL = 1 << MMC5_PCM | 1 << MMC5_ENABLE };

static const lane_kind lanes[] = {
    {"MMC5 pulse 1's volume", LANE_SPAN(0, 1), LANE_WRITES},
    {"MMC5 pulse 1's pitch", LANE_SPAN(2, 2), LANE_WRITES},
    {"MMC5 pulse 2's volume", LANE_SPAN(4, 1), LANE_WRITES},
    {"MMC5 pulse 2's pitch", LANE_SPAN(6, 2), LANE_WRITES},
    {"the MMC5's control", 0, PCM_AND_CONTROL, LANE_CONTROL},
};

static bool always_acts(known_registers *chip, uint8_t reg) {
    (void)chip;
    return reg < MMC5_PULSE_REGISTERS && reg % 4 == 3;
}

// A voice that is off ignores a note's start.
static uint32_t bound_to_control(const known_registers *chip, uint8_t reg, uint8_t value) {
    return reg == MMC5_ENABLE && value != chip->values[reg] ? PULSE_PITCHES : 0;
}

const core_replay mmc5_replay = {
    .lanes = lanes,
    .lane_count = sizeof lanes / sizeof *lanes,
    .always_acts = always_acts,
    .bound_to_control = bound_to_control,
};
