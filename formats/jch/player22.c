// NewPlayer 22.4X. No build of its code is known, so only its work files open.

#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/player22_25.h"

const jch_player jch_player_224x = {
    .version = "22.4X",
    .kind = &chip_sid_224x,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = jch22_25_super_speeds,
    .set_speeds = jch22_25_set_super_speeds,
    .calls = jch22_25_calls,
    .set_calls = jch22_25_set_calls,
    .free_clock = jch22_23_free_clock,
    .take_clock = jch22_23_take_clock,
    .manual_setting = NP22_WIDE_SLIDES,
    .adapt = jch22_23_adapt,
};
