// An NTRQ ROM: its DPCM kit is read into a song, and patched back in.

#include "drivers/ntrq/rom.h"
#include "drivers/ntrq/kit.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ctq_module *module = ctq_module_new(ctq_chip_kind_find("2a03"));
    ctq_buffer rom = {0};
    buffer_put(&rom, bytes, size);
    if (module && rom_read_kit((byte_view){bytes, size}, module, kit_of_module(module), NULL)) {
        if (!ctq_module_check(module, NULL))
            abort();
        rom_patch_kit(&rom, kit_of_module(module), NULL);
    }
    ctq_buffer_free(&rom);
    ctq_module_free(module);
    return 0;
}
