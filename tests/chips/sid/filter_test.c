// The filter at every resonance and mode, on both models, at each output rate against 192 kHz.
// An unstable filter rings at a half or a third of a steady note's pitch.

#include "chips/sid/oscillator.h"
#include "chips/sid/registers.h"
#include "tests/harness/probe.h"
#include "tests/harness/test.h"

#include <complex.h>

enum { PAL = 985248, RESONANCES = 16, MODES = 7, HIGHEST_RATE = 192000 };
enum { SETTINGS = (RESONANCES + 4) * MODES }; // the highest resonance gets five rounds

typedef struct {
    double note;  // dB, of its first three harmonics
    double below; // dB, of what lies under them, beside that
} response;

// The amplitude at exactly this frequency: too short a time is heard for measure_tone's search.
static double amplitude(signal_buffer heard, double hz) {
    double complex turn = cexp(2 * (double complex)I * M_PI * hz / heard.rate);
    double complex sum = 0;
    for (size_t i = 0; i < heard.count; i++) {
        double place = ((double)i + 0.5) / (double)heard.count;
        double bell = place * (1 - place);
        sum = sum * turn + heard.samples[i] * bell * bell * bell;
    }
    return 280 * cabs(sum) / (double)heard.count; // the cubed bell's mean is 1/140
}

// The cutoffs, pitches and widths come round at different paces. The 6581 distorts most at low
// cutoffs.
static response respond(probe *chip, uint32_t setting) {
    static const uint16_t cutoffs[] = {0,    0x5e, 0xbc,  0x11a, 0x178, 0x240,
                                       0x20, 0x90, 0x450, 0x7ff, 0x40};
    static const uint16_t frequencies[] = {6340, 9142, 12750, 18000};
    uint32_t resonance = setting / MODES < RESONANCES ? setting / MODES : RESONANCES - 1;
    uint16_t frequency = frequencies[setting % 4];
    uint32_t voices = setting % 5 ? 1 : SID_VOICES;
    for (uint32_t voice = 0; voice < SID_VOICES; voice++) {
        uint8_t first = (uint8_t)(voice * SID_VOICE_REGISTERS);
        uint8_t control =
            (setting % 3 ? SID_PULSE : SID_SAWTOOTH) | (voice < voices ? SID_GATE : 0);
        probe_write(chip, first + SID_FREQUENCY_LOW, frequency & 0xff);
        probe_write(chip, first + SID_FREQUENCY_HIGH, frequency >> 8);
        probe_write(chip, first + SID_WIDTH_HIGH, (uint16_t)(setting % 3 * 5));
        probe_write(chip, first + SID_SUSTAIN_RELEASE, 0xf0);
        probe_write(chip, first + SID_CONTROL, control);
    }
    probe_write(chip, SID_CUTOFF_LOW, cutoffs[setting % 11] & 7);
    probe_write(chip, SID_CUTOFF_HIGH, cutoffs[setting % 11] >> 3);
    probe_write(chip, SID_RESONANCE_ROUTING, (uint16_t)(resonance << 4 | ((1u << voices) - 1)));
    probe_write(chip, SID_MODE_VOLUME, (uint16_t)((setting % MODES + 1) << 4 | SID_VOLUME));
    probe_listen(chip, 0.04);

    signal_buffer heard = probe_listen(chip, 0.04);
    float mean = (float)measure_mean(heard);
    for (size_t i = 0; i < heard.count; i++)
        heard.samples[i] -= mean;
    double hz = (double)frequency * PAL / SID_TURN;
    double note =
        hypot(amplitude(heard, hz), hypot(amplitude(heard, 2 * hz), amplitude(heard, 3 * hz)));
    double below = hypot(amplitude(heard, hz / 2), amplitude(heard, hz / 3));
    const double faintest = 0.01; // a note that the filter has shut out is not to be measured
    return (response){measure_db(note + faintest), measure_db(below / (note + faintest))};
}

static void sweep(const char *model) {
    static const uint32_t rates[] = {HIGHEST_RATE, 96000, 48000, 44100, 32000, 22050, 11025, 8000};
    double wanted[SETTINGS];
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        probe *chip = probe_new(probe_wiring("sid", model, PAL), rates[i]);
        for (uint32_t setting = 0; setting < SETTINGS; setting++) {
            response got = respond(chip, setting);
            if (i == 0)
                wanted[setting] = got.note;
            double gap = got.note - wanted[setting];
            CHECK_THAT(got.below < -26 && fabs(gap) < (rates[i] < 22050 ? 6 : 3),
                       "%u Hz, setting %u: %.1f dB below the note, which is %.1f dB off", rates[i],
                       setting, got.below, gap);
        }
        probe_free(chip);
    }
}

TEST(the_6581s_filter_is_stable_at_every_setting_and_rate) {
    sweep("6581");
}

TEST(the_8580s_filter_is_stable_at_every_setting_and_rate) {
    sweep("8580");
}
