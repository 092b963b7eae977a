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
    NEGATED = 0x02,
    NO_STEREO = 0x04,
    NO_DIVIDER = 0x08, // the SN76494 and SN94624 count eight times as fast
    XNOR_NOISE = 0x10,
    // In a port's variant, with NO_STEREO.
    ZERO_IS_1 = 0x20,
    ZERO_IS_LOWEST = 0x40,
    T6W28 = 0x80,
};
enum { PORT_CODE = 0x50, SECOND_PORT_CODE = 0x30, STEREO_CODE = 0x4f, SECOND_STEREO_CODE = 0x3f };
enum { LATCH = 0x80 };

static void read_header(byte_view header, uint32_t version, vgm_chip_header *chip,
                        ctq_report *report) {
    uint16_t taps = version >= 0x110 ? view_le16(header, AT_NOISE_TAPS) : 0;
    uint8_t width = view_u8(header, AT_NOISE_WIDTH);
    bool sega = taps == 0 || taps == SEGA_TAPS;
    if (taps != 0 && (sega ? width != SEGA_WIDTH : taps != TI_TAPS || width != TI_WIDTH))
        ctq_note(report, "its SN76489 has a noise register of %u bits with taps $%04X; %s is used",
                 width, taps, sega ? "Sega's" : "TI's");
    chip->wiring.model = sega ? PSG_SEGA : PSG_TI;
    const uint8_t flags = version >= 0x151 ? view_u8(header, AT_FLAGS) : 0;
    chip->clock_factor = flags & NO_DIVIDER ? 8 : 1;
    chip->variant = flags & NO_STEREO;
    if (version >= 0x151 && sega == (bool)(flags & ZERO_IS_1024)) // not as the model has it
        chip->variant |= sega ? ZERO_IS_LOWEST : ZERO_IS_1;
    if (flags & (NEGATED | XNOR_NOISE))
        ctq_note(report, "its SN76489 has %s, which is played the usual way up",
                 flags & NEGATED ? "a negated output" : "inverted noise");
    if (chip->two && view_le32(header, AT_CLOCK) >> 31) {
        chip->two = false;
        chip->variant |= T6W28;
        ctq_note(report,
                 "its T6W28 plays as one SN76489, with each voice left, right or in the middle");
    }
}

static void write_header(const ctq_wiring *wiring, uint8_t *header) {
    bool sega = wiring->model == PSG_SEGA;
    header[AT_NOISE_TAPS] = sega ? SEGA_TAPS : TI_TAPS;
    header[AT_NOISE_WIDTH] = sega ? SEGA_WIDTH : TI_WIDTH;
    header[AT_FLAGS] = sega ? 0 : ZERO_IS_1024;
}

// The T6W28's first port has the tones and the left volumes. Its second has the right volumes and
// the noise, whose period is the one in tone 3's place. A voice plays at its louder volume, and on
// both sides unless the other is over 6 dB down.
static void fold_t6w28(const vgm_port ports[2], vgm_chip_write *write) {
    enum { VOICES = 4, SIX_DB = 3, RATE_OF_TONE_3 = 3 };
    const uint16_t *left = ports[0].registers;
    const uint16_t *right = ports[1].registers;
    const bool from_right = write->second;
    write->second = false;
    if (!is_attenuation(write->reg)) {
        bool noise_has_it = right[PSG_NOISE] % 4 == RATE_OF_TONE_3 &&
                            (left[PSG_TONE_3 + 1] & right[PSG_TONE_3 + 1]) == PSG_OFF;
        write->ignored =
            from_right != (write->reg == PSG_NOISE || (write->reg == PSG_TONE_3 && noise_has_it));
        return;
    }
    write->value = left[write->reg] < right[write->reg] ? left[write->reg] : right[write->reg];
    write->and_reg = PSG_STEREO;
    for (uint32_t voice = 0, reg = 1; voice < VOICES; voice++, reg += 2)
        write->and_value |= (uint16_t)((left[reg] <= right[reg] + SIX_DB) << (VOICES + voice) |
                                       (right[reg] <= left[reg] + SIX_DB) << voice);
}

// The port takes a register's number and low bits in one byte, and a period's high bits in another.
static bool read_command(const uint8_t *command, vgm_port ports[2], vgm_chip_write *write) {
    const uint8_t code = command[0];
    const uint8_t byte = command[1];
    const bool second = code == SECOND_PORT_CODE || code == SECOND_STEREO_CODE;
    if (code == STEREO_CODE || code == SECOND_STEREO_CODE) {
        *write = (vgm_chip_write){.second = second,
                                  .reg = PSG_STEREO,
                                  .value = byte,
                                  .ignored = ports[0].variant & (NO_STEREO | T6W28)};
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
    if (*value == 0 && is_period(port->latched) && port->variant & (ZERO_IS_1 | ZERO_IS_LOWEST))
        write->value = port->variant & ZERO_IS_1 ? 1 : 0x3ff;
    if (port->variant & T6W28)
        fold_t6w28(ports, write);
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
    .id = 0x00,
    .usual_volume = 0x80,
    .codes = {PORT_CODE, SECOND_PORT_CODE, STEREO_CODE, SECOND_STEREO_CODE},
    .command_size = 2,
    .silence = silence,
    .silence_count = sizeof silence / sizeof *silence,
    .read_header = read_header,
    .write_header = write_header,
    .read_command = read_command,
    .write_command = write_command,
};
