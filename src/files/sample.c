#include "src/files/sample.h"

#include "src/files/disk.h"
#include "src/files/kit.h"
#include "src/files/sound_library.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <samplerate.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_BLOCK = 8192,  // values; libsndfile allows 1,024 channels
    MAX_RATIO = 256,    // of two rates, for libsamplerate
    FILTER_REACH = 512, // points; more than the resampler looks ahead
    MOST_INPUT_SAMPLES = 1 << 25,
    DELTA_LEVELS = 64, // a delta-coded sample moves one of these steps at each point
};

#define MAX_OVERLOAD 1e6F // a float file may pass full scale, but not by this much

// Reading.

// Reads up to `limit` points into `sound`, as the mean of the channels.
static bool read_mono(const sound_library *sf, SNDFILE *file, size_t channels, size_t limit,
                      sample_sound *sound) {
    float block[READ_BLOCK];
    size_t capacity = 0;
    sf_count_t got;
    while ((got = sf->readf_float(file, block, (sf_count_t)(READ_BLOCK / channels))) > 0) {
        if (sound->count + (size_t)got > capacity) {
            capacity = 2 * capacity + READ_BLOCK;
            float *points = realloc(sound->points, capacity * sizeof *points);
            if (points == NULL)
                return false;
            sound->points = points;
        }
        for (size_t frame = 0; frame < (size_t)got; frame++) {
            if (sound->count == limit) {
                sound->cut = true;
                return true;
            }
            float sum = 0;
            for (size_t channel = 0; channel < channels; channel++)
                sum += block[frame * channels + channel];
            sound->points[sound->count++] = fabsf(sum) < MAX_OVERLOAD ? sum / (float)channels : 0;
        }
    }
    return true;
}

static void read_loop(const sound_library *sf, SNDFILE *file, sample_sound *sound) {
    SF_INSTRUMENT instrument = {0};
    if (sf->command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) != SF_TRUE ||
        instrument.loop_count < 1 || instrument.loops[0].mode == SF_LOOP_NONE ||
        instrument.loops[0].start >= instrument.loops[0].end ||
        instrument.loops[0].end > sound->count)
        return;
    sound->loop_start = instrument.loops[0].start;
    sound->loop_end = instrument.loops[0].end;
}

#define RESAMPLER_FUNCTIONS(X) X(src_, simple) X(src_, strerror)

static bool resample(sample_sound *sound, double ratio, ctq_report *report) {
    struct {
        RESAMPLER_FUNCTIONS(LIBRARY_POINTER)
    } resampler;
    if (!LIBRARY_LOAD(SAMPLERATE_LIBRARY, RESAMPLER_FUNCTIONS, &resampler, report))
        return false;
    size_t count = (size_t)fmax(1, round((double)sound->count * ratio));
    // A loop at the very end runs on into its own start, so that the filter leaves no seam.
    size_t loop = sound->loop_end == sound->count ? sound->loop_end - sound->loop_start : 0;
    size_t padded = sound->count + (size_t)(FILTER_REACH / fmin(1, ratio));
    float *in = realloc(sound->points, padded * sizeof *in);
    if (in == NULL)
        return ctq_fail_memory(report);
    sound->points = in;
    for (size_t at = sound->count; at < padded; at++)
        in[at] = loop != 0 ? in[at - loop] : 0;

    float *out = calloc(count, sizeof *out);
    if (out == NULL)
        return ctq_fail_memory(report);
    SRC_DATA job = {.data_in = in,
                    .data_out = out,
                    .input_frames = (long)padded,
                    .output_frames = (long)count,
                    .src_ratio = ratio};
    int error = resampler.simple(&job, SRC_SINC_BEST_QUALITY, 1);
    free(in);
    size_t length = (size_t)round((double)(sound->loop_end - sound->loop_start) * ratio);
    sound->points = out;
    sound->count = count;
    sound->loop_end = (size_t)round((double)sound->loop_end * ratio);
    sound->loop_start = sound->loop_end > length ? sound->loop_end - length : 0;
    return error == 0 || ctq_fail(report, "cannot resample: %s", resampler.strerror(error));
}

static bool read_file(const sound_library *sf, SNDFILE *file, const SF_INFO *info, size_t max_count,
                      sample_sound *sound, ctq_report *report) {
    // A WAV file's rate is a whole number, so a rate this close is taken as equal: our own exports
    // then come back unchanged.
    bool same_rate = fabs(sound->rate - info->samplerate) <= 0.5;
    double ratio = same_rate ? 1 : sound->rate / info->samplerate;
    if (!(ratio <= MAX_RATIO && ratio >= 1.0 / MAX_RATIO))
        return ctq_fail(report, "its rate, %d Hz, is too far from the %.0f Hz wanted",
                        info->samplerate, sound->rate);
    size_t limit = (size_t)fmin(MOST_INPUT_SAMPLES, ceil((double)max_count / ratio));
    if (!read_mono(sf, file, (size_t)info->channels, limit, sound))
        return ctq_fail_memory(report);
    if (sound->count == 0)
        return ctq_fail(report, "it holds no sound");
    read_loop(sf, file, sound);
    if (!same_rate && !resample(sound, ratio, report))
        return false;
    if (sound->count > max_count)
        sound->count = max_count;
    if (sound->loop_end > sound->count)
        sound->loop_end = sound->count;
    if (sound->loop_start >= sound->loop_end)
        sound->loop_start = sound->loop_end = 0;
    return true;
}

bool sample_read(const char *path, double rate, size_t max_count, sample_sound *sound,
                 ctq_report *report) {
    *sound = (sample_sound){0};
    sound_library sf;
    if (!sound_library_load(&sf, report))
        return false;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return ctq_fail(report, "%s", strerror(errno));
    SF_INFO info = {0};
    SNDFILE *file = sf.open_fd(descriptor, SFM_READ, &info, SF_TRUE);
    if (file == NULL)
        return ctq_fail(report, "not a sound file that can be read: %s", sf.strerror(NULL));
    sound->rate = rate > 0 ? rate : info.samplerate;
    bool done = read_file(&sf, file, &info, max_count, sound, report);
    sf.close(file);
    if (!done)
        sample_sound_free(sound);
    return done;
}

bool sample_is_loadable(const ctq_table_kind *table, const char *path) {
    if (table->kit && kit_is_coded_file(path))
        return true;
    SF_INFO info = {0};
    sound_library sf;
    if (!sound_library_load(&sf, NULL))
        return false;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    SNDFILE *file = descriptor < 0 ? NULL : sf.open_fd(descriptor, SFM_READ, &info, SF_TRUE);
    if (file != NULL)
        sf.close(file);
    return file != NULL && info.frames > 0;
}

void sample_sound_free(sample_sound *sound) {
    free(sound->points);
    *sound = (sample_sound){0};
}

// Importing.

static double rate_of(const ctq_table_kind *table, const ctq_row *row, int32_t note) {
    return table->sample_rate(row, note == SAMPLE_USUAL_NOTE ? table->sample_note : (uint8_t)note);
}

// The gain that brings the sound to 8 bits. One that has 8 bits already keeps them.
static float gain_to_8_bits(const sample_sound *sound) {
    float peak = 0;
    bool exact = true;
    for (size_t at = 0; at < sound->count; at++) {
        float value = sound->points[at] * 128;
        peak = fmaxf(peak, fabsf(value));
        exact &= value == rintf(value) && value >= INT8_MIN && value <= INT8_MAX;
    }
    return exact || peak < 1 / MAX_OVERLOAD ? 128 : 128 * INT8_MAX / peak;
}

bool sample_store_8_bits(ctq_module *module, ctq_row *row, const sample_sound *sound, float gain) {
    size_t size = sound->count + sound->count % 2; // chips fetch words
    uint8_t *bytes = calloc(sound->count + 1, 1);
    if (bytes == NULL)
        return false;
    for (size_t at = 0; at < sound->count; at++)
        bytes[at] = (uint8_t)lrintf(fminf(sound->points[at] * gain, INT8_MAX));
    bool stored = ctq_row_set_sample(module, row, bytes, (uint32_t)size);
    free(bytes);
    return stored;
}

bool sample_import(ctq_module *module, const ctq_table_kind *table, ctq_row *row, const char *path,
                   int32_t note, ctq_report *report) {
    if (table->coding == CTQ_DELTA_1)
        return kit_import_row(module, row, path, note, report);
    if (table->coding != CTQ_SIGNED_8 || table->sample_rate == NULL)
        return ctq_fail(report, "the %s table takes no sound files", table->name);
    sample_sound sound;
    if (!sample_read(path, rate_of(table, row, note), table->max_sample_size, &sound, report))
        return false;
    bool stored = sample_store_8_bits(module, row, &sound, gain_to_8_bits(&sound));
    if (stored) {
        if (table->sample_changed != NULL)
            table->sample_changed(row);
        if (table->set_sample_loop != NULL)
            table->set_sample_loop(row, (uint32_t)sound.loop_start, (uint32_t)sound.loop_end);
        if (table->named && row->name[0] == '\0')
            disk_name_after(path, row->name);
        if (sound.cut)
            ctq_note(report, "only the first %.1f seconds fit; at a lower note more would",
                     (double)sound.count / sound.rate);
    }
    sample_sound_free(&sound);
    return stored || ctq_fail_memory(report);
}

// Decoding.

size_t sample_point_count(const ctq_table_kind *table, const ctq_row *row) {
    return (size_t)row->sample_size * (table->coding == CTQ_DELTA_1 ? 8 : 1);
}

int32_t sample_next_point(const ctq_table_kind *table, const ctq_row *row, size_t at,
                          int32_t *level) {
    if (table->coding != CTQ_DELTA_1)
        return (int8_t)row->sample[at];
    int32_t next = *level + (row->sample[at / 8] >> at % 8 & 1 ? 1 : -1);
    if (next >= -DELTA_LEVELS / 2 && next < DELTA_LEVELS / 2)
        *level = next;
    return *level * (256 / DELTA_LEVELS);
}

// Exporting.

static void mark_loop(const sound_library *sf, SNDFILE *file, const ctq_table_kind *table,
                      const ctq_row *row) {
    SF_INSTRUMENT instrument = {.gain = 1, .basenote = 60, .key_hi = 127, .velocity_hi = 127};
    uint32_t start;
    uint32_t end;
    if (table->sample_loop == NULL || !table->sample_loop(row, &start, &end))
        return;
    instrument.loop_count = 1;
    instrument.loops[0].mode = SF_LOOP_FORWARD;
    instrument.loops[0].start = start;
    instrument.loops[0].end = end;
    sf->command(file, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
}

static bool write_points(const sound_library *sf, SNDFILE *file, const ctq_table_kind *table,
                         const ctq_row *row) {
    size_t count = sample_point_count(table, row);
    int32_t level = 0;
    for (size_t at = 0; at < count;) {
        short block[READ_BLOCK];
        sf_count_t filled = 0;
        while (filled < READ_BLOCK && at < count)
            block[filled++] = (short)(sample_next_point(table, row, at++, &level) * 256);
        if (sf->writef_short(file, block, filled) != filled)
            return false;
    }
    return true;
}

static bool write_wav(int descriptor, const ctq_table_kind *table, const ctq_row *row, double rate,
                      ctq_report *report) {
    sound_library sf;
    if (!sound_library_load(&sf, report))
        return false;
    SF_INFO info = {
        .samplerate = (int)lround(rate), .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf.open_fd(descriptor, SFM_WRITE, &info, SF_FALSE);
    if (file == NULL)
        return ctq_fail(report, "%s", sf.strerror(NULL));
    mark_loop(&sf, file, table, row);
    bool written = write_points(&sf, file, table, row) || ctq_fail(report, "%s", sf.strerror(file));
    int error = sf.close(file);
    return written && (error == 0 || ctq_fail(report, "%s", sf.error_number(error)));
}

bool sample_export(const ctq_table_kind *table, const ctq_row *row, const char *path, int32_t note,
                   ctq_report *report) {
    if (row->sample_size == 0 || table->sample_rate == NULL)
        return ctq_fail(report, "there is no sample here to export");
    disk_output output;
    if (!disk_begin(&output, path, report))
        return false;
    if (write_wav(output.descriptor, table, row, rate_of(table, row, note), report))
        return disk_commit(&output, report);
    disk_abandon(&output);
    return false;
}
