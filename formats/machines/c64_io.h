// The C64 around its processor: what is banked in where, the chips at $D000-$DFFF, and their
// interrupts.

#ifndef FORMATS_MACHINES_C64_IO_H
#define FORMATS_MACHINES_C64_IO_H

#include "chips/sid/readback.h"
#include "chips/sid/registers.h"
#include "formats/machines/c64.h"
#include "formats/machines/cia.h"
#include "formats/machines/host.h"
#include "formats/machines/kernal.h"
#include "formats/machines/vic.h"

// The processor's port, which banks the ROMs and the chips in and out.
enum { C64_PORT_DIRECTION, C64_PORT };
enum { C64_LORAM = 1, C64_HIRAM = 2, C64_CHAREN = 4 };

typedef struct {
    uint8_t registers[SID_REGISTERS];
    uint8_t bus; // the last byte written, which write-only registers read as
    bool followed;
    sid_readback voice_3;
} c64_sid;

// What a call of the play routine has interrupted.
typedef struct {
    uint16_t pc;
    uint8_t a, x, y, s, p;
    uint8_t port;
} c64_context;

typedef struct {
    host base;
    const c64_tune *tune;
    c64_timing timing;

    cia cias[2];     // the first raises IRQs, the second NMIs
    uint64_t nmi_at; // when its line falls, or fell without the processor having answered yet
    vic video;
    uint64_t stolen; // cycles, so far
    c64_sid sids[C64_MAX_SIDS];
    uint8_t colours[0x400];
    uint8_t kernal[KERNAL_SIZE];

    // In a tune with a play address.
    bool in_play;
    c64_context interrupted;
    uint64_t call_began; // in cycles that were not stolen
    bool over;

    bool init_returned; // in a tune with its own interrupt
} c64;

// Leaves the chips and the memory as the KERNAL does.
void c64_io_reset(c64 *machine);
// Has IRQs come from the raster, and no longer from CIA 1.
void c64_use_raster_irq(c64 *machine);
bool c64_kernal_is_in(const c64 *machine);
uint32_t c64_video_cycles(const c64 *machine);

// The cycle from which the processor heeds an IRQ, unless it has them masked; or UINT64_MAX. A
// tune with a play address gets none, since the calls take their place.
uint64_t c64_next_irq(const c64 *machine);
bool c64_irq_is_due(const c64 *machine);
// Enters an interrupt's handler, or else runs until the next may come, or to `limit` at most. At
// CPU_HOME the processor waits.
cpu_stop c64_advance(c64 *machine, uint64_t limit);
// Whether it has jammed for lack of a real ROM.
bool c64_needs_rom(const c64 *machine);

#endif
