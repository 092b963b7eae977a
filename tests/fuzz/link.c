// libFuzzer's entry for the sound link. Both ends get the same stream, and the MIDI in it
// plays a synced song.
//
// An input that starts with the greeting's first letter is the stream itself. Any other is a list
// of messages, each a type, a size of one byte and a body, which are deflated here so that changes
// to the input reach the messages' readers.

#include "src/live/link/receiver.h"
#include "src/live/link/session.h"
#include "src/live/midi/keyboard.h"
#include "tests/fuzz/fuzz.h"

enum { RATE = 8000, BLOCK = 64 };

typedef struct {
    frame_queue *queue;
    link_receiver *desk;
    link_session *editor;
    nanoseconds now;
} both_ends;

static bool deliver(both_ends *ends, byte_view bytes) {
    int16_t out[2 * BLOCK];
    ends->now += (nanoseconds)(bytes.size * bytes.size) * MILLISECOND; // so that some are stalls
    if (!link_session_take(ends->editor, bytes, ends->now, NULL) ||
        !link_receiver_take(ends->desk, bytes, ends->now, NULL))
        return false;
    link_receiver_tick(ends->desk, 0, ends->now);
    link_session_due(ends->editor, ends->now);
    frame_queue_read(ends->queue, out, BLOCK, ends->now);
    return true;
}

static void deliver_messages(both_ends *ends, wire_cursor input) {
    wire *w = wire_new();
    for (bool accepted = w != NULL; accepted && input.rest.size > 0;) {
        uint8_t type = wire_byte(&input);
        byte_view bytes = wire_bytes(&input, wire_byte(&input));
        buffer_put(wire_begin(w), bytes.bytes, bytes.size);
        wire_end(w, (wire_type)type);
        accepted = wire_outgoing(w, &bytes) && deliver(ends, bytes);
        wire_sent(w, bytes.size);
    }
    wire_free(w);
}

static void play_midi(const link_session *editor) {
    enum { MOST_BYTES = 32 }; // each may be a seek through thousands of rows
    ctq_module *module = editor->midi_size ? ctq_module_new(ctq_chip_kind_at(0)) : NULL;
    transport t = {.synced = true};
    if (module && transport_set(&t, module, NULL, NULL)) {
        live_frame live;
        size_t size = editor->midi_size < MOST_BYTES ? editor->midi_size : MOST_BYTES;
        keyboard_receive(&(keyboard){0}, &(midi_parser){0}, editor->midi, size, &t);
        transport_next(&t, 0, &live);
    }
    transport_free(&t);
    ctq_module_free(module);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    byte_view input = {bytes, size};
    both_ends ends = {.queue = frame_queue_new(), .editor = link_session_new(0)};
    ends.desk = ends.queue ? link_receiver_new(ends.queue) : NULL;
    if (ends.desk && ends.editor) {
        link_receiver_set_device(ends.desk, RATE, 0);
        if (view_matches(input, 0, "c"))
            deliver(&ends, input);
        else
            deliver_messages(&ends, (wire_cursor){.rest = input});
        play_midi(ends.editor);
    }
    link_receiver_free(ends.desk);
    link_session_free(ends.editor);
    frame_queue_free(ends.queue);
    return 0;
}
