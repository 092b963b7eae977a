// Rows under a tempo.

#include "tests/harness/songs.h"

enum { ROWS = 1024 };

static ctq_length length_of(const char *region, const char *song, const char *more) {
    ctq_buffer text = {0};
    buffer_printf(&text, "chiptrq 2\nregion %s\nrows %X\nchip 2a03-std\n", region, ROWS);
    buffer_printf(&text, "song %s\norder stop\n00 | 00 00 00 00 00\n%s\nend\n", song, more);
    ctq_file file = test_load(buffer_view(&text));
    ctq_buffer_free(&text);
    ctq_length length = test_length(&file, 0);
    ctq_file_free(&file);
    return length;
}

// To within half a frame.
static void check_seconds(const char *song, const char *more, double seconds) {
    CHECK_NEAR((double)length_of("ntsc", song, more).time / CTQ_SECOND, seconds, 0.0084);
    CHECK_NEAR((double)length_of("pal", song, more).time / CTQ_SECOND, seconds, 0.0101);
}

TEST(a_tempo_is_exact_on_average_in_both_regions) {
    check_seconds("tempo 150", "", ROWS * 15.0 / 150);
    check_seconds("tempo 133", "", ROWS * 15.0 / 133);
    check_seconds("tempo 47 speed 5", "", ROWS * 15.0 / 47 * 5 / 6);
    check_seconds("tempo 701 calls 4", "", ROWS * 15.0 / 701);
}

TEST(a_groove_keeps_the_tempo_of_its_mean_speed) {
    check_seconds("tempo 140", "speeds\n00 | 07 01\n01 | 03 00", ROWS * 15.0 / 140);
}

TEST(effects_change_the_tempo_and_the_speed) {
    check_seconds("tempo 150", "pattern A 00\n100 --- .. . F64\n200 --- .. . F03",
                  256 * 0.1 + 256 * 0.15 + 512 * 0.075);
}

TEST(rows_that_are_shorter_than_a_frame_do_not_hurry_those_after_them) {
    CHECK_NEAR(length_of("ntsc", "tempo 300 speed 1", "pattern A 00\n200 --- .. . F0C").frames,
               512 + 512 * 0.1 * 60.0988, 1.5);
}

TEST(a_rounded_tempo_counts_sixty_or_fifty_frames_a_second) {
    CHECK_EQ(length_of("ntsc", "tempo 150 rounded", "").frames, 6 * ROWS);
    CHECK_EQ(length_of("pal", "tempo 150 rounded", "").frames, 5 * ROWS);
    CHECK_EQ(length_of("ntsc", "tempo 150 rounded speed 7", "").frames, 7 * ROWS);
}
