// What a rig has been told so far: its sample memory, and the last value of each register.
// From it, chips that were not there at the start can be brought up to date.

#ifndef LIVE_REGISTER_CACHE_H
#define LIVE_REGISTER_CACHE_H

#include "lib/player/builder.h"

enum { SHADOW_REGISTERS = 256, SHADOW_CHANGES = 32 };

typedef struct {
    uint8_t *bytes; // NULL for a chip without memory
    uint32_t size;
    uint32_t used; // all beyond is zero
} shadow_memory;

// Start from {0}.
typedef struct {
    ctq_rig rig;
    shadow_memory memory[CTQ_MAX_CHIPS];
    ctq_upload changes[SHADOW_CHANGES]; // they point into the memory
    uint32_t change_count;
    uint16_t values[CTQ_MAX_CHIPS][SHADOW_REGISTERS];
    uint64_t written[CTQ_MAX_CHIPS][SHADOW_REGISTERS]; // which write it was; 0 for none
    uint64_t writes;
} shadow;

// Whether two rigs have the same chips, whatever their levels, pans and widths.
bool rig_same_chips(const ctq_rig *a, const ctq_rig *b);
bool rig_equal(const ctq_rig *a, const ctq_rig *b);

void shadow_free(shadow *s);
// A chip keeps its memory if its place has the same core as before. False if memory ran out.
bool shadow_set_rig(shadow *s, const ctq_rig *rig);
void shadow_upload(shadow *s, ctq_upload upload); // ignores what is out of range
void shadow_write(shadow *s, ctq_write write);
void shadow_forget_registers(shadow *s);
void shadow_forget_changes(shadow *s);

// Writes each register's last value, in the order in which they were last written.
void shadow_restate(const shadow *s, frame_builder *out);

#endif
