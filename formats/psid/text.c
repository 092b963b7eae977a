// A PSID's text is Windows-1252: Latin-1, with signs in place of its upper control codes.

#include "lib/base/text.h"
#include "formats/psid/psid.h"

#include <string.h>

enum { FIRST_SIGN = 0x80, SIGNS = 32 };

// The five codes that are not in use stand for themselves.
static const uint16_t signs[SIGNS] = {
    0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

// Text that was written as UTF-8 all the same is read as that.
static bool is_utf8(byte_view field) {
    for (size_t at = 0; at < field.size && field.bytes[at];) {
        size_t from = at;
        if (text_decode(field.bytes, field.size, &at) >= FIRST_SIGN && at == from + 1)
            return false;
    }
    return true;
}

void psid_read_text(byte_view header, size_t offset, char out[CTQ_NAME_SIZE]) {
    byte_view field = view_part(header, offset, PSID_TEXT_SIZE);
    uint8_t utf8[PSID_TEXT_SIZE * TEXT_MAX_BYTES];
    size_t size = 0;
    for (size_t i = 0; i < field.size; i++) {
        uint32_t code = field.bytes[i];
        size +=
            text_encode(code - FIRST_SIGN < SIGNS ? signs[code - FIRST_SIGN] : code, utf8 + size);
    }
    view_text(is_utf8(field) ? field : (byte_view){utf8, size}, 0, SIZE_MAX, out);
}

static uint32_t code_of(uint32_t character) {
    for (uint32_t i = 0; i < SIGNS; i++)
        if (signs[i] == character)
            return FIRST_SIGN + i;
    return character > UINT8_MAX ? '?' : character;
}

void psid_put_text(ctq_buffer *out, const char *text) {
    size_t length = strlen(text);
    size_t at = 0;
    for (size_t i = 0; i < PSID_TEXT_SIZE; i++)
        buffer_u8(out, at < length ? code_of(text_decode((const uint8_t *)text, length, &at)) : 0);
}
