// The transport and the frame queue together, as with a device, but on one thread.

#include "tests/src/live/listening.h"

enum { RATE = 44100, TENTH = RATE / 10, FRAME = RATE / 60, LOUD = 500 };

typedef struct {
    ctq_file file;
    transport *transport;
    frame_queue *queue;
    int16_t out[2 * RATE];
} bench;

static bench *set_up(ctq_file file) {
    bench *b = calloc(1, sizeof *b);
    CHECK(b && (b->queue = frame_queue_new()));
    b->file = file;
    b->transport = listening_transport(&b->file);
    return b;
}

static void tear_down(bench *b) {
    frame_queue_free(b->queue);
    listening_free(b->transport);
    ctq_file_free(&b->file);
    free(b);
}

static void push(bench *b, uint32_t frames) {
    for (uint32_t i = 0; i < frames && b->transport->awake; i++) {
        live_frame live = listening_next(b->transport, SECOND);
        CHECK(frame_queue_push(b->queue, &live, RATE, 0));
    }
    frame_queue_release(b->queue);
}

static int hear(bench *b, size_t count) {
    frame_queue_read(b->queue, b->out, count, 0);
    return listening_peak(b->out, count);
}

static void check_is_render(bench *b, size_t from, size_t count) {
    int16_t *render = listening_render(&b->file, RATE, from + count);
    CHECK(listening_peak(render + 2 * from, count) > LOUD);
    CHECK(memcmp(b->out, render + 2 * from, 2 * count * sizeof *render) == 0);
    free(render);
}

static ctq_file as_program(const char *extension) {
    ctq_file song = test_load_path(ONE_CHIP_SONG);
    ctq_buffer bytes = test_save(&song, extension);
    ctq_file program = test_load(buffer_view(&bytes));
    CHECK(program.program);
    ctq_buffer_free(&bytes);
    ctq_file_free(&song);
    return program;
}

TEST(live_play_is_the_render_whatever_the_size_of_a_read) {
    bench *b = set_up(test_load_path(FOUR_CHIP_SONG));
    uint64_t seed = 1;
    for (size_t at = 0, size; at < RATE; at += size) {
        while (frame_queue_duration(b->queue) < 30 * MILLISECOND)
            push(b, 1);
        size = 1 + test_random(&seed, 600);
        size = size < RATE - at ? size : RATE - at;
        frame_queue_read(b->queue, b->out + 2 * at, size, 0);
    }
    check_is_render(b, 0, RATE);
    CHECK_EQ(frame_queue_late_frames(b->queue), 0);
    tear_down(b);
}

TEST(a_second_start_sounds_as_the_first_did) {
    bench *b = set_up(test_load_path(FOUR_CHIP_SONG));
    push(b, 50);
    hear(b, TENTH);
    transport_start(b->transport, 0, NULL);
    push(b, 70);
    hear(b, RATE);
    check_is_render(b, 0, RATE);
    tear_down(b);
}

TEST(a_late_frame_draws_the_notes_out_and_a_stall_fades_them) {
    bench *b = set_up(test_load_path(ONE_CHIP_SONG));
    push(b, 1 + 12);
    hear(b, 12 * FRAME);
    hear(b, TENTH / 2);
    CHECK(hear(b, TENTH / 4) > LOUD);
    hear(b, TENTH / 2);
    CHECK_EQ(hear(b, TENTH), 0);
    CHECK_EQ(frame_queue_late_frames(b->queue), 1);
    push(b, 10);
    CHECK(hear(b, TENTH) > LOUD);
    tear_down(b);
}

TEST(a_pause_is_silent_and_no_dropout) {
    bench *b = set_up(test_load_path(ONE_CHIP_SONG));
    push(b, 1 + 12);
    transport_pause(b->transport, true);
    push(b, 5);
    hear(b, 13 * FRAME);
    CHECK_EQ(hear(b, TENTH), 0);
    transport_pause(b->transport, false);
    push(b, 10);
    CHECK(hear(b, TENTH) > LOUD);
    CHECK_EQ(frame_queue_late_frames(b->queue), 0);
    tear_down(b);
}

TEST(a_typed_note_does_not_wait_behind_the_silence_before_it) {
    bench *b = set_up(test_load_path(ONE_CHIP_SONG));
    transport_set(b->transport, b->file.module, NULL, NULL);
    push(b, 40);
    hear(b, 20 * FRAME + FRAME / 4);
    transport_play_cell(b->transport, 0, (ctq_cell){.note = 36}, 0, SECOND);
    push(b, 2);
    CHECK(hear(b, 5 * RATE / 1000) > LOUD);
    tear_down(b);
}

TEST(muting_every_voice_is_silent) {
    bench *b = set_up(test_load_path(FOUR_CHIP_SONG));
    memset(b->transport->muted, 0xff, sizeof b->transport->muted);
    push(b, 70);
    CHECK(hear(b, RATE) < 8);
    tear_down(b);
}

TEST(the_limit_fades_the_music_out) {
    bench *b = set_up(test_load_path(ONE_CHIP_SONG));
    b->transport->limit = b->transport->fade = CTQ_SECOND;
    push(b, 80);
    int start = hear(b, 3 * TENTH);
    hear(b, 6 * TENTH);
    CHECK(hear(b, TENTH) < start / 4);
    hear(b, FRAME);
    CHECK_EQ(hear(b, TENTH), 0);
    CHECK_EQ(b->transport->current.state, ENGINE_ENDED);
    tear_down(b);
}

TEST(a_program_plays_live_as_it_renders) {
    bench *b = set_up(as_program("vgm"));
    while (frame_queue_duration(b->queue) < SECOND + SECOND / 10)
        push(b, 1);
    hear(b, RATE);
    check_is_render(b, 0, RATE);
    tear_down(b);
}

TEST(a_program_seeks_both_ways_with_its_chips_in_the_right_state) {
    bench *b = set_up(as_program("vgm"));
    int16_t *render = listening_render(&b->file, RATE, 21 * RATE);
    const uint32_t places[] = {20, 9};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        transport_seek(b->transport, places[i] * CTQ_SECOND);
        while (push(b, 1), frame_queue_duration(b->queue) < SECOND / 2) {
        }
        CHECK_NEAR((double)b->transport->current.position.time / CTQ_SECOND, places[i] + 0.5, 0.1);
        double expected = listening_peak(render + 2 * places[i] * RATE, 4 * TENTH);
        CHECK_NEAR(hear(b, 4 * TENTH) / expected, 1, 0.35);
    }
    free(render);
    tear_down(b);
}

TEST(a_queue_that_nobody_reads_fills_up_and_refuses) {
    bench *b = set_up(test_load_path(ONE_CHIP_SONG));
    uint32_t pushed = 0;
    for (bool fits = true; fits && pushed < 10000; pushed += fits) {
        live_frame live = listening_next(b->transport, 0);
        fits = frame_queue_push(b->queue, &live, RATE, 0);
    }
    CHECK(pushed > 100 && pushed < 1000);
    tear_down(b);
}
