#include "chips/sn76489/formats.h"

#include "chips/sn76489/registers.h"

static bool is_attenuation(uint8_t reg) {
    return reg % 2 && reg < PSG_STEREO;
}

static bool is_period(uint8_t reg) {
    return reg % 2 == 0 && reg != PSG_NOISE;
}

uint16_t psg_muted_value(uint8_t voices, uint8_t reg, uint16_t value) {
    return is_attenuation(reg) && voices >> reg / 2 & 1 ? PSG_OFF : value;
}

// ---- VGM

enum { AT_CLOCK = 0x0c, AT_NOISE_TAPS = 0x28, AT_NOISE_WIDTH = 0x2a, AT_FLAGS = 0x2b };
enum { SEGA_TAPS = 0x0009, SEGA_WIDTH = 16, TI_TAPS = 0x0003, TI_WIDTH = 15 };
enum {
    ZERO_IS_1024 = 0x01, // as a period
    NO_DIVIDER = 0x08,   // the SN76494 and SN94624 count eight times as fast
};
enum { PORT_CODE = 0x50, SECOND_PORT_CODE = 0x30, STEREO_CODE = 0x4f, SECOND_STEREO_CODE = 0x3f };
enum { LATCH = 0x80 };

static uint64_t read_header(byte_view header, uint32_t version, ctq_wiring *wiring,
                            ctq_report *report) {
    uint16_t taps = version >= 0x110 ? view_le16(header, AT_NOISE_TAPS) : 0;
    uint8_t width = view_u8(header, AT_NOISE_WIDTH);
    bool sega = taps == 0 || taps == SEGA_TAPS;
    if (taps != 0 && (sega ? width != SEGA_WIDTH : taps != TI_TAPS || width != TI_WIDTH))
        ctq_note(report, "its SN76489 has a noise register of %u bits with taps $%04X; %s is used",
                 width, taps, sega ? "Sega's" : "TI's");
    wiring->model = sega ? PSG_SEGA : PSG_TI;
    bool undivided = version >= 0x151 && view_u8(header, AT_FLAGS) & NO_DIVIDER;
    return (uint64_t)wiring->clock * (undivided ? 8 : 1);
}

static void write_header(const ctq_wiring *wiring, uint8_t *header) {
    bool sega = wiring->model == PSG_SEGA;
    header[AT_NOISE_TAPS] = sega ? SEGA_TAPS : TI_TAPS;
    header[AT_NOISE_WIDTH] = sega ? SEGA_WIDTH : TI_WIDTH;
    header[AT_FLAGS] = sega ? 0 : ZERO_IS_1024;
}

// The port takes a register's number and low bits in one byte, and a period's high bits in another.
static bool read_command(const uint8_t *command, vgm_port ports[2], vgm_chip_write *write) {
    const uint8_t code = command[0];
    const uint8_t byte = command[1];
    const bool second = code == SECOND_PORT_CODE || code == SECOND_STEREO_CODE;
    if (code == STEREO_CODE || code == SECOND_STEREO_CODE) {
        *write = (vgm_chip_write){.second = second, .reg = PSG_STEREO, .value = byte};
        return true;
    }
    vgm_port *port = &ports[second];
    if (byte & LATCH)
        port->latched = byte >> 4 & 0x07;
    uint16_t *value = &port->registers[port->latched];
    bool high_bits = !(byte & LATCH) && is_period(port->latched);
    *value = (uint16_t)(high_bits ? (byte & 0x3f) << 4 | (*value & 0x0f)
                                  : (*value & 0x3f0) | (byte & 0x0f));
    *write = (vgm_chip_write){second, port->latched, *value, .completes = high_bits};
    return true;
}

static void write_command(vgm_chip_write write, ctq_buffer *log) {
    if (write.reg == PSG_STEREO) {
        buffer_u8(log, write.second ? SECOND_STEREO_CODE : STEREO_CODE);
        buffer_u8(log, write.value);
        return;
    }
    const uint8_t code = write.second ? SECOND_PORT_CODE : PORT_CODE;
    buffer_u8(log, code);
    buffer_u8(log, (uint32_t)(LATCH | write.reg << 4 | (write.value & 0x0f)));
    if (is_period(write.reg)) {
        buffer_u8(log, code);
        buffer_u8(log, write.value >> 4 & 0x3f);
    }
}

static const ctq_write silence[] = {
    {.reg = 1, .value = PSG_OFF},
    {.reg = 3, .value = PSG_OFF},
    {.reg = 5, .value = PSG_OFF},
    {.reg = 7, .value = PSG_OFF},
};

const core_vgm psg_vgm = {
    .one = "an SN76489",
    .two = "two SN76489s",
    .system = "SN76489",
    .clock_field = AT_CLOCK,
    .codes = {PORT_CODE, SECOND_PORT_CODE, STEREO_CODE, SECOND_STEREO_CODE},
    .command_size = 2,
    .silence = silence,
    .silence_count = sizeof silence / sizeof *silence,
    .read_header = read_header,
    .write_header = write_header,
    .read_command = read_command,
    .write_command = write_command,
};
