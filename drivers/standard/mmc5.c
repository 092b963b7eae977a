// The standard driver on the MMC5: two more of the 2A03's pulses, without the sweep.

#include "chips/mmc5/registers.h"
#include "drivers/list.h"
#include "drivers/standard/nes.h"

enum {
    VOICE_REGISTERS = MMC5_PULSE_REGISTERS / MMC5_PULSES,
    BOTH_PULSES = 0x03,
    OVERFLOWN_PERIOD = 0x3ff
};

typedef struct {
    std_player player;
    nes_counter counters[MMC5_PULSES];
} mmc5_state;

static bool take_effect(const std_track *track, ctq_effect effect) {
    if (effect.command == 'E')
        nes_take_counter(&((mmc5_state *)track->state)->counters[track->index], effect.argument);
    return effect.command == 'E';
}

static void write_all(void *state, const driver_context *context, bool all) {
    if (all)
        driver_write(context, MMC5_ENABLE, BOTH_PULSES);
    for (uint32_t voice = 0; voice < MMC5_PULSES; voice++) {
        std_track track = std_track_at(state, context, voice);
        nes_counter *counter = &((mmc5_state *)state)->counters[voice];
        uint8_t base = (uint8_t)(voice * VOICE_REGISTERS);
        counter->high_is_sent &= !all;
        // Quirk, odd writes: the last eighths of a fade are silent.
        if (track.voice->column < STD_EIGHTHS && std_quirk(&track, NES_ODD_WRITES))
            track.voice->volume = 0;
        if (nes_write_volume(&track, counter, base, track.voice->timbre))
            nes_write_period(&track, counter, base, nes_period(&track, OVERFLOWN_PERIOD));
    }
}

static void start(void *state, const driver_context *context) {
    write_all(state, context, true);
}

static const std_adapter adapter = {
    .driver = {STD_DRIVER(mmc5_state)},
    .tunings = {NES_PULSE_TUNING, NES_PULSE_TUNING},
    .own_sequences = 1,
    .start = start,
    .write = write_all,
    .effect = take_effect,
    .detune = nes_detune,
    .sequence = nes_take_bend,
};

static const ctq_voice voices[] = {STD_VOICE("pulse 1", "P1"), STD_VOICE("pulse 2", "P2")};

static const ctq_command commands[] = {
    STD_COMMANDS(0, 0),
    STD_TIMBRE_COMMAND("the pulse's width, 00 to 03", 3, 0, nes_explain_duty,
                       "V02 is a square wave"),
    NES_COUNTER_COMMAND(0),
};

static const ctq_field instrument_fields[] = {NES_INSTRUMENT_FIELDS};

static const ctq_table_kind tables[] = {
    STD_INSTRUMENT_TABLE(instrument_fields, NULL),
    STD_VOLUME_SEQUENCES,
    STD_TIMBRE_SEQUENCES("the pulse's width, 0 to 3", 3),
    NES_TABLES(NES_SAW_DETUNE),
};

static const char *const how_to[CTQ_HOW_COUNT] = {
    NES_HOW_TO,
    [CTQ_HOW_PULSE] =
        "Type V00, V01 or V02 for 12.5%, 25% or 50%. Or give the instrument a timbre sequence.",
};

const ctq_chip_kind chip_mmc5 = {
    .name = "mmc5",
    .title = "MMC5 (standard)",
    .presets = "drivers/standard/mmc5.ctq",
    .core = &core_mmc5,
    NES_MACHINE,
    STD_KIND(adapter, voices, commands, tables, how_to),
};
