#include "src/render/soundfile.h"

#include "src/files/disk.h"
#include "src/render/soundfile_ogg.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK = 1 << 16, HEADER_ROOM = 4096 };

typedef struct {
    const char *extension;
    int container;
    int codec; // 0 for plain samples, at the depth asked for
    uint32_t rate;
    uint32_t only_rates[10]; // ends with 0; empty if any will do
} sound_format;

static const sound_format formats[] = {
    {"wav", SF_FORMAT_WAV, 0, 44100, {0}},
    {"flac", SF_FORMAT_FLAC, 0, 44100, {0}},
    {"ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS, 44100, {0}},
    {"opus", SF_FORMAT_OGG, SF_FORMAT_OPUS, 48000, {8000, 12000, 16000, 24000, 48000}},
    {"mp3",
     SF_FORMAT_MPEG,
     SF_FORMAT_MPEG_LAYER_III,
     44100,
     {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}},
};

struct soundfile {
    soundfile_spec spec;
    const sound_format *format;
    disk_output output;
    // Headers are written last and a pipe cannot seek, so a pipe is filled from this at the end.
    FILE *spool;
    int descriptor; // that libsndfile writes to
    int error;      // the first errno of a write; the encoders do not all pass one on
    SNDFILE *sound;
};

static const sound_format *find_format(const char *extension) {
    for (size_t i = 0; i < sizeof formats / sizeof formats[0]; i++)
        if (strcasecmp(formats[i].extension, extension) == 0)
            return &formats[i];
    return NULL;
}

uint32_t soundfile_rate(const char *extension) {
    return find_format(extension) ? find_format(extension)->rate : 0;
}

static bool check_rate(const sound_format *format, uint32_t rate, ctq_report *report) {
    char list[CTQ_LINE_SIZE] = "";
    for (const uint32_t *known = format->only_rates; *known; known++) {
        if (*known == rate)
            return true;
        snprintf(list + strlen(list), sizeof list - strlen(list), " %u", *known);
    }
    return !list[0] ||
           ctq_fail(report, ".%s has no rate of %u Hz; it has%s", format->extension, rate, list);
}

static bool check_spec(const sound_format *format, const soundfile_spec *spec, ctq_report *report) {
    bool is_wav = format->container == SF_FORMAT_WAV;
    if (spec->depth == RENDER_FLOAT && format->container == SF_FORMAT_FLAC)
        return ctq_fail(report, "FLAC holds 16 or 24 bits, not floats");
    if (spec->loop_length && !is_wav && format->container != SF_FORMAT_OGG)
        return ctq_fail(report, "loop points go in .wav, .ogg and .opus files");
    if (is_wav && spec->samples * spec->channels * (2 + spec->depth) > UINT32_MAX - HEADER_ROOM)
        return ctq_fail(report, "it would pass the 4 GiB that a WAV file holds; try .flac");
    return check_rate(format, spec->rate, report);
}

static sf_count_t io_length(void *user) {
    struct stat status;
    return fstat(((soundfile *)user)->descriptor, &status) == 0 ? status.st_size : -1;
}

static sf_count_t io_seek(sf_count_t offset, int whence, void *user) {
    return lseek(((soundfile *)user)->descriptor, offset, whence);
}

static sf_count_t io_tell(void *user) {
    return io_seek(0, SEEK_CUR, user);
}

static sf_count_t io_read(void *bytes, sf_count_t size, void *user) {
    return read(((soundfile *)user)->descriptor, bytes, (size_t)size);
}

static sf_count_t io_write(const void *bytes, sf_count_t size, void *user) {
    soundfile *file = user;
    for (sf_count_t done = 0; done < size && !file->error;) {
        ssize_t count =
            write(file->descriptor, (const uint8_t *)bytes + done, (size_t)(size - done));
        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            file->error = errno;
    }
    return size;
}

static bool check_written(const soundfile *file, bool written, ctq_report *report) {
    char cause[128];
    if (file->error && strerror_r(file->error, cause, sizeof cause) == 0)
        return ctq_fail(report, "cannot write it: %s", cause);
    return (written && !file->error) ||
           ctq_fail(report, "cannot write it: %s", sf_strerror(file->sound));
}

static void set_tags(const soundfile *file) {
    const soundfile_spec *spec = &file->spec;
    const char *const texts[] = {spec->title, spec->author};
    for (size_t i = 0; i < 2; i++) {
        if (!texts[i][0])
            continue;
        ctq_buffer latin = {0}; // the encoder of MP3 takes its tags as Latin-1
        buffer_text(&latin, texts[i], strlen(texts[i]) + 1, 0);
        bool is_mp3 = file->format->container == SF_FORMAT_MPEG && !latin.failed;
        sf_set_string(file->sound, i ? SF_STR_ARTIST : SF_STR_TITLE,
                      is_mp3 ? (char *)latin.bytes : texts[i]);
        ctq_buffer_free(&latin);
    }
    if (spec->loop_length && file->format->container == SF_FORMAT_OGG) {
        ogg_reserve_loop(file->sound, spec);
    } else if (spec->loop_length) {
        SF_INSTRUMENT instrument = {
            .basenote = 60, .key_hi = 127, .velocity_hi = 127, .loop_count = 1};
        instrument.loops[0].mode = SF_LOOP_FORWARD;
        instrument.loops[0].start = (uint32_t)spec->loop_start;
        instrument.loops[0].end = (uint32_t)(spec->loop_start + spec->loop_length);
        sf_command(file->sound, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
    }
}

static bool start(soundfile *file, ctq_report *report) {
    static const int depths[] = {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT};
    file->descriptor = file->output.descriptor;
    if (!file->output.temporary) {
        file->spool = tmpfile();
        if (!file->spool)
            return ctq_fail(report, "cannot make a temporary file to render into");
        file->descriptor = fileno(file->spool);
    }
    const sound_format *format = file->format;
    SF_INFO info = {.samplerate = (int)file->spec.rate,
                    .channels = (int)file->spec.channels,
                    .format = format->container |
                              (format->codec ? format->codec : depths[file->spec.depth])};
    SF_VIRTUAL_IO io = {io_length, io_seek, io_read, io_write, io_tell};
    file->sound = sf_open_virtual(&io, SFM_WRITE, &info, file);
    if (!file->sound)
        return check_written(file, false, report);
    sf_command(file->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE); // it holds the time of day
    sf_command(file->sound, SFC_SET_CLIPPING, NULL, SF_TRUE);
    if (format->codec) {
        double compression = 0.25; // bright square waves need more bits than the default gives them
        sf_command(file->sound, SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    }
    set_tags(file);
    return true;
}

soundfile *soundfile_open(const char *path, const soundfile_spec *spec, ctq_report *report) {
    const sound_format *format = find_format(spec->extension);
    if (!format) {
        ctq_fail(report, "the name must end in " SOUNDFILE_ENDINGS);
        return NULL;
    }
    if (!check_spec(format, spec, report))
        return NULL;
    soundfile *file = malloc(sizeof *file);
    if (!file) {
        ctq_fail_memory(report);
        return NULL;
    }
    *file = (soundfile){.spec = *spec, .format = format};
    if (disk_begin(&file->output, path, report) && start(file, report))
        return file;
    soundfile_close(file, false, report);
    return NULL;
}

bool soundfile_is_16(const soundfile *file) {
    return !file->format->codec && file->spec.depth == RENDER_16;
}

bool soundfile_write(soundfile *file, const float *samples, size_t count, ctq_report *report) {
    sf_count_t written = sf_writef_float(file->sound, samples, (sf_count_t)count);
    return check_written(file, written == (sf_count_t)count, report);
}

bool soundfile_write_16(soundfile *file, const int16_t *samples, size_t count, ctq_report *report) {
    sf_count_t written = sf_writef_short(file->sound, samples, (sf_count_t)count);
    return check_written(file, written == (sf_count_t)count, report);
}

static bool empty_spool(soundfile *file, ctq_report *report) {
    uint8_t block[BLOCK];
    ssize_t size = 0;
    for (off_t at = 0; (size = pread(file->descriptor, block, sizeof block, at)) > 0; at += size)
        if (!disk_put(&file->output, block, (size_t)size, report))
            return false;
    return size == 0 || ctq_fail(report, "cannot read the temporary file back");
}

bool soundfile_close(soundfile *file, bool keep, ctq_report *report) {
    bool closed = !file->sound || sf_close(file->sound) == 0;
    file->sound = NULL;
    if (keep && !file->error && file->format->container == SF_FORMAT_OGG &&
        !ogg_patch(file->descriptor, &file->spec))
        file->error = errno;
    bool written =
        check_written(file, closed, report) && (!keep || !file->spool || empty_spool(file, report));
    file->output.unsynced = true;
    if (keep && written)
        written = disk_commit(&file->output, report);
    else
        disk_abandon(&file->output);
    if (file->spool)
        fclose(file->spool);
    free(file);
    return written;
}
