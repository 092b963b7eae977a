// The C64's chips at $D000-$DFFF, as far as tunes use them: the SIDs, both CIAs' timers and the
// VIC's raster counter. The VIC never stalls the processor.

#ifndef FORMATS_MACHINES_C64_IO_H
#define FORMATS_MACHINES_C64_IO_H

#include "chips/sid/readback.h"
#include "chips/sid/registers.h"
#include "formats/machines/c64.h"
#include "formats/machines/cia.h"
#include "formats/machines/host.h"

// The processor's port, which banks the ROMs and the chips in and out.
enum { C64_PORT = 1, C64_LORAM = 1, C64_HIRAM = 2, C64_CHAREN = 4 };
enum { VIC_REGISTERS = 0x40 };

typedef struct {
    uint8_t registers[SID_REGISTERS];
    uint8_t bus; // the last byte written, which write-only registers read as
    bool followed;
    sid_readback voice_3;
} c64_sid;

typedef struct {
    host base;
    const c64_tune *tune;
    c64_timing timing;
    uint8_t song;

    cia cias[2]; // the first raises IRQs, the second NMIs
    bool nmi_held;

    uint8_t vic[VIC_REGISTERS];
    uint64_t raster_due; // when the beam next meets the line that the tune asked for
    bool raster_raised;

    c64_sid sids[C64_MAX_SIDS];

    uint64_t sign_of_life; // the last cycle at which the tune wrote to a SID, or was idle
    bool init_returned;
    bool has_played;
    bool over;
} c64;

// Leaves the chips as the KERNAL does.
void c64_io_reset(c64 *machine);
// As cpu_run, but the processor may be in a CIA's registers.
cpu_stop c64_run(c64 *machine);
// Has IRQs come from the raster, and no longer from CIA 1.
void c64_use_raster_irq(c64 *machine);
bool c64_irq_held(c64 *machine);
// True once for each time that CIA 2 pulls the line.
bool c64_nmi_edge(c64 *machine);
// The next cycle at which each may be raised, or CIA_NEVER.
uint64_t c64_next_irq(c64 *machine);
uint64_t c64_next_nmi(c64 *machine);
bool c64_gate_is_open(const c64 *machine); // on the first SID
uint32_t c64_video_cycles(const c64 *machine);

#endif
