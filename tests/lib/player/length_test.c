// Where a song loops when its pace changes on the way.

#include "tests/harness/songs.h"

static void check_loop(const char *chip, const char *rows, uint32_t loop_frame, uint32_t frames) {
    ctq_file file = test_song("rows 4\nchip %s 00\n%s", chip, rows);
    ctq_length length = test_length(&file, 0);
    CHECK_EQ(length.ending, CTQ_LOOPS);
    CHECK_EQ(length.loop_frame, loop_frame);
    CHECK_EQ(length.frames, frames);
    ctq_file_free(&file);
}

TEST(a_standard_song_loops_where_its_pace_is_the_same_again) {
    const char *chip = "mmc5\npattern P1";
    check_loop(chip, "02 --- .. . F0A", 2 * 6, 2 * 6 + 4 * 10);
    check_loop(chip, "00 --- .. . F03\n02 --- .. . F0A", 0, 2 * 3 + 2 * 10);
    check_loop(chip, "01 --- .. . F0A\n03 --- .. . F06", 0, 2 * 6 + 2 * 10);
}

TEST(a_tempo_that_is_never_reset_counts_as_a_speed_does) {
    // At 60 frames a second, a row is 6 frames at 150 BPM, and 12 at 75.
    check_loop("sn76489-std\nsong tempo 150 speed 6\norder\n00 0 0 0 0\npattern T1",
               "02 --- .. . F4B", 2 * 6, 2 * 6 + 4 * 12);
}

TEST(an_older_drivers_song_loops_by_its_rows_alone) {
    check_loop("paula\npattern L1", "02 --- .. F0A", 0, 2 * 6 + 2 * 10);
}
