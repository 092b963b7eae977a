// PSID and RSID, the High Voltage SID Collection's files: a header, then a C64 memory image.

#ifndef FORMATS_PSID_PSID_H
#define FORMATS_PSID_PSID_H

#include "formats/format.h"
#include "formats/machines/c64.h"

enum {
    PSID_VERSION = 0x04,
    PSID_DATA_OFFSET = 0x06,
    PSID_LOAD = 0x08,
    PSID_INIT = 0x0a,
    PSID_PLAY = 0x0c,
    PSID_SONGS = 0x0e,
    PSID_FIRST_SONG = 0x10,
    PSID_SPEED = 0x12,
    PSID_TITLE = 0x16,
    PSID_AUTHOR = 0x36,
    PSID_FLAGS = 0x76, // version 1 ends before this
    PSID_MORE_SIDS = 0x7a,
    PSID_HEADER_SIZE = 0x7c,
    PSID_TEXT_SIZE = 32,
};

// The flags. A clock and a model are two bits each.
enum { PSID_MUS = 1, PSID_BASIC = 2, PSID_CLOCK_SHIFT = 2, PSID_MODEL_SHIFT = 4 };
enum { PSID_PAL = 1, PSID_NTSC = 2, PSID_6581 = 1, PSID_8580 = 2 };

// Gives the tune a header's title, author, region and chips.
void psid_describe(c64_tune *tune, byte_view header, ctq_report *report);

// Puts the tune in the file, which then owns it; or, if a module is wanted and the tune unpacks,
// that module in its place.
void psid_deliver(ctq_file *file, c64_tune *tune, const ctq_load_options *options,
                  ctq_report *report);

// The file's songs with the replay player, as a PSID whose image starts with its load address.
// `more` is what the caller will add to the size that the notes give.
bool psid_write(const ctq_file *file, const ctq_save_options *options, size_t more, ctq_buffer *out,
                ctq_report *report);

enum { PSID_PLAYER = 0x1000 }; // where the replay player loads

// In formats/jch: the tune as a module that writes the same, or NULL with a note that says why not.
ctq_module *jch_unpack(c64_tune *tune, ctq_report *report);

// A header's title or author, from and to Windows-1252.
void psid_read_text(byte_view header, size_t offset, char out[CTQ_NAME_SIZE]);
void psid_put_text(ctq_buffer *out, const char *text);

#endif
