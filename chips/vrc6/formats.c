#include "chips/vrc6/formats.h"

#include "chips/vrc6/registers.h"

uint16_t vrc6_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    return reg % 4 == VRC6_CONTROL && voices >> reg / 4 & 1 ? 0 : value;
}

const core_addresses vrc6_addresses[] = {{0x9000, 0, 4}, {0xa000, 4, 3}, {0xb000, 8, 3}, {0}};

static bool sounds(const uint8_t *registers) {
    for (uint32_t voice = 0; voice < VRC6_VOICES; voice++) {
        uint8_t control = registers[4 * voice + VRC6_CONTROL];
        bool waves = voice == VRC6_SAW ? control & VRC6_SAW_RATE
                                       : control & 15 && !(control & VRC6_ALWAYS_HIGH);
        if (waves && registers[4 * voice + VRC6_PERIOD_HIGH] & VRC6_ENABLE)
            return !(registers[VRC6_SCALING] & VRC6_HALT);
    }
    return false;
}

const listener_rules vrc6_listener = {
    .melody = {0x0f, 0xff, 0x8f, 0, 0x0f, 0xff, 0x8f, 0, VRC6_SAW_RATE, 0xff, 0x8f},
    .rhythm = {0x0f, 0, VRC6_ENABLE, 0, 0x0f, 0, VRC6_ENABLE, 0, VRC6_SAW_RATE, 0, VRC6_ENABLE},
    .sounds = sounds,
};

static const lane_kind lanes[] = {
    {"VRC6 pulse 1's volume", LANE_SPAN(0, 1), LANE_WRITES},
    {"VRC6 pulse 1's pitch", LANE_SPAN(1, 3), LANE_WRITES},
    {"VRC6 pulse 2's volume", LANE_SPAN(4, 1), LANE_WRITES},
    {"VRC6 pulse 2's pitch", LANE_SPAN(5, 2), LANE_WRITES},
    {"the sawtooth's volume", LANE_SPAN(8, 1), LANE_WRITES},
    {"the sawtooth's pitch", LANE_SPAN(9, 2), LANE_WRITES},
};

const core_replay vrc6_replay = {
    .lanes = lanes,
    .lane_count = sizeof lanes / sizeof *lanes,
    .sets_up_all = true,
};
