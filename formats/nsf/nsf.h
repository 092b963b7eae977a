// NSF, the NES Sound Format: a header, then a ROM, and perhaps chunks of metadata. An NSFe has
// all three as chunks.

#ifndef FORMATS_NSF_NSF_H
#define FORMATS_NSF_NSF_H

#include "formats/format.h"
#include "formats/machines/nes.h"

#define NSF_SIGNATURE "NESM\x1a"
#define NSFE_SIGNATURE "NSFE"

enum {
    NSF_VERSION = 0x05,
    NSF_SONGS = 0x06,
    NSF_FIRST_SONG = 0x07,
    NSF_LOAD = 0x08,
    NSF_INIT = 0x0a,
    NSF_PLAY = 0x0c,
    NSF_TITLE = 0x0e,
    NSF_AUTHOR = 0x2e,
    NSF_NTSC_SPEED = 0x6e,
    NSF_BANKS = 0x70,
    NSF_PAL_SPEED = 0x78,
    NSF_REGION = 0x7a,
    NSF_EXPANSIONS = 0x7b,
    NSF_FEATURES = 0x7c, // from version 2; if there is metadata, the ROM's size follows in 3 bytes
    NSF_HEADER_SIZE = 0x80,
    NSF_TEXT_SIZE = 32,
};

enum { NSF_PAL = 1, NSF_BOTH_REGIONS = 2 };

bool nsf_write(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report);

#endif
