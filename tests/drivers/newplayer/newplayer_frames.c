#include "tests/drivers/newplayer/newplayer_frames.h"

test_registers *np_play(const char *kind, const char *text) {
    ctq_buffer song = {0};
    buffer_printf(&song, "chip %s\n", kind);
    if (!strstr(text, "song"))
        buffer_printf(&song, "speeds\n00 03 00\nsong\norder\n00 01 02 03\n");
    for (const char *table; (table = strstr(text, "table")); text = table + strlen("table"))
        buffer_printf(&song, "%.*stable %s", (int)(table - text), text, kind);
    ctq_file file = test_song("%s%s", (const char *)song.bytes, text);
    test_registers *frames = test_trace(&file, 0, 0, NP_TEST_FRAMES);
    ctq_file_free(&file);
    ctq_buffer_free(&song);
    return frames;
}

void np_expect(const char *file, int line, const test_registers *frames, uint32_t reg,
               uint32_t first, const char *expected) {
    ctq_buffer actual = {0};
    for (const test_registers *frame = frames + first; actual.size < strlen(expected); frame++) {
        buffer_printf(&actual, "%s", actual.size ? " " : "");
        if (reg & WORD)
            buffer_printf(&actual, "%02X", frame->value[reg % WORD + 1]);
        buffer_printf(&actual, "%02X", frame->value[reg % WORD]);
    }
    test_text(file, line, (const char *)actual.bytes, expected, true);
    ctq_buffer_free(&actual);
}

void np_plays(const char *file, int line, test_registers *frames, uint32_t reg, uint32_t first,
              const char *expected) {
    np_expect(file, line, frames, reg, first, expected);
    free(frames);
}
