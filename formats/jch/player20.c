// NewPlayer 20.G4, and the earlier and hand-changed builds of version 20.

#include "drivers/list.h"
#include "drivers/newplayer/np20.h"
#include "formats/format.h"
#include "formats/jch/song.h"

enum { USUAL_DECAY = 0x0f }; // of a hard restart

static const char *const signature[] = {
    "ce clock 10 .. ad speed 8d clock c9 02 b0 .. ac shuffle b9 filter 8d clock",
    "bd order_low 85 .. bd order_high 85 .. a0 00 98 9d tied b1 .. 10 0f 0a 9d next_transpose",
    "a8 b9 sequences_low 85 .. b9 sequences_high 85 .. bc .. .. b1",
    "c9 ff d0 0c bd restart_low 9d order_low bd restart_high 9d order_high",
    "bd next_gate 9d gate bd next_note 9d note bd next_transpose 9d transpose",
    "68 0a 0a 0a 9d next_instrument a8 b9 instruments+1 9d next_sustain",
    "29 20 9d slide_down ad .. .. 9d slide_high b9 super+1 9d slide_low a9 01 9d next_slide",
    "c9 60 d0 .. a9 01 9d next_vibrato 9d .. .. ad .. .. 9d growth",
    "9d period 38 e9 01 9d swing_timer a9 00 9d swing_down 9d feel 9d swing_low 9d swing_high",
    "9d swing_high 68 29 0f 9d depth",
    "bc instrument b9 instruments+6 9d wave_row",
    "b9 instruments+2 48 29 80 9d hard_restart 68 29 0f 9d wave_timer 9d wave_speed",
    "de pulse_timer 10 .. bc pulse_at b9 pulse+3",
    "ce filter_timer 10 .. ac filter_at b9 filter+3",
    "bc wave_row b9 wave_notes 30",
    "b9 pitches 18 7d fine_tunes 9d .. .. b9 pitches+1",
    "bc wave_row b9 wave_forms 9d waveform de wave_timer",
    "bd offset_low 18 7d slide_low 9d offset_low bd offset_high",
    "bd pulse_low 99 02 d4 bd pulse_high 99 03 d4 ad cutoff 8d 16 d4",
    "bd attack 99 05 d4 bd sustain 99 06 d4 bd .. .. 3d gate 99 04 d4 ad pass",
    "8d 17 d4 8d routing",
    NULL,
};

// Its descendants have these too. One whose name a signature does not find is left at 0.
const jch_leftover jch_leftovers_20[] = {
    {.item = NP_LEFT_INSTRUMENT, .name = "instrument", .divisor = NP_INSTRUMENT_SIZE},
    {.item = NP_LEFT_NEXT_INSTRUMENT, .name = "next_instrument", .divisor = NP_INSTRUMENT_SIZE},
    {.item = NP_LEFT_HARD_RESTART, .name = "hard_restart"},
    {.item = NP_LEFT_NEXT_NOTE, .name = "next_note"},
    {.item = NP_LEFT_NEXT_GATE, .name = "next_gate"},
    {.item = NP_LEFT_GATE, .name = "gate"},
    {.item = NP_LEFT_NEXT_SLIDE, .name = "next_slide"},
    {.item = NP_LEFT_NEXT_VIBRATO, .name = "next_vibrato"},
    {.item = NP_LEFT_ATTACK_DECAY, .name = "attack"},
    {.item = NP_LEFT_SUSTAIN_RELEASE, .name = "sustain"},
    {.item = NP_LEFT_NEXT_SUSTAIN, .name = "next_sustain"},
    {.item = NP_LEFT_WAVE_ROW, .name = "wave_row"},
    {.item = NP_LEFT_WAVE_TIMER, .name = "wave_timer"},
    {.item = NP_LEFT_WAVE_SPEED, .name = "wave_speed"},
    {.item = NP_LEFT_PULSE_AT, .name = "pulse_at"},
    {.item = NP_LEFT_PULSE_TIMER, .name = "pulse_timer"},
    {.item = NP_LEFT_PULSE_DOWN, .name = "pulse_down"},
    {.item = NP_LEFT_PULSE_WIDTH, .name = "pulse_low", .high = "pulse_high"},
    {.item = NP_LEFT_SLIDE_OFFSET, .name = "offset_low", .high = "offset_high"},
    {.item = NP_LEFT_SLIDE_DOWN, .name = "slide_down", .needs = "next_slide"},
    {.item = NP_LEFT_SLIDE_SPEED, .name = "slide_low", .high = "slide_high", .needs = "next_slide"},
    {.item = NP_LEFT_VIBRATO_TIMER, .name = "swing_timer", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_PERIOD, .name = "period", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_DOWN, .name = "swing_down", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_SHIFT, .name = "depth", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_GROWTH, .name = "growth", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_FEEL, .name = "feel", .needs = "next_vibrato"},
    {.item = NP_LEFT_VIBRATO_OFFSET,
     .name = "swing_low",
     .high = "swing_high",
     .needs = "next_vibrato"},
    {.item = NP_LEFT_FILTER_AT, .name = "filter_at"},
    {.item = NP_LEFT_FILTER_TIMER, .name = "filter_timer"},
    {.item = NP_LEFT_CUTOFF, .name = "cutoff"},
    {.item = NP_LEFT_PASS, .name = "pass"},
    {.item = NP_LEFT_ROUTING, .name = "routing"},
    {.item = NP_LEFT_NOTHING},
};

static const jch_high_note_source sources[] = {
    {NP_HIGH_FROM_VIBRATO_STEP, "vibrato_step"},
    {NP_HIGH_FROM_LIST, "order_low"},
    {NP_HIGH_FROM_LIST_PAGE, "order_high"},
    {NP_HIGH_FROM_CLOCK_TO_SOUND, "clock"},
    {NP_HIGH_FROM_TIED, "tied"},
    {NP_HIGH_FROM_VIBRATO, "vibrato"},
    {NP_HIGH_FROM_SLIDE, "slide"},
    {NP_HIGH_FROM_HARD_RESTART, "hard_restart"},
    {NP_HIGH_FROM_WAVEFORM, "waveform"},
    {NP_HIGH_FROM_VIBRATO_TIMER, "swing_timer"},
    {NP_HIGH_FROM_VIBRATO_PERIOD, "period"},
    {NP_HIGH_FROM_SEQUENCE_PLACE, "sequence_place"},
    {NP_HIGH_FROM_NOTHING, NULL},
};

static void read_restart(jch_code *code, uint16_t *settings) {
    if (code_find(code, "bd hard_restart f0 .. bc .. .. ad super 99 05 d4"))
        return;
    settings[NP20_RESTART] = NP20_RESTART_SETTINGS;
    // One packer forgets to move this address along with the super table.
    if (code_find(code, "bd hard_restart f0 .. bc .. .. ad old_super 99 05 d4")) {
        settings[NP20_RESTART_ATTACK_DECAY] = code_byte(code, "old_super", 0);
        settings[NP20_RESTART_SUSTAIN_RELEASE] = code_byte(code, "old_super", 1);
        return;
    }
    if (code_find(code, "bd hard_restart f0 .. bc .. .. ea ea ea ea ea 9d attack a9 #release"))
        code_name(code, "decay", NP20_HARD_RESTART); // with its load gone, it stores the flag
    else if (code_find(code, "bd hard_restart f0 .. a9 #release 9d sustain 4c"))
        settings[NP20_RESTART] = NP20_RESTART_RELEASE_ONLY;
    else if (!code_find(code, "f0 .. bc .. .. a9 #decay 99 05 d4 9d attack a9 #release"))
        settings[NP20_RESTART] = NP20_RESTART_NEVER;
    settings[NP20_RESTART_ATTACK_DECAY] = code_value(code, "decay");
    settings[NP20_RESTART_SUSTAIN_RELEASE] = code_value(code, "release");
}

// Before G4 a pulse row had its direction in the step, and not in the frames.
static bool has_direction_in_step(jch_code *code) {
    return !code_find(code, "b9 pulse+2 48 29 80 9d pulse_down");
}

static void move_pulse_directions(const jch_code *code, ctq_module *module) {
    for (uint32_t row = 0; row < NP_PROGRAM_ROWS; row++) {
        uint16_t *values = jch_row(module, NP_PULSE, row);
        uint16_t frames = values[NP_FRAMES];
        if (frames >= NP_PULSE_DOWN) // the timer counts as run out while its top bit is set
            frames = frames == NP_PULSE_DOWN ? NP_PULSE_DOWN - 1 : 0;
        values[NP_FRAMES] = frames | (values[NP_STEP] & NP_PULSE_DOWN);
        values[NP_STEP] %= NP_PULSE_DOWN;
    }
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        uint8_t step = code_byte(code, "pulse", code_byte(code, "pulse_at", voice) + 1U);
        jch_leave(module, NP_LEFT_PULSE_DOWN, voice, step & NP_PULSE_DOWN);
    }
}

static void read_build(jch_code *code, ctq_module *module, jch_manner *manner) {
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    code_find(code, "a2 02 bd enabled d0 03 4c");
    code_find(code, "f9 pitches 8d vibrato_step");
    code_find(code, "bd next_vibrato 9d vibrato");
    code_find(code, "bd next_slide 9d slide");
    code_find(code, "b9 sequences_high 85 .. bc sequence_place b1");
    code_find(code, "ad saves_time f0 08 a9 01 9d");
    manner->every_event_counts = code_byte(code, "saves_time", 0);
    settings[NP20_SAVES_TIME] = manner->every_event_counts;
    settings[NP20_EARLY_SLIDE] = code_find(code, "9d next_slide 9d .. .. a9 00 9d offset_low");
    settings[NP20_SPARING_POINTERS] = code_find(code, "b9 instruments+5 f0 .. 9d pulse_at");
    read_restart(code, settings);
    if (code_find(code, "9d sustain a9 #first_control 99 04 d4"))
        settings[NP20_FIRST_CONTROL] = code_value(code, "first_control");
    if (has_direction_in_step(code))
        move_pulse_directions(code, module);
    // A clock that has run out takes one of the shuffle's speeds on its way to the first row.
    bool takes_one =
        code_byte(code, "clock", 0) == 0 && code_byte(code, "speed", 0) < NP_FIRST_SPEED;
    jch_leave(module, NP_LEFT_SPEED_STEP, 0, (code_byte(code, "shuffle", 0) == 0) != takes_one);
}

static bool store_tables(jch_code *code, ctq_module *module, ctq_report *report) {
    if (!has_direction_in_step(code))
        return true;
    bool fits = true;
    for (uint32_t row = 0; row < NP_PROGRAM_ROWS; row++) {
        uint16_t *values = jch_row(module, NP_PULSE, row);
        if (values[NP_STEP] >= NP_PULSE_DOWN)
            fits = format_misfit(report, "pulse row %02X: this player's steps go up to 7F", row);
        values[NP_STEP] |= values[NP_FRAMES] & NP_PULSE_DOWN;
        values[NP_FRAMES] %= NP_PULSE_DOWN;
    }
    return fits;
}

// Most builds take the hard restart's envelope from super row 00, where any other can be put.
static void adapt_restart(ctq_module *module, const uint16_t *built_in) {
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    uint16_t *envelope = jch_row(module, NP_SUPER, 0);
    uint16_t source = settings[NP20_RESTART];
    if (source == built_in[NP20_RESTART])
        return;
    bool exact = source == NP20_RESTART_NEVER;
    if (source == NP20_RESTART_NEVER) {
        for (uint32_t row = 0; row < NP_INSTRUMENT_ROWS; row++)
            jch_row(module, NP_INSTRUMENTS, row)[NP20_MODE] &= NP20_HARD_RESTART - 1;
    } else if (built_in[NP20_RESTART] == NP20_RESTART_SUPER) {
        exact = source == NP20_RESTART_SETTINGS;
        envelope[NP_SUPER_COMMAND] = exact ? settings[NP20_RESTART_ATTACK_DECAY] : USUAL_DECAY;
        envelope[NP_SUPER_ARGUMENT] = settings[NP20_RESTART_SUSTAIN_RELEASE];
    } else if (source == NP20_RESTART_SUPER && built_in[NP20_RESTART] == NP20_RESTART_SETTINGS) {
        exact = envelope[NP_SUPER_COMMAND] == built_in[NP20_RESTART_ATTACK_DECAY] &&
                envelope[NP_SUPER_ARGUMENT] == built_in[NP20_RESTART_SUSTAIN_RELEASE];
    }
    settings[NP20_RESTART] = exact ? built_in[NP20_RESTART] : source;
    settings[NP20_RESTART_ATTACK_DECAY] = built_in[NP20_RESTART_ATTACK_DECAY];
    settings[NP20_RESTART_SUSTAIN_RELEASE] = built_in[NP20_RESTART_SUSTAIN_RELEASE];
}

// Commands 70 to 8F set a filter pointer in some builds, and a wave pointer in the others.
static void adapt_pointer_commands(ctq_module *module, const uint16_t *built_in) {
    bool set_filter = jch_row(module, NP_SETTINGS, 0)[NP20_SPARING_POINTERS];
    for (uint32_t row = 1; set_filter != built_in[NP20_SPARING_POINTERS] && row < NP_SUPER_ROWS;
         row++) {
        uint16_t *command = &jch_row(module, NP_SUPER, row)[NP_SUPER_COMMAND];
        if (*command < NP20_SET_FILTER || *command >= NP20_SUSTAIN)
            continue;
        if (set_filter)
            jch_drop_super(module, row);
        else
            *command = NP20_SET_WAVE | *command % NP_INSTRUMENT_ROWS;
    }
}

static void adapt(ctq_module *module, const uint16_t *built_in) {
    adapt_restart(module, built_in);
    adapt_pointer_commands(module, built_in);
}

static bool starts_on_second_speed(const ctq_module *module) {
    return !jch_left(module, NP_LEFT_SPEED_STEP, 0);
}

static jch_speeds speeds(const ctq_module *module, uint8_t speed) {
    const uint16_t *shuffle = jch_row(module, NP_FILTER, 0);
    bool first = starts_on_second_speed(module);
    if (speed >= NP_FIRST_SPEED)
        return (jch_speeds){{speed}, 1};
    return (jch_speeds){{(uint8_t)shuffle[first], (uint8_t)shuffle[!first]}, 2};
}

static bool set_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed) {
    uint16_t *shuffle = jch_row(module, NP_FILTER, 0);
    bool first = starts_on_second_speed(module);
    *speed = wanted.count == 1 ? wanted.values[0] : 0;
    if (wanted.count == 2) {
        shuffle[first] = wanted.values[0];
        shuffle[!first] = wanted.values[1];
    }
    return wanted.count <= 2 && wanted.values[0] >= NP_FIRST_SPEED &&
           wanted.values[wanted.count - 1] >= NP_FIRST_SPEED;
}

const jch_player jch_player_20g4 = {
    .version = "20.G4",
    .kind = &chip_sid_20g4,
    .manner = {.stop = JCH_STOPS_VOICE},
    .speeds = speeds,
    .set_speeds = set_speeds,
    .signature = signature,
    .first_clock = 2,
    .leftovers = jch_leftovers_20,
    .high_note_sources = sources,
    .read_build = read_build,
    .store_tables = store_tables,
    .adapt = adapt,
};
