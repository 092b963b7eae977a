#include "drivers/standard/nes.h"

#include <stdio.h>

enum { REG_CONTROL, REG_LOW = 2, REG_HIGH };
enum { CONSTANT_VOLUME = 0x10, ENDLESS = 0x20, LAST_LENGTH = 0x1f, FIRST_SWITCHES = 0xe0 };

const ctq_field nes_setting_fields[NES_SETTINGS] = {
    STD_TUNE_FIELD,
    STD_QUIRK_FIELDS,
    {.name = "ODD-WRITES",
     .hint = "the chip is told what FamiTracker tells it, slips and all",
     .max = 1},
    STD_SEQUENCE_FIELD("DETUNE", "a scale of its own; 00 for equal temperament", NES_DETUNE_TABLE),
    STD_SEQUENCE_FIELD("SAW-DETUNE", "the same for the saw", NES_DETUNE_TABLE),
};

int16_t nes_detune_by(const std_track *track, uint32_t setting, uint8_t note) {
    ctq_row *const *tables = track->context->tables;
    uint16_t row = tables[STD_SETTINGS_TABLE]->values[setting];
    if (row == 0 || row >= STD_SEQUENCE_ROWS)
        return 0;
    return (int16_t)-ctq_sequence_value(&tables[NES_DETUNE_TABLE][row], note);
}

int16_t nes_detune(const std_track *track, uint8_t note) {
    return nes_detune_by(track, NES_DETUNE, note);
}

void nes_take_bend(const std_track *track, uint32_t field, int16_t value, uint8_t mode) {
    (void)field;
    (void)mode;
    std_bend(track, (int16_t)(value * 16));
}

void nes_take_counter(nes_counter *counter, uint8_t argument) {
    if (argument <= LAST_LENGTH) {
        counter->length = argument ^ 1;
        counter->counts = true;
    } else if (argument >= FIRST_SWITCHES) {
        counter->decays = argument & 1;
        counter->counts = argument & 2;
    }
}

uint16_t nes_period(const std_track *track, uint16_t overflow) {
    const std_voice *voice = track->voice;
    return voice->raw_period != voice->period && std_quirk(track, STD_OVERFLOWS) ? overflow
                                                                                 : voice->period;
}

bool nes_write_volume(const std_track *track, const nes_counter *counter, uint8_t base,
                      uint8_t duty) {
    const std_voice *voice = track->voice;
    bool sounds =
        counter->decays ? voice->sounding && track->context->master_volume : voice->volume;
    uint8_t bits = counter->decays ? std_scaled_volume(track, voice->envelope, 0)
                                   : CONSTANT_VOLUME | voice->volume;
    bits |= (uint8_t)(duty << 6 | (counter->counts ? 0 : ENDLESS));
    driver_write(track->context, base + REG_CONTROL, sounds ? bits : CONSTANT_VOLUME | ENDLESS);
    return sounds;
}

uint8_t nes_length_bits(const nes_counter *counter, uint8_t high) {
    return (uint8_t)((counter->length ^ 1) << 3 | high);
}

void nes_write_period(const std_track *track, nes_counter *counter, uint8_t base, uint16_t period) {
    uint8_t high = (uint8_t)(period >> 8);
    bool is_timed = counter->decays || counter->counts;
    bool is_due = !counter->high_is_sent || counter->high != high;
    driver_write(track->context, base + REG_LOW, period & 0xff);
    // Quirk, odd writes: while the chip times a note, only its start sets the period's high byte.
    if (!is_timed || !std_quirk(track, NES_ODD_WRITES)) {
        counter->high_is_sent = true;
        counter->high = high;
    } else {
        is_due = false;
    }
    if (is_due || (is_timed && track->voice->struck))
        driver_write(track->context, base + REG_HIGH, nes_length_bits(counter, high));
}

void nes_explain_counter(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument <= LAST_LENGTH)
        snprintf(out, size, "the chip ends each note, by row %02X of its lengths", argument);
    else if (argument >= FIRST_SWITCHES)
        snprintf(out, size, "the chip's decay is %s, and its length counter %s",
                 argument & 1 ? "on" : "off", argument & 2 ? "on" : "off");
    else
        snprintf(out, size, "does nothing");
}

void nes_explain_duty(uint8_t argument, uint32_t voice, char *out, size_t size) {
    enum { NOISE = 3 };
    static const char *const duties[] = {"12.5%: thin", "25%: reedy", "50%: hollow", "75%: reedy"};
    static const char *const noises[] = {"hiss", "a metallic buzz"};
    snprintf(out, size, "%s", voice == NOISE ? noises[argument & 1] : duties[argument & 3]);
}
