// A C64 tune as a program: a memory image with an init and a play routine, on a machine with a
// stand-in for the KERNAL, no BASIC and no picture.
//
// To run one call by call, open `program`: see host.h.

#ifndef FORMATS_MACHINES_C64_H
#define FORMATS_MACHINES_C64_H

#include "formats/machines/cpu.h"
#include "lib/base/bytes.h"

enum { C64_MAX_SIDS = 3, C64_FIRST_SID = 0xd400 };

typedef struct {
    uint32_t clock; // Hz
    uint32_t line_cycles;
    uint32_t lines;
    uint16_t kernal_latch; // CIA 1's timer A as the KERNAL leaves it: 60 Hz
} c64_timing;

c64_timing c64_timing_of(ctq_region region);

typedef struct {
    ctq_program program;
    uint16_t load;
    uint32_t end; // one past the last byte loaded
    uint16_t init;
    uint16_t play;        // 0 if init installs an interrupt handler of its own
    uint32_t timed_songs; // a bit for each song that CIA 1 paces; bit 31 goes for all later ones
    bool real;            // RSID: it starts on the machine as the KERNAL leaves it
    bool starts_late;     // frame 0 holds the wait for the first interrupt too
    uint16_t sids[C64_MAX_SIDS];     // the address of each chip in the rig
    uint8_t memory[CPU_MEMORY_SIZE]; // zero outside what was loaded
} c64_tune;

// One song on one PAL 6581, with init at `load` and play three bytes on; change what differs.
// NULL on failure. `program.free` frees it.
c64_tune *c64_tune_new(uint16_t load, byte_view bytes, ctq_report *report);
// Sets the first SID or adds the next, in the program's region. `model` is "6581" or "8580".
void c64_tune_set_sid(c64_tune *tune, uint32_t index, uint16_t address, const char *model);

#endif
