// Bounds-checked reading of bytes, and writing to a buffer that grows.

#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include "chiptrq/file.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} byte_view;

// A read outside the view gives 0. Ask view_has first where that would be an error.

bool view_has(byte_view view, size_t offset, size_t size);
byte_view view_part(byte_view view, size_t offset, size_t size); // cut short at the view's end
bool view_matches(byte_view view, size_t offset, const char *text);
uint8_t view_u8(byte_view view, size_t offset);
uint16_t view_le16(byte_view view, size_t offset);
uint16_t view_be16(byte_view view, size_t offset);
uint32_t view_le32(byte_view view, size_t offset);
uint32_t view_be32(byte_view view, size_t offset);
// A text field of up to `size` bytes, cleaned and without its padding.
void view_text(byte_view view, size_t offset, size_t size, char out[CTQ_NAME_SIZE]);

// After a failed allocation these do nothing, so `failed` need only be checked at the end.

byte_view buffer_view(const ctq_buffer *buffer);
uint8_t *buffer_extend(ctq_buffer *buffer, size_t size); // zeroed; NULL on failure
void buffer_put(ctq_buffer *buffer, const void *bytes, size_t size);
void buffer_u8(ctq_buffer *buffer, uint32_t value);
void buffer_le16(ctq_buffer *buffer, uint32_t value);
void buffer_be16(ctq_buffer *buffer, uint32_t value);
void buffer_le32(ctq_buffer *buffer, uint32_t value);
void buffer_be32(ctq_buffer *buffer, uint32_t value);
// A field of `size` bytes, in Latin-1 with '?' for what that lacks, and filled up with `pad`.
void buffer_text(ctq_buffer *buffer, const char *text, size_t size, uint8_t pad);
CTQ_PRINTF(2) void buffer_printf(ctq_buffer *buffer, const char *format, ...);

#endif
