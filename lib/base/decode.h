// Text as editors save it, made plain.

#ifndef BASE_DECODE_H
#define BASE_DECODE_H

#include "lib/base/bytes.h"

// Appends the text as UTF-8 with no byte-order mark, each line ended by one '\n', and then a NUL
// that the buffer's size does not count. It reads UTF-8, UTF-16 and UTF-32 (with a mark, or
// starting with ASCII) and Windows-1252; lines may end with LF, CRLF or CR. Padding at the end
// (NUL, Ctrl-Z) goes, and no-break spaces become spaces. False if memory ran out.
bool decode_text(byte_view bytes, ctq_buffer *out);
// Whether it is ASCII that decode_text would leave as it is, except the NUL.
bool text_is_plain(byte_view bytes);

#endif
