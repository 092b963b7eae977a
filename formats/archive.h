// Files that come gzipped, or alone in a zip.

#ifndef FORMATS_ARCHIVE_H
#define FORMATS_ARCHIVE_H

#include "lib/base/bytes.h"

bool archive_test(byte_view bytes);
bool archive_is_gzip(byte_view bytes);
// Unpacks no more than CTQ_MAX_FILE_SIZE. `name` gets the file's name in a zip, else "".
bool archive_open(byte_view bytes, ctq_buffer *out, char name[CTQ_NAME_SIZE], ctq_report *report);
// Unpacks the start of a bare zlib stream, and returns how many bytes that gave.
size_t archive_peek_zlib(byte_view bytes, uint8_t *out, uint32_t size);

#endif
