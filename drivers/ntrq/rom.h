// The DPCM kit in an NTRQ ROM, as a .nes file.

#ifndef DRIVERS_NTRQ_ROM_H
#define DRIVERS_NTRQ_ROM_H

#include "chiptrq/song.h"
#include "lib/base/bytes.h"

// Both work on `kit`, the DPCM table, and change nothing if the ROM is at fault.

bool rom_read_kit(byte_view rom, ctq_module *module, ctq_row *kit, ctq_report *report);
bool rom_patch_kit(ctq_buffer *rom, const ctq_row *kit, ctq_report *report);

#endif
