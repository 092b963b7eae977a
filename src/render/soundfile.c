#include "src/render/soundfile.h"

#include "src/files/kept.h"
#include "src/render/outflow.h"
#include "src/render/soundfile_headers.h"
#include "src/render/soundfile_ogg.h"
#include "src/render/soundfile_wav.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    HEADER_ROOM = 4096,
    WAV_BLOCK = 2048,    // values
    SHORT_WAV = 4 << 20, // bytes; made in a moment, so a pipe can wait to learn its length
    OPUS_CLOCK = 48000,  // Opus counts samples at this rate, whatever it was given
    VORBIS_TOP_RATE = 200000,
    FLAC_TOP_FREE_RATE = 65535, // above it, a frame's header counts in tens of Hz
};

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
    outflow flow;
    sound_library sf;
    ogg_library ogg;
    SNDFILE *sound;    // NULL for WAV
    ctq_buffer header; // of a WAV file
    uint64_t samples;  // so far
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
    if (format->codec == SF_FORMAT_VORBIS && rate > VORBIS_TOP_RATE)
        return ctq_fail(report, ".ogg has no rate of %u Hz; it goes up to %d", rate,
                        VORBIS_TOP_RATE);
    if (format->container == SF_FORMAT_FLAC && rate > FLAC_TOP_FREE_RATE && rate % 10 != 0)
        return ctq_fail(report, ".flac has no rate of %u Hz; above %d it has multiples of 10", rate,
                        FLAC_TOP_FREE_RATE);
    char list[CTQ_LINE_SIZE] = "";
    for (const uint32_t *known = format->only_rates; *known; known++) {
        if (*known == rate)
            return true;
        snprintf(list + strlen(list), sizeof list - strlen(list), " %u", *known);
    }
    return !list[0] ||
           ctq_fail(report, ".%s has no rate of %u Hz; it has%s", format->extension, rate, list);
}

static bool is_wav(const sound_format *format) {
    return format->container == SF_FORMAT_WAV;
}

static bool check_spec(const sound_format *format, const soundfile_spec *spec, ctq_report *report) {
    if (spec->depth == RENDER_FLOAT && format->container == SF_FORMAT_FLAC)
        return ctq_fail(report, "FLAC holds 16 or 24 bits, not floats");
    if (spec->loop_length && !is_wav(format) && format->container != SF_FORMAT_OGG)
        return ctq_fail(report, "loop points go in .wav, .ogg and .opus files");
    if (is_wav(format) &&
        spec->samples * spec->channels * (2 + spec->depth) > UINT32_MAX - HEADER_ROOM)
        return ctq_fail(report, "it would pass the 4 GiB that a WAV file holds; try .flac");
    return check_rate(format, spec->rate, report);
}

static bool check_written(const soundfile *file, bool written, ctq_report *report) {
    if (file->flow.trouble.error[0])
        return ctq_fail(report, "%s", file->flow.trouble.error);
    return written || ctq_fail(report, "cannot write it: %s", file->sf.strerror(file->sound));
}

static void write_wav_header(soundfile *file) {
    wav_set_length(&file->header, &file->spec);
    file->flow.at = 0;
    outflow_write(&file->flow, file->header.bytes, file->header.size);
}

static void write_wav_values(soundfile *file, const float *values, size_t count) {
    uint8_t bytes[WAV_BLOCK * sizeof *values];
    for (size_t at = 0; at < count; at += WAV_BLOCK) {
        size_t some = count - at < WAV_BLOCK ? count - at : WAV_BLOCK;
        outflow_write(&file->flow, bytes, wav_encode(values + at, some, file->spec.depth, bytes));
    }
}

static void finish_wav(soundfile *file) {
    if ((file->flow.at - file->header.size) % 2)
        outflow_write(&file->flow, "", 1);
    file->spec.samples = file->samples;
    file->spec.is_exact = true;
    write_wav_header(file);
}

// Sends what the encoder has made so far.
static void pass_on(soundfile *file, bool is_finished) {
    outflow *flow = &file->flow;
    int container = file->format->container;
    if (container == SF_FORMAT_OGG) {
        outflow_send(flow, ogg_patch(&file->ogg, &flow->waiting, &file->spec));
        return;
    }
    if (flow->sent == 0 && !is_finished) {
        if (container == SF_FORMAT_WAV && !flow->can_seek && !file->spec.is_exact &&
            flow->waiting.size < SHORT_WAV)
            return;
        if (container == SF_FORMAT_FLAC)
            flac_promise_length(&flow->waiting, &file->spec);
    }
    outflow_send(flow, flow->waiting.size);
    flow->passes_all = flow->sent > 0;
}

static void set_tags(const soundfile *file) {
    const soundfile_spec *spec = &file->spec;
    const char *const texts[] = {spec->title, spec->author};
    bool is_mp3 = file->format->container == SF_FORMAT_MPEG;
    for (size_t i = 0; i < 2; i++) {
        if (!texts[i][0] || (is_mp3 && id3_is_needed(spec)))
            continue;
        ctq_buffer latin = {0};
        buffer_text(&latin, texts[i], strlen(texts[i]) + 1, 0);
        file->sf.set_string(file->sound, i ? SF_STR_ARTIST : SF_STR_TITLE,
                            is_mp3 && !latin.failed ? (char *)latin.bytes : texts[i]);
        ctq_buffer_free(&latin);
    }
    if (spec->loop_length)
        ogg_reserve_loop(&file->sf, file->sound, spec);
}

static bool begin_output(soundfile *file, const char *path, ctq_report *report) {
    ctq_buffer tag = {0};
    if (file->format->container == SF_FORMAT_MPEG && id3_is_needed(&file->spec))
        id3_write(&tag, &file->spec);
    bool begun = outflow_begin(&file->flow, path, buffer_view(&tag), report) &&
                 (!tag.failed || ctq_fail_memory(report));
    ctq_buffer_free(&tag);
    return begun;
}

static bool start_wav(soundfile *file, ctq_report *report) {
    wav_header(&file->header, &file->spec);
    if (file->header.failed)
        return ctq_fail_memory(report);
    write_wav_header(file);
    return true;
}

static bool start_encoder(soundfile *file, ctq_report *report) {
    const sound_format *format = file->format;
    const int depth = file->spec.depth == RENDER_16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
    if (!sound_library_load(&file->sf, report) ||
        (format->container == SF_FORMAT_OGG && !ogg_library_load(&file->ogg, report)))
        return false;
    SF_INFO info = {.samplerate = (int)file->spec.rate,
                    .channels = (int)file->spec.channels,
                    .format = format->container | (format->codec ? format->codec : depth)};
    SF_VIRTUAL_IO io = outflow_io();
    file->sound = file->sf.open_virtual(&io, SFM_WRITE, &info, &file->flow);
    if (!file->sound)
        return check_written(file, false, report);
    file->sf.command(file->sound, SFC_SET_CLIPPING, NULL, SF_TRUE);
    if (format->codec) {
        double compression = 0.25; // bright square waves need more bits than the default gives them
        file->sf.command(file->sound, SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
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
    if (format->codec == SF_FORMAT_OPUS) {
        file->spec.loop_start *= OPUS_CLOCK / spec->rate;
        file->spec.loop_length *= OPUS_CLOCK / spec->rate;
    }
    if (begin_output(file, path, report) &&
        (is_wav(format) ? start_wav : start_encoder)(file, report))
        return file;
    soundfile_close(file, false, report);
    return NULL;
}

bool soundfile_is_16(const soundfile *file) {
    return !file->format->codec && file->spec.depth == RENDER_16;
}

bool soundfile_write(soundfile *file, const float *samples, size_t count, ctq_report *report) {
    bool written = true;
    if (file->sound)
        written =
            file->sf.writef_float(file->sound, samples, (sf_count_t)count) == (sf_count_t)count;
    else
        write_wav_values(file, samples, count * file->spec.channels);
    file->samples += count;
    pass_on(file, false);
    return check_written(file, written, report);
}

bool soundfile_write_16(soundfile *file, int16_t *samples, size_t count, ctq_report *report) {
    bool written = true;
    if (file->sound)
        written =
            file->sf.writef_short(file->sound, samples, (sf_count_t)count) == (sf_count_t)count;
    else
        outflow_write(&file->flow, samples, wav_encode_16(samples, count * file->spec.channels));
    file->samples += count;
    pass_on(file, false);
    return check_written(file, written, report);
}

bool soundfile_close(soundfile *file, bool keep, ctq_report *report) {
    disk_output *output = &file->flow.output;
    bool closed = !file->sound || file->sf.close(file->sound) == 0;
    file->sound = NULL;
    if (keep && is_wav(file->format))
        finish_wav(file);
    if (keep)
        pass_on(file, true);
    bool written = check_written(file, closed, report);
    output->unsynced = true;
    if (keep && written && output->target)
        kept_before_replacing(output->target, (byte_view){0}, report);
    if (keep && written)
        written = disk_commit(output, report);
    else
        disk_abandon(output);
    ctq_buffer_free(&file->flow.waiting);
    ctq_buffer_free(&file->header);
    free(file);
    return written;
}
