// What the link's receiver makes of streams that no editor would send.

#include "src/live/link/receiver.h"
#include "src/live/link/session.h"
#include "tests/src/live/listening.h"

enum { RATE = 8000 };

// Plays a stream on a new receiver. Returns whether it was all accepted.
static bool play_stream(byte_view bytes, ctq_report *report) {
    enum { BITE = 97, BLOCK = 64 };
    frame_queue *queue = frame_queue_new();
    link_receiver *r = link_receiver_new(queue);
    link_receiver_set_device(r, RATE, 0);
    bool accepted = true;
    for (size_t at = 0; accepted && at < bytes.size; at += BITE) {
        int16_t out[2 * BLOCK];
        accepted = link_receiver_take(r, view_part(bytes, at, BITE), 0, report);
        frame_queue_read(queue, out, BLOCK, 0);
    }
    link_receiver_free(r);
    frame_queue_free(queue);
    return accepted;
}

static bool play_wire(wire *from, ctq_report *report) {
    byte_view bytes;
    CHECK(wire_outgoing(from, &bytes));
    bool accepted = play_stream(bytes, report);
    wire_free(from);
    return accepted;
}

static void put(wire *w, uint8_t type, const char *body, size_t size) {
    buffer_put(wire_begin(w), body, size);
    wire_end(w, (wire_type)type);
}

#define PUT(w, type, body) put(w, type, body, sizeof(body) - 1)
#define ONE_2A03   \
    "\x01\x04"     \
    "2a03"         \
    "\xcd\x9e\x6d" \
    "\x00\x00\x64\x00\x00"

static void check_refused(uint8_t type, const char *body, size_t size, const char *cause) {
    ctq_report report = {0};
    wire *w = wire_new();
    PUT(w, WIRE_RIG, ONE_2A03);
    put(w, type, body, size);
    CHECK(!play_wire(w, &report));
    CHECK_CONTAINS(report.error, cause);
}

#define CHECK_REFUSED(type, body, cause) check_refused(type, body, sizeof(body) - 1, cause)

TEST(a_stranger_or_another_version_is_named) {
    ctq_report report = {0};
    CHECK(!play_stream((byte_view){(const uint8_t *)"GET / HTTP/1.1", 14}, &report));
    CHECK_CONTAINS(report.error, "not chiptrq");
    report.error[0] = '\0';
    CHECK(!play_stream((byte_view){(const uint8_t *)"chiptrq-link\x07", 13}, &report));
    CHECK_CONTAINS(report.error, "link version 7, and this one 1");
}

TEST(each_value_out_of_range_ends_the_link_with_its_cause) {
    CHECK_REFUSED(WIRE_RIG, "\x09", "9 chips");
    CHECK_REFUSED(WIRE_RIG, "\x01\x03sid\x01\0\0\0\0\0", "out of range");
    CHECK_REFUSED(WIRE_MEMORY, "\x00\xff\xff\x01xy", "outside its chip's memory");
    CHECK_REFUSED(WIRE_MEMORY, "\x01\x00x", "outside its chip's memory");
    CHECK_REFUSED(WIRE_FRAME, "\0\x01\x80\x20\xff\xff\xff\xff\x0f\0\0", "too long");
    CHECK_REFUSED(WIRE_FRAME, "\0\x01\x80\x20\0\0\x81\x80\x04", "too full");
    CHECK_REFUSED(WIRE_FRAME, "\0\x01\x80\x20\0\0\x01\x05\0\0\0", "a chip that is not there");
    CHECK_REFUSED(WIRE_FRAME, "\0\x01\x80\x20\0\0\x02\0\0\0", "cut short");
}

TEST(a_chip_of_a_later_release_is_named_and_passed_over) {
    ctq_report report = {0};
    wire *w = wire_new();
    PUT(w, WIRE_RIG, "\x01\x03\x1b[H\x01\0\0\0\0\0");
    PUT(w, WIRE_MEMORY, "\0\0sample");
    PUT(w, WIRE_FRAME, "\0\x01\x80\x20\0\0\x01\0\x01\0\x02");
    CHECK(play_wire(w, &report));
    CHECK_CONTAINS(report.notes[0], "no chip called \"");
    CHECK(!strchr(report.notes[0], '\x1b'));
}

TEST(messages_and_fields_of_a_later_release_are_passed_over) {
    wire *w = wire_new();
    PUT(w, 'Z', "new");
    PUT(w, WIRE_RIG, ONE_2A03 "more");
    PUT(w, WIRE_FRAME, "\0\x81\x80\x20\0\0\0more");
    CHECK(play_wire(w, NULL));
}

TEST(a_message_past_the_limit_is_refused_before_it_is_unpacked) {
    ctq_report report = {0};
    wire *w = wire_new();
    buffer_extend(wire_begin(w), WIRE_MAX_MESSAGE + 1);
    wire_end(w, WIRE_MEMORY);
    CHECK(!play_wire(w, &report));
    CHECK_CONTAINS(report.error, "too long");
}

// The damage is done before deflating, or little of it would reach the messages' readers.
TEST(damaged_messages_never_crash_the_desk_or_the_editor) {
    enum { ROUNDS = 40, FRAMES = 30 };
    ctq_file file = test_load_path(FOUR_CHIP_SONG);
    transport *d = listening_transport(&file);
    link_session *s = link_session_new(0);
    nanoseconds frame_time = 0;
    for (int i = 0; i < FRAMES; i++) {
        live_frame live = listening_next(d, 0);
        link_session_send(s, &live, &frame_time, 0);
    }
    uint64_t seed = 3;
    uint32_t accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
        byte_view clean;
        wire *reader = wire_new();
        wire *damaged = wire_new();
        uint8_t type;
        CHECK(wire_outgoing(s->wire, &clean));
        for (wire_cursor body; wire_read(reader, &clean, &type, &body, NULL) == WIRE_MESSAGE;) {
            ctq_buffer *out = wire_begin(damaged);
            buffer_put(out, body.rest.bytes, body.rest.size);
            if (test_random(&seed, 8) == 0)
                out->bytes[test_random(&seed, (uint32_t)out->size)] =
                    (uint8_t)test_random(&seed, 256);
            if (test_random(&seed, 30) == 0)
                type = (uint8_t) "RMFPEHADKC"[test_random(&seed, 10)];
            wire_end(damaged, (wire_type)type);
        }
        link_session *editor = link_session_new(0);
        CHECK(wire_outgoing(damaged, &clean) && link_session_take(editor, clean, 0, NULL));
        link_session_free(editor);
        accepted += play_wire(damaged, NULL);
        wire_free(reader);
    }
    CHECK(accepted > 0 && accepted < ROUNDS);
    link_session_free(s);
    listening_free(d);
    ctq_file_free(&file);
}
