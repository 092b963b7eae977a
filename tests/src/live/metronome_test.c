#include "tests/src/live/listening.h"

enum { CLICKS = 9 };

// When each of the next clicks comes, from now. A bar's first beat is a bit in the result.
static uint32_t time_clicks(transport *t, nanoseconds times[CLICKS], uint32_t counts[CLICKS]) {
    uint32_t bars = 0, clicks = 0;
    for (nanoseconds time = 0; clicks < CLICKS;) {
        live_frame live = listening_next(t, 0);
        if (live.flags & LIVE_BEAT) {
            bars |= (live.flags & LIVE_BAR ? 1U : 0U) << clicks;
            counts[clicks] = t->current.count_in;
            times[clicks++] = time;
        }
        CHECK((time += live.frame.duration) < 30 * SECOND);
    }
    return bars;
}

TEST(the_song_falls_in_on_the_beat_after_a_count_in) {
    const char *const songs[] = {ONE_CHIP_SONG, FOUR_CHIP_SONG};
    for (size_t i = 0; i < 2; i++) {
        ctq_file file = test_load_path(songs[i]);
        file.module->songs[0]->bar_rows = 12;
        transport *t = listening_transport(&file);
        t->metronome.on = true;
        transport_count_in(t, 1);
        nanoseconds times[CLICKS];
        uint32_t counts[CLICKS];
        CHECK_EQ(time_clicks(t, times, counts), 0x49);
        nanoseconds beat = (times[8] - times[3]) / 5;
        for (uint32_t click = 1; click < CLICKS; click++) {
            CHECK(llabs(times[click] - times[click - 1] - beat) < 25 * MILLISECOND);
            CHECK_EQ(counts[click], click < 3 ? 3 - click : 0);
        }
        listening_free(t);
        ctq_file_free(&file);
    }
}

TEST(stopping_ends_a_count_in) {
    ctq_file file = test_load_path(ONE_CHIP_SONG);
    transport *t = listening_transport(&file);
    transport_count_in(t, 2);
    CHECK_EQ(t->current.count_in, 8);
    transport_stop(t);
    for (int frame = 0; frame < 100; frame++)
        CHECK(!(listening_next(t, 0).flags & LIVE_BEAT));
    CHECK_EQ(t->current.count_in, 0);
    listening_free(t);
    ctq_file_free(&file);
}

TEST(a_count_in_is_heard_over_silent_chips) {
    enum { RATE = 8000 };
    ctq_file file = test_load_path(ONE_CHIP_SONG);
    transport *t = listening_transport(&file);
    frame_queue *queue = frame_queue_new();
    int16_t samples[2 * RATE];
    transport_count_in(t, 1);
    for (int frame = 0; frame < 12; frame++) {
        live_frame live = listening_next(t, 0);
        CHECK(frame_queue_push(queue, &live, RATE, 0));
    }
    frame_queue_release(queue);
    size_t count = frame_queue_drain(queue, samples, RATE);
    CHECK(listening_peak(samples, RATE / 100) > 8000);
    CHECK(listening_peak(samples + 2 * (count - 100), 100) < 100);
    frame_queue_free(queue);
    listening_free(t);
    ctq_file_free(&file);
}
