// The .ctq text format. chiptrq-ctq(5) describes it.

#ifndef FORMATS_CTQ_CTQ_H
#define FORMATS_CTQ_CTQ_H

#include "formats/format.h"

enum { CTQ_TEXT_VERSION = 2 };

// The lowest version that holds what would be written.
uint32_t text_version(const ctq_module *module, const ctq_save_options *options);
// How many of the table's fields that version has.
uint8_t text_field_count(const ctq_table_kind *table, uint32_t version);

// `text` is as decode_text leaves it, and needs no NUL. NULL on failure. `salvage` is as in
// ctq_load_options.
ctq_module *text_read_module(byte_view text, bool salvage, ctq_report *report);
// A song that is too large for a file with all its rows written out gets a tighter spelling.
// False if even that is too large.
bool text_write_module(const ctq_module *module, const ctq_save_options *options, ctq_buffer *out,
                       ctq_report *report);

#endif
