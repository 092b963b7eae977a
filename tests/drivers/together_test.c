// The chips as one band: in tune, in time, in balance, and clean in every example.

#include "chiptrq/player.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <glob.h>
#include <strings.h>

enum { RATE = 44100, FAMILIES = 4, NOTE_ROW = 2 };
enum { C_3 = 36, E_3 = 40, A_3 = 45, C_4 = 48, F_SHARP_4 = 54, A_4 = 57, D_5 = 62, G_5 = 67 };

static const char *const families[FAMILIES] = {"2a03", "sid", "sn76489", "paula"};
static const char *const region_names[] = {[CTQ_NTSC] = "NTSC", [CTQ_PAL] = "PAL"};
static const double SILENCE = 0.001; // 60 dB below full scale

static ctq_module *presets_of(const ctq_chip_kind *kind) {
    ctq_report report = {0};
    ctq_module *presets = ctq_presets(kind, &report);
    CHECK_THAT(presets, "%s", report.error);
    return presets;
}

static void add_with_presets(ctq_module *module, const ctq_chip_kind *kind) {
    ctq_report report = {0};
    CHECK_THAT(ctq_module_add_chip(module, kind, &report), "%s", report.error);
    ctq_module *presets = presets_of(kind);
    for (uint32_t table = 0; table < kind->table_count; table++) {
        const ctq_row *from = ctq_chip_table(presets, 0, table);
        ctq_row *to = ctq_chip_table(module, module->chip_count - 1, table);
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++) {
            memcpy(to[row].values, from[row].values, sizeof to[row].values);
            memcpy(to[row].name, from[row].name, sizeof to[row].name);
            CHECK(ctq_row_set_sample(module, &to[row], from[row].sample, from[row].sample_size));
        }
    }
    ctq_module_free(presets);
}

// All four chips with their presets. The frames are those of `first`'s machine.
static ctq_module *new_band(uint32_t first, ctq_region region) {
    ctq_module *band = presets_of(ctq_chip_kind_find(families[first]));
    for (uint32_t i = 1; i < FAMILIES; i++)
        add_with_presets(band, ctq_chip_kind_find(families[(first + i) % FAMILIES]));
    band->region = region;
    return band;
}

static uint8_t preset_named(const ctq_module *module, uint32_t chip, const char *name) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    const ctq_row *rows = ctq_chip_table(module, chip, CTQ_INSTRUMENTS);
    for (uint32_t row = 0; row < kind->tables[CTQ_INSTRUMENTS].row_count; row++)
        if (strcasecmp(rows[row].name, name) == 0)
            return (uint8_t)row;
    FAIL("%s has no preset called %s", kind->name, name);
}

static signal_buffer render(ctq_module *module, double seconds) {
    size_t count = (size_t)(seconds * RATE);
    float *pairs = test_render(&(ctq_file){.module = module}, 0, count);
    signal_buffer sound = signal_from_floats(pairs, count, RATE, SIDE_MID);
    free(pairs);
    return sound;
}

// One note on one track, after NOTE_ROW rows of rest. `pitch` is in semitones above C-0.
static signal_buffer play(ctq_module *module, uint32_t track, uint8_t instrument, int pitch,
                          double seconds) {
    enum { SPARE_PATTERN = CTQ_MAX_PATTERNS - 1 };
    ctq_track where = ctq_track_at(module, track);
    ctq_pattern *pattern = &ctq_track_patterns(module, track)[SPARE_PATTERN];
    CHECK(ctq_pattern_resize(pattern, module->pattern_length));
    pattern->cells[NOTE_ROW] =
        (ctq_cell){.note = (uint8_t)(pitch - where.kind->voices[where.voice].first_pitch),
                   .instrument = instrument};
    module->songs[0]->orders[track].steps[0].pattern = SPARE_PATTERN;
    signal_buffer sound = render(module, seconds);
    module->songs[0]->orders[track].steps[0].pattern = 0;
    return sound;
}

// When the sound first reaches a tenth of its peak.
static double onset(signal_buffer sound) {
    double peak = measure_peak(sound);
    CHECK(peak > 10 * SILENCE);
    size_t at = 0;
    while (fabsf(sound.samples[at]) < peak / 10)
        at++;
    return (double)at / sound.rate;
}

// The strongest sine may be a harmonic, so the octave is checked apart from the tuning.
static void check_pitch(ctq_module *module, uint32_t track, uint8_t instrument, int pitch,
                        double tolerance) {
    double hz = 440 * exp2((pitch - A_4) / 12.0);
    double span = fmax(0.2, 30 / hz);
    signal_buffer sound = play(module, track, instrument, pitch, 0.5 + span);
    CHECK_THAT(measure_peak(sound) > 10 * SILENCE, "%s, preset %02X is silent",
               module->chips[0].kind->name, instrument);
    double start = onset(sound);
    signal_buffer note = signal_part(sound, start + 0.07, start + 0.07 + span);
    double strongest = measure_pitch(note);
    double cents = 1200 * log2(strongest / fmax(1, round(strongest / hz)) / hz);
    double fundamental = measure_tone(note, hz);
    bool in_octave = fundamental > measure_tone(note, strongest) / 8 &&
                     fundamental > 4 * measure_tone(note, 1.5 * hz);
    CHECK_THAT(in_octave && fabs(cents) <= tolerance,
               "%s, %s, track %u, preset %02X: %.1f Hz is %+.1f cents off, with a peak at %.1f Hz",
               module->chips[0].kind->name, region_names[module->region], track, instrument, hz,
               cents, strongest);
    signal_free(&sound);
}

static bool suits(const ctq_module *module, uint8_t preset, uint32_t voice) {
    const ctq_table_kind *instruments = &module->chips[0].kind->tables[CTQ_INSTRUMENTS];
    const ctq_row *row = &ctq_chip_table(module, 0, CTQ_INSTRUMENTS)[preset];
    uint8_t suited = instruments->suited_voices ? instruments->suited_voices(row) : 0;
    return !suited || suited >> voice & 1;
}

static uint32_t first_suited_voice(const ctq_module *module, uint8_t preset) {
    uint32_t voice = 0;
    while (!suits(module, preset, voice))
        voice++;
    return voice;
}

// Each voice plays the first of these that suits it. Periods are whole numbers on most of the
// chips, which costs up to 10 cents at these pitches.
static void check_voices(ctq_module *module) {
    static const char *const basses[] = {"bass", "pulse bass", "triangle bass", "saw bass"};
    static const int pitches[] = {C_3, E_3, A_3, C_4, F_SHARP_4, A_4, D_5, G_5};
    const ctq_chip_kind *kind = module->chips[0].kind;
    const ctq_row *rows = ctq_chip_table(module, 0, CTQ_INSTRUMENTS);
    uint32_t tried = 0;
    for (uint32_t i = 0; i < 4U * kind->tables[CTQ_INSTRUMENTS].row_count; i++) {
        uint8_t bass = (uint8_t)(i / 4);
        for (uint32_t voice = 0;
             strcasecmp(rows[bass].name, basses[i % 4]) == 0 && voice < kind->voice_count;
             voice++) {
            if (kind->voices[voice].first_pitch == CTQ_UNPITCHED || tried >> voice & 1 ||
                !suits(module, bass, voice))
                continue;
            tried |= 1U << voice;
            for (size_t p = voice % 2; p < sizeof pitches / sizeof pitches[0]; p += 2)
                check_pitch(module, voice, bass, pitches[p], 10);
        }
    }
    CHECK_THAT(tried & 1, "%s has no bass for its first voice", kind->name);
}

// Drums, effects and chords have no one pitch, and a legato note needs another before it.
static bool has_one_pitch(const char *name) {
    static const char *const words[] = {"kick",  "snare", "hat",   "tom",   "crash",
                                        "anvil", "laser", "coin",  "noise", "arpeggio",
                                        "chord", "drum",  "legato"};
    for (const char *at = name; *at; at++)
        for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
            if (strncasecmp(at, words[i], strlen(words[i])) == 0)
                return false;
    return name[0] != '\0';
}

// The tolerance leaves room for vibrato and detuning.
static void check_presets(ctq_module *module) {
    const ctq_row *rows = ctq_chip_table(module, 0, CTQ_INSTRUMENTS);
    for (uint32_t row = 0; row < module->chips[0].kind->tables[CTQ_INSTRUMENTS].row_count; row++)
        if (has_one_pitch(rows[row].name))
            check_pitch(module, first_suited_voice(module, (uint8_t)row), (uint8_t)row, A_3, 20);
}

static void check_each_kind(void (*check)(ctq_module *presets)) {
    uint32_t checked = 0;
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        if (!ctq_chip_kind_at(i)->presets)
            continue;
        ctq_module *module = presets_of(ctq_chip_kind_at(i));
        for (ctq_region region = CTQ_NTSC; region <= CTQ_PAL; region++) {
            module->region = region;
            check(module);
        }
        ctq_module_free(module);
        checked++;
    }
    CHECK(checked >= FAMILIES);
}

TEST(a_note_has_one_pitch_on_every_voice_of_every_chip_in_both_regions) {
    check_each_kind(check_voices);
}

TEST(every_pitched_preset_sounds_the_written_note) {
    check_each_kind(check_presets);
}

TEST(the_sn76489s_noise_bass_sounds_the_note_written_for_its_tuner) {
    enum { TONE_3 = 2, NOISE, PERIODIC_AT_TONE_3 = 7, A_1 = 21 };
    static const char *const tuners[] = {"noise tuner (T3, ti)", "noise tuner (T3, sega)"};
    ctq_module *module = presets_of(ctq_chip_kind_find("sn76489"));
    ctq_pattern *noise = ctq_track_patterns(module, NOISE);
    CHECK(ctq_pattern_resize(noise, module->pattern_length));
    noise->cells[NOTE_ROW] = (ctq_cell){
        .note = PERIODIC_AT_TONE_3, .instrument = preset_named(module, 0, "noise bass (at $07)")};
    for (uint8_t model = 0; model < 2; model++) {
        module->chips[0].model = model;
        check_pitch(module, TONE_3, preset_named(module, 0, tuners[model]), A_1, 10);
    }
    ctq_module_free(module);
}

// A frame is 17 or 20 ms, and a chip can only be held back by whole ones.
static void check_onsets(ctq_module *band) {
    double first = 0;
    for (uint32_t chip = 0; chip < FAMILIES; chip++) {
        signal_buffer sound =
            play(band, ctq_first_track(band, chip), preset_named(band, chip, "lead"), A_4, 0.6);
        first = chip == 0 ? onset(sound) : first;
        CHECK_THAT(fabs(onset(sound) - first) < 0.008, "%s sounds %+.1f ms after %s, at %u calls",
                   band->chips[chip].kind->name, 1000 * (onset(sound) - first),
                   band->chips[0].kind->name, band->songs[0]->calls);
        signal_free(&sound);
    }
}

TEST(a_row_sounds_at_one_moment_on_every_chip) {
    for (uint32_t first = 0; first < FAMILIES; first++) {
        ctq_module *band = new_band(first, first % 2 ? CTQ_PAL : CTQ_NTSC);
        band->songs[0]->calls = (uint8_t)(1 << first % 3);
        check_onsets(band);
        ctq_module_free(band);
    }
}

TEST(the_chips_leads_are_within_4_db_of_each_other_at_default_levels) {
    ctq_module *band = new_band(0, CTQ_NTSC);
    double db[FAMILIES];
    for (uint32_t chip = 0; chip < FAMILIES; chip++) {
        signal_buffer sound =
            play(band, ctq_first_track(band, chip), preset_named(band, chip, "lead"), A_4, 0.8);
        double start = onset(sound);
        db[chip] = measure_db(measure_rms(signal_part(sound, start, start + 0.4)));
        signal_free(&sound);
    }
    for (uint32_t one = 0; one < FAMILIES; one++)
        for (uint32_t other = 0; other < FAMILIES; other++)
            CHECK_THAT(db[one] - db[other] < 4, "the leads are at %.1f, %.1f, %.1f and %.1f dB",
                       db[0], db[1], db[2], db[3]);
    ctq_module_free(band);
}

static void check_each_example(void (*check)(const char *path, ctq_file *file)) {
    glob_t found;
    CHECK_EQ(glob("examples/*.ctq", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        ctq_file file = test_load_path(found.gl_pathv[i]);
        check(found.gl_pathv[i], &file);
        ctq_file_free(&file);
    }
    globfree(&found);
}

static void check_levels(const char *path, ctq_file *file) {
    size_t count = (size_t)(test_length(file, 0).time * RATE / CTQ_SECOND);
    float *pairs = test_render(file, 0, count);
    for (signal_side side = SIDE_LEFT; side <= SIDE_RIGHT; side++) {
        signal_buffer sound = signal_from_floats(pairs, count, RATE, side);
        double peak = measure_db(measure_peak(sound));
        CHECK_THAT(peak < -1 && peak > -12, "%s peaks at %.1f dB", path, peak);
        CHECK_THAT(fabs(measure_mean(sound)) < SILENCE, "%s has DC", path);
        signal_free(&sound);
    }
    free(pairs);
}

TEST(no_example_clips_or_has_dc) {
    check_each_example(check_levels);
}

// With its first step emptied, what is left to hear is the chips being set up.
static void check_start(const char *path, ctq_file *file) {
    ctq_module *module = file->module;
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        uint8_t first = module->songs[0]->orders[track].steps[0].pattern;
        ctq_pattern *pattern = &ctq_track_patterns(module, track)[first];
        for (uint32_t row = 0; row < pattern->length; row++)
            pattern->cells[row] = CTQ_EMPTY_CELL;
    }
    signal_buffer sound = render(module, 0.5);
    CHECK_THAT(measure_peak(sound) < SILENCE, "%s starts with a click of %.1f dB", path,
               measure_db(measure_peak(sound)));
    signal_free(&sound);
}

TEST(no_example_starts_with_a_click) {
    check_each_example(check_start);
}

static void check_new_song(ctq_module *module) {
    ctq_chip *chip = &module->chips[0];
    for (chip->model = 0; ctq_core_model(chip->kind->core, chip->model); chip->model++)
        check_start(ctq_core_model(chip->kind->core, chip->model), &(ctq_file){.module = module});
}

TEST(a_new_song_starts_in_silence_on_every_model) {
    check_each_kind(check_new_song);
}
