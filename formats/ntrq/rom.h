// The DPCM kit in an NTRQ ROM, as a .nes file.

#ifndef FORMATS_NTRQ_ROM_H
#define FORMATS_NTRQ_ROM_H

#include "lib/base/bytes.h"

// Both work on `kit`, a 2A03's table of samples, and change nothing if they fail on the ROM.

bool rom_read_kit(byte_view rom, ctq_module *module, ctq_row *kit, ctq_report *report);
bool rom_patch_kit(ctq_buffer *rom, const ctq_row *kit, ctq_report *report);

#endif
