#include "drivers/standard/nes.h"

#include <stdio.h>

enum { REG_CONTROL, REG_LOW = 2, REG_HIGH };
enum { CONSTANT_VOLUME = 0x10, ENDLESS = 0x20, LAST_LENGTH = 0x1f, FIRST_SWITCHES = 0xe0 };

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

uint8_t nes_volume_bits(const std_voice *voice, const nes_counter *counter) {
    if (!voice->sounding)
        return CONSTANT_VOLUME | ENDLESS;
    return (uint8_t)(voice->volume | (counter->decays ? 0 : CONSTANT_VOLUME) |
                     (counter->counts ? 0 : ENDLESS));
}

uint8_t nes_length_bits(const nes_counter *counter, uint8_t high) {
    return (uint8_t)((counter->length ^ 1) << 3 | high);
}

void nes_write_pulse(const std_track *track, nes_counter *counter, uint8_t base) {
    const std_voice *voice = track->voice;
    uint8_t high = (uint8_t)(voice->period >> 8);
    driver_write(track->context, base + REG_CONTROL,
                 (uint8_t)(voice->timbre << 6 | nes_volume_bits(voice, counter)));
    if (!voice->sounding)
        return;
    driver_write(track->context, base + REG_LOW, voice->period & 0xff);
    bool restarts = voice->struck && (counter->decays || counter->counts);
    if (restarts || !counter->high_is_sent || counter->high != high)
        driver_write(track->context, base + REG_HIGH, nes_length_bits(counter, high));
    counter->high_is_sent = true;
    counter->high = high;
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
