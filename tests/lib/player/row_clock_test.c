#include "chiptrq/sequencer.h"
#include "tests/harness/songs.h"

// `expected` has a character for each frame: | where a row starts.
static void expect(const char *speeds, const char *master, const char *cells,
                   const char *expected) {
    ctq_file file =
        test_song("chip 2a03\nspeeds\n%s\nsong\norder\n00 01 00 00 00 00 %s\npattern A 01\n%s\n",
                  speeds, master, cells);
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    char actual[80] = "";
    ctq_frame frame;
    source->next(source, &frame, NULL);
    for (size_t i = 0; expected[i]; i++) {
        CHECK_EQ(source->next(source, &frame, NULL), CTQ_PLAYING);
        actual[i] = ctq_sequencer_position(sequencer)->row_started ? '|' : '.';
    }
    CHECK_TEXT(actual, expected);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

TEST(a_row_lasts_its_speed_and_one_frame_more) {
    expect("00 02 00", "", "", "...|..|..|");
}

TEST(speeds_chain_into_a_swing) {
    expect("00 03 01\n01 01 00", "", "", "....|.|...|.|");
}

TEST(a_speed_from_1f_is_a_fraction_of_a_row) {
    expect("00 60 00", "", "", "...|..|.|..|..|.|");
}

TEST(a_speed_command_times_its_own_row) {
    expect("00 01 00\n01 03 01", "", "01 ... .. T01", "..|.|...|...|");
}

TEST(a_master_speed_times_the_wait_for_its_steps_first_row) {
    expect("00 01 00\n01 03 01", "T01", "", "....|...|");
}

TEST(one_counter) {
    expect("00 60 01\n01 03 01", "", "", "...||...|");
    expect("00 60 01\n01 03 01", "", "00 ... .. X00", "...|...|");
}
