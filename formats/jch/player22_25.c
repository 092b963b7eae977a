#include "formats/jch/player22_25.h"

#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/song.h"

jch_speeds jch22_25_speeds(uint16_t mix) {
    uint8_t low = mix & 0x0f;
    uint8_t high = mix >> 4 & 0x0f;
    return (jch_speeds){{low, high}, low == high ? 1 : 2};
}

bool jch22_25_set_speeds(uint16_t *mix, jch_speeds wanted) {
    uint8_t low = wanted.values[0];
    uint8_t high = wanted.values[wanted.count - 1];
    *mix = (uint8_t)(high << 4 | low);
    return wanted.count <= 2 && low >= NP_FIRST_SPEED && high >= NP_FIRST_SPEED &&
           (low | high) <= 0x0f;
}

jch_speeds jch22_25_super_speeds(const ctq_module *module, uint8_t speed) {
    (void)speed;
    return jch22_25_speeds(jch_row(module, NP_SUPER, 0)[NP_SUPER_ARGUMENT]);
}

bool jch22_25_set_super_speeds(ctq_module *module, jch_speeds wanted, uint8_t *speed) {
    (void)speed;
    return jch22_25_set_speeds(&jch_row(module, NP_SUPER, 0)[NP_SUPER_ARGUMENT], wanted);
}

uint8_t jch22_25_calls(const ctq_module *module) {
    uint8_t calls = np22_25_table_calls(ctq_chip_table(module, 0, NP_SUPER));
    return calls ? calls : 1;
}

void jch22_25_set_calls(ctq_module *module, uint8_t calls) {
    jch_row(module, NP_SUPER, 0)[NP_SUPER_COMMAND] = calls;
}

void jch22_25_free_calls(ctq_module *module) {
    if (jch22_25_calls(module) > 1)
        jch22_25_set_calls(module, 1);
}

void jch22_23_free_clock(ctq_module *module) {
    jch22_25_free_calls(module);
    if (np22_23_table_speed(ctq_chip_table(module, 0, NP_SUPER)))
        jch_row(module, NP_SUPER, 0)[NP_SUPER_ARGUMENT] = 0;
}

void jch22_25_take_clock(ctq_module *module, uint8_t mix) {
    uint32_t speed_rows = 0;
    for (uint32_t i = 0; i < module->song_count; i++) {
        if (jch22_25_calls(module) > 1)
            module->songs[i]->calls = jch22_25_calls(module);
        if (mix)
            jch_give_speeds(module, module->songs[i], jch22_25_speeds(mix), &speed_rows, NULL);
    }
}

void jch22_23_take_clock(ctq_module *module) {
    jch22_25_take_clock(module, np22_23_table_speed(ctq_chip_table(module, 0, NP_SUPER)));
}

// A song without wide slides means 1x and 3x as 0x and 2x.
void jch22_23_adapt(ctq_module *module, const uint16_t *built_in) {
    uint32_t field =
        module->chips[0].kind == &chip_sid_224x ? (uint32_t)NP22_WIDE_SLIDES : NP23_WIDE_SLIDES;
    uint16_t *wide = &jch_row(module, NP_SETTINGS, 0)[field];
    for (uint32_t row = 1; !*wide && built_in[field] && row < NP_SUPER_ROWS; row++) {
        uint16_t *command = &jch_row(module, NP_SUPER, row)[NP_SUPER_COMMAND];
        if (*command < NP22_25_SET_WAVE)
            *command &= (uint16_t)~NP22_25_WIDE_SLIDE;
    }
    *wide |= built_in[field];
}

bool jch22_25_read_build(jch_code *code, ctq_module *module, jch_manner *manner) {
    static const char *const patterns[] = {
        "a2 02 bd enabled d0 03 4c",
        "bd next_vibrato 9d vibrato bd next_instrument 9d instrument",
        "bd next_slide 9d slide d0 06 9d offset_low 9d offset_high",
        "29 20 9d slide_down ad .. .. 9d slide_high b9 super+1 9d slide_low",
        "b9 pulse+2 48 29 80 9d pulse_down",
        "bd pulse_low 99 02 d4 bd pulse_high 99 03 d4",
        "bd frequency_low 99 00 d4 bd frequency_high 99 01 d4",
        "bd attack 99 05 d4 bd sustain 99 06 d4 bd waveform 3d gate",
        "de swing_timer 10 .. bd swing_down 49 01 9d swing_down bd period",
        "bd swing_low 18 7d .. .. 9d swing_low bd swing_high",
        "ad pass 0d .. .. 8d 18 d4",
        "ad saves_time f0 08 a9 01 9d",
    };
    for (size_t i = 0; i < sizeof patterns / sizeof patterns[0]; i++)
        code_find(code, patterns[i]);
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        jch_leave(module, NP_LEFT_FINE_TUNE, voice, code_byte(code, "fine_tune", voice));
        jch_leave(module, NP_LEFT_WAVEFORM, voice, code_byte(code, "waveform", voice));
        jch_leave(module, NP_LEFT_FREQUENCY, voice,
                  code_word(code, "frequency_low", "frequency_high", voice));
    }
    manner->every_event_counts = code_byte(code, "saves_time", 0);
    return manner->every_event_counts;
}
