// NewPlayer 21.G5, and the builds of version 21 that led up to it.

#include "drivers/list.h"
#include "drivers/newplayer/np21.h"
#include "formats/jch/player.h"

static const char *const signature[] = {
    "ce clock 10 .. ad speed c9 02 10",
    "a8 bd order_low 85 .. bd order_high 85 .. b1 .. 10",
    "c9 ff d0 .. bd restart_low 9d order_low bd restart_high 9d order_high",
    "b9 sequences_low 85 .. b9 sequences_high 85 .. a9 02 9d countdown",
    "a8 b9 instruments 9d .. .. b9 instruments+1 9d",
    "bd .. .. 9d transpose bd next_note 9d note 0a 18 7d transpose",
    "b9 pitches 18 7d fine_tunes 9d .. .. b9 pitches+1",
    "a8 b9 pulse c9 ff f0 .. 85 .. 29 f0",
    "b9 wave_notes c9 7e d0 04 88 4c .. .. c9 7f d0 04 b9 wave_forms",
    "b9 super 85 .. 29 f0 85 .. 10",
    "b9 filter+3 8d .. .. b9 filter c9 ff",
    "3d gate 99 04 d4",
    "ad routing 8d 17 d4",
    NULL,
};

static const jch_leftover leftovers[] = {
    {.item = NP_LEFT_NOTE, .name = "note"},
    {.item = NP_LEFT_TRANSPOSE, .name = "transpose", .divisor = 2},
    {.item = NP_LEFT_GATE, .name = "gate"},
    {.item = NP_LEFT_ROUTING, .name = "routing"},
    {.item = NP_LEFT_NOTHING},
};

static const jch_high_note_source sources[] = {
    {NP_HIGH_FROM_LIST_AHEAD, "order_low"},
    {NP_HIGH_FROM_CLOCK_TO_ROW, "clock"},
    {NP_HIGH_FROM_TIED, "tied"},
    {NP_HIGH_FROM_COUNTDOWN, "countdown"},
    {NP_HIGH_FROM_TRANSPOSE_AHEAD, "list_transpose"},
    {NP_HIGH_FROM_NOTE, "next_note"},
    {NP_HIGH_FROM_NOTHING, NULL},
};

// In the betas D0 set the cutoff and D1 the filter program. Only the last of them had D2.
static void swap_filter_commands(ctq_module *module, bool has_pulse_command) {
    for (uint32_t row = 1; row < NP_SUPER_ROWS; row++) {
        uint16_t *command = &jch_row(module, NP_SUPER, row)[NP_SUPER_COMMAND];
        if (*command == NP21_PROGRAM)
            *command = NP21_CUTOFF;
        else if (*command == NP21_CUTOFF)
            *command = NP21_PROGRAM;
        else if ((*command & 0xf0) == NP21_PROGRAM)
            *command = has_pulse_command ? NP21_PULSE_PROGRAM : NP21_PROGRAM;
    }
}

static void read_build(jch_code *code, ctq_module *module, jch_manner *manner) {
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    code_find(code, "a2 02 bd enabled d0 03 4c");
    code_find(code, "de countdown bd tied f0");
    code_find(code, "0a 9d list_transpose fe order_low");
    if (!code_find(code, "c9 fe d0 06 ee"))
        manner->stop = JCH_NEVER_STOPS;
    settings[NP21_AGE_WRAPS] = !code_find(code, "bd age 30 03 fe age");
    settings[NP21_EARLY_FEEL] = code_find(code, "f9 pitches+1 18 7d");
    settings[NP21_PLAIN_RESTART] = !code_find(code, "29 20 d0 06 ad super");
    settings[NP21_PLAIN_SHUFFLE] = code_find(code, "ac speed f0 05 29 03");
    settings[NP21_OWN_PULSE] =
        !code_find(code, "a9 00 8d .. .. b9 super+1 8d .. .. 4c .. .. c9 f0");
    if (!code_find(code, "29 0f c9 01 f0 .. c9 02 f0"))
        swap_filter_commands(module, code_find(code, "c9 01 d0 .. a9 00 8d .. .. b9 super+1"));
}

static jch_speeds speeds(const ctq_module *module, uint8_t speed) {
    const uint16_t *shuffle = jch_row(module, NP_FILTER, 0);
    bool plain = jch_row(module, NP_SETTINGS, 0)[NP21_PLAIN_SHUFFLE];
    if (speed >= NP_FIRST_SPEED)
        return (jch_speeds){{speed}, 1};
    jch_speeds found = {.count = 0};
    for (uint32_t i = 0; i < (plain && speed == 0 ? 2U : JCH_MAX_SPEEDS); i++) {
        if (!plain && i && shuffle[i] == 0)
            break;
        found.values[found.count++] =
            (uint8_t)(shuffle[i] > NP_FIRST_SPEED ? shuffle[i] : NP_FIRST_SPEED);
    }
    return found;
}

static bool set_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed) {
    *speed = wanted.count == 1 ? wanted.values[0] : wanted.count == JCH_MAX_SPEEDS;
    for (uint32_t i = 0; i < JCH_MAX_SPEEDS; i++) {
        if (i < wanted.count && wanted.values[i] < NP_FIRST_SPEED)
            return false;
        if (wanted.count > 1)
            jch_row(module, NP_FILTER, 0)[i] = i < wanted.count ? wanted.values[i] : 0;
    }
    return true;
}

const jch_player jch_player_21g5 = {
    .version = "21.G5",
    .kind = &chip_sid_21g5,
    .manner = {.stop = JCH_STOPS_SONG, .tie_keeps_gate = true},
    .speeds = speeds,
    .set_speeds = set_speeds,
    .signature = signature,
    .first_clock = 1,
    .leftovers = leftovers,
    .high_note_sources = sources,
    .read_build = read_build,
};
