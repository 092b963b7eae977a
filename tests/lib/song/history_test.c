#include "chiptrq/edit.h"
#include "chiptrq/sequencer.h"
#include "tests/harness/random_song.h"

TEST(a_copy_has_every_field_of_its_original) {
    for (uint64_t seed = 4, round = 0; round < 30; round++) {
        ctq_module *module = random_module(&seed);
        CHECK(ctq_module_attach(module, "player", (const uint8_t *)"code", 4, true));
        ctq_module *copy = ctq_module_copy(module);
        CHECK(test_same_module(copy, module));
        ctq_module_free(copy);
        ctq_module_free(module);
    }
}

TEST(any_edits_undo_and_redo_to_the_same_modules) {
    enum { EDITS = 25 };
    for (uint64_t seed = 1, round = 0; round < 6; round++) {
        ctq_module *module = random_module(&seed);
        ctq_history *history = ctq_history_new(module);
        ctq_module *states[EDITS + 1] = {test_copy(module)};
        uint32_t count = 0;
        for (uint32_t i = 0; i < EDITS; i++) {
            random_edit(module, &seed);
            ctq_report report = {0};
            CHECK_THAT(ctq_module_check(module, &report), "%s", report.error);
            CHECK(ctq_history_commit(history, module, count));
            if (!test_same_module(module, states[count]))
                states[++count] = test_copy(module);
        }
        CHECK(count > EDITS / 3); // the rest were refused, or changed nothing
        uint64_t place = 0;
        for (uint32_t i = count; i-- > 0;) {
            CHECK(ctq_history_undo(history, module, &place) && test_same_module(module, states[i]));
            CHECK_EQ(place, i);
        }
        CHECK(!ctq_history_undo(history, module, &place));
        for (uint32_t i = 1; i <= count; i++)
            CHECK(ctq_history_redo(history, module, &place) && test_same_module(module, states[i]));
        CHECK(!ctq_history_redo(history, module, &place));
        for (uint32_t i = 0; i <= count; i++)
            ctq_module_free(states[i]);
        ctq_history_free(history);
        ctq_module_free(module);
    }
}

TEST(a_song_plays_on_through_any_edits) {
    for (uint64_t seed = 2, round = 0; round < 30; round++) {
        ctq_module *module = random_module(&seed);
        ctq_source *source =
            ctq_sequencer_source(ctq_sequencer_new(module, module->song_count - 1));
        for (uint32_t at = 0; at < 300; at++) {
            if (at % 10 == 5)
                random_edit(module, &seed);
            ctq_frame frame;
            CHECK(source->next(source, &frame, NULL) != CTQ_FAILED);
            CHECK_EQ(source->rig.count, module->chip_count);
            for (uint32_t i = 0; i < frame.write_count; i++)
                CHECK(frame.writes[i].chip < module->chip_count &&
                      frame.writes[i].time <= frame.duration);
        }
        ctq_source_free(source);
        ctq_module_free(module);
    }
}

TEST(an_edit_after_an_undo_is_a_new_state_and_ends_redo) {
    ctq_file file = test_song("chip sn76489");
    ctq_history *history = ctq_history_new(file.module);
    uint64_t start = ctq_history_state(history);
    file.module->pattern_length = 1;
    ctq_history_commit(history, file.module, 0);
    uint64_t first = ctq_history_state(history);
    uint64_t place = 0;
    CHECK(ctq_history_undo(history, file.module, &place));
    CHECK_EQ(ctq_history_state(history), start);
    file.module->pattern_length = 2;
    ctq_history_commit(history, file.module, 0);
    CHECK(ctq_history_state(history) != first && !ctq_history_redo(history, file.module, &place));
    ctq_history_free(history);
    ctq_file_free(&file);
}

TEST(undo_has_samples_uploaded_again_only_if_they_changed) {
    ctq_file file = test_song("chip paula");
    ctq_module *module = file.module;
    ctq_history *history = ctq_history_new(module);
    ctq_row_set_sample(module, ctq_chip_table(module, 0, CTQ_INSTRUMENTS), (const uint8_t *)"ab",
                       2);
    ctq_history_commit(history, module, 0);
    module->pattern_length = 1;
    ctq_history_commit(history, module, 0);
    uint32_t edits = module->sample_edits;
    uint64_t place = 0;
    ctq_history_undo(history, module, &place);
    CHECK_EQ(module->sample_edits, edits);
    ctq_history_undo(history, module, &place);
    CHECK(module->sample_edits != edits);
    ctq_history_free(history);
    ctq_file_free(&file);
}

size_t __sanitizer_get_current_allocated_bytes(void); // NOLINT: the sanitizer's own name

TEST(undo_keeps_only_what_changed_and_says_what_that_was) {
    enum { SAMPLES = 10, SIZE = 100000 };
    ctq_file file = test_song("chip paula\npattern L1 03\n00 C-4 02");
    ctq_module *module = file.module;
    ctq_row *samples = ctq_chip_table(module, 0, CTQ_INSTRUMENTS);
    uint8_t *bytes = calloc(SIZE, 1);
    for (uint32_t i = 1; i <= SAMPLES; i++) {
        memset(bytes, (int)i, SIZE);
        CHECK(ctq_row_set_sample(module, &samples[i], bytes, SIZE));
    }
    ctq_history *history = ctq_history_new(module);
    size_t before = __sanitizer_get_current_allocated_bytes();
    CHECK(ctq_row_set_sample(module, &samples[0], bytes, 100));
    CHECK(ctq_history_commit(history, module, 0));
    CHECK(ctq_insert_row(module, 0, CTQ_INSTRUMENTS, 0, NULL));
    CHECK(ctq_history_commit(history, module, 0));
    module->title[0] = 'x';
    CHECK(ctq_history_commit(history, module, 0));
    CHECK(__sanitizer_get_current_allocated_bytes() - before < 4000);

    static const char *const words[] = {"the title", "pattern 03 of left 1 and the samples table",
                                        "sample 01"};
    for (uint64_t i = 0, place = 0; i < 3; i++) {
        CHECK(ctq_history_undo(history, module, &place));
        CHECK_TEXT(ctq_history_describe(history), words[i]);
    }
    free(bytes);
    ctq_history_free(history);
    ctq_file_free(&file);
}
