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

// ---- Tunes that are programs (formats/machines), whose end and loop are found by listening

enum { LISTENER_REGISTERS = 0x20 };

// What a kind of chip's registers mean to the ear.
typedef struct {
    // The bits of each register that carry the tune. The rhythm finds the loop where the melody
    // never repeats, as under a vibrato that is never reset.
    uint8_t melody[LISTENER_REGISTERS];
    uint8_t rhythm[LISTENER_REGISTERS];
    // With none of these bits set the voices are silent, whatever else is written. A chip that has
    // no such switch leaves them 0.
    uint8_t volume_register;
    uint8_t volume_bits;
    // Samples played on this register are heard even then. 0 if there is none.
    uint8_t sample_register;
    // Whether the chip would sound for ever if it were left like this.
    bool (*sounds)(const uint8_t *registers);
    // Whether a write to `reg` starts a note that the chip ends by itself, though it may change no
    // bit. May be NULL.
    bool (*strikes)(const uint8_t *registers, uint8_t reg);
} listener_rules;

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
    bool ignored; // it does nothing to this chip
    // A second write that the same command makes, if `and_reg` is not 0.
    uint8_t and_reg;
    uint16_t and_value;
    bool completes; // it replaces the write just before, if that is to this register at this time
} vgm_chip_write;

// For a chip whose commands carry only part of a write: what came before. It starts zeroed,
// but for `variant`.
typedef struct {
    uint8_t variant; // as read_header found it
    uint8_t latched;
    uint16_t registers[VGM_PORT_REGISTERS];
} vgm_port;

// A kind of chip as the header has it.
typedef struct {
    ctq_wiring wiring;
    uint64_t clock_factor; // from a stated clock to the true one
    bool two;
    uint8_t variant; // what the chip's read_command must know
} vgm_chip_header;

typedef struct {
    const char *one;       // for messages: "a 2A03"
    const char *two;       // "two 2A03s"
    const char *system;    // for the tags
    uint8_t clock_field;   // its offset in the header
    uint8_t id;            // in the extra header
    uint16_t usual_volume; // there, of 0x100
    uint8_t bank_block;    // the type of the data blocks that hold its samples for later copying
    uint8_t memory_block;  // and of those that go straight to its memory; both 0 without samples

    uint8_t codes[VGM_MAX_CODES]; // the first bytes of its commands; unused ones are 0
    uint8_t command_size;         // at most 4

    // Writes made before a log starts, and after it ends. Only `reg` and `value` count.
    const ctq_write *set_up;
    uint32_t set_up_count;
    const ctq_write *silence;
    uint32_t silence_count;

    // Given the stated clock and count of chips, sets what the header's other fields say.
    void (*read_header)(byte_view header, uint32_t version, vgm_chip_header *chip,
                        ctq_report *report);
    // Fills in its fields other than the clock. May be NULL.
    void (*write_header)(const ctq_wiring *wiring, uint8_t *header);
    // False if the command is for another chip that shares the code.
    bool (*read_command)(const uint8_t *command, vgm_port ports[2], vgm_chip_write *write);
    void (*write_command)(vgm_chip_write write, ctq_buffer *log);
} core_vgm;

#endif
