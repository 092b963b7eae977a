// What a rig has been told so far: its sample memory, and the last value of each register.
// New chips get their memory from it, and the sound link sends each value as a change from the
// last.

#ifndef LIVE_REGISTER_CACHE_H
#define LIVE_REGISTER_CACHE_H

#include "lib/player/builder.h"

enum { CACHE_REGISTERS = 256, CACHE_CHANGES = 32 };

typedef struct {
    uint8_t *bytes; // NULL for a chip without memory
    uint32_t size;
    uint32_t used; // all beyond is zero
} cached_memory;

// Start from {0}.
typedef struct {
    ctq_rig rig;
    cached_memory memory[CTQ_MAX_CHIPS];
    ctq_upload changes[CACHE_CHANGES]; // they point into the memory
    uint32_t change_count;
    uint16_t values[CTQ_MAX_CHIPS][CACHE_REGISTERS];
} register_cache;

// Whether two rigs have the same chips, whatever their levels, pans and widths.
bool rig_same_chips(const ctq_rig *a, const ctq_rig *b);
bool rig_equal(const ctq_rig *a, const ctq_rig *b);

void register_cache_free(register_cache *cache);
// A chip keeps its memory if its place has the same core as before. False if memory ran out.
bool register_cache_set_rig(register_cache *cache, const ctq_rig *rig);
void register_cache_upload(register_cache *cache,
                           ctq_upload upload); // ignores what is out of range
void register_cache_write(register_cache *cache, ctq_write write);
void register_cache_forget_changes(register_cache *cache);

#endif
