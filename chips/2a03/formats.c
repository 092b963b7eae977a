#include "chips/2a03/formats.h"

enum {
    TRIANGLE_GATE = 0x08,
    DMC_RATE = 0x10, // the registers below it are four for each of the other voices
    DMC_LEVEL = 0x11,
    DMC_START = 0x12,
    DMC_LENGTH = 0x13,
    STATUS = 0x15,
    FRAME_COUNTER = 0x17,
};
enum { SWEEP_ON = 0x80, DMC_ON = 0x10, OTHERS_ON = 0x0f, CLOCK_NOW = 0x80 };
enum { GATE_SHUT = 0x80, VOLUME_ZERO = 0x30 };

uint16_t apu_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    if (reg < DMC_RATE && reg % 4 == 0 && voices >> reg / 4 & 1)
        return reg == TRIANGLE_GATE ? GATE_SHUT : VOLUME_ZERO;
    if (reg == STATUS)
        return value & ~(voices & DMC_ON) & 0xff;
    return value;
}

// $4014 and $4016 belong to the sprites and the joypads.
const core_addresses apu_addresses[] = {
    {0x4000, 0, DMC_LENGTH + 1}, {0x4015, STATUS, 1}, {0x4017, FRAME_COUNTER, 1}, {0}};

enum { MEMORY_ADDRESS = 0x8000, FIRST_SAMPLE_ADDRESS = 0xc000 };

static bool samples_in_use(const uint8_t *registers, uint32_t *start, uint32_t *end) {
    *start = FIRST_SAMPLE_ADDRESS - MEMORY_ADDRESS + registers[DMC_START] * 64u;
    *end = *start + registers[DMC_LENGTH] * 16u + 1;
    return registers[STATUS] & DMC_ON;
}

const core_samples apu_samples = {.address = MEMORY_ADDRESS, .in_use = samples_in_use};

// ---- The replay player

// Sets of registers, a bit each.
enum { PULSE_PITCHES = 0x00ee, ALL_BUT_DMC = 0xddff, DMC_AND_CONTROL = 0xaf0000 };

static const lane_kind lanes[] = {
    {"pulse 1's volume", LANE_SPAN(0, 1), LANE_WRITES},
    {"pulse 1's pitch", LANE_SPAN(1, 3), LANE_WRITES},
    {"pulse 2's volume", LANE_SPAN(4, 1), LANE_WRITES},
    {"pulse 2's pitch", LANE_SPAN(5, 3), LANE_WRITES},
    {"the triangle's gate", LANE_SPAN(8, 1), LANE_WRITES},
    {"the triangle's pitch", LANE_SPAN(10, 2), LANE_WRITES},
    {"the noise's volume", LANE_SPAN(12, 1), LANE_WRITES},
    {"the noise's pitch", LANE_SPAN(14, 2), LANE_WRITES},
    {"the DPCM and control lane", 0, DMC_AND_CONTROL, LANE_CONTROL},
};

static bool always_acts(known_registers *chip, uint8_t reg) {
    uint32_t sweep = (reg & 4u) + 1;
    if (reg < TRIANGLE_GATE && (reg % 4 == 1 || reg % 4 == 2) && chip->values[sweep] & SWEEP_ON) {
        chip->known &= ~(3u << sweep); // a running sweep changes the period
        return true;
    }
    bool starts_note = reg < DMC_RATE && reg % 4 == 3;
    return starts_note || reg == DMC_LEVEL || reg >= STATUS;
}

// Clocking the frame counter steps the sweeps, and a voice that is off ignores a note's start.
static uint32_t bound_to_control(const known_registers *chip, uint8_t reg, uint8_t value) {
    if (reg == FRAME_COUNTER && value & CLOCK_NOW)
        return PULSE_PITCHES;
    if (reg == STATUS && (value ^ chip->values[STATUS]) & OTHERS_ON)
        return ALL_BUT_DMC;
    return 0;
}

const core_replay apu_replay = {
    .lanes = lanes,
    .lane_count = sizeof lanes / sizeof *lanes,
    .always_acts = always_acts,
    .bound_to_control = bound_to_control,
};

// ---- VGM

enum { WRITE_CODE = 0xb4, SECOND_CHIP = 0x80, FIRST_FDS_REGISTER = 0x20 };
enum { SLOWEST_NTSC_CLOCK = 1720000 };

static uint64_t read_header(byte_view header, uint32_t version, ctq_wiring *wiring,
                            ctq_report *report) {
    (void)header, (void)version, (void)report;
    wiring->region = wiring->clock < SLOWEST_NTSC_CLOCK ? CTQ_PAL : CTQ_NTSC;
    return wiring->clock;
}

static bool read_command(const uint8_t *command, vgm_port ports[2], vgm_chip_write *write) {
    (void)ports;
    *write = (vgm_chip_write){
        .second = command[1] & SECOND_CHIP, .reg = command[1] % SECOND_CHIP, .value = command[2]};
    return write->reg < FIRST_FDS_REGISTER;
}

static void write_command(vgm_chip_write write, ctq_buffer *log) {
    buffer_u8(log, WRITE_CODE);
    buffer_u8(log, write.reg | (write.second ? SECOND_CHIP : 0));
    buffer_u8(log, write.value);
}

const core_vgm apu_vgm = {
    .one = "a 2A03",
    .two = "two 2A03s",
    .system = "Nintendo Entertainment System",
    .clock_field = 0x84,
    .bank_block = 0x07,
    .memory_block = 0xc2,
    .codes = {WRITE_CODE},
    .command_size = 3,
    // Logs of NSF files take it for granted that the voices are on.
    .set_up = &(const ctq_write){.reg = STATUS, .value = OTHERS_ON},
    .set_up_count = 1,
    .silence = &(const ctq_write){.reg = STATUS, .value = 0},
    .silence_count = 1,
    .read_header = read_header,
    .read_command = read_command,
    .write_command = write_command,
};
