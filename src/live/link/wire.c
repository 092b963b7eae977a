#include "src/live/link/wire.h"

#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#define MAGIC "chiptrq-link"

enum {
    MAGIC_SIZE = sizeof MAGIC - 1,
    GREETING_SIZE = MAGIC_SIZE + 1,
    HEADER_SIZE = 4, // the type, and three bytes of size
    RAW_DEFLATE = -15,
    MEMORY_LEVEL = 8,
    CHUNK = 4096,
    MORE = 0x80,
};

struct wire {
    z_stream deflater;
    ctq_buffer message;
    ctq_buffer outgoing;
    bool unflushed;

    z_stream inflater;
    size_t greeted; // bytes of the greeting read
    size_t filled;
    uint8_t incoming[HEADER_SIZE + WIRE_MAX_MESSAGE];
};

void wire_put_number(ctq_buffer *out, uint32_t value) {
    for (; value >= MORE; value >>= 7)
        buffer_u8(out, (value & (MORE - 1)) | MORE);
    buffer_u8(out, value);
}

void wire_put_signed(ctq_buffer *out, int32_t value) {
    wire_put_number(out, value < 0 ? ~((uint32_t)value << 1) : (uint32_t)value << 1);
}

byte_view wire_bytes(wire_cursor *cursor, size_t size) {
    byte_view bytes = view_part(cursor->rest, 0, size);
    cursor->overrun |= bytes.size < size;
    cursor->rest = view_part(cursor->rest, bytes.size, cursor->rest.size - bytes.size);
    return bytes;
}

uint8_t wire_byte(wire_cursor *cursor) {
    return view_u8(wire_bytes(cursor, 1), 0);
}

uint32_t wire_number(wire_cursor *cursor) {
    uint32_t value = 0;
    for (int shift = 0; shift < 32; shift += 7) {
        uint32_t byte = wire_byte(cursor);
        value |= (byte & (MORE - 1)) << shift;
        if (!(byte & MORE))
            return value;
    }
    cursor->overrun = true;
    return 0;
}

int32_t wire_signed(wire_cursor *cursor) {
    uint32_t value = wire_number(cursor);
    return value & 1 ? -(int32_t)(value >> 1) - 1 : (int32_t)(value >> 1);
}

wire *wire_new(void) {
    wire *w = calloc(1, sizeof *w);
    if (!w)
        return NULL;
    buffer_put(&w->outgoing, MAGIC, MAGIC_SIZE);
    buffer_u8(&w->outgoing, LINK_VERSION);
    if (deflateInit2(&w->deflater, Z_DEFAULT_COMPRESSION, Z_DEFLATED, RAW_DEFLATE, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) == Z_OK &&
        inflateInit2(&w->inflater, RAW_DEFLATE) == Z_OK)
        return w;
    wire_free(w);
    return NULL;
}

void wire_free(wire *w) {
    if (!w)
        return;
    deflateEnd(&w->deflater);
    inflateEnd(&w->inflater);
    ctq_buffer_free(&w->message);
    ctq_buffer_free(&w->outgoing);
    free(w);
}

static void squeeze(wire *w, const uint8_t *bytes, size_t size, int flush) {
    w->deflater.next_in = bytes;
    w->deflater.avail_in = (uInt)size;
    do {
        uint8_t chunk[CHUNK];
        w->deflater.next_out = chunk;
        w->deflater.avail_out = sizeof chunk;
        deflate(&w->deflater, flush);
        buffer_put(&w->outgoing, chunk, sizeof chunk - w->deflater.avail_out);
    } while (w->deflater.avail_out == 0);
    w->unflushed = flush == Z_NO_FLUSH;
}

ctq_buffer *wire_begin(wire *w) {
    w->message.size = 0;
    return &w->message;
}

void wire_end(wire *w, wire_type type) {
    size_t size = w->message.size;
    uint8_t header[HEADER_SIZE] = {(uint8_t)type, (uint8_t)size, (uint8_t)(size >> 8),
                                   (uint8_t)(size >> 16)};
    squeeze(w, header, sizeof header, Z_NO_FLUSH);
    squeeze(w, w->message.bytes, size, Z_NO_FLUSH);
}

bool wire_outgoing(wire *w, byte_view *bytes) {
    if (w->unflushed)
        squeeze(w, NULL, 0, Z_SYNC_FLUSH);
    *bytes = buffer_view(&w->outgoing);
    return !w->message.failed && !w->outgoing.failed;
}

void wire_sent(wire *w, size_t size) {
    w->outgoing.size -= size;
    memmove(w->outgoing.bytes, w->outgoing.bytes + size, w->outgoing.size);
}

static bool read_greeting(wire *w, byte_view *input, ctq_report *report) {
    for (; w->greeted < GREETING_SIZE && input->size > 0; w->greeted++) {
        uint8_t byte = input->bytes[0];
        *input = view_part(*input, 1, input->size - 1);
        if (w->greeted < MAGIC_SIZE && byte != (uint8_t)MAGIC[w->greeted])
            return ctq_fail(report, "the other end of the link is not chiptrq");
        if (w->greeted == MAGIC_SIZE && byte != LINK_VERSION)
            return ctq_fail(report, "the other end speaks link version %u, and this one %d", byte,
                            LINK_VERSION);
    }
    return true;
}

// Inflates no more than the message needs, so a decompression bomb costs no memory.
static wire_result fill_to(wire *w, byte_view *input, size_t size, ctq_report *report) {
    if (w->filled >= size)
        return WIRE_MESSAGE;
    z_stream *z = &w->inflater;
    z->next_in = input->bytes;
    z->avail_in = (uInt)(input->size < UINT32_MAX ? input->size : UINT32_MAX);
    z->next_out = w->incoming + w->filled;
    z->avail_out = (uInt)(size - w->filled);
    uInt offered = z->avail_in;
    int status = inflate(z, Z_SYNC_FLUSH);
    size_t used = offered - z->avail_in;
    *input = view_part(*input, used, input->size - used);
    w->filled = size - z->avail_out;
    if (status != Z_OK && status != Z_BUF_ERROR) {
        ctq_fail(report, "the link's stream is damaged");
        return WIRE_BROKEN;
    }
    return w->filled == size ? WIRE_MESSAGE : WIRE_NEED_MORE;
}

wire_result wire_read(wire *w, byte_view *input, uint8_t *type, wire_cursor *body,
                      ctq_report *report) {
    if (!read_greeting(w, input, report))
        return WIRE_BROKEN;
    wire_result result = fill_to(w, input, HEADER_SIZE, report);
    if (result != WIRE_MESSAGE)
        return result;
    size_t size = view_le32((byte_view){w->incoming, HEADER_SIZE}, 0) >> 8;
    if (size > WIRE_MAX_MESSAGE) {
        ctq_fail(report, "a message of %zu bytes is too long for the link", size);
        return WIRE_BROKEN;
    }
    result = fill_to(w, input, HEADER_SIZE + size, report);
    if (result == WIRE_MESSAGE) {
        *type = w->incoming[0];
        *body = (wire_cursor){.rest = {w->incoming + HEADER_SIZE, size}};
        w->filled = 0;
    }
    return result;
}
