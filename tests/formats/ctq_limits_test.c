// Songs at the limits go into a .ctq of 64 MiB, and come back.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"
#include "tests/harness/songs.h"

static void fill_table(ctq_module *module, const ctq_table_kind *table, ctq_row *rows) {
    uint8_t *sample = calloc(1, table->max_sample_size + 1);
    for (uint32_t i = table->reserved_rows; i < table->row_count; i++) {
        if (table->named)
            memset(rows[i].name, 'n', CTQ_NAME_SIZE - 1);
        if (table->coding)
            CHECK(ctq_row_set_sample(module, &rows[i], sample, table->max_sample_size));
    }
    free(sample);
}

// Between them they have samples of both sorts, and sequences.
static ctq_module *module_at_every_limit(void) {
    ctq_module *module = ctq_module_new(ctq_chip_kind_find("paula-std"));
    CHECK(ctq_module_add_chip(module, ctq_chip_kind_find("2a03-std"), NULL));
    while (module->chip_count < CTQ_MAX_CHIPS)
        CHECK(ctq_module_add_chip(module, ctq_chip_kind_find("mmc5"), NULL));
    while (module->song_count < CTQ_MAX_SONGS)
        CHECK(ctq_module_add_song(module, NULL));
    for (uint32_t i = 0; i < CTQ_MAX_SONGS; i++)
        ctq_song_set_length(module, module->songs[i], CTQ_MAX_STEPS, 0);
    ctq_pattern *pattern = NULL;
    for (uint32_t i = 0; (pattern = module_pattern(module, i)); i++) {
        CHECK(ctq_pattern_resize(pattern, CTQ_MAX_ROWS));
        pattern->cells[0].note = (uint8_t)(i % 16);
        pattern->cells[1 + i % 1000] =
            (ctq_cell){.note = CTQ_NONE, .instrument = (uint8_t)(i % 64), .has_volume = i % 2};
        ctq_cell_set_effect(&pattern->cells[CTQ_MAX_ROWS - 1], i % CTQ_MAX_EFFECTS,
                            (ctq_effect){'G', (uint8_t)i});
    }
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            fill_table(module, &bank->kind->tables[t], bank->tables[t]);
    return module;
}

TEST(a_song_at_every_limit_at_once_is_saved_whole) {
    ctq_file file = {.module = module_at_every_limit()};
    ctq_buffer text = test_save(&file, "ctq");
    ctq_file back = test_load(buffer_view(&text));
    CHECK(ctq_module_equal(file.module, back.module));
    ctq_file_free(&back);
    ctq_buffer_free(&text);
    ctq_file_free(&file);
}

TEST(another_formats_huge_trailer_is_left_out_and_the_music_is_saved) {
    enum { SIZE = CTQ_MAX_FILE_SIZE / 2 };
    ctq_file file = test_song("chip sn76489\npattern T1 00\n00 C-4");
    uint8_t *trailer = calloc(1, SIZE);
    CHECK(ctq_module_attach(file.module, "trailer", trailer, SIZE, false));
    ctq_buffer text = {0};
    ctq_report report = {0};
    CHECK(ctq_file_save(&file, "ctq", NULL, &text, &report) && report.lost);
    ctq_file back = test_load(buffer_view(&text));
    CHECK_EQ(ctq_track_patterns(back.module, 0)->cells[0].note,
             ctq_track_patterns(file.module, 0)->cells[0].note);
    ctq_file_free(&back);
    ctq_buffer_free(&text);
    free(trailer);
    ctq_file_free(&file);
}
