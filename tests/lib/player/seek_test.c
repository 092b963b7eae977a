#include "chiptrq/player.h"
#include "chiptrq/sequencer.h"
#include "lib/player/sequencer.h"
#include "tests/harness/random_song.h"

static ctq_length length_of(const char *text) {
    ctq_file file = test_song("rows 2\nchip sn76489\nsong rate 60\n%s", text);
    ctq_length length = test_length(&file, 0);
    ctq_file_free(&file);
    return length;
}

TEST(length_counts_repeats_and_finds_where_a_jump_loops_to) {
    ctq_length length =
        length_of("order stop\n00 0 0 0 0\n01 0 0 0 0 R02\n02 0 0 0 0 J01\n03 0 0 0 0");
    CHECK(length.ending == CTQ_LOOPS && length.frames == 5 * 12 && length.loop_frame == 12);
    CHECK_NEAR((double)length.time, 1e9, 100);
}

TEST(a_song_that_stops_lasts_to_the_end_of_its_last_row) {
    ctq_length length = length_of("order stop\n00 0 0 0 0");
    CHECK(length.ending == CTQ_STOPS && length.frames == 12);
}

TEST(voices_that_run_free_are_through_when_the_longest_is) {
    ctq_length length = length_of(
        "order T1\n00 1\norder T2 loop 01\n00 0\n01 1\npattern T1 01 rows 3\npattern T2 01 rows 7");
    CHECK(length.ending == CTQ_LOOPS && length.frames == 9 * 6 && length.loop_frame == 12);
}

TEST(the_search_for_an_end_gives_up_at_twenty_minutes) {
    ctq_length length = length_of("order stop\n00 1 0 0 0 RFF\npattern T1 01 rows 400");
    CHECK(length.ending == CTQ_ENDLESS && length.time == CTQ_MAX_SECONDS * CTQ_SECOND);
}

TEST(a_ring_of_rows_that_take_no_time_does_not_hang) {
    CHECK_EQ(length_of("order\n00 0 0 0 0\npattern T1 00\n00 --- .. Z00").ending, CTQ_LOOPS);
}

TEST(a_song_takes_the_same_course_when_it_is_measured_as_when_it_is_played) {
    for (uint64_t seed = 9, round = 0; round < 150; round++) {
        ctq_module *module = random_module(&seed);
        ctq_sequencer *played = ctq_sequencer_new(module, 0);
        ctq_sequencer *measured = ctq_sequencer_new(module, 0);
        CHECK(sequencer_start_silent(played, 0) && sequencer_start_silent(measured, 0));
        measured->measuring = true;
        for (uint32_t call = 0; call < 400 && !played->ended; call++) {
            CHECK_EQ(sequencer_call(measured), sequencer_call(played));
            CHECK_EQ(measured->position.rows, played->position.rows);
            CHECK(measured->row_digest == played->row_digest && measured->ended == played->ended);
        }
        ctq_sequencer_free(played);
        ctq_sequencer_free(measured);
        ctq_module_free(module);
    }
}

TEST(the_tempo_is_the_mean_of_the_speed_tables_ring) {
    ctq_file file = test_song("chip sn76489\nspeeds\n00 09 01\n01 04 02\n02 06 01\nsong rate 50");
    CHECK_NEAR(ctq_song_bpm(file.module, 0, 0), 125, 1e-6);
    ctq_file_free(&file);
}

static void check_same_frames(ctq_source *a, ctq_source *b, uint32_t count) {
    for (uint32_t at = 0; at < count; at++) {
        ctq_frame first;
        ctq_frame second;
        CHECK_EQ(a->next(a, &first, NULL), b->next(b, &second, NULL));
        CHECK_EQ(first.duration, second.duration);
        CHECK_EQ(first.write_count, second.write_count);
        CHECK(!first.write_count ||
              !memcmp(first.writes, second.writes, first.write_count * sizeof(ctq_write)));
    }
}

// Plays to the first visit of some row, and returns how many frames came before it.
static uint32_t find_row(const ctq_module *module, uint32_t rows, ctq_position *found) {
    bool seen[8][16] = {{false}};
    ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    const ctq_position *now = ctq_sequencer_position(sequencer);
    uint32_t frames = 0;
    ctq_frame frame;
    for (uint32_t at = 0, before = 0; at < 2000 && now->rows <= rows; at++, before = now->rows) {
        source->next(source, &frame, NULL);
        if (now->rows > before + 1) // rows that took no time went by unseen
            break;
        if (now->rows > before && !seen[now->step[0]][now->row[0]]) {
            seen[now->step[0]][now->row[0]] = true;
            *found = *now;
            frames = at;
        }
    }
    ctq_sequencer_free(sequencer);
    return frames;
}

TEST(a_seek_equals_playing_through) {
    uint32_t tried = 0;
    for (uint64_t seed = 5, round = 0; round < 60; round++) {
        ctq_module *module = random_module(&seed);
        ctq_position target = {0};
        uint32_t frames = find_row(module, test_random(&seed, 30), &target);
        ctq_sequencer *played = ctq_sequencer_new(module, 0);
        ctq_sequencer *sought = ctq_sequencer_new(module, 0);
        ctq_frame frame;
        for (uint32_t at = 0; at < frames; at++)
            ctq_sequencer_source(played)->next(ctq_sequencer_source(played), &frame, NULL);
        if (frames) {
            ctq_sequencer_seek(sought, 0, 0, target.step[0], target.row[0]);
            ctq_sequencer_source(sought)->next(ctq_sequencer_source(sought), &frame, NULL);
            check_same_frames(ctq_sequencer_source(played), ctq_sequencer_source(sought), 100);
            tried++;
        }
        ctq_sequencer_free(played);
        ctq_sequencer_free(sought);
        ctq_module_free(module);
    }
    CHECK(tried > 40);
}

TEST(a_seek_writes_the_note_that_was_held_into_it) {
    ctq_file file = test_song("rows 4\nchip sn76489\nsong\norder stop\n00 1 0 0 0 J00\n01 2 0 0 0\n"
                              "pattern T1 01\n00 A-4\npattern T1 02\n01 A-5");
    ctq_sequencer *sequencer = ctq_sequencer_new(file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    ctq_frame frame;
    ctq_sequencer_seek(sequencer, 0, 0, 0, 3);
    source->next(source, &frame, NULL);
    CHECK(frame.duration == 0 && frame.writes[0].value == 254 && frame.writes[1].value == 5);

    ctq_sequencer_seek(sequencer, 0, 0, 1, 1); // the song never gets there
    source->next(source, &frame, NULL);
    source->next(source, &frame, NULL);
    CHECK_EQ(frame.writes[0].value, 127);
    ctq_sequencer_free(sequencer);
    ctq_file_free(&file);
}

TEST(the_samples_of_any_song_do_not_depend_on_how_they_are_read) {
    enum { SAMPLES = 12000 };
    for (uint64_t seed = 6, round = 0; round < 20; round++) {
        ctq_file file = {.module = random_module(&seed)};
        float *whole = test_render(&file, 0, SAMPLES);
        ctq_player *player = ctq_player_new(&file, 0, 44100, NULL);
        float part[2 * 1500];
        for (size_t at = 0, count = 0; at + 1500 < SAMPLES; at += count) {
            count = test_random(&seed, test_random(&seed, 2) ? 1500 : 8);
            ctq_player_read(player, part, count, NULL);
            for (size_t i = 0; i < 2 * count; i++)
                CHECK(part[i] == whole[2 * at + i]);
        }
        ctq_player_free(player);
        free(whole);
        ctq_file_free(&file);
    }
}
