#include "tests/harness/random_song.h"

static ctq_file salvage(byte_view text, ctq_report *report) {
    ctq_file file = {0};
    ctq_file_load(&file, text.bytes, text.size, &(ctq_load_options){.salvage = true}, report);
    return file;
}

static byte_view view_of(const char *text) {
    return (byte_view){(const uint8_t *)text, strlen(text)};
}

static const char damaged[] = "chiptrq 1\nrows 4\nchip sn76489\nsong\norder\n"
                              "  00 | 01 00 00 00\n"
                              "<<<<<<< HEAD\n" // line 7
                              "  01 | 02 00 00 00\n"
                              "||||||| base\n"
                              "=======\n"
                              "  01 | 03 00 00 00\n"
                              ">>>>>>> theirs\n"
                              "  02 | 01 ZZ 00 00\n" // line 13
                              "pattern T1 01\n"
                              "  00 C-4\n"
                              "  01 H-4\n" // line 16
                              "oops\n"
                              "  03 G-4\n"
                              "\n"
                              "pattrn T1 02\n" // line 20
                              "  00 D-4\n"
                              "  02 E-4\n"
                              "pattern T1 01\n" // line 23
                              "  00 A-4\n";

TEST(a_damaged_ctq_lists_all_its_faults) {
    ctq_file file;
    ctq_report report = {0};
    CHECK(!ctq_file_load(&file, damaged, strlen(damaged), NULL, &report));
    CHECK_CONTAINS(report.error, "line 7, column 1: git's conflict markers, down to line 12");
    static const char *const others[] = {"line 13,", "line 16,", "line 17,",
                                         "line 20,", "line 23,", "cut short"};
    CHECK_EQ(report.note_count, 6);
    for (uint32_t i = 0; i < 6; i++)
        CHECK_CONTAINS(report.notes[i], others[i]);
}

TEST(a_damaged_ctq_opens_with_all_that_is_undamaged) {
    ctq_report report = {0};
    ctq_file file = salvage(view_of(damaged), &report);
    CHECK(file.module && report.lost && report.note_count == 7 && !report.error[0]);
    ctq_file expected = test_song("rows 4\nchip sn76489\nsong\norder\n"
                                  "00 01 00 00 00\n01 02 00 00 00\n02 01 -- -- --\n"
                                  "pattern T1 01\n00 C-4\n03 G-4\npattern T1 FF\n00 A-4");
    CHECK(test_same_module(file.module, expected.module));
    ctq_file_free(&expected);
    ctq_file_free(&file);
}

TEST(a_spoilt_chip_line_is_made_good_from_the_tables) {
    ctq_report report = {0};
    ctq_file file = salvage(view_of("chiptrq 1\nchip sn7648\nchip paula\npattern 2:L1 00\n00 C-4\n"
                                    "table sn76489 pitch\n01 0C\nend\n"),
                            &report);
    CHECK(file.module && report.note_count == 1);
    CHECK_EQ(ctq_track_patterns(file.module, 4)[0].cells[0].note, 48);
    ctq_file_free(&file);
}

TEST(a_newer_version_is_not_salvaged) {
    ctq_report report = {0};
    CHECK(!salvage(view_of("chiptrq 3\nchip sn76489\nend\n"), &report).module);
    CHECK_CONTAINS(report.error, "needs a newer chiptrq");
}

TEST(whatever_is_salvaged_can_be_saved) {
    uint32_t opened = 0;
    for (uint64_t seed = 8, round = 0; round < 40; round++) {
        ctq_file whole = {.module = random_module(&seed)};
        ctq_buffer text = test_save(&whole, "ctq");
        for (uint32_t i = 0; i < 30; i++)
            text.bytes[10 + test_random(&seed, (uint32_t)text.size - 10)] =
                (uint8_t) "\n;0F x\"<"[test_random(&seed, 8)];
        ctq_report report = {0};
        ctq_file file = salvage(buffer_view(&text), &report);
        CHECK(file.module || report.error[0]);
        if (file.module) {
            CHECK_THAT(ctq_module_check(file.module, &report), "%s", report.error);
            opened++;
        }
        ctq_file_free(&file);
        ctq_buffer_free(&text);
        ctq_file_free(&whole);
    }
    CHECK(opened > 30);
}
