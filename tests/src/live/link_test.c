// Both sides of the sound link over a model of a network, in simulated time. So a minute passes
// quickly, and the same way on every machine.

#include "src/live/link/receiver.h"
#include "src/live/link/session.h"
#include "tests/src/live/listening.h"

#include <stdio.h>

enum { PACKETS = 4096, PERIOD_MS = 5, LOUD = 500 };

typedef struct {
    nanoseconds delay;
    nanoseconds jitter;      // either way
    nanoseconds time_a_byte; // 0 for no limit
    double device_speed;     // less 1
    uint32_t rate;
} conditions;

typedef struct {
    struct {
        ctq_buffer bytes;
        nanoseconds arrives;
    } packets[PACKETS];
    size_t sent;
    size_t delivered;
    nanoseconds busy_until;
    size_t total;
} path;

typedef struct {
    conditions net;
    uint64_t seed;
    nanoseconds now;
    nanoseconds stalled_until;
    path down;
    path up;

    ctq_file file;
    transport *transport;
    link_session *session;
    uint32_t openings;
    nanoseconds frame_time;
    nanoseconds heard_at; // as the editor reckons it, of the last frame

    frame_queue *queue;
    link_receiver *receiver;
    double samples_due;
    ctq_buffer heard;
    size_t first_sample; // of the music
} world;

static world *make_world(const char *song, conditions net) {
    world *w = calloc(1, sizeof *w);
    CHECK(w);
    w->net = net;
    w->net.rate = net.rate ? net.rate : CTQ_MIN_SAMPLE_RATE;
    w->seed = 7;
    w->now = SECOND;
    w->file = test_load_path(song);
    w->transport = listening_transport(&w->file);
    w->session = link_session_new(w->now);
    w->queue = frame_queue_new();
    w->receiver = link_receiver_new(w->queue);
    link_receiver_set_device(w->receiver, w->net.rate, 0);
    return w;
}

static void end_world(world *w) {
    for (size_t i = 0; i < PACKETS; i++) {
        ctq_buffer_free(&w->down.packets[i].bytes);
        ctq_buffer_free(&w->up.packets[i].bytes);
    }
    link_receiver_free(w->receiver);
    frame_queue_free(w->queue);
    link_session_free(w->session);
    listening_free(w->transport);
    ctq_file_free(&w->file);
    ctq_buffer_free(&w->heard);
    free(w);
}

static void transmit(world *w, path *p, wire *from) {
    byte_view bytes;
    CHECK(wire_outgoing(from, &bytes) && p->sent - p->delivered < PACKETS);
    if (bytes.size == 0)
        return;
    p->busy_until = time_max(p->busy_until, w->now) + (nanoseconds)bytes.size * w->net.time_a_byte;
    nanoseconds luck = test_random(&w->seed, 2001) * w->net.jitter / 1000 - w->net.jitter;
    p->packets[p->sent % PACKETS].arrives = p->busy_until + w->net.delay + luck;
    ctq_buffer *packet = &p->packets[p->sent++ % PACKETS].bytes;
    packet->size = 0;
    buffer_put(packet, bytes.bytes, bytes.size);
    p->total += bytes.size;
    wire_sent(from, bytes.size);
}

static bool deliver(const world *w, path *p, byte_view *bytes) {
    if (p->delivered == p->sent || w->now < w->stalled_until ||
        w->now < p->packets[p->delivered % PACKETS].arrives)
        return false;
    *bytes = buffer_view(&p->packets[p->delivered++ % PACKETS].bytes);
    return true;
}

static void run_editor(world *w) {
    link_session *s = w->session;
    for (byte_view bytes; deliver(w, &w->up, &bytes);)
        CHECK(link_session_take(s, bytes, w->now, NULL));
    if (s->openings != w->openings)
        transport_restate(w->transport);
    w->openings = s->openings;
    while (s->greeted && w->transport->awake &&
           (transport_is_urgent(w->transport) ||
            (s->stalled ? w->frame_time : link_session_due(s, w->frame_time)) <=
                w->now + transport_haste(w->transport))) {
        live_frame live = listening_next(w->transport, w->now);
        if (!s->stalled)
            w->heard_at = link_session_send(s, &live, &w->frame_time, w->now);
        w->frame_time += live.frame.duration;
    }
    link_session_tick(s, &w->transport->chips, w->now);
    transmit(w, &w->down, s->wire);
}

static size_t samples_heard(const world *w) {
    return w->heard.size / (2 * sizeof(int16_t));
}

static const int16_t *heard_from(const world *w, size_t sample) {
    return (const int16_t *)w->heard.bytes + 2 * sample;
}

static void run_desk(world *w) {
    ctq_report report = {0};
    for (byte_view bytes; deliver(w, &w->down, &bytes);)
        CHECK_THAT(link_receiver_take(w->receiver, bytes, w->now, &report), "%s", report.error);
    link_receiver_tick(w->receiver, 0, w->now);
    transmit(w, &w->up, link_receiver_wire(w->receiver));

    w->samples_due += w->net.rate * (1 + w->net.device_speed) / 1000;
    if (w->now / MILLISECOND % PERIOD_MS != 0)
        return;
    if (!w->first_sample && frame_queue_duration(w->queue) > 0)
        w->first_sample = samples_heard(w);
    size_t count = (size_t)w->samples_due - samples_heard(w);
    uint8_t *room = buffer_extend(&w->heard, count * 2 * sizeof(int16_t));
    frame_queue_read(w->queue, (int16_t *)room, count, w->now);
}

// Returns the peak of what was heard meanwhile.
static int pass(world *w, nanoseconds time) {
    size_t from = samples_heard(w);
    for (nanoseconds until = w->now + time; w->now < until; w->now += MILLISECOND) {
        run_editor(w);
        run_desk(w);
    }
    return samples_heard(w) > from ? listening_peak(heard_from(w, from), samples_heard(w) - from)
                                   : 0;
}

static void check_heard_the_render(const world *w) {
    size_t count = samples_heard(w) - w->first_sample;
    int16_t *render = listening_render(&w->file, w->net.rate, count);
    CHECK(count > w->net.rate && listening_peak(render, count) > LOUD);
    for (size_t i = 0; i < 2 * count; i++)
        CHECK_THAT(heard_from(w, w->first_sample)[i] == render[i],
                   "differs at %.3f s, with %u late frames", (double)i / 2 / w->net.rate,
                   frame_queue_late_frames(w->queue));
    free(render);
}

static const conditions far_away = {.delay = 100 * MILLISECOND, .jitter = 30 * MILLISECOND};

TEST(four_chips_over_the_link_are_the_render_in_under_8_kb_a_second) {
    world *w = make_world(FOUR_CHIP_SONG, (conditions){.delay = MILLISECOND, .rate = 44100});
    pass(w, SECOND);
    size_t before = w->down.total;
    pass(w, 3 * SECOND);
    CHECK((w->down.total - before) / 3 < 8000);
    check_heard_the_render(w);
    end_world(w);
}

TEST(a_minute_with_delay_and_jitter_has_no_dropout) {
    world *w = make_world(ONE_CHIP_SONG, far_away);
    pass(w, 60 * SECOND);
    check_heard_the_render(w);
    CHECK_EQ(w->session->dropouts, 0);
    CHECK(frame_queue_duration(w->queue) < 200 * MILLISECOND);
    end_world(w);
}

TEST(drift_either_way_is_absorbed_without_touching_a_sample) {
    for (int sign = -1; sign <= 1; sign += 2) {
        world *w = make_world(ONE_CHIP_SONG, (conditions){.device_speed = sign * 0.002});
        pass(w, 60 * SECOND); // in which the clocks part by 120 ms
        check_heard_the_render(w);
        CHECK(frame_queue_duration(w->queue) < 130 * MILLISECOND);
        end_world(w);
    }
}

TEST(the_cursor_waits_for_what_is_heard) {
    world *w = make_world(ONE_CHIP_SONG, far_away);
    pass(w, 6 * SECOND);
    nanoseconds frame_start = (nanoseconds)w->transport->current.position.time - SECOND / 60;
    nanoseconds truly_heard =
        SECOND + (nanoseconds)w->first_sample * SECOND / w->net.rate + frame_start;
    CHECK_NEAR((double)(w->heard_at + w->net.delay - truly_heard) / MILLISECOND, 0, 20);
    end_world(w);
}

TEST(a_typed_note_takes_only_the_journey) {
    world *w = make_world(ONE_CHIP_SONG, (conditions){.delay = 100 * MILLISECOND});
    transport_set(w->transport, w->file.module, NULL, NULL);
    pass(w, 2 * SECOND);
    transport_play_cell(w->transport, 0, (ctq_cell){.note = 36}, 0, w->now);
    CHECK(pass(w, 100 * MILLISECOND) < LOUD);
    CHECK(pass(w, 15 * MILLISECOND) > LOUD);
    end_world(w);
}

static world *world_with_an_empty_song(const char *kind, const char *beside) {
    world *w = make_world(ONE_CHIP_SONG, (conditions){.delay = MILLISECOND, .rate = 22050});
    ctq_module *empty = ctq_presets(ctq_chip_kind_find(kind), NULL);
    CHECK(empty && ctq_module_add_chip(empty, ctq_chip_kind_find(beside), NULL));
    CHECK(transport_set(w->transport, empty, NULL, NULL) && transport_start(w->transport, 0, NULL));
    ctq_module_free(w->file.module);
    w->file.module = empty;
    return w;
}

// A frame takes up to 20 ms, the queue holds three, and a SID's driver four more.
TEST(a_note_typed_over_a_song_waits_for_no_frame_and_no_other_chip) {
    char late[CTQ_LINE_SIZE] = "";
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        const char *kind = ctq_chip_kind_at(i)->name;
        world *w = world_with_an_empty_song(kind, "sid");
        w->transport->expects_notes = true;
        pass(w, SECOND / 2 + i * MILLISECOND);
        CHECK(pass(w, 20 * MILLISECOND) < LOUD);
        ctq_cell cell = CTQ_EMPTY_CELL;
        cell.note = 24;
        cell.instrument = 0;
        transport_play_cell(w->transport, 0, cell, 0, w->now);
        int waited = 0;
        while (waited < 200 && pass(w, PERIOD_MS * MILLISECOND) < LOUD)
            waited += PERIOD_MS;
        if (waited > 15)
            snprintf(late + strlen(late), sizeof late - strlen(late), "%s: %d ms; ", kind, waited);
        end_world(w);
    }
    CHECK_TEXT(late, "");
}

TEST(a_desk_that_lacks_a_chip_plays_the_others_as_they_are) {
    world *w = make_world(FOUR_CHIP_SONG, (conditions){.delay = MILLISECOND});
    byte_view greeting; // comes now, so that what it says of the desk's chips can be changed
    wire *replies = link_receiver_wire(w->receiver);
    CHECK(wire_outgoing(replies, &greeting) &&
          link_session_take(w->session, greeting, w->now, NULL));
    wire_sent(replies, greeting.size);
    w->session->desk_chips =
        link_get_chips(&(wire_cursor){.rest = {(const uint8_t *)"\2\3sid\7sn76489", 13}});
    pass(w, 2 * SECOND);
    CHECK_CONTAINS(w->session->lacking_names, "2a03 or paula");
    for (uint32_t chip = 0; chip < w->file.module->chip_count; chip++)
        if (strstr("2a03 paula", ctq_core_name(w->file.module->chips[chip].kind->core)))
            w->file.module->chips[chip].level = 0;
    check_heard_the_render(w);
    end_world(w);
}

TEST(a_stall_falls_silent_and_then_catches_up) {
    const nanoseconds stalls[] = {SECOND * 3 / 4, 5 * SECOND};
    for (size_t i = 0; i < sizeof stalls / sizeof *stalls; i++) {
        world *w = make_world(ONE_CHIP_SONG, far_away);
        pass(w, 2 * SECOND);
        nanoseconds began = w->now - (nanoseconds)w->transport->current.position.time;
        w->stalled_until = w->now + stalls[i];
        pass(w, SECOND / 2);
        CHECK_EQ(pass(w, stalls[i] - SECOND / 2), 0);
        pass(w, SECOND);
        uint32_t late = frame_queue_late_frames(w->queue);
        CHECK(pass(w, 4 * SECOND) > LOUD);
        CHECK_EQ(frame_queue_late_frames(w->queue), late);
        CHECK(frame_queue_duration(w->queue) < 250 * MILLISECOND);
        CHECK_NEAR((double)w->transport->current.position.time / SECOND,
                   (double)(w->now - began) / SECOND, 0.3);
        end_world(w);
    }
}

static void add_noise_sample(world *w, uint32_t size) {
    ctq_module *module = w->file.module;
    uint8_t *noise = malloc(size);
    for (uint32_t i = 0; noise && i < size; i++)
        noise[i] = (uint8_t)test_random(&w->seed, 256);
    ctq_row *row = ctq_chip_table(module, module->chip_count - 1, CTQ_INSTRUMENTS);
    CHECK(noise && ctq_row_set_sample(module, row, noise, size));
    free(noise);
}

static world *world_with_paula(void) {
    conditions one_megabit = {.delay = 40 * MILLISECOND, .time_a_byte = SECOND / 125000};
    world *w = make_world(ONE_CHIP_SONG, one_megabit);
    CHECK(ctq_module_add_chip(w->file.module, ctq_chip_kind_find("paula"), NULL));
    return w;
}

TEST(a_large_sample_goes_once_and_does_not_stall_the_music) {
    enum { SIZE = 120000 };
    world *w = world_with_paula();
    pass(w, SECOND);
    add_noise_sample(w, SIZE);
    pass(w, 4 * SECOND);
    CHECK(!w->session->uploading && w->down.total > SIZE);
    check_heard_the_render(w);

    size_t before = w->down.total;
    transport_start(w->transport, 0, NULL);
    CHECK(pass(w, SECOND / 2) > LOUD);
    CHECK(w->down.total - before < SIZE / 20);
    end_world(w);
}

TEST(a_song_waits_at_its_start_for_its_samples) {
    world *w = world_with_paula();
    add_noise_sample(w, 120000);
    CHECK_EQ(pass(w, SECOND), 0);
    pass(w, 3 * SECOND);
    check_heard_the_render(w);
    end_world(w);
}

TEST(a_device_that_comes_back_gets_the_song_as_it_is_then) {
    world *w = make_world(ONE_CHIP_SONG, (conditions){.delay = MILLISECOND});
    pass(w, SECOND);
    link_receiver_set_device(w->receiver, 0, 0);
    pass(w, SECOND / 4);
    CHECK(w->session->desk_lacks_device);
    CHECK_EQ(pass(w, SECOND), 0);
    link_receiver_set_device(w->receiver, w->net.rate, 0);
    CHECK(pass(w, SECOND / 4) > LOUD);
    end_world(w);
}
