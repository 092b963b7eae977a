#include "lib/base/text.h"

#include "chiptrq/report.h"

#include <string.h>

uint32_t text_decode(const uint8_t *text, size_t length, size_t *at) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint8_t lead = text[(*at)++];
    size_t more = (size_t)(lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
    if (more == 0 || lead >= 0xf8 || more > length - *at)
        return lead;
    uint32_t character = lead & (0x3fU >> more);
    for (size_t i = 0; i < more; i++) {
        if ((text[*at + i] & 0xc0) != 0x80)
            return lead;
        character = character << 6 | (text[*at + i] & 0x3fU);
    }
    bool surrogate = character >= 0xd800 && character < 0xe000;
    if (character < smallest[more] || character > 0x10ffff || surrogate)
        return lead;
    *at += more;
    return character;
}

size_t text_encode(uint32_t character, uint8_t out[TEXT_MAX_BYTES]) {
    static const uint8_t lead[] = {0x00, 0xc0, 0xe0, 0xf0};
    size_t more = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = more; i > 0; i--, character >>= 6)
        out[i] = (uint8_t)(0x80 | (character & 0x3f));
    out[0] = (uint8_t)(lead[more] | character);
    return more + 1;
}

// C0 and C1 controls, line separators, and the marks that reorder the text around them.
static bool is_control(uint32_t character) {
    return character < 0x20 || (character >= 0x7f && character < 0xa0) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

void ctq_clean_text(char *out, size_t size, const void *text, size_t length) {
    size_t used = 0;
    for (size_t at = 0; at < length;) {
        uint32_t character = text_decode(text, length, &at);
        uint8_t bytes[TEXT_MAX_BYTES];
        size_t count = text_encode(is_control(character) ? ' ' : character, bytes);
        if (character == 0 || used + count >= size)
            break;
        memcpy(out + used, bytes, count);
        used += count;
    }
    out[used] = 0;
}

uint8_t text_from_petscii(uint8_t byte) {
    enum { SHIFT = 0x80 };
    if (byte >= 'A' + SHIFT && byte <= 'Z' + SHIFT)
        return (uint8_t)(byte - SHIFT - 'A' + 'a');
    return byte == ' ' + SHIFT ? ' ' : byte;
}
