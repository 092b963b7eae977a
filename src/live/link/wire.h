// The sound link's framing, the same in both directions: a greeting, then a deflated stream of
// messages. It works on bytes in memory. See docs/internals/sound-link.md.

#ifndef LIVE_LINK_WIRE_H
#define LIVE_LINK_WIRE_H

#include "lib/base/bytes.h"

enum { LINK_VERSION = 1, WIRE_MAX_MESSAGE = 1 << 20 };

typedef enum {
    // To the desk.
    WIRE_RIG = 'R',
    WIRE_MEMORY = 'M',
    WIRE_FRAME = 'F',
    WIRE_PING = 'P',
    // To the editor.
    WIRE_ECHO = 'E',
    WIRE_TIMING = 'H',
    WIRE_RESTART = 'A',
    WIRE_DEVICE = 'D',
    WIRE_MIDI = 'K',
    WIRE_CHIPS = 'C',
} wire_type;

// Numbers take seven bits a byte, lowest first.
void wire_put_number(ctq_buffer *out, uint32_t value);
void wire_put_signed(ctq_buffer *out, int32_t value);

// Reading past the end gives 0, and sets `overrun`.
typedef struct {
    byte_view rest;
    bool overrun;
} wire_cursor;

byte_view wire_bytes(wire_cursor *cursor, size_t size);
uint8_t wire_byte(wire_cursor *cursor);
uint32_t wire_number(wire_cursor *cursor);
int32_t wire_signed(wire_cursor *cursor);

// One end of a connection.
typedef struct wire wire;

wire *wire_new(void);
void wire_free(wire *w);

// A message is built in the buffer that wire_begin returns.
ctq_buffer *wire_begin(wire *w);
void wire_end(wire *w, wire_type type);
// All that is yet to be sent. False if memory ran out at any point.
bool wire_outgoing(wire *w, byte_view *bytes);
void wire_sent(wire *w, size_t size);

typedef enum { WIRE_MESSAGE, WIRE_NEED_MORE, WIRE_BROKEN } wire_result;

// Takes bytes from the front of `input` until it has a message, whose body is valid until the
// next call. Nothing may be read after WIRE_BROKEN.
wire_result wire_read(wire *w, byte_view *input, uint8_t *type, wire_cursor *body,
                      ctq_report *report);

#endif
