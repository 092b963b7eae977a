// The smallest VGM and NSF files around a few register writes. Free them with ctq_buffer_free.

#ifndef TESTS_HARNESS_LOGS_H
#define TESTS_HARNESS_LOGS_H

#include "lib/base/bytes.h"

#define BYTES(...) \
    ((byte_view){(const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__}})

enum { LOG_PSG_CLOCK = 3579545, LOG_APU_CLOCK = 1789773, LOG_HEADER = 0x100 };

// Version 1.61 with Sega's SN76489. A clock may be 0. `commands` go in as they
// are, so they must include the end command.
ctq_buffer log_vgm(uint32_t psg_clock, uint32_t apu_clock, byte_view commands);
void log_set_field(ctq_buffer *file, size_t offset, uint32_t value);
// Its init routine makes these writes, each a register and a value, and it then does nothing.
// The sample is at $C000.
ctq_buffer log_nsf(byte_view writes, byte_view sample);

#endif
