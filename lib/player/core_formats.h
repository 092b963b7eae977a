// What the file formats need to know of a chip. Each chip fills in the parts that apply to it in
// its own formats.c, and its ctq_core points at them.

#ifndef PLAYER_CORE_FORMATS_H
#define PLAYER_CORE_FORMATS_H

#include "lib/base/bytes.h"

// A run of registers where its machine's processor finds them. A list ends with a count of 0.
typedef struct {
    uint16_t address;
    uint8_t first_register;
    uint8_t count;
} core_addresses;

// Sample memory that an export carries along.
typedef struct {
    uint16_t address; // of its first byte, on its machine
    // The part of it that the chip may play while its registers hold these values. False if none.
    bool (*in_use)(const uint8_t *registers, uint32_t *start, uint32_t *end);
} core_samples;

// ---- The 6502 replay player, in NSF, SID and PRG exports (formats/replay)

enum { LANE_REGISTERS = 0x20 }; // the most that a chip with lanes may have

typedef enum {
    LANE_WRITES, // every write that does something is kept, in order
    LANE_PAIR,   // two registers that hold one number; only its value after each call is kept
    LANE_CONTROL // as LANE_WRITES, and it takes the writes that `bound_to_control` names
} lane_type;

// A few registers that change together, and so repeat together.
typedef struct {
    const char *name;
    uint8_t base;
    uint32_t registers; // a bit for each, counted from the chip's first
    lane_type type;
} lane_kind;

// A lane_kind's `base` and `registers`.
#define LANE_SPAN(first, count) (first), ((1u << (count)) - 1) << (first)

// What the chip is known to hold.
typedef struct {
    uint8_t values[LANE_REGISTERS];
    uint32_t known; // a bit for each register
} known_registers;

typedef struct {
    const lane_kind *lanes; // in the order in which they are played
    uint32_t lane_count;
    bool sets_up_all; // nothing clears the chip between songs, so each writes every register first

    // These two may be NULL.

    // Whether the write just made to `reg` acts even if it repeats the old value. Also forgets
    // the registers that the chip now changes by itself.
    bool (*always_acts)(known_registers *chip, uint8_t reg);
    // The registers, a bit each, whose writes in this call must keep their order against this one.
    uint32_t (*bound_to_control)(const known_registers *chip, uint8_t reg, uint8_t value);
} core_replay;

// ---- VGM logs (formats/vgm). A log holds up to two chips of each kind.

enum { VGM_PORT_REGISTERS = 8, VGM_MAX_CODES = 4 };

typedef struct {
    bool second; // of the two chips
    uint8_t reg;
    uint16_t value;
    bool completes; // it replaces the write just before, if that is to this register at this time
} vgm_chip_write;

// For a chip whose commands carry only part of a write: what came before. It starts zeroed.
typedef struct {
    uint8_t latched;
    uint16_t registers[VGM_PORT_REGISTERS];
} vgm_port;

typedef struct {
    const char *one;      // for messages: "a 2A03"
    const char *two;      // "two 2A03s"
    const char *system;   // for the tags
    uint8_t clock_field;  // its offset in the header
    uint8_t bank_block;   // the type of the data blocks that hold its samples for later copying
    uint8_t memory_block; // and of those that go straight to its memory; both 0 without samples

    uint8_t codes[VGM_MAX_CODES]; // the first bytes of its commands; unused ones are 0
    uint8_t command_size;         // at most 4

    // Writes made before a log starts, and after it ends. Only `reg` and `value` count.
    const ctq_write *set_up;
    uint32_t set_up_count;
    const ctq_write *silence;
    uint32_t silence_count;

    // Sets the model and region as the header has them. Returns the true clock, given the stated
    // one, which is in `wiring`.
    uint64_t (*read_header)(byte_view header, uint32_t version, ctq_wiring *wiring,
                            ctq_report *report);
    // Fills in its fields other than the clock. May be NULL.
    void (*write_header)(const ctq_wiring *wiring, uint8_t *header);
    // False if the command is for another chip that shares the code.
    bool (*read_command)(const uint8_t *command, vgm_port ports[2], vgm_chip_write *write);
    void (*write_command)(vgm_chip_write write, ctq_buffer *log);
} core_vgm;

#endif
