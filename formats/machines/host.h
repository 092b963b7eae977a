// What the C64 and the NES share as hosts: a 6502 whose writes to sound chips become frames.

#ifndef FORMATS_MACHINES_HOST_H
#define FORMATS_MACHINES_HOST_H

#include "chiptrq/file.h"
#include "formats/machines/cpu.h"
#include "formats/machines/listener.h"

enum { HOST_MAX_UPLOADS = 8 };

// A machine puts this first in a struct of its own. Its source's first frame is the init routine,
// and each one after it a call of the play routine.
//
// A routine that runs for more than a slice of time takes several frames, and may do so for as
// long as it makes sound. So may init: if it sounds, or takes about a second, it is no longer
// squeezed into the set-up frame.
typedef struct host host;
struct host {
    ctq_source source;
    // These run the machine to the frame's end, or for a slice. `set_up` is called again while it
    // leaves `setting_up` on, but `play` may have to take over. False, with the report filled, if
    // the tune broke.
    bool (*set_up)(host *machine, ctq_report *report);
    bool (*play)(host *machine, ctq_report *report);
    bool setting_up;
    bool in_routine; // one has not returned yet; the machine keeps this up to date

    uint32_t clock;       // Hz
    uint32_t slice;       // cycles
    uint64_t cycle_time;  // nanoseconds, with 32 fractional bits
    uint64_t frame_cycle; // at which this frame began
    uint64_t calls;       // frames begun, the set-up among them
    uint32_t lead_in;     // cycles of silence in the first play call's frame, before that call
    uint32_t busy_cycles; // that the last routine took
    ctq_report failure;   // once broken, it stays broken

    uint32_t song;
    listener ear;
    uint32_t writes_heard;
    heard frame_heard;
    uint64_t quiet_since; // the cycle at which the routine began, or last made sound
    bool routine_sounded;
    bool song_sounded;

    uint32_t writes_held; // the last of a long init's, which wait for the frame after the set-up
    bool init_is_held;
    ctq_write *writes;
    uint32_t write_count;
    uint32_t write_capacity;
    ctq_upload uploads[HOST_MAX_UPLOADS];
    uint32_t upload_count;

    cpu processor;
};

// A zeroed machine of `size` bytes, with the program's chips at this clock. NULL on failure.
host *host_new(size_t size, const ctq_program *program, uint32_t song, uint32_t clock,
               ctq_report *report);
host *host_of(cpu *processor);
// A chip in the middle of the stereo field. An unknown or NULL `model` gives the chip's first.
ctq_wiring host_wiring(const ctq_core *core, const char *model, uint32_t clock, ctq_region region);

// Adds a write to the frame, at the processor's cycle.
void host_write(host *machine, uint8_t chip, uint8_t reg, uint8_t value);
// Likewise for each chip of the rig that has a register at this address.
void host_write_address(host *machine, uint16_t address, uint8_t value);
// Reports a stop that no tune comes back from; CPU_AT_DEADLINE stands for a silent, endless
// routine.
bool host_fail(const host *machine, cpu_stop stop, ctq_report *report);

// For a source that a hosted program opened: its 64 KiB as the last call left them, and the
// cycles that this call took.
const uint8_t *host_memory(const ctq_source *source);
uint32_t host_busy_cycles(const ctq_source *source);

#endif
