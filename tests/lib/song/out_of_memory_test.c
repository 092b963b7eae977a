// Each allocation of a load, an edit, an undo and a save fails in turn. The call then does all of
// its work or none, and says why. The sanitizers look for leaks.

#include "chiptrq/edit.h"
#include "chiptrq/player.h"
#include "src/files/disk.h"
#include "tests/harness/failing_alloc.h"
#include "tests/harness/specimens.h"

#include <stdio.h>
#include <unistd.h>

static bool same_bytes(const ctq_buffer *a, const ctq_buffer *b) {
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

static void check_cause(const char *name, const failing_alloc *failure, const ctq_report *report) {
    // Recognising a .ctq allocates, so a failure there reads as "not a song".
    bool said = strstr(report->error, "memory") || strstr(report->error, "not a song");
    CHECK_THAT(failure->happened && said, "%s, allocation %u: \"%s\"", name, failure->number,
               report->error);
}

static void load_out_of_memory(const char *name, byte_view bytes) {
    ctq_file whole = test_load(bytes);
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        ctq_file file;
        ctq_report report = {0};
        failing_alloc_begin(&failure);
        bool loaded = ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report);
        failing_alloc_end(&failure);
        if (!loaded)
            check_cause(name, &failure, &report);
        else if (whole.module)
            CHECK_THAT(file.module && test_same_module(file.module, whole.module),
                       "%s, allocation %u: another song was loaded", name, failure.number);
        ctq_file_free(&file);
    }
    ctq_file_free(&whole);
}

TEST(out_of_memory_a_load_is_whole_or_refused) {
    visit_specimens(load_out_of_memory);
}

static void save_out_of_memory(const char *name, const ctq_file *file, const char *extension) {
    ctq_buffer whole = test_save(file, extension);
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        ctq_buffer bytes = {0};
        ctq_report report = {0};
        failing_alloc_begin(&failure);
        bool saved = ctq_file_save(file, extension, NULL, &bytes, &report);
        failing_alloc_end(&failure);
        char what[CTQ_LINE_SIZE];
        snprintf(what, sizeof what, "%s as .%s", name, extension);
        if (!saved)
            check_cause(what, &failure, &report);
        CHECK_THAT(saved ? same_bytes(&bytes, &whole) : bytes.size == 0,
                   "%s, allocation %u: other bytes were saved", what, failure.number);
        ctq_buffer_free(&bytes);
    }
    ctq_buffer_free(&whole);
}

// Each song goes back to its own format.
static void save_specimen(const char *name, byte_view bytes) {
    ctq_file file = test_load(bytes);
    if (ctq_file_extension(&file))
        save_out_of_memory(name, &file, ctq_file_extension(&file));
    ctq_file_free(&file);
}

TEST(out_of_memory_a_save_is_whole_or_refused) {
    visit_specimens(save_specimen);
}

TEST(out_of_memory_an_export_is_whole_or_refused) {
    ctq_file nes = test_song("rows 1\nchip 2a03\nsong\norder stop\n00 | 00 00 00 00 00");
    save_out_of_memory("a 2A03 song", &nes, "nsf");
    save_out_of_memory("a 2A03 song", &nes, "vgz");
    save_out_of_memory("a 2A03 song", &nes, "mid");
    ctq_file_free(&nes);
}

static void save_over(const char *name, byte_view disk) {
    ctq_buffer used = {0};
    buffer_put(&used, disk.bytes, disk.size - 1);
    buffer_u8(&used, 'x'); // a mark, to tell this disk from a newly made one
    byte_view old = buffer_view(&used);
    char folder[] = "/tmp/chiptrq-XXXXXX";
    char path[CTQ_LINE_SIZE];
    snprintf(path, sizeof path, "%s/%s", mkdtemp(folder), name);
    ctq_file file = test_load(old);
    ctq_track_patterns(file.module, 0)[1].cells[0].note ^= 1;
    CHECK(disk_write(path, old, NULL) && disk_save(path, &file, NULL, NULL));
    ctq_buffer whole = test_read(path);
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        CHECK(disk_write(path, old, NULL));
        failing_alloc_begin(&failure);
        bool saved = disk_save(path, &file, NULL, NULL);
        failing_alloc_end(&failure);
        ctq_buffer now = test_read(path);
        byte_view due = saved ? buffer_view(&whole) : old;
        CHECK_THAT(now.size == due.size && memcmp(now.bytes, due.bytes, due.size) == 0,
                   "%s, allocation %u: the file is neither the old nor the new", name,
                   failure.number);
        ctq_buffer_free(&now);
    }
    CHECK(unlink(path) == 0 && rmdir(folder) == 0); // fails if a stray file was left
    ctq_buffer_free(&whole);
    ctq_buffer_free(&used);
    ctq_file_free(&file);
}

TEST(out_of_memory_a_save_never_spoils_the_disk_that_it_goes_on) {
    visit_seeds("d64", save_over);
}

static void play_out_of_memory(const char *name, byte_view bytes) {
    enum { SAMPLES = 400 };
    ctq_file file = test_load(bytes);
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        ctq_report report = {0};
        int16_t sound[2 * SAMPLES];
        failing_alloc_begin(&failure);
        ctq_player *player = ctq_player_new(&file, 0, CTQ_MIN_SAMPLE_RATE, &report);
        bool played = player && ctq_player_read_16(player, sound, SAMPLES, &report) != CTQ_FAILED;
        failing_alloc_end(&failure);
        if (!played)
            check_cause(name, &failure, &report);
        ctq_player_free(player);
    }
    ctq_file_free(&file);
}

TEST(out_of_memory_a_song_plays_or_says_why_not) {
    visit_specimens(play_out_of_memory);
}

enum { EDITS = 8 };

static bool edit(ctq_module *module, uint32_t which, const ctq_module *presets) {
    const ctq_chip_kind *paula = presets->chips[0].kind;
    switch (which) {
    case 0:
        return ctq_module_add_chip(module, paula, NULL);
    case 1:
        return ctq_module_add_song(module, NULL);
    case 2:
        return ctq_clone_pattern(module, 0, 0, NULL) >= 0;
    case 3:
        return ctq_set_pattern_length(module, 64, NULL);
    case 4:
        return ctq_copy_instrument(module, 1, 0, presets, 1, NULL);
    case 5:
        return ctq_move_track(module, 0, ctq_first_track(module, 1), NULL);
    case 6:
        return ctq_module_attach(module, "note", (const uint8_t *)"kept", 4, false);
    default:
        return ctq_pattern_resize(ctq_track_patterns(module, 1), 200);
    }
}

static ctq_file two_patterns(void) {
    return test_song("rows 4\nchip sn76489\npattern T1 00\n00 C-4 01\npattern T2 00\n01 E-4 01");
}

TEST(out_of_memory_an_edit_is_whole_or_changes_nothing) {
    ctq_module *presets = ctq_presets(ctq_chip_kind_find("paula"), NULL);
    ctq_file file = two_patterns();
    for (uint32_t which = 0; which < EDITS; which++) {
        ctq_module *before = test_copy(file.module);
        CHECK(edit(file.module, which, presets));
        for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
            ctq_module *module = test_copy(before);
            failing_alloc_begin(&failure);
            bool done = edit(module, which, presets);
            failing_alloc_end(&failure);
            CHECK_THAT(test_same_module(module, done ? file.module : before),
                       "edit %u, allocation %u: it was half done", which, failure.number);
            ctq_module_free(module);
        }
        ctq_module_free(before);
    }
    ctq_file_free(&file);
    ctq_module_free(presets);
}

TEST(out_of_memory_a_track_is_recorded_whole_or_not_moved) {
    ctq_file before = test_song("rows 2\nchip sn76489\nchip mmc5\npattern T1 00\n00 C-4 01");
    ctq_module *after = test_copy(before.module);
    CHECK(ctq_move_track(after, 0, 4, NULL));
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        ctq_module *module = ctq_module_copy(before.module);
        ctq_report report = {0};
        failing_alloc_begin(&failure);
        bool done = ctq_move_track(module, 0, 4, &report);
        failing_alloc_end(&failure);
        if (!done)
            check_cause("a move", &failure, &report);
        CHECK(ctq_module_equal(module, done ? after : before.module));
        ctq_module_free(module);
    }
    ctq_module_free(after);
    ctq_file_free(&before);
}

// Only one allocation fails, so a call that fails must work when it is tried again.
TEST(out_of_memory_undo_and_redo_lose_no_step) {
    ctq_module *presets = ctq_presets(ctq_chip_kind_find("paula"), NULL);
    ctq_file before = two_patterns();
    ctq_file after = two_patterns();
    for (uint32_t which = 0; which < EDITS; which++)
        CHECK(edit(after.module, which, presets));
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        ctq_module *module = test_copy(after.module);
        uint64_t place = 0;
        failing_alloc_begin(&failure);
        ctq_history *history = ctq_history_new(before.module);
        history = history ? history : ctq_history_new(before.module);
        CHECK(ctq_history_commit(history, module, 0) || ctq_history_commit(history, module, 0));
        CHECK(ctq_history_undo(history, module, &place) ||
              ctq_history_undo(history, module, &place));
        CHECK(ctq_history_redo(history, module, &place) ||
              ctq_history_redo(history, module, &place));
        failing_alloc_end(&failure);
        CHECK(test_same_module(module, after.module));
        CHECK(ctq_history_undo(history, module, &place) && test_same_module(module, before.module));
        ctq_history_free(history);
        ctq_module_free(module);
    }
    ctq_file_free(&after);
    ctq_file_free(&before);
    ctq_module_free(presets);
}
