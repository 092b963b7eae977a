// What holds for every NewPlayer variant.

#include "chips/sid/registers.h"
#include "chiptrq/edit.h"
#include "chiptrq/sequencer.h"
#include "drivers/newplayer/tables.h"
#include "formats/jch/player.h"
#include "tests/harness/songs.h"

static const ctq_chip_kind *variant(uint32_t index) {
    return jch_player_at(index) ? jch_player_at(index)->kind : NULL;
}

static void scramble_tables(ctq_module *module, uint64_t *seed) {
    const ctq_chip_kind *kind = module->chips[0].kind;
    for (uint32_t table = 0; table < kind->table_count; table++)
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            for (uint32_t field = 0; field < kind->tables[table].field_count; field++)
                ctq_chip_table(module, 0, table)[row].values[field] =
                    (uint16_t)test_random(seed, kind->tables[table].fields[field].max + 1U);
}

static void scramble_song(ctq_module *module, uint64_t *seed) {
    static const uint8_t notes[] = {CTQ_NONE, CTQ_NOTE_ON, CTQ_NOTE_OFF, 0, 48, 95, CTQ_LAST_NOTE};
    const ctq_chip_kind *kind = module->chips[0].kind;
    ctq_song *song = module->songs[0];
    song->free_running = true;
    song->calls = (uint8_t)(1U << test_random(seed, 3));
    module->speeds[0].values[CTQ_SPEED_VALUE] = (uint16_t)test_random(seed, 5);
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        ctq_order *order = &song->orders[voice];
        ctq_pattern *pattern = &ctq_track_patterns(module, voice)[voice];
        order->length = (uint16_t)(1 + test_random(seed, 4));
        order->loop = test_random(seed, 8) ? 0 : CTQ_NO_LOOP;
        for (uint32_t step = 0; step < order->length; step++)
            order->steps[step] =
                (ctq_step){.pattern = (uint8_t)voice,
                           .transpose = (int8_t)((int)test_random(seed, 256) - 128)};
        CHECK(ctq_pattern_resize(pattern, 1 + test_random(seed, 24)));
        for (ctq_cell *cell = pattern->cells; cell < pattern->cells + pattern->length; cell++) {
            const ctq_command *command = &kind->commands[test_random(seed, kind->command_count)];
            *cell = (ctq_cell){.note = notes[test_random(seed, sizeof notes)],
                               .instrument = (uint8_t)test_random(seed, NP_INSTRUMENT_ROWS),
                               .command = command->key,
                               .argument = (uint8_t)test_random(seed, command->max + 1U)};
        }
    }
}

TEST(any_values_in_range_play_even_when_edited_meanwhile) {
    uint64_t seed = 20;
    for (uint32_t i = 0; variant(i); i++)
        for (uint32_t round = 0; round < 12; round++) {
            ctq_module *module = ctq_module_new(variant(i));
            scramble_tables(module, &seed);
            ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
            ctq_source *source = ctq_sequencer_source(sequencer);
            for (uint32_t call = 0; call < 600; call++) {
                if (call % 150 == 0)
                    scramble_song(module, &seed);
                ctq_frame frame;
                CHECK(source->next(source, &frame, NULL) != CTQ_FAILED);
                for (uint32_t write = 0; write < frame.write_count; write++)
                    CHECK(frame.writes[write].reg < SID_REGISTERS &&
                          frame.writes[write].value <= 0xff);
            }
            CHECK(ctq_module_check(module, NULL));
            ctq_sequencer_free(sequencer);
            ctq_module_free(module);
        }
}

TEST(every_field_has_a_hint_for_any_value) {
    uint64_t seed = 21;
    for (uint32_t i = 0; variant(i); i++) {
        ctq_module *module = ctq_module_new(variant(i));
        scramble_tables(module, &seed);
        for (uint32_t table = 0; table < NP_TABLES; table++) {
            const ctq_table_kind *kind = &variant(i)->tables[table];
            for (uint32_t at = 0; kind->explain && at < kind->row_count * kind->field_count; at++) {
                char hint[CTQ_LINE_SIZE] = "";
                kind->explain(&ctq_chip_table(module, 0, table)[at / kind->field_count],
                              at % kind->field_count, hint, sizeof hint);
                CHECK_THAT(hint[0] && strlen(hint) < 80, "%s %s: \"%s\"", variant(i)->name,
                           kind->name, hint);
            }
        }
        ctq_module_free(module);
    }
}

static void run_calls(ctq_sequencer *sequencer, uint32_t calls, uint16_t *registers) {
    ctq_source *source = ctq_sequencer_source(sequencer);
    for (uint32_t call = 0; call < calls; call++) {
        ctq_frame frame;
        source->next(source, &frame, NULL);
        for (uint32_t write = 0; write < frame.write_count; write++)
            registers[frame.writes[write].reg] = frame.writes[write].value;
    }
}

TEST(a_note_played_live_sounds_at_once_and_its_release_is_taken_back_when_over) {
    for (uint32_t i = 0; variant(i); i++) {
        ctq_module *module = ctq_module_new(variant(i));
        ctq_chip_table(module, 0, NP_INSTRUMENTS)[0].values[NP_SUSTAIN_RELEASE] = 0xa8; // 300 ms
        ctq_chip_table(module, 0, NP_WAVE)[0].values[NP_WAVE_FORM] = SID_SAWTOOTH | SID_GATE;
        ctq_chip_table(module, 0, NP_WAVE)[1].values[NP_WAVE_NOTE] = NP_WAVE_JUMP;
        ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
        uint16_t registers[SID_REGISTERS] = {0};
        ctq_sequencer_stop(sequencer);
        run_calls(sequencer, 4, registers);
        ctq_sequencer_play_cell(sequencer, 0, (ctq_cell){.note = 48}, 0);
        run_calls(sequencer, 1, registers);
        CHECK_EQ(registers[SID_CONTROL], SID_SAWTOOTH | SID_GATE);
        CHECK_EQ(registers[SID_FREQUENCY_HIGH], np_standard_pitch(48) >> 8);

        ctq_sequencer_play_cell(sequencer, 0,
                                (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE}, 0);
        run_calls(sequencer, 15, registers);
        CHECK_EQ(registers[SID_CONTROL], SID_SAWTOOTH);
        CHECK_EQ(registers[SID_SUSTAIN_RELEASE], 0xa8);
        run_calls(sequencer, 5, registers);
        CHECK_EQ(registers[SID_SUSTAIN_RELEASE], 0xa0);
        ctq_sequencer_free(sequencer);
        ctq_module_free(module);
    }
}

TEST(inserting_rows_leaves_the_settings_in_row_0_alone) {
    ctq_file file = test_song("chip sid-21g5\nsong\norder\n00 0 0 0\n"
                              "table sid-21g5 filter\n00 02 03 05 04\n01 40 00 7F 04\n"
                              "table sid-21g5 wave\n02 00 41\n"
                              "table sid-21g5 super\n00 C0 02\n01 C0 02\n");
    CHECK(ctq_insert_row(file.module, 0, NP_FILTER, 1, NULL));
    CHECK(ctq_insert_program_row(file.module, 0, NP_WAVE, 1, NULL));
    const ctq_row *filter = ctq_chip_table(file.module, 0, NP_FILTER);
    const ctq_row *super = ctq_chip_table(file.module, 0, NP_SUPER);
    CHECK_EQ(filter[0].values[NP_NEXT], 4);
    CHECK_EQ(filter[2].values[NP_NEXT], 8);
    CHECK_EQ(super[0].values[NP_SUPER_ARGUMENT], 2);
    CHECK_EQ(super[1].values[NP_SUPER_ARGUMENT], 3);
    ctq_file_free(&file);
}

TEST(every_preset_opens_a_gate_and_the_first_plays_a_4_at_440_hz) {
    for (uint32_t i = 0; variant(i); i++) {
        ctq_module *module = ctq_presets(variant(i), NULL);
        CHECK(module);
        for (uint8_t preset = 0; ctq_chip_table(module, 0, NP_INSTRUMENTS)[preset].name[0];
             preset++) {
            ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
            uint16_t registers[SID_REGISTERS] = {0};
            ctq_sequencer_stop(sequencer);
            ctq_sequencer_play_cell(sequencer, 0, (ctq_cell){.note = 57, .instrument = preset}, 0);
            run_calls(sequencer, 3, registers);
            CHECK(registers[SID_CONTROL] & SID_GATE && registers[SID_CONTROL] >= SID_TRIANGLE);
            double steps = registers[SID_FREQUENCY_HIGH] << 8 | registers[SID_FREQUENCY_LOW];
            if (preset == 0)
                CHECK_NEAR(steps * variant(i)->clock[CTQ_PAL] / (1 << 24), 440, 0.2);
            ctq_sequencer_free(sequencer);
        }
        ctq_module_free(module);
    }
}
