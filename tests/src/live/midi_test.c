#include "src/live/midi/midi.h"
#include "tests/harness/test.h"

#include <stdio.h>

static void check_events(const char *bytes, size_t size, const char *expected) {
    const char *const names[] = {"key", "up", "clock", "start", "continue", "stop", "position"};
    midi_parser parser = {0};
    ctq_buffer text = {0};
    for (size_t i = 0; i < size; i++) {
        midi_event event;
        if (!midi_parse(&parser, (uint8_t)bytes[i], &event))
            continue;
        buffer_printf(&text, "%s", names[event.kind]);
        if (event.kind == MIDI_KEY)
            buffer_printf(&text, " %u %u %u", event.channel, event.note, event.velocity);
        if (event.kind == MIDI_POSITION)
            buffer_printf(&text, " %u", event.position);
        buffer_printf(&text, ";");
    }
    buffer_u8(&text, 0);
    CHECK_TEXT((const char *)text.bytes, expected);
    ctq_buffer_free(&text);
}

#define CHECK_EVENTS(bytes, expected) check_events(bytes, sizeof(bytes) - 1, expected)

TEST(a_status_runs_on_and_velocity_0_lets_go) {
    CHECK_EVENTS("\x91\x3c\x40\x3e\x7f\x3c\x00\x81\x3e\x55",
                 "key 1 60 64;key 1 62 127;key 1 60 0;key 1 62 0;");
}

TEST(real_time_bytes_may_split_a_message) {
    CHECK_EVENTS("\x90\xf8\x3c\xfe\xfa\x40\xfc\xfb", "clock;start;key 0 60 64;stop;continue;");
}

TEST(other_messages_and_system_exclusive_are_passed_over) {
    CHECK_EVENTS("\x40\x40\xc0\x05\x06\xe0\x00\x40\xf0\x7e\x3c\x40\xf7\xb0\x07\x64\x90\x3c\x01",
                 "key 0 60 1;");
}

TEST(a_song_position_has_14_bits_and_does_not_run_on) {
    CHECK_EVENTS("\xf2\x05\x02\x05\x02", "position 261;");
}
