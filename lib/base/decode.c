#include "lib/base/decode.h"

#include "lib/base/text.h"

enum { BYTE_ORDER_MARK = 0xfeff, REPLACEMENT = 0xfffd, CTRL_Z = 0x1a, NO_BREAK_SPACE = 0xa0 };

typedef struct {
    byte_view bytes;
    size_t at;
    uint32_t unit; // bytes
    bool big_endian;
} decoder;

static uint32_t peek_unit(const decoder *d) {
    if (d->unit == 2)
        return d->big_endian ? view_be16(d->bytes, d->at) : view_le16(d->bytes, d->at);
    return d->big_endian ? view_be32(d->bytes, d->at) : view_le32(d->bytes, d->at);
}

static decoder detect(byte_view bytes) {
    for (uint32_t unit = 4; unit >= 2; unit /= 2) {
        for (uint32_t order = 0; order < 2 && bytes.size >= unit; order++) {
            decoder d = {.bytes = bytes, .unit = unit, .big_endian = order};
            uint32_t first = peek_unit(&d);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
                return d;
        }
    }
    return (decoder){.bytes = bytes, .unit = 1};
}

// Where Latin-1 has control codes, Windows has letters and punctuation.
static uint32_t from_windows(uint32_t character) {
    static const uint16_t table[32] = {
        0x20ac, 0x0020, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x0020, 0x017d, 0x0020, 0x0020, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x0020, 0x017e, 0x0178};
    return character >= 0x80 && character < 0xa0 ? table[character - 0x80] : character;
}

static uint32_t next_character(decoder *d) {
    if (d->unit == 1)
        return from_windows(text_decode(d->bytes.bytes, d->bytes.size, &d->at));
    uint32_t character = peek_unit(d);
    d->at += d->unit;
    if (d->unit == 2 && character >> 10 == 0xd800 >> 10 && peek_unit(d) >> 10 == 0xdc00 >> 10) {
        character = 0x10000 + ((character & 0x3ff) << 10 | (peek_unit(d) & 0x3ff));
        d->at += d->unit;
    }
    return character >> 11 == 0xd800 >> 11 || character > 0x10ffff ? REPLACEMENT : character;
}

static bool is_plain(uint8_t byte) {
    return (byte >= ' ' && byte < 0x80) | (byte == '\n');
}

// A block has no branch in it, so that the compiler can take it a vector at a time.
static size_t plain_length(byte_view bytes) {
    enum { BLOCK = 32 };
    size_t at = 0;
    for (; at + BLOCK <= bytes.size && is_plain(bytes.bytes[at]); at += BLOCK) {
        uint8_t others = 0;
        for (size_t i = 0; i < BLOCK; i++)
            others |= (uint8_t)!is_plain(bytes.bytes[at + i]);
        if (others)
            break;
    }
    while (at < bytes.size && is_plain(bytes.bytes[at]))
        at++;
    return at;
}

bool text_is_plain(byte_view bytes) {
    return view_u8(bytes, bytes.size - 1) == '\n' && plain_length(bytes) == bytes.size;
}

// Copies a run of ordinary ASCII in one go.
static bool copy_plain_run(decoder *d, ctq_buffer *out) {
    byte_view rest = view_part(d->bytes, d->at, d->bytes.size);
    size_t length = d->unit == 1 ? plain_length(rest) : 0;
    buffer_put(out, rest.bytes, length);
    d->at += length;
    return length > 0;
}

bool decode_text(byte_view bytes, ctq_buffer *out) {
    decoder d = detect(bytes);
    size_t start = out->size;
    size_t end = start; // of what is not padding
    for (uint32_t last = 0; d.at < bytes.size;) {
        if (last != '\r' && copy_plain_run(&d, out)) {
            last = ' ';
            end = out->size;
            continue;
        }
        uint32_t character = next_character(&d);
        bool skipped = character == BYTE_ORDER_MARK || (character == '\n' && last == '\r');
        bool padding = character == 0 || character == CTRL_Z;
        last = character;
        if (skipped)
            continue;
        if (character == '\r')
            character = '\n';
        else if (padding || character == NO_BREAK_SPACE)
            character = ' ';
        uint8_t encoded[TEXT_MAX_BYTES];
        buffer_put(out, encoded, text_encode(character, encoded));
        end = padding ? end : out->size;
    }
    if (out->failed)
        return false;
    out->size = end;
    if (end > start && out->bytes[end - 1] != '\n')
        buffer_u8(out, '\n');
    buffer_u8(out, 0);
    out->size -= !out->failed;
    return !out->failed;
}
