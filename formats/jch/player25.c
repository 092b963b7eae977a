// NewPlayer 25.FX.

#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/player22_25.h"

static const char *const signature[] = {
    "ce clock 10 .. ad filter+1 ac shuffle d0 04 4a 4a 4a 4a 29 0f 8d clock",
    JCH23_25_SIGNATURE,
    "bc wave_row b9 wave_notes 10",
    "b9 instruments+3 f0 .. 48 29 f0 8d pass 68 29 0f 8d forced_routing ad routing",
    NULL,
};

static void read_build(jch_code *code, ctq_module *module, jch_manner *manner) {
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    settings[NP25_SAVES_TIME] = jch22_25_read_build(code, module, manner);
    settings[NP25_QUICK_START] = code_find(code, "bd waveform 3d gate 1d .. .. 99 04 d4");
    if (code_find(code, "ad routing 09 #resonance 8d 17 d4"))
        settings[NP25_RESONANCE] = code_value(code, "resonance") >> 4;
    if (!code_find(code, "18 6d cutoff_low 8d 15 d4"))
        code_find(code, "ad cutoff_low 8d 15 d4");
    jch_leave(module, NP_LEFT_CUTOFF_LOW, 0, code_byte(code, "cutoff_low", 0));
    jch_leave(module, NP_LEFT_FORCED_ROUTING, 0, code_byte(code, "forced_routing", 0));
}

static jch_speeds speeds(const ctq_module *module, uint8_t speed) {
    (void)speed;
    return jch22_25_speeds(jch_row(module, NP_FILTER, 0)[NP25_FIRST_SPEED]);
}

static bool set_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed) {
    *speed = wanted.values[0];
    uint16_t *bytes = jch_row(module, NP_FILTER, 0);
    bool possible = jch22_25_set_speeds(&bytes[NP25_FIRST_SPEED], wanted);
    bytes[NP25_SPEED_NOW] = bytes[NP25_FIRST_SPEED];
    return possible;
}

static void take_clock(ctq_module *module) {
    jch22_25_take_clock(module, np25_table_speed(ctq_chip_table(module, 0, NP_FILTER),
                                                 ctq_chip_table(module, 0, NP_SETTINGS)));
}

const jch_player jch_player_25fx = {
    .version = "25.FX",
    .kind = &chip_sid,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = speeds,
    .set_speeds = set_speeds,
    .calls = jch22_25_calls,
    .set_calls = jch22_25_set_calls,
    .free_clock = jch22_25_free_calls,
    .take_clock = take_clock,
    .signature = signature,
    .first_clock = 2,
    .leftovers = jch_leftovers_20,
    .read_build = read_build,
};
