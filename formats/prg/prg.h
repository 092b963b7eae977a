// C64 program files: a load address, then a memory image.
//
// Two kinds play: a packed tune, which starts with jumps to its init and play routines, and a
// program that BASIC starts with one SYS line.

#ifndef FORMATS_PRG_PRG_H
#define FORMATS_PRG_PRG_H

#include "formats/psid/psid.h"

enum {
    PRG_BASIC_START = 0x0801,
    PRG_HEADER_AT = 0x080d, // after its SYS line, a program of ours holds a PSID header
};

bool prg_write(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report);

#endif
