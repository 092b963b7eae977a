#include "chips/sid/formats.h"

#include "chips/sid/registers.h"

// With its gate shut, a voice still syncs and ring-modulates its neighbour.
uint16_t sid_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    bool muted = reg < SID_CUTOFF_LOW && voices >> reg / SID_VOICE_REGISTERS & 1;
    return muted && reg % SID_VOICE_REGISTERS == SID_CONTROL ? value & (0xff ^ SID_GATE) : value;
}

static bool sid_sounds(const uint8_t *registers) {
    for (uint32_t i = 0; i < SID_VOICES; i++) {
        const uint8_t *voice = registers + i * SID_VOICE_REGISTERS;
        bool runs = (voice[SID_FREQUENCY_LOW] || voice[SID_FREQUENCY_HIGH]) &&
                    voice[SID_CONTROL] & SID_WAVEFORMS;
        if (runs && (voice[SID_CONTROL] & (SID_GATE | SID_TEST)) == SID_GATE &&
            voice[SID_SUSTAIN_RELEASE] >> 4)
            return registers[SID_MODE_VOLUME] & SID_VOLUME;
    }
    return false;
}

// Pulse and filter sweeps often run on across the loop, so they do not count.
const listener_rules sid_listener = {
    .melody = {0xff, 0xff, 0,    0,    0xff, 0xff, 0xff, 0xff, 0xff, 0,   0,
               0xff, 0xff, 0xff, 0xff, 0xff, 0,    0,    0xff, 0xff, 0xff},
    .rhythm = {[4] = 1, [11] = 1, [18] = 1},
    .volume_register = SID_MODE_VOLUME,
    .volume_bits = SID_VOLUME,
    .sample_register = SID_MODE_VOLUME,
    .sounds = sid_sounds,
};

static const lane_kind lanes[] = {
    {"voice 1's pitch", LANE_SPAN(0, 2), LANE_PAIR},
    {"voice 1's pulse width", LANE_SPAN(2, 2), LANE_PAIR},
    {"voice 1's waveform and envelope", LANE_SPAN(4, 3), LANE_WRITES},
    {"voice 2's pitch", LANE_SPAN(7, 2), LANE_PAIR},
    {"voice 2's pulse width", LANE_SPAN(9, 2), LANE_PAIR},
    {"voice 2's waveform and envelope", LANE_SPAN(11, 3), LANE_WRITES},
    {"voice 3's pitch", LANE_SPAN(14, 2), LANE_PAIR},
    {"voice 3's pulse width", LANE_SPAN(16, 2), LANE_PAIR},
    {"voice 3's waveform and envelope", LANE_SPAN(18, 3), LANE_WRITES},
    {"the cutoff", LANE_SPAN(21, 2), LANE_PAIR},
    {"the filter mode and volume", LANE_SPAN(23, 2), LANE_WRITES},
};

const core_replay sid_replay = {
    .lanes = lanes,
    .lane_count = sizeof lanes / sizeof *lanes,
    .sets_up_all = true,
};
