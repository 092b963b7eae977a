#include "tests/harness/songs.h"

#include "chiptrq/edit.h"
#include "chiptrq/player.h"

#include <stdarg.h>
#include <stdio.h>
#include <zlib.h>

ctq_file test_load(byte_view bytes) {
    ctq_file file;
    ctq_report report = {0};
    CHECK_THAT(ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report), "%s", report.error);
    return file;
}

ctq_file test_load_path(const char *path) {
    ctq_buffer bytes = test_read(path);
    ctq_file file = test_load(buffer_view(&bytes));
    ctq_buffer_free(&bytes);
    return file;
}

ctq_file test_song(const char *format, ...) {
    char body[1 << 15];
    va_list arguments;
    va_start(arguments, format);
    CHECK(vsnprintf(body, sizeof body, format, arguments) < (int)sizeof body);
    va_end(arguments);
    ctq_buffer text = {0};
    buffer_printf(&text, "chiptrq 1\n%s\nend\n", body);
    ctq_file file = test_load(buffer_view(&text));
    ctq_buffer_free(&text);
    return file;
}

ctq_buffer test_save(const ctq_file *file, const char *extension) {
    ctq_buffer bytes = {0};
    ctq_report report = {0};
    CHECK_THAT(ctq_file_save(file, extension, NULL, &bytes, &report), "%s; %s", report.error,
               report.notes[0]);
    return bytes;
}

// The module's .ctq, followed by the attachments that a .ctq leaves out, and a NUL.
static ctq_buffer whole_text(const ctq_module *module) {
    ctq_buffer text = test_save(&(ctq_file){.module = (ctq_module *)module}, "ctq");
    for (uint32_t i = 0; i < module->attachment_count; i++) {
        const ctq_attachment *attachment = &module->attachments[i];
        if (!attachment->transient)
            continue;
        buffer_printf(&text, "transient %s: %u bytes, CRC %08lx\n", attachment->name,
                      attachment->size, crc32(0, attachment->bytes, attachment->size));
    }
    buffer_u8(&text, 0);
    CHECK(!text.failed);
    return text;
}

static void print_first_difference(const char *a, const char *b) {
    size_t line = 0;
    for (size_t at = 0; a[at] && a[at] == b[at]; at++)
        line = a[at] == '\n' ? at + 1 : line;
    printf("< %.*s\n> %.*s\n", (int)strcspn(a + line, "\n"), a + line, (int)strcspn(b + line, "\n"),
           b + line);
}

bool test_same_module(const ctq_module *a, const ctq_module *b) {
    ctq_buffer text_a = whole_text(a);
    ctq_buffer text_b = whole_text(b);
    bool same = strcmp((const char *)text_a.bytes, (const char *)text_b.bytes) == 0;
    bool equal = ctq_module_equal(a, b);
    if (equal && !same)
        print_first_difference((const char *)text_a.bytes, (const char *)text_b.bytes);
    CHECK_THAT(equal == same, "ctq_module_equal is %s, but the modules' .ctq texts %s",
               equal ? "true" : "false", same ? "are the same" : "differ");
    ctq_buffer_free(&text_a);
    ctq_buffer_free(&text_b);
    return same;
}

ctq_module *test_copy(const ctq_module *module) {
    ctq_module *copy = ctq_module_copy(module);
    CHECK(copy && test_same_module(copy, module));
    return copy;
}

ctq_length test_length(const ctq_file *file, uint32_t song) {
    ctq_length length;
    ctq_report report = {0};
    CHECK_THAT(ctq_file_length(file, song, &length, &report), "%s", report.error);
    return length;
}

test_registers *test_trace(const ctq_file *file, uint32_t song, uint32_t chip, uint32_t frames) {
    ctq_report report = {0};
    ctq_source *source = ctq_file_open(file, song, &report);
    test_registers *trace = calloc(frames, sizeof *trace);
    CHECK_THAT(source && trace, "%s", report.error);
    test_registers now = {0};
    for (uint32_t at = 0; at <= frames; at++) {
        ctq_frame frame;
        CHECK_THAT(source->next(source, &frame, &report) != CTQ_FAILED, "%s", report.error);
        memset(now.written, 0, sizeof now.written);
        for (uint32_t i = 0; i < frame.write_count; i++) {
            if (frame.writes[i].chip != chip)
                continue;
            now.value[frame.writes[i].reg] = frame.writes[i].value;
            now.written[frame.writes[i].reg] = true;
        }
        if (at > 0)
            trace[at - 1] = now;
    }
    ctq_source_free(source);
    return trace;
}

float *test_render(const ctq_file *file, uint32_t song, size_t samples) {
    ctq_report report = {0};
    ctq_player *player = ctq_player_new(file, song, 44100, &report);
    float *out = malloc(2 * samples * sizeof *out);
    CHECK_THAT(player && out, "%s", report.error);
    CHECK_THAT(ctq_player_read(player, out, samples, &report) != CTQ_FAILED, "%s", report.error);
    ctq_player_free(player);
    return out;
}
