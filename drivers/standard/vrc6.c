// The standard driver on the VRC6: two pulses of eight widths, and a sawtooth.

#include "chips/vrc6/registers.h"
#include "drivers/list.h"
#include "drivers/standard/nes.h"

#include <stdio.h>

enum { VOICE_REGISTERS = 4, TOP_PERIOD = 0xfff, TOP_DUTY = 7, SAW_OVERDRIVE = 0x20 };
enum { ON_PULSES = 0x03, ON_SAW = 0x04 };

typedef struct {
    std_player player;
    uint8_t saw_level;
} vrc6_state;

static void take_value(const std_track *track, uint32_t field, int16_t value, uint8_t mode) {
    if (field == NES_BEND)
        nes_take_bend(track, field, value, mode);
    else if (track->index == VRC6_SAW)
        ((vrc6_state *)track->state)->saw_level = value & VRC6_SAW_RATE;
}

static int16_t detune(const std_track *track, uint8_t note) {
    return nes_detune_by(track, track->index == VRC6_SAW ? NES_SAW_DETUNE : NES_DETUNE, note);
}

// Quirk, odd writes: the volume column is multiplied in by halving and adding, which rounds up.
static uint8_t fine_saw_level(const std_track *track, uint8_t envelope) {
    const std_voice *voice = track->voice;
    if (!std_quirk(track, NES_ODD_WRITES) || track->context->master_volume < CTQ_FULL_VOLUME)
        return std_scaled_volume(track, envelope, 1);
    uint8_t column = voice->column / STD_EIGHTHS;
    if (!column || !envelope)
        return 0;
    uint8_t level = column & 1 ? envelope : envelope / 2;
    for (uint32_t bit = 1; bit < 4; bit++)
        level = (uint8_t)((level + (column >> bit & 1 ? envelope + 1 : 0)) / 2);
    return level > voice->tremolo_offset ? (uint8_t)(level - voice->tremolo_offset) : 1;
}

static uint8_t control_bits(const std_track *track) {
    const std_voice *voice = track->voice;
    if (!voice->sounding)
        return 0;
    if (track->index != VRC6_SAW)
        return (uint8_t)((voice->timbre & TOP_DUTY) << 4 | voice->volume);
    if (std_sequence(track, VRC6_SAW_FIELD))
        return fine_saw_level(track, ((vrc6_state *)track->state)->saw_level);
    // Quirk, odd writes: the volume column cannot silence an overdriven saw.
    bool sounds = voice->volume || (voice->envelope && track->context->master_volume &&
                                    std_quirk(track, NES_ODD_WRITES));
    return (uint8_t)(2 * voice->volume | (sounds && voice->timbre & 1 ? SAW_OVERDRIVE : 0));
}

static void write_all(void *state, const driver_context *context, bool all) {
    if (all)
        driver_write(context, VRC6_SCALING, 0);
    for (uint32_t voice = 0; voice < VRC6_VOICES; voice++) {
        std_track track = std_track_at(state, context, voice);
        uint8_t base = (uint8_t)(voice * VOICE_REGISTERS);
        driver_write(context, base + VRC6_CONTROL, control_bits(&track));
        if (!track.voice->sounding)
            continue;
        uint16_t period = nes_period(&track, track.voice->raw_period & TOP_PERIOD);
        driver_write(context, base + VRC6_PERIOD_LOW, period & 0xff);
        driver_write(context, base + VRC6_PERIOD_HIGH, period >> 8 | VRC6_ENABLE);
    }
}

static void start(void *state, const driver_context *context) {
    write_all(state, context, true);
}

static const std_adapter adapter = {
    .driver = {STD_DRIVER(vrc6_state)},
    .tunings = {{STD_PERIOD, 16, 1, TOP_PERIOD},
                {STD_PERIOD, 16, 1, TOP_PERIOD},
                {STD_PERIOD, 14, 1, TOP_PERIOD}},
    .own_sequences = 2,
    .start = start,
    .write = write_all,
    .detune = detune,
    .sequence = take_value,
};

static const ctq_voice voices[] = {STD_VOICE("pulse 1", "P1"), STD_VOICE("pulse 2", "P2"),
                                   STD_VOICE("sawtooth", "SW")};

static void explain_timbre(uint8_t argument, uint32_t voice, char *out, size_t size) {
    if (voice == VRC6_SAW)
        snprintf(out, size, "%s", argument & 1 ? "louder, and rasping above volume 5" : "clean");
    else
        snprintf(out, size, "a width of %d/16", (argument & TOP_DUTY) + 1);
}

static const ctq_command commands[] = {
    STD_COMMANDS(0, 0),
    STD_TIMBRE_COMMAND("a pulse's width, 00 to 07; 01 overdrives the saw", TOP_DUTY, 0,
                       explain_timbre, "V07 is a square wave"),
};

static const ctq_field instrument_fields[] = {
    NES_INSTRUMENT_FIELDS,
    STD_SEQUENCE_FIELD("SAW", "a finer envelope for the saw; 00 uses VOLUME", VRC6_SAW_TABLE),
};

static uint8_t suited_voices(const ctq_row *row) {
    static const char *const saws[] = {"saw", NULL};
    if (row->values[VRC6_SAW_FIELD] || std_name_has(row, saws))
        return ON_SAW;
    return row->values[STD_TIMBRE] ? ON_PULSES : 0;
}

static const ctq_table_kind tables[] = {
    STD_INSTRUMENT_TABLE(instrument_fields, suited_voices),
    STD_VOLUME_SEQUENCES,
    STD_TIMBRE_SEQUENCES("a pulse's width, 0 to 7; 1 overdrives the saw", TOP_DUTY),
    NES_TABLES(NES_SETTINGS),
    [VRC6_SAW_TABLE] =
        STD_SEQUENCES("saw", "SAW", "the saw's level, to 63; it rasps above 42", 0, VRC6_SAW_RATE),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NES_HOW_TO,
    [CTQ_HOW_PULSE] = "On tracks P1 and P2, type V00, the thinnest, to V07, a square. Or give the "
                      "instrument a timbre sequence.",
};

const ctq_chip_kind chip_vrc6 = {
    .name = "vrc6",
    .title = "VRC6 (standard)",
    .presets = "drivers/standard/vrc6.ctq",
    .core = &core_vrc6,
    NES_MACHINE,
    STD_KIND(adapter, voices, commands, tables, how_to),
};
