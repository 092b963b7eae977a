// No edit to a table or an order list changes other music.

#include "chiptrq/edit.h"
#include "tests/harness/songs.h"

enum { NOTE_ROWS = 2, FRAMES = 120, PLAYED = 12, TRIES = 4 };

// A kind's presets, played in turn on every track, with each of its commands that points. The
// first note names no instrument.
static ctq_module *song_of_presets(const ctq_chip_kind *kind, uint64_t *seed) {
    ctq_module *module = ctq_presets(kind, NULL);
    CHECK(module);
    module->speeds[1] = (ctq_row){.values = {3, 2}};
    module->speeds[2] = (ctq_row){.values = {4, 3}};
    module->songs[0]->speed_row = 1;
    for (uint32_t track = 0; track < kind->voice_count; track++) {
        module->songs[0]->orders[track].steps[0] = (ctq_step){.pattern = (uint8_t)(0x80 + track)};
        ctq_pattern *pattern = &ctq_track_patterns(module, track)[0x80 + track];
        CHECK(ctq_pattern_resize(pattern, PLAYED * NOTE_ROWS));
        for (uint32_t i = 0; i < PLAYED; i++) {
            const ctq_voice *voice = &kind->voices[track];
            ctq_cell *cell = &pattern->cells[(size_t)i * NOTE_ROWS];
            cell->note = (uint8_t)test_random(seed, voice->last_note);
            if (i > 0 && !voice->own_instruments)
                cell->instrument = (uint8_t)test_random(seed, 2 * PLAYED);
            const ctq_command *command = &kind->commands[test_random(seed, kind->command_count)];
            if (command->link.scale && !voice->own_instruments)
                ctq_cell_set_effect(&cell[1], kind->more_effects,
                                    (ctq_effect){command->key, (uint8_t)(command->link.base +
                                                                         test_random(seed, 4))});
        }
    }
    return module;
}

static test_registers *trace_of(ctq_module *module) {
    return test_trace(&(ctq_file){.module = module}, 0, 0, FRAMES);
}

// A sample that is an instrument moves in the chip's memory, so those are compared in sound.
static bool sounds_the_same(ctq_module *a, ctq_module *b) {
    enum { SAMPLES = 12000 };
    float *first = test_render(&(ctq_file){.module = a}, 0, SAMPLES);
    float *second = test_render(&(ctq_file){.module = b}, 0, SAMPLES);
    bool same = true;
    for (uint32_t i = 0; i < 2 * SAMPLES; i++)
        same &= first[i] == second[i];
    free(first);
    free(second);
    return same;
}

// Returns how many of the edits were made.
static uint32_t try_table(ctq_module *original, uint32_t table, uint64_t *seed) {
    const ctq_chip_kind *kind = original->chips[0].kind;
    const ctq_table_kind *described = ctq_chip_table_kind(kind, table);
    test_registers *before = trace_of(original);
    ctq_module *module = ctq_module_copy(original);
    uint32_t made = 0;
    for (uint32_t i = 0; i < 3 * TRIES; i++) {
        ctq_module *edited = ctq_module_copy(module);
        uint32_t row = i < 3 ? 0 : test_random(seed, 40) % described->row_count;
        ctq_report report = {0};
        bool done = i % 3 == 0   ? ctq_insert_row(edited, 0, table, row, &report)
                    : i % 3 == 1 ? ctq_delete_row(edited, 0, table, row, &report)
                                 : ctq_try_rotate_rows(edited, 0, table, i % 2, &report);
        CHECK(done || (report.error[0] && ctq_module_equal(edited, module)));
        if (done && report.note_count == 0) {
            test_registers *after = trace_of(edited);
            CHECK_THAT(memcmp(before, after, FRAMES * sizeof *after) == 0 ||
                           (ctq_table_has_samples(described) && sounds_the_same(original, edited)),
                       "%s, %s table, edit %u at row %02X", kind->name, described->name, i, row);
            free(after);
            ctq_module_free(module);
            module = edited;
            made++;
        } else {
            ctq_module_free(edited);
        }
    }
    ctq_module_free(module);
    free(before);
    return made;
}

TEST(moving_rows_in_any_table_of_any_kind_keeps_the_music_or_says_so) {
    uint64_t seed = 13;
    for (uint32_t k = 0; ctq_chip_kind_at(k); k++) {
        const ctq_chip_kind *kind = ctq_chip_kind_at(k);
        ctq_module *module = song_of_presets(kind, &seed);
        uint32_t made = try_table(module, CTQ_SPEEDS, &seed);
        for (uint32_t table = 0; table < kind->table_count; table++)
            made += try_table(module, table, &seed);
        CHECK_THAT(made > 2 * TRIES, "%s allows only %u edits", kind->name, made);
        ctq_module_free(module);
    }
}

TEST(a_program_is_lengthened_only_on_request) {
    ctq_file file = test_song("chip 2a03\ntable 2a03 instruments\n00 01 88 00 01\n"
                              "table 2a03 pitch\n01 00\n02 04\n03 FF 01");
    ctq_report report = {0};
    CHECK(!ctq_insert_row(file.module, 0, 1, 2, &report));
    CHECK_CONTAINS(report.error, "row 02 is inside a program");
    CHECK(ctq_insert_program_row(file.module, 0, 1, 2, NULL));
    CHECK_EQ(ctq_chip_table(file.module, 0, 1)[3].values[0], 4);
    ctq_file_free(&file);
}

TEST(a_pointer_that_cannot_follow_stops_the_edit) {
    // 8x names an instrument in one digit.
    ctq_file file = test_song("chip sid\ntable sid instruments\n0F 09\ntable sid super\n01 8F 00");
    ctq_report report = {0};
    CHECK(!ctq_insert_row(file.module, 0, CTQ_INSTRUMENTS, 3, &report));
    CHECK_CONTAINS(report.error, "could not follow");
    ctq_file_free(&file);
}

static const char jumping[] =
    "rows 2\nchip paula\nsong\norder\n00 1 0 0 0\n01 2 0 0 0\n02 3 0 0 0\n"
    "pattern L1 03\n01 --- .. B01\n";

TEST(a_jump_in_a_pattern_follows_its_step) {
    for (uint64_t seed = 5, round = 0; round < 20; round++) {
        ctq_file file = test_song("%s", jumping);
        ctq_song *song = file.module->songs[0];
        const ctq_cell *jump = &ctq_track_patterns(file.module, 0)[3].cells[1];
        for (uint32_t i = 0; i < 12; i++) {
            uint32_t step = test_random(&seed, song->orders[0].length);
            uint32_t choice = test_random(&seed, 3);
            if (choice == 0)
                CHECK(ctq_rotate_steps(file.module, song, 0, step % 2, NULL));
            else if (choice == 1 && song->orders[0].steps[step].pattern == 1)
                CHECK(ctq_delete_step(file.module, song, 0, step, NULL));
            else
                CHECK(ctq_insert_step(file.module, song, 0, step, NULL));
            CHECK(jump->argument < song->orders[0].length);
            CHECK_EQ(song->orders[0].steps[jump->argument].pattern, 2);
        }
        ctq_file_free(&file);
    }
}

TEST(a_jump_that_another_song_plays_is_not_moved) {
    ctq_file file = test_song("%ssong\norder\n00 0 0 0 0\n01 3 0 0 0", jumping);
    ctq_report report = {0};
    CHECK(!ctq_insert_step(file.module, file.module->songs[0], 0, 0, &report));
    CHECK_CONTAINS(report.error, "song 1 plays it too");
    CHECK(ctq_insert_step(file.module, file.module->songs[0], 0, 2, NULL));
    ctq_file_free(&file);
}

TEST(a_track_that_runs_free_cannot_move_a_jumps_step_alone) {
    ctq_file file = test_song("%s", jumping);
    ctq_song *song = file.module->songs[0];
    ctq_set_free_running(file.module, song, true);
    ctq_report report = {0};
    CHECK(!ctq_insert_step(file.module, song, 2, 0, &report));
    CHECK_CONTAINS(report.error, "the jump in pattern 03");
    CHECK_EQ(song->orders[2].length, 3);
    CHECK(ctq_insert_step(file.module, song, 2, 2, NULL));
    ctq_file_free(&file);
}

TEST(a_shortened_pattern_gets_its_rows_back_even_after_a_save) {
    ctq_file file =
        test_song("rows 8\nchip sn76489\nsong\norder\n00 1 0 0 0\npattern T1 01\n07 G-4 02");
    CHECK(ctq_set_pattern_length(file.module, 4, NULL));
    CHECK(ctq_insert_row(file.module, 0, CTQ_INSTRUMENTS, 1, NULL));
    ctq_buffer text = test_save(&file, "ctq");
    ctq_file back = test_load(buffer_view(&text));
    CHECK_EQ(ctq_hidden_rows(back.module), 1);
    CHECK(ctq_set_pattern_length(back.module, 8, NULL));
    CHECK_EQ(ctq_track_patterns(back.module, 0)[1].cells[7].instrument, 3);
    CHECK_EQ(ctq_purge_patterns(file.module), 1);
    CHECK_EQ(ctq_hidden_rows(file.module), 0);
    ctq_file_free(&back);
    ctq_buffer_free(&text);
    ctq_file_free(&file);
}

TEST(empty_and_repeated_steps_are_spelt_out_as_the_same_music) {
    ctq_file file = test_song("rows 2\nchip sn76489\nsong\n"
                              "order T1 loop 01\n00 00*3\n01 --*2\n02 01+2*2\n"
                              "order T2\n00 --\n01 00\n"
                              "pattern T1 00\n00 C-4\npattern T1 01\n00 E-4\n01 OFF\n"
                              "pattern T2 00\n01 G-4");
    ctq_module *plain = ctq_module_plain(file.module, NULL);
    const ctq_order *order = &plain->songs[0]->orders[0];
    CHECK(order->length == 7 && order->loop == 3 && !order->steps[3].empty);
    test_registers *before = trace_of(file.module);
    test_registers *after = trace_of(plain);
    CHECK(memcmp(before, after, FRAMES * sizeof *after) == 0);
    free(before);
    free(after);
    ctq_module_free(plain);
    ctq_file_free(&file);
}
