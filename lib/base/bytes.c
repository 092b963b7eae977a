#include "lib/base/bytes.h"

#include "lib/base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool view_has(byte_view view, size_t offset, size_t size) {
    return offset <= view.size && size <= view.size - offset;
}

byte_view view_part(byte_view view, size_t offset, size_t size) {
    if (offset >= view.size)
        return (byte_view){view.bytes, 0};
    size_t left = view.size - offset;
    return (byte_view){view.bytes + offset, size < left ? size : left};
}

bool view_matches(byte_view view, size_t offset, const char *text) {
    size_t size = strlen(text);
    return view_has(view, offset, size) && memcmp(view.bytes + offset, text, size) == 0;
}

uint8_t view_u8(byte_view view, size_t offset) {
    return offset < view.size ? view.bytes[offset] : 0;
}

uint16_t view_le16(byte_view view, size_t offset) {
    return (uint16_t)(view_u8(view, offset) | view_u8(view, offset + 1) << 8);
}

uint16_t view_be16(byte_view view, size_t offset) {
    return (uint16_t)(view_u8(view, offset) << 8 | view_u8(view, offset + 1));
}

uint32_t view_le32(byte_view view, size_t offset) {
    return view_le16(view, offset) | (uint32_t)view_le16(view, offset + 2) << 16;
}

uint32_t view_be32(byte_view view, size_t offset) {
    return (uint32_t)view_be16(view, offset) << 16 | view_be16(view, offset + 2);
}

void view_text(byte_view view, size_t offset, size_t size, char out[CTQ_NAME_SIZE]) {
    byte_view field = view_part(view, offset, size);
    ctq_clean_text(out, CTQ_NAME_SIZE, field.bytes, field.size);
    for (size_t end = strlen(out); end > 0 && out[end - 1] == ' '; end--)
        out[end - 1] = 0;
}

void ctq_buffer_free(ctq_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (ctq_buffer){0};
}

byte_view buffer_view(const ctq_buffer *buffer) {
    return (byte_view){buffer->bytes, buffer->size};
}

static bool reserve(ctq_buffer *buffer, size_t size) {
    if (buffer->failed || size > SIZE_MAX / 4 - buffer->size) {
        buffer->failed = true;
        return false;
    }
    if (buffer->bytes && buffer->size + size <= buffer->capacity)
        return true;
    size_t capacity = buffer->capacity * 2 + 256;
    if (capacity < buffer->size + size)
        capacity = buffer->size + size;
    uint8_t *grown = realloc(buffer->bytes, capacity);
    if (!grown) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = grown;
    buffer->capacity = capacity;
    return true;
}

uint8_t *buffer_extend(ctq_buffer *buffer, size_t size) {
    if (!reserve(buffer, size))
        return NULL;
    buffer->size += size;
    return memset(buffer->bytes + buffer->size - size, 0, size);
}

void buffer_put(ctq_buffer *buffer, const void *bytes, size_t size) {
    if (size == 0 || !reserve(buffer, size))
        return;
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void buffer_u8(ctq_buffer *buffer, uint32_t value) {
    if (reserve(buffer, 1))
        buffer->bytes[buffer->size++] = (uint8_t)value;
}

void buffer_le16(ctq_buffer *buffer, uint32_t value) {
    buffer_u8(buffer, value);
    buffer_u8(buffer, value >> 8);
}

void buffer_be16(ctq_buffer *buffer, uint32_t value) {
    buffer_u8(buffer, value >> 8);
    buffer_u8(buffer, value);
}

void buffer_le32(ctq_buffer *buffer, uint32_t value) {
    buffer_le16(buffer, value);
    buffer_le16(buffer, value >> 16);
}

void buffer_be32(ctq_buffer *buffer, uint32_t value) {
    buffer_be16(buffer, value >> 16);
    buffer_be16(buffer, value);
}

void buffer_text(ctq_buffer *buffer, const char *text, size_t size, uint8_t pad) {
    size_t length = strlen(text);
    size_t at = 0;
    for (size_t i = 0; i < size; i++) {
        uint32_t character = at < length ? text_decode((const uint8_t *)text, length, &at) : pad;
        buffer_u8(buffer, character > 0xff ? '?' : character);
    }
}

void buffer_printf(ctq_buffer *buffer, const char *format, ...) {
    for (size_t room = 128; reserve(buffer, room);) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf((char *)buffer->bytes + buffer->size, room, format, arguments);
        va_end(arguments);
        if (length < 0) {
            buffer->failed = true;
        } else if ((size_t)length < room) {
            buffer->size += (size_t)length;
            return;
        }
        room = (size_t)length + 1;
    }
}
