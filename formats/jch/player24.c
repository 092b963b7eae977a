// NewPlayer 24.1X. No build of its code is known, so only its work files open.

#include "drivers/list.h"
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

const jch_player jch_player_241x = {
    .version = "24.1X",
    .kind = &chip_sid_241x,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = speeds,
    .set_speeds = set_speeds,
};
