// NewPlayer 22.4X. No build of its code is known, so only its work files open.

#include "drivers/list.h"
#include "formats/jch/dane.h"

const jch_player jch_player_224x = {
    .version = "22.4X",
    .kind = &chip_sid_224x,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = dane_super_speeds,
    .set_speeds = dane_set_super_speeds,
    .calls = dane_calls,
    .set_calls = dane_set_calls,
};
