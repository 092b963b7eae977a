// NewPlayer 23.FX, and the builds of published tunes that led up to it.

#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/player22_25.h"

static const char *const signature[] = {
    "ce clock 10 .. ac shuffle b9 filter 8d clock ce shuffle 10 05 a9 01",
    JCH23_25_SIGNATURE,
    "bc wave_row b9 wave_notes 30",
    "b9 instruments+2 48 29 80 9d hard_restart",
    "b9 instruments+3 29 f0 f0 .. 8d pass",
    "8d 17 d4 8d routing",
    NULL,
};

// These builds have the two commands that change an instrument the other way round.
static void swap_instrument_commands(ctq_module *module) {
    for (uint32_t row = 1; row < NP_SUPER_ROWS; row++) {
        uint16_t *command = &jch_row(module, NP_SUPER, row)[NP_SUPER_COMMAND];
        uint32_t kind = *command & 0xe0;
        if (kind == NP22_25_SET_WAVE || kind == NP23_FINE_TUNE)
            *command ^= NP22_25_SET_WAVE ^ NP23_FINE_TUNE;
    }
}

// They also keep the hard restart and the speeds where 20.G4 has them.
static void read_build(jch_code *code, ctq_module *module, jch_manner *manner) {
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    uint16_t *first_super = jch_row(module, NP_SUPER, 0);
    uint8_t first = code_byte(code, "shuffle", 0) % 2;
    settings[NP23_SAVES_TIME] = jch22_25_read_build(code, module, manner);
    settings[NP23_DRUMS] = true;
    settings[NP23_RESTART_ATTACK_DECAY] = first_super[NP_SUPER_COMMAND];
    settings[NP23_RESTART_SUSTAIN_RELEASE] = first_super[NP_SUPER_ARGUMENT];
    first_super[NP_SUPER_COMMAND] = 1;
    first_super[NP_SUPER_ARGUMENT] =
        (uint8_t)(code_byte(code, "filter", !first) << 4 | code_byte(code, "filter", first));
    if (code_find(code, "29 1f 0a 0a 0a a8 ad .. .. 99 instruments+6 4c .. .. c9 e0"))
        swap_instrument_commands(module);
}

const jch_player jch_player_23fx = {
    .version = "23.FX",
    .kind = &chip_sid_23fx,
    .manner = {.stop = JCH_STOPS_VOICE},
    .no_voice_tuning = true,
    .speeds = jch22_25_super_speeds,
    .set_speeds = jch22_25_set_super_speeds,
    .calls = jch22_25_calls,
    .set_calls = jch22_25_set_calls,
    .free_clock = jch22_23_free_clock,
    .take_clock = jch22_23_take_clock,
    .manual_setting = NP23_WIDE_SLIDES,
    .adapt = jch22_23_adapt,
    .signature = signature,
    .first_clock = 2,
    .leftovers = jch_leftovers_20,
    .read_build = read_build,
};
