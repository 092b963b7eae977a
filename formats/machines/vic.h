// The C64's video chip, as far as it bears on time: its raster counter, its raster interrupt, and
// the cycles that it steals from the processor to fetch characters and sprites. Like the CIA, it
// is not clocked.

#ifndef FORMATS_MACHINES_VIC_H
#define FORMATS_MACHINES_VIC_H

#include <stdbool.h>
#include <stdint.h>

#define VIC_NEVER UINT64_MAX

enum { VIC_CONTROL = 0x11, VIC_RASTER = 0x12, VIC_RAISED = 0x19, VIC_ENABLED = 0x1a };
enum { VIC_REGISTERS = 0x40 };

typedef struct {
    uint32_t line_cycles;
    uint32_t lines;
    uint8_t registers[VIC_REGISTERS];
    uint64_t raised_at;     // when the beam meets the line that the tune asked for, or met it
    uint64_t interrupt_at;  // the same if the interrupt is enabled, or else VIC_NEVER
    uint64_t steal_at;      // the next run of stolen cycles,
    uint64_t steal_end;     // and the first cycle after it
    uint64_t settled_until; // the end of a picture that was begun with the screen switch at
    bool settled_on;        // this setting
} vic;

// Leaves it as the KERNAL does, with the beam at the top at cycle 0.
void vic_reset(vic *chip, uint32_t line_cycles, uint32_t lines);
uint8_t vic_read(const vic *chip, uint64_t cycle, uint8_t reg);
void vic_write(vic *chip, uint64_t cycle, uint8_t reg, uint8_t value);
// Finds the first stolen cycles from this one on.
void vic_aim_steal(vic *chip, uint64_t cycle);

#endif
