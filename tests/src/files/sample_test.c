#include "drivers/protracker/protracker.h"
#include "src/files/sample.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <sndfile.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    char folder[32];
    char path[64];
    ctq_file file;
    const ctq_table_kind *table;
    ctq_row *rows;
    ctq_report report;
} bench;

static void set_up(bench *work) {
    *work = (bench){.folder = "/tmp/ctq-sample-XXXXXX",
                    .file = test_song("rows 40\nchip paula\npattern L1 00\n00 G-4 01")};
    CHECK(mkdtemp(work->folder) != NULL);
    snprintf(work->path, sizeof work->path, "%s/flute.wav", work->folder);
    work->table = ctq_chip_table_kind(&chip_paula, PAULA_SAMPLES);
    work->rows = ctq_chip_table(work->file.module, 0, PAULA_SAMPLES);
}

static void tear_down(bench *work) {
    unlink(work->path);
    CHECK(rmdir(work->folder) == 0);
    ctq_file_free(&work->file);
}

// 440 Hz on the left, and on the right 9 kHz, which is too high for the sample to hold.
static void write_tones(const char *path, int format, int rate, int frames, uint32_t loop_start) {
    SF_INFO info = {.samplerate = rate, .channels = 2, .format = format};
    SF_INSTRUMENT loop = {.loop_count = 1,
                          .loops = {{SF_LOOP_FORWARD, loop_start, (uint32_t)frames, 0}}};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    float *pairs = calloc((size_t)frames + 1, 2 * sizeof *pairs);
    CHECK(file != NULL && pairs != NULL);
    if (loop_start > 0)
        sf_command(file, SFC_SET_INSTRUMENT, &loop, sizeof loop);
    for (int at = 0; at < 2 * frames; at++)
        pairs[at] = (float)(0.2 * sin(2 * M_PI * (at % 2 ? 9000 : 440) * (at >> 1) / rate));
    sf_writef_float(file, pairs, frames);
    sf_close(file);
    free(pairs);
}

static bool import(bench *work, uint32_t row, int32_t note) {
    return sample_import(work->file.module, work->table, &work->rows[row], work->path, note,
                         &work->report);
}

TEST(an_imported_sound_plays_at_its_own_pitch_on_the_chosen_note) {
    static const int formats[] = {SF_FORMAT_WAV | SF_FORMAT_FLOAT,
                                  SF_FORMAT_FLAC | SF_FORMAT_PCM_24,
                                  SF_FORMAT_AIFF | SF_FORMAT_PCM_16};
    for (int i = 0; i < 3; i++) {
        bench work;
        set_up(&work);
        write_tones(work.path, formats[i], 48000, 24000, 0);
        CHECK_THAT(import(&work, 0, PAULA_MIDDLE_C + 7), "%s", work.report.error);
        CHECK_TEXT(work.rows[0].name, "flute");
        CHECK_NEAR(work.rows[0].sample_size, PAULA_PAL_CLOCK / 285.0 / 2, 2);
        float *pairs = test_render(&work.file, 0, 20000);
        signal_buffer heard = signal_from_floats(pairs, 20000, 44100, SIDE_MID);
        double alias = PAULA_PAL_CLOCK / 285.0 - 9000;
        CHECK_NEAR(measure_pitch(heard), 440, 0.1);
        CHECK(measure_tone(heard, 440) > 0.15);
        CHECK(measure_db(measure_tone(heard, alias) / measure_tone(heard, 440)) < -60);
        signal_free(&heard);
        free(pairs);
        tear_down(&work);
    }
}

TEST(a_files_loop_is_kept) {
    bench work;
    set_up(&work);
    write_tones(work.path, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 44100, 8820, 4410);
    CHECK(import(&work, 0, PAULA_MIDDLE_C));
    CHECK_NEAR(paula_sample_loop(work.rows).start, 414, 1);
    CHECK_NEAR(paula_sample_loop(work.rows).length, 414, 1);
    tear_down(&work);
}

TEST(an_exported_sample_comes_back_the_same) {
    bench work;
    uint8_t bytes[200];
    set_up(&work);
    for (size_t at = 0; at < sizeof bytes; at++)
        bytes[at] = (uint8_t)(at * 7 % 90 - 45);
    CHECK(ctq_row_set_sample(work.file.module, work.rows, bytes, sizeof bytes));
    work.table->set_sample_loop(work.rows, 20, 120);
    CHECK(sample_export(work.table, work.rows, work.path, SAMPLE_USUAL_NOTE, &work.report));
    CHECK(import(&work, 1, SAMPLE_USUAL_NOTE));
    CHECK_EQ(work.rows[1].sample_size, sizeof bytes);
    CHECK(memcmp(work.rows[1].sample, bytes, sizeof bytes) == 0);
    CHECK_EQ(paula_sample_loop(&work.rows[1]).start, 10);
    CHECK_EQ(paula_sample_loop(&work.rows[1]).length, 50);
    tear_down(&work);
}

TEST(a_sound_that_is_too_long_is_cut_with_a_note) {
    bench work;
    set_up(&work);
    write_tones(work.path, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 16574, 140000, 0);
    CHECK(import(&work, 0, SAMPLE_USUAL_NOTE));
    CHECK_EQ(work.rows[0].sample_size, PAULA_MAX_SAMPLE_SIZE);
    CHECK_CONTAINS(work.report.notes[0], "only the first 7.9 seconds fit");
    tear_down(&work);
}

static void check_refused(bench *work, const char *cause) {
    work->report = (ctq_report){0};
    CHECK(!import(work, 0, SAMPLE_USUAL_NOTE));
    CHECK_CONTAINS(work->report.error, cause);
    CHECK(ctq_row_is_blank(work->table, work->rows));
}

TEST(a_file_that_is_no_sound_changes_nothing) {
    bench work;
    set_up(&work);
    check_refused(&work, "No such file");
    write_tones(work.path, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 44100, 0, 0);
    check_refused(&work, "no sound");
    write_tones(work.path, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 10, 100, 0);
    check_refused(&work, "10 Hz, is too far");
    CHECK(truncate(work.path, 10) == 0);
    check_refused(&work, "not a sound file");
    CHECK(!sample_export(work.table, work.rows, work.path, SAMPLE_USUAL_NOTE, NULL));
    tear_down(&work);
}
