// The SID against libsidplayfp's reSIDfp. Our times include the 6502 host, as the peer's do.

#include "chips/sid/oscillator.h"
#include "tests/bench/bench.h"
#include "tests/peers/residfp.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SECONDS = 15, TIMED_SECONDS = 30, FRAMES = 50 * TIMED_SECONDS, NAME_SIZE = 300 };
enum { SPEED_TARGET = 80, ALIASING_TARGET = 70, SPECTRUM_TARGET = 2 };
enum { SURVEY_STRIDE = 400 };
enum { MODEL_BYTE = 0x77, MODEL_SHIFT = 4 }; // in a PSID file

static const double CONTOUR_TARGET = 0.92;
static const char *const models[] = {"6581", "8580"};

static peer with_model(peer player, const char *model) {
    player.options = model;
    return player;
}

static void race(const char *title, ctq_buffer tune) {
    for (int i = 0; i < SID_MODELS && tune.size > 0; i++) {
        char what[NAME_SIZE];
        snprintf(what, sizeof what, "SID %s, %s", models[i], title);
        // Both programs take the model from the header.
        tune.bytes[MODEL_BYTE] &= (uint8_t) ~(3 << MODEL_SHIFT);
        tune.bytes[MODEL_BYTE] |= (uint8_t)((i + 1) << MODEL_SHIFT);
        bench_song song = {tune, "sid"};
        bench_against(what, song, song, "reSIDfp", TIMED_SECONDS, SPEED_TARGET);
        residfp_match match = residfp_compare(buffer_view(&tune), 0, models[i], SECONDS);
        bench_row("  spectrum against the peer's", match.spectrum.mean, " dB", AT_MOST,
                  SPECTRUM_TARGET, "at worst %.1f dB (%.0f Hz)", match.spectrum.worst,
                  match.spectrum.worst_hz);
        bench_row("  loudness contour", 100 * match.contour, "%", AT_LEAST, 100 * CONTOUR_TARGET,
                  "correlation");
    }
    ctq_buffer_free(&tune);
}

BENCH(sid_aliasing) {
    enum { FREQUENCY = 0xf7a3 };
    ctq_buffer script = {0};
    script_write(&script, SID_FREQUENCY_LOW, FREQUENCY);
    script_write(&script, SID_FREQUENCY_HIGH, FREQUENCY >> 8);
    script_write(&script, SID_SUSTAIN_RELEASE, 0xf0);
    script_write(&script, SID_CONTROL, SID_SAWTOOTH | SID_GATE);
    ctq_buffer note = script_to_psid(&script);
    for (int i = 0; i < SID_MODELS; i++) {
        char what[NAME_SIZE];
        snprintf(what, sizeof what, "SID %s: aliasing below a 3.7 kHz sawtooth", models[i]);
        peer ours = with_model(peer_chiptrq, models[i]);
        peer theirs = with_model(peer_residfp, models[i]);
        bench_aliasing(what, buffer_view(&note), (double)FREQUENCY * RESIDFP_CLOCK / SID_TURN,
                       &ours, &theirs, ALIASING_TARGET);
    }
    ctq_buffer_free(&note);
}

BENCH(sid_medley) {
    race("a generated medley", script_medley(3, FRAMES));
}

BENCH(sid_tunes) {
    race("Fairchild", bench_hvsc("MUSICIANS/M/Mitch_and_Dane/Dane/Fairchild.sid"));
    race("Cybernoid II", bench_hvsc("MUSICIANS/T/Tel_Jeroen/Cybernoid_II.sid"));
}

typedef struct {
    uint32_t tunes;
    double gap_sum, worst_gap;
    double contour_sum, worst_contour;
} tally;

static void count_tune(tally *sum, byte_view tune, const char *model) {
    residfp_match match = residfp_compare(tune, 0, model, SECONDS);
    sum->tunes++;
    sum->gap_sum += match.spectrum.mean;
    sum->worst_gap = fmax(sum->worst_gap, match.spectrum.mean);
    sum->contour_sum += match.contour;
    sum->worst_contour = fmin(sum->worst_contour, match.contour);
}

// Every 400th tune of the list; none of them had a part in the calibration.
BENCH(sid_survey) {
    tally sums[SID_MODELS] = {{.worst_contour = 1}, {.worst_contour = 1}};
    ctq_buffer list = bench_corpus("jch/hvsc-tunes.tsv");
    buffer_u8(&list, 0);
    char *rest = NULL;
    char *line = list.failed ? NULL : strtok_r((char *)list.bytes, "\r\n", &rest);
    for (uint32_t number = 1; line; number++, line = strtok_r(NULL, "\r\n", &rest)) {
        if (number % SURVEY_STRIDE != 0 || !strchr(line, '\t'))
            continue;
        ctq_buffer tune = bench_hvsc(strchr(line, '\t') + 1);
        if (tune.size == 0)
            break;
        for (int i = 0; i < SID_MODELS && view_matches(buffer_view(&tune), 0, "PSID"); i++)
            count_tune(&sums[i], buffer_view(&tune), models[i]);
        ctq_buffer_free(&tune);
    }
    for (int i = 0; i < SID_MODELS && sums[i].tunes > 0; i++) {
        const tally *sum = &sums[i];
        char what[NAME_SIZE];
        snprintf(what, sizeof what, "SID %s, %u tunes: worst spectrum", models[i], sum->tunes);
        bench_row(what, sum->worst_gap, " dB", AT_MOST, SPECTRUM_TARGET, "mean %.2f dB",
                  sum->gap_sum / sum->tunes);
        bench_row("  worst loudness contour", 100 * sum->worst_contour, "%", AT_LEAST,
                  100 * CONTOUR_TARGET, "mean correlation %.3f", sum->contour_sum / sum->tunes);
    }
    ctq_buffer_free(&list);
}
