// One pattern means one thing on every standard kind. The judge is the sound.

#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

enum { RATE = 44100 };

// The first track of a standard kind plays `cells` with a blank instrument, at 50 frames a second.
typedef struct {
    const ctq_chip_kind *kind;
    signal_buffer sound;
    double start; // of the first note
} played;

static played play(const ctq_chip_kind *kind, const char *song, const char *cells, double seconds) {
    ctq_file file = test_song("region pal\nrows 40\nchip %s\nsong %s\npattern %s 00\n%s\n",
                              kind->name, song, kind->voices[0].label, cells);
    size_t count = (size_t)(seconds * RATE);
    float *pairs = test_render(&file, 0, count);
    played p = {kind, signal_from_floats(pairs, count, RATE, SIDE_MID), 0};
    free(pairs);
    ctq_file_free(&file);
    size_t at = 0;
    for (double peak = measure_peak(p.sound); fabsf(p.sound.samples[at]) < peak / 5;)
        at++;
    p.start = (double)at / RATE;
    return p;
}

static signal_buffer part(const played *p, double from, double to) {
    return signal_part(p->sound, p->start + from, p->start + to);
}

// How unlike itself the sound is, this many samples later.
static double change_over(signal_buffer s, size_t lag) {
    double sum = 0;
    for (size_t i = 0; i < s.count / 2; i++)
        sum += pow(s.samples[i] - s.samples[i + lag], 2);
    return sum;
}

// Semitones above A-4, in the middle of one frame: too short a time for a spectrum.
static double pitch_in_frame(const played *p, uint32_t frame) {
    signal_buffer s = part(p, frame * 0.02 + 0.003, frame * 0.02 + 0.018);
    double worst = 0;
    for (size_t lag = 1; lag + 1 < s.count / 2; lag++) {
        double before = change_over(s, lag - 1), here = change_over(s, lag),
               after = change_over(s, lag + 1);
        worst = fmax(worst, here);
        if (here < worst / 4 && here <= before && here < after) {
            double period = (double)lag + (before - after) / (2 * (before - 2 * here + after));
            return 12 * log2(RATE / period / 440);
        }
    }
    FAIL("%s has no pitch in frame %u", p->kind->name, frame);
}

static void on_every_chip(const char *song, const char *cells, double seconds,
                          void (*check)(const played *p)) {
    uint32_t kinds = 0;
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        if (!ctq_chip_kind_at(i)->has_volume)
            continue;
        played p = play(ctq_chip_kind_at(i), song, cells, seconds);
        check(&p);
        signal_free(&p.sound);
        kinds++;
    }
    CHECK(kinds >= 6);
}

static void expect_pitch(const played *p, uint32_t frame, double semitones) {
    double heard = pitch_in_frame(p, frame);
    CHECK_THAT(fabs(heard - semitones) < 0.12, "%s, frame %u: %.2f semitones, not %.2f",
               p->kind->name, frame, heard, semitones);
}

#define PLAIN "rate 50 tempo 125"

static void check_notes(const played *p) {
    static const double semitones[] = {0, -9, 7, 0, 4, 7};
    static const uint32_t frames[] = {2, 14, 26, 39, 40, 41};
    for (uint32_t i = 0; i < 6; i++)
        expect_pitch(p, frames[i], semitones[i]);
}

TEST(notes_and_arpeggios_have_the_same_pitches_on_every_chip) {
    on_every_chip(PLAIN, "00 A-4 00\n02 C-4 00\n04 E-5 00\n06 A-4 00 . 047", 1, check_notes);
}

static void check_slides(const played *p) {
    for (uint32_t frame = 1; frame < 24; frame += 5)
        expect_pitch(p, frame, (frame + 1) * 8 / 32.0);
    expect_pitch(p, 27, 6 - 4 * 16 / 32.0);
    expect_pitch(p, 50, -5);
}

TEST(slides_and_glides_go_as_fast_on_every_chip) {
    on_every_chip(PLAIN, "00 A-4 00 . 108\n04 E-4 00 . 310", 1.2, check_slides);
}

// At speed 4 a wave takes 16 frames, and depth A reaches 21/32 of a semitone.
static void check_vibrato(const played *p) {
    for (uint32_t wave = 0; wave < 3; wave++) {
        expect_pitch(p, 16 * wave + 3, 21 / 32.0);
        expect_pitch(p, 16 * wave + 7, 0);
        expect_pitch(p, 16 * wave + 11, -21 / 32.0);
    }
}

TEST(vibrato_is_as_fast_and_as_deep_on_every_chip) {
    on_every_chip(PLAIN, "00 A-4 00 . 44A", 1.1, check_vibrato);
}

// The SN76489 has steps of 2 dB, and the NES's mixer squeezes the loud end.
static void expect_level(const played *p, uint32_t frame, uint32_t volume) {
    double full = measure_tone(part(p, 0.06, 0.12), 440);
    double heard = measure_tone(part(p, frame * 0.02 + 0.012, frame * 0.02 + 0.058), 440) / full;
    CHECK_THAT(volume ? fabs(measure_db(heard * 15 / volume)) < 1.6 : heard < 0.02,
               "%s, frame %u: a volume of %.1f, not %u", p->kind->name, frame, 15 * heard, volume);
}

static void check_volumes(const played *p) {
    expect_level(p, 14, 8);
    expect_level(p, 26, 3);
    expect_level(p, 39, 12);
    for (uint32_t volume = 11; volume >= 5; volume -= 3)
        expect_level(p, 48 + 8 * (11 - volume) + 3, volume);
    expect_level(p, 150, 0);
}

TEST(volumes_and_fades_are_as_loud_on_every_chip) {
    on_every_chip(PLAIN, "00 A-4 00 F\n02 --- .. 8\n04 --- .. 3\n06 --- .. C\n08 --- .. . A01", 3.2,
                  check_volumes);
}

// Row 28 hex is ten beats in.
static void check_tempo(const played *p) {
    played later = *p;
    later.start += 1;
    while (measure_rms(part(&later, 0, 0.002)) < measure_rms(part(p, 0.02, 0.06)) / 3)
        later.start += 0.001;
    CHECK_THAT(fabs(later.start - p->start - 10 * 60 / 140.0) < 0.013, "%s: ten beats take %.3f s",
               p->kind->name, later.start - p->start);
}

TEST(a_tempo_is_the_same_bpm_on_every_chip) {
    on_every_chip("tempo 140", "00 A-4 00\n01 OFF\n28 A-4 00", 4.5, check_tempo);
}
