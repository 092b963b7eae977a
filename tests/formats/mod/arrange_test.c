// Songs that were not MODs, saved as MODs.

#include "drivers/protracker/protracker.h"
#include "tests/harness/songs.h"
#include "tests/peers/openmpt.h"

#define SAMPLES "table paula samples\n01 40 0 0 2\nsample paula samples 01\n7f7f8080\n"

// Checks that the MOD makes the same writes at the same times, on into the loop, and frees both.
static void check_plays_alike(ctq_file *song) {
    ctq_buffer bytes = test_save(song, "mod");
    ctq_file mod = test_load(buffer_view(&bytes));
    ctq_length length = test_length(song, 0);
    uint32_t frames = 2 * length.frames;
    CHECK_EQ(test_length(&mod, 0).frames, length.frames);
    CHECK_EQ(test_length(&mod, 0).ending, length.ending);
    CHECK_NEAR((double)test_length(&mod, 0).time, (double)length.time, 1e7);
    for (uint32_t chip = 0; chip < mod.module->chip_count; chip++) {
        test_registers *before = test_trace(song, 0, chip, frames);
        test_registers *after = test_trace(&mod, 0, chip, frames);
        for (uint32_t at = 0; at < frames; at++)
            CHECK_THAT(memcmp(&before[at], &after[at], sizeof *before) == 0, "frame %u", at);
        free(before);
        free(after);
    }
    ctq_file_free(&mod);
    ctq_file_free(song);
    ctq_buffer_free(&bytes);
}

static void check_song(const char *text) {
    ctq_file song = test_song("%s\n" SAMPLES, text);
    check_plays_alike(&song);
}

static void check_misfit(const char *text, const char *cause) {
    ctq_file song = test_song("%s", text);
    ctq_buffer bytes = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_save(&song, "mod", NULL, &bytes, &report));
    CHECK_EQ(bytes.size, 0);
    CHECK_CONTAINS(report.notes[0], cause);
    ctq_buffer_free(&bytes);
    ctq_file_free(&song);
}

TEST(short_patterns_transposes_and_a_loop_become_a_mod) {
    check_song("rows 8\nchip paula\nsong\norder loop 01\n00 01 00 00 00\n01 01+05 02 00 00\n"
               "02 00 02-03 00 00\npattern L1 01\n00 C-4 01 102\n04 OFF\n"
               "pattern R1 02\n02 E-4 01 A02\n07 G-4");
}

TEST(long_patterns_are_split_and_jumps_follow) {
    check_song("rows 50\nchip paula\nsong\norder\n00 00 00 00 00\n01 01 00 00 00\n"
               "pattern L1 00\n00 C-4 01\n45 D-4\npattern L1 01\n02 E-4\n41 F-4 .. B01");
}

TEST(the_speed_table_and_the_rate_become_commands) {
    check_song("rows 8\nchip paula\nspeeds\n00 05 01\n01 02 00\n02 01 02\nsong rate 60\n"
               "order\n00 00 00 00 00\n01 01 00 00 00\n02 00 00 00 00 T00\n"
               "pattern L1 00\n00 C-4 01 101\n03 D-4\npattern L1 01\n02 E-4 .. T02\n05 F-4 .. F04");
}

TEST(master_repeats_jumps_and_a_stop_become_a_mod) {
    check_song("rows 4\nchip paula\nsong\norder stop\n00 00 00 00 00 R02\n01 01 00 00 00 J03\n"
               "02 00 00 00 00\n03 01+02 00 00 00\n"
               "pattern L1 00\n00 C-4 01\npattern L1 01\n02 E-4");
}

TEST(two_paulas_become_a_six_channel_mod) {
    check_song("rows 4\nchip paula\nchip paula\nsong\norder\n00 00 00 00 00 00 00 00 00\n"
               "pattern 2:R1 00\n00 C-4 01 A01");
}

TEST(what_a_mod_cannot_hold_is_named) {
    check_misfit("chip paula\nchip 2a03", "a MOD has no 2A03");
    check_misfit("chip paula\nsong\norder\n00 00 00 00 00 F02", "master command F");
    check_misfit("chip paula\nspeeds\n00 40 00", "whole number of frames");
    check_misfit("chip paula\nsong rate 200", "outside a MOD's tempos");
    check_misfit("chip paula\npattern L1 00\n00 OFF .. 101", "row 00: a MOD cannot hold OFF");
    check_misfit("chip paula\npattern L1 00\n00 C-0", "below A-0");
    check_misfit("rows 1\nchip paula\npattern L1 00\n00 C-4 .. 101\npattern R1 00\n00 C-4 .. 101\n"
                 "pattern R2 00\n00 C-4 .. 101\npattern L2 00\n00 C-4 .. 101",
                 "needs D00 here");
}

TEST(the_paula_example_is_a_protracker_mod) {
    ctq_file song = test_load_path("examples/paula.ctq");
    ctq_buffer bytes = {0};
    ctq_report report = {0};
    openmpt_match match;
    CHECK(ctq_file_save(&song, "mod", NULL, &bytes, &report));
    CHECK_EQ(report.note_count, 1);
    CHECK_TEXT(report.notes[0], "a .mod does not keep the author");
    CHECK(openmpt_compare(&song, buffer_view(&bytes), 24000, 20, &match));
    CHECK_NEAR(match.our_seconds, match.peer_seconds, 0.001);
    CHECK(match.contour > 0.95);
    ctq_buffer_free(&bytes);
    check_plays_alike(&song);
}
