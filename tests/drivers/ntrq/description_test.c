#include "drivers/list.h"
#include "drivers/ntrq/tables.h"
#include "tests/harness/songs.h"

enum { HINT_WIDTH = 73, LINE = 200 }; // an 80-column screen, less a field's name

static void check_hint(const char *heading, const char *hint) {
    CHECK_THAT(hint[0] != 0 && strlen(heading) + strlen(hint) <= HINT_WIDTH,
               "does not fit the hint line: '%s'", hint);
}

TEST(every_value_of_every_table_has_a_hint_that_fits) {
    char hint[LINE];
    for (const ctq_table_kind *table = chip_2a03.tables; table < chip_2a03.tables + NTRQ_TABLES;
         table++)
        for (uint16_t value = 0; value <= table->fields[0].max; value++)
            for (uint32_t field = 0; field < table->field_count; field++) {
                ctq_row row = {.values = {value, value, value, value, value, value}};
                table->explain(&row, field, hint, sizeof hint);
                check_hint(table->title, hint);
                row.values[1] = 0xff - value;
                table->explain(&row, field, hint, sizeof hint);
                check_hint(table->title, hint);
            }
}

TEST(every_command_has_a_hint_that_fits) {
    char hint[LINE];
    for (uint32_t i = 0; i < chip_2a03.command_count; i++) {
        const ctq_command *command = &chip_2a03.commands[i];
        check_hint(command->name, command->hint);
        for (uint32_t argument = 0; command->explain && argument <= command->max; argument++) {
            command->explain((uint8_t)argument, argument % NTRQ_VOICES, hint, sizeof hint);
            check_hint(command->name, hint);
        }
    }
}

static void expect_hint(uint32_t table, uint16_t first, uint16_t second, const char *expected) {
    char hint[LINE];
    chip_2a03.tables[table].explain(&(ctq_row){.values = {first, second}}, 0, hint, sizeof hint);
    CHECK_CONTAINS(hint, expected);
}

TEST(hints_decode_values_into_words) {
    expect_hint(NTRQ_PITCH_TABLE, 0xeb, 0x81, "-5 semitones at volume 8 of 15, for 2 frames");
    expect_hint(NTRQ_PITCH_TABLE, 0x74, 0xf0, "fixed note A-4");
    expect_hint(NTRQ_EFFECT_TABLE, 0x20, 0x62, "vibrato after 33 frames");
    expect_hint(NTRQ_EFFECT_TABLE, 0x62, 0xff,
                "-1 semitones every 2 frames; at the scale's end it stops");
    expect_hint(NTRQ_EFFECT_TABLE, 0xa0, 0xfe, "sharp");
    expect_hint(NTRQ_DUTY_TABLE, 0xa7, 0x01, "50% pulse for 7 notes, then row 01");
}

TEST(every_preset_sounds_and_falls_silent) {
    ctq_file file = {.module = ctq_presets(&chip_2a03, NULL)};
    CHECK(file.module);
    const ctq_row *instruments = ctq_chip_table(file.module, 0, CTQ_INSTRUMENTS);
    ctq_pattern *pattern =
        &ctq_track_patterns(file.module, 0)[file.module->songs[0]->orders[0].steps[0].pattern];
    CHECK(ctq_pattern_resize(pattern, 64));
    uint8_t number = 0;
    for (; instruments[number].name[0]; number++) {
        pattern->cells[0] = (ctq_cell){.note = 36, .instrument = number};
        pattern->cells[4].note = CTQ_NOTE_OFF;
        test_registers *frames = test_trace(&file, 0, 0, 240);
        int loudest = 0;
        for (int frame = 0; frame < 30; frame++)
            loudest =
                (frames[frame].value[0] & 15) > loudest ? frames[frame].value[0] & 15 : loudest;
        CHECK_THAT(loudest >= 5 && (frames[239].value[0] & 15) == 0, "%s",
                   instruments[number].name);
        free(frames);
    }
    CHECK(number >= 16);
    ctq_file_free(&file);
}
