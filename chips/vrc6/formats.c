#include "chips/vrc6/formats.h"

#include "chips/vrc6/registers.h"

uint16_t vrc6_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    return reg % 4 == VRC6_CONTROL && voices >> reg / 4 & 1 ? 0 : value;
}

const core_addresses vrc6_addresses[] = {{0x9000, 0, 4}, {0xa000, 4, 3}, {0xb000, 8, 3}, {0}};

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
