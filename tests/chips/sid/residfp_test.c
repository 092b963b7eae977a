// The whole core against reSIDfp, on tunes made here.

#include "chips/sid/registers.h"
#include "tests/harness/test.h"
#include "tests/peers/residfp.h"

static void check_match(ctq_buffer tune, const char *model, double seconds, double most_db,
                        double least_contour) {
    residfp_match match = residfp_compare(buffer_view(&tune), 0, model, seconds);
    CHECK_THAT(match.spectrum.mean < most_db && match.contour > least_contour,
               "%s: the spectrum is %.2f dB off, and the contour correlates %.3f", model,
               match.spectrum.mean, match.contour);
    ctq_buffer_free(&tune);
}

TEST(a_medley_sounds_like_residfps_6581) {
    check_match(script_medley(1, 400), "6581", 8, 1.0, 0.95);
}

TEST(a_medley_sounds_like_residfps_8580) {
    check_match(script_medley(2, 400), "8580", 8, 0.5, 0.95);
}

// Their loudness differs by 30 dB from one to another, and from model to model.
static ctq_buffer each_combined_waveform(void) {
    const uint8_t controls[] = {0x31, 0x51, 0x61, 0x71, 0x55, 0x21};
    ctq_buffer script = {0};
    script_write(&script, SID_FREQUENCY_HIGH, 0x09);
    script_write(&script, SID_WIDTH_HIGH, 0x02);
    script_write(&script, SID_SUSTAIN_RELEASE, 0xf0);
    script_write(&script, 2 * SID_VOICE_REGISTERS + SID_FREQUENCY_HIGH, 0x0d);
    script_wait(&script, 25);
    for (size_t i = 0; i < sizeof controls; i++) {
        script_write(&script, SID_CONTROL, controls[i]);
        script_wait(&script, 15);
    }
    return script_to_psid(&script);
}

TEST(combined_waveforms_sound_like_residfps) {
    check_match(each_combined_waveform(), "6581", 2.1, 1.0, 0.98);
    check_match(each_combined_waveform(), "8580", 2.1, 1.0, 0.98);
}
