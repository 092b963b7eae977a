// GoatTracker's tracks under the sequencer: seeking and length with a tempo for each.

#include "chiptrq/sequencer.h"
#include "tests/harness/songs.h"

// Track 1 has rows of 6 calls, track 2 of 4, and track 3 of 9.
static ctq_file three_tempos(const char *ending) {
    return test_song("rows 4\nchip sid-goat\nsong\n"
                     "order 1:1 %s\n00 00\n"
                     "order 1:2 %s\n00 01\n01 00\n"
                     "order 1:3 %s\n00 02\n"
                     "pattern 1:1 01 rows 4\n00 C-4 01 F84\n"
                     "pattern 1:1 02 rows 4\n00 C-4 01 F89\n",
                     ending, ending, ending);
}

TEST(a_seek_finds_each_track_where_its_own_tempo_has_brought_it) {
    ctq_file file = three_tempos("loop 00");
    file.module->songs[0]->orders[1].steps[0].repeats = 2;
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_sequencer_seek(sequencer, 0, 1, 1, 1); // 13 rows of 4 calls in
    ctq_source *source = ctq_sequencer_source(sequencer);
    ctq_frame frame;
    source->next(source, &frame, NULL); // takes no time
    source->next(source, &frame, NULL);
    const ctq_position *position = ctq_sequencer_position(sequencer);
    CHECK_EQ(position->tracks_started, 1 << 1);
    CHECK_EQ(position->step[1], 1);
    CHECK_EQ(position->row[1], 1);
    source->next(source, &frame, NULL);
    source->next(source, &frame, NULL); // call 54 starts track 1's row 9, and track 3's row 6
    CHECK_EQ(position->tracks_started, 1 << 0 | 1 << 2);
    CHECK_EQ(position->row[0], 9 % 4);
    CHECK_EQ(position->row[2], 6 % 4);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

TEST(a_song_stops_when_its_slowest_track_has) {
    enum { FIRST_ROW = 6 }; // the player waits a row's time before it
    ctq_file file = three_tempos("stop");
    ctq_length length = test_length(&file, 0);
    CHECK_EQ(length.ending, CTQ_STOPS);
    CHECK_EQ(length.frames, FIRST_ROW + 4 * 9);
    file.module->songs[0]->orders[1].steps[0].repeats = 2;
    CHECK_EQ(test_length(&file, 0).frames, FIRST_ROW + 16 * 4);
    ctq_file_free(&file);
}
