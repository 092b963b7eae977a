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

// ---- Listening

enum {
    TRIANGLE = 2,
    VOICES_WITH_LENGTHS = 4,
    HALT = 0x20,
    VOLUME_BITS = 0x1f,
    CONSTANT_ZERO = 0x10
};

static bool is_open(const uint8_t *registers, uint32_t voice) {
    uint8_t control = registers[voice * 4];
    return registers[STATUS] >> voice & 1 &&
           (voice == TRIANGLE ? control % GATE_SHUT != 0
                              : (control & VOLUME_BITS) != CONSTANT_ZERO);
}

static bool is_halted(const uint8_t *registers, uint32_t voice) {
    return registers[voice * 4] & (voice == TRIANGLE ? GATE_SHUT : HALT);
}

// A voice holds if its length counter is halted and its volume is not zero.
bool apu_voices_hold(const uint8_t *registers, uint32_t voices) {
    for (uint32_t voice = 0; voice < voices; voice++)
        if (is_open(registers, voice) && is_halted(registers, voice))
            return true;
    return false;
}

bool apu_strikes(const uint8_t *registers, uint8_t reg) {
    return reg < DMC_RATE && reg % 4 == 3 && is_open(registers, reg / 4) &&
           !is_halted(registers, reg / 4);
}

static bool sounds(const uint8_t *registers) {
    return apu_voices_hold(registers, VOICES_WITH_LENGTHS);
}

const listener_rules apu_listener = {
    .melody = {0x3f, 0, 0xff, 7, 0x3f, 0, 0xff, 7,    0xff,           0, 0xff, 7,
               0x3f, 0, 0x8f, 0, 0x4f, 0, 0xff, 0xff, [STATUS] = 0x1f},
    .rhythm = {[0] = 15, [4] = 15, [8] = 0x7f, [12] = 15, [STATUS] = DMC_ON},
    .volume_register = STATUS,
    .volume_bits = 0x1f,
    .sample_register = DMC_LEVEL,
    .sounds = sounds,
    .strikes = apu_strikes,
};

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
    {"the 2A03's control", 0, DMC_AND_CONTROL, LANE_CONTROL},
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
enum { AT_CLOCK = 0x84, WITH_FDS = 31, SLOWEST_NTSC_CLOCK = 1720000 };

static void read_header(byte_view header, uint32_t version, vgm_chip_header *chip,
                        ctq_report *report) {
    (void)version;
    chip->wiring.region = chip->wiring.clock < SLOWEST_NTSC_CLOCK ? CTQ_PAL : CTQ_NTSC;
    if (view_le32(header, AT_CLOCK) >> WITH_FDS)
        ctq_note(report, "its 2A03 has an FDS, which is left out");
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
    .clock_field = AT_CLOCK,
    .id = 0x14,
    .usual_volume = 0x100,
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
