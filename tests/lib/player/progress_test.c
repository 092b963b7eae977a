// The way through a song: order lists and the master track.

#include "chiptrq/sequencer.h"
#include "tests/harness/songs.h"

typedef enum { STEPS, VOLUMES } watched;

// `masters` has each step's master command. `expected` has a digit for each row that is played,
// and a full stop if the song then ends. Steps are one row long, and rows one frame.
static void expect(const char *loop, const char *const masters[], watched what,
                   const char *expected) {
    ctq_buffer order = {0};
    for (uint32_t step = 0; masters[step]; step++)
        buffer_printf(&order, "%02X 00 00 00 00 00 %s\n", step, masters[step]);
    buffer_u8(&order, 0);
    ctq_file file =
        test_song("rows 1\nchip 2a03\nspeeds\n00 00 00\nsong\n%s\n%s", loop, (char *)order.bytes);
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    const ctq_position *position = ctq_sequencer_position(sequencer);
    char actual[80] = "";
    size_t count = 0;
    while (count < strlen(expected) && !strchr(actual, '.')) {
        ctq_frame frame;
        if (source->next(source, &frame, NULL) != CTQ_PLAYING)
            actual[count++] = '.';
        else if (position->row_started)
            actual[count++] =
                "0123456789abcdef"[what == STEPS ? position->step[0] : position->master_volume];
    }
    CHECK_TEXT(actual, expected);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
    ctq_buffer_free(&order);
}

#define MASTERS(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(a_song_stops_or_loops_after_its_last_step) {
    expect("order stop", MASTERS("", "", ""), STEPS, "012.");
    expect("order loop 01", MASTERS("", "", ""), STEPS, "0121212");
}

TEST(a_jump_is_taken_after_its_step) {
    expect("order stop", MASTERS("J02", "", "", "J01"), STEPS, "0231231");
    expect("order stop", MASTERS("J00"), STEPS, "0000");
}

TEST(a_repeat_plays_its_step_that_many_more_times) {
    expect("order stop", MASTERS("R00", "R02", "R01"), STEPS, "011122.");
}

TEST(a_section_takes_its_count_from_its_end) {
    expect("order stop", MASTERS("", "S07", "R01", "S01", ""), STEPS, "0122312234.");
}

TEST(a_muted_master_track_does_nothing) {
    expect("mute master\norder stop", MASTERS("R03", "J00"), STEPS, "01.");
}

TEST(a_fade_goes_down_and_from_silence_up) {
    expect("order stop", MASTERS("V03", "F01", "R04"), VOLUMES, "3210000.");
    expect("order stop", MASTERS("V00", "F02", "R04"), VOLUMES, "0011223.");
}
