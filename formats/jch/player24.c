// NewPlayer 24.1X. No build of its code is known, so only its work files open.

#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/player.h"

static jch_speeds speeds(const ctq_module *module, uint8_t speed) {
    (void)module;
    return (jch_speeds){{speed}, 1};
}

static bool set_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed) {
    (void)module;
    *speed = wanted.values[0];
    return *speed >= NP_FIRST_SPEED;
}

// A fine step in 256ths goes into sixteenths exactly only if its low digit is 0.
static void adapt(ctq_module *module, const uint16_t *built_in) {
    uint16_t *sixteenths = &jch_row(module, NP_SETTINGS, 0)[NP24_SIXTEENTHS];
    bool exact = true;
    for (uint32_t row = 0; !*sixteenths && row < NP_PROGRAM_ROWS; row++) {
        uint16_t *step = &jch_row(module, NP24_SWEEPS, row)[NP24_SWEEP_LOW];
        exact &= *step % 0x10 == 0;
        *step = (uint16_t)((*step + 8) / 0x10);
    }
    *sixteenths = exact ? built_in[NP24_SIXTEENTHS] : 0;
}

const jch_player jch_player_241x = {
    .version = "24.1X",
    .kind = &chip_sid_241x,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = speeds,
    .set_speeds = set_speeds,
    .manual_setting = NP24_SIXTEENTHS,
    .adapt = adapt,
};
