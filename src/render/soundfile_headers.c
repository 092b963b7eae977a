#include "src/render/soundfile_headers.h"

#include "lib/base/text.h"

#include <string.h>

// STREAMINFO's count has 36 bits, and is 0, "not known", until this.
void flac_promise_length(ctq_buffer *start, const soundfile_spec *spec) {
    enum { LAST_BYTE = 25, COUNT_BYTES = 5 };
    for (size_t i = 0; spec->is_exact && start->size > LAST_BYTE && i < COUNT_BYTES; i++)
        start->bytes[LAST_BYTE - i] |= (uint8_t)((spec->samples & 0xfffffffff) >> 8 * i);
}

static void put_utf16(ctq_buffer *out, uint32_t character) {
    if (character > UINT16_MAX)
        buffer_le16(out, 0xd800 + ((character - 0x10000) >> 10));
    buffer_le16(out, character > UINT16_MAX ? 0xdc00 + (character & 0x3ff) : character);
}

static bool is_latin_1(const char *text) {
    for (size_t at = 0, size = strlen(text); at < size;)
        if (text_decode((const uint8_t *)text, size, &at) > UINT8_MAX)
            return false;
    return true;
}

bool id3_is_needed(const soundfile_spec *spec) {
    return !is_latin_1(spec->title) || !is_latin_1(spec->author);
}

static void put_text_frame(ctq_buffer *out, const char *name, const char *text) {
    enum { UTF_16 = 1, BYTE_ORDER_MARK = 0xfeff };
    if (!text[0])
        return;
    ctq_buffer body = {0};
    buffer_u8(&body, UTF_16);
    buffer_le16(&body, BYTE_ORDER_MARK);
    for (size_t at = 0, size = strlen(text); at < size;)
        put_utf16(&body, text_decode((const uint8_t *)text, size, &at));
    buffer_put(out, name, strlen(name));
    buffer_be32(out, (uint32_t)body.size);
    buffer_be16(out, 0); // no flags
    buffer_put(out, body.bytes, body.size);
    out->failed |= body.failed;
    ctq_buffer_free(&body);
}

void id3_write(ctq_buffer *out, const soundfile_spec *spec) {
    static const uint8_t header[] = {'I', 'D', '3', 3, 0, 0};
    ctq_buffer frames = {0};
    put_text_frame(&frames, "TIT2", spec->title);
    put_text_frame(&frames, "TPE1", spec->author);
    if (frames.size > 0) {
        buffer_put(out, header, sizeof header);
        for (int shift = 21; shift >= 0; shift -= 7) // seven bits to a byte
            buffer_u8(out, (uint32_t)(frames.size >> shift & 0x7f));
        buffer_put(out, frames.bytes, frames.size);
    }
    out->failed |= frames.failed;
    ctq_buffer_free(&frames);
}
