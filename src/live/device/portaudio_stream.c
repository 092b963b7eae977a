#include "src/live/device/portaudio_stream.h"

#include <math.h>
#include <portaudio.h>
#include <stdatomic.h>
#include <string.h>
#include <strings.h>

enum { BLOCK = 256 }; // samples mixed at a time

#define DEAD_AFTER (3 * SECOND) // with no callback

static void mix_block(card *c, int16_t *sum, size_t count, moment now) {
    playout_read(c->playouts[0], sum, count, now);
    for (uint32_t p = 1; p < c->playout_count; p++) {
        int16_t part[2 * BLOCK];
        playout_read(c->playouts[p], part, count, now);
        for (size_t i = 0; i < 2 * count; i++)
            sum[i] = (int16_t)moment_max(INT16_MIN, moment_min(INT16_MAX, sum[i] + part[i]));
    }
}

static int fill(const void *input, void *output, unsigned long count,
                const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags, void *user) {
    (void)input;
    (void)time;
    card *c = user;
    moment now = moment_now();
    c->called_at = now;
    if (flags & paOutputUnderflow)
        c->underruns++;

    int16_t *out = output;
    for (size_t left = count; left > 0;) {
        int16_t block[2 * BLOCK];
        size_t size = left < BLOCK ? left : BLOCK;
        mix_block(c, block, size, now);
        for (size_t i = 0; i < 2 * size; i += 2) {
            if (c->channels == 1) {
                *out++ = (int16_t)((block[i] + block[i + 1]) / 2);
            } else {
                *out++ = block[i];
                *out++ = block[i + 1];
            }
        }
        left -= size;
    }
    return paContinue;
}

static bool holds_text(const char *name, const char *part) {
    for (size_t length = strlen(part); *name; name++)
        if (strncasecmp(name, part, length) == 0)
            return true;
    return false;
}

static PaDeviceIndex find_output(const char *name) {
    if (!*name)
        return Pa_GetDefaultOutputDevice();
    PaDeviceIndex found = paNoDevice;
    for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); i++) {
        const PaDeviceInfo *info = Pa_GetDeviceInfo(i);
        if (info->maxOutputChannels > 0 && strcmp(info->name, name) == 0)
            return i;
        if (info->maxOutputChannels > 0 && found == paNoDevice && holds_text(info->name, name))
            found = i;
    }
    return found;
}

static void close_stream(card *c) {
    if (c->stream)
        Pa_CloseStream(c->stream);
    c->stream = NULL;
    c->running = false;
}

void card_shut_down(card *c) {
    close_stream(c);
    if (c->initialised)
        Pa_Terminate();
    c->initialised = false;
}

#ifdef __linux__
// ALSA's, which are there if PortAudio uses it.
__attribute__((weak)) int snd_config_update_ref(void **top);
__attribute__((weak)) int snd_config_search(void *top, const char *key, void **found);
__attribute__((weak)) void snd_config_unref(void *top);
#endif

// PortAudio 19.6 aborts the process where ALSA's configuration is missing or empty.
static bool is_safe_to_start(void) {
    bool safe = true;
#ifdef __linux__
    void *top = NULL;
    if (snd_config_update_ref && snd_config_update_ref(&top) >= 0) {
        safe = top && snd_config_search(top, "pcm.default", NULL) >= 0;
        snd_config_unref(top);
    }
#endif
    return safe;
}

// LeakSanitizer's, where it is in use.
__attribute__((weak)) void __lsan_disable(void);
__attribute__((weak)) void __lsan_enable(void);

// It loads all of ALSA's plug-ins, and what those load in turn leaks a few kilobytes.
static bool start_portaudio(void) {
    if (__lsan_disable)
        __lsan_disable();
    bool started = is_safe_to_start() && Pa_Initialize() == paNoError;
    if (__lsan_enable)
        __lsan_enable();
    return started;
}

void card_search(card *c, const char *name) {
    card_shut_down(c);
    c->initialised = start_portaudio();
    c->index = c->initialised && name ? find_output(name) : paNoDevice;
}

uint32_t card_list(const card *c, engine_device list[ENGINE_MAX_DEVICES]) {
    PaDeviceIndex devices = c->initialised ? Pa_GetDeviceCount() : 0;
    uint32_t count = 0;
    for (PaDeviceIndex i = 0; i < devices && count < ENGINE_MAX_DEVICES; i++) {
        const PaDeviceInfo *info = Pa_GetDeviceInfo(i);
        if (info->maxOutputChannels == 0)
            continue;
        engine_device *entry = &list[count++];
        *entry = (engine_device){.rate = (uint32_t)info->defaultSampleRate,
                                 .is_default = i == Pa_GetDefaultOutputDevice()};
        ctq_clean_text(entry->name, sizeof entry->name, info->name, strlen(info->name));
    }
    return count;
}

static bool open_at(card *c, const PaStreamParameters *output, double rate) {
    PaStream *stream;
    if (rate < CTQ_MIN_SAMPLE_RATE || rate > CTQ_MAX_SAMPLE_RATE ||
        Pa_OpenStream(&stream, NULL, output, rate, paFramesPerBufferUnspecified, paDitherOff, fill,
                      c) != paNoError)
        return false;
    c->stream = stream;
    c->rate = (uint32_t)lround(Pa_GetStreamInfo(stream)->sampleRate);
    c->latency = (moment)(Pa_GetStreamInfo(stream)->outputLatency * SECOND);
    return true;
}

// The threads that PortAudio and a sound server's library start take after this one, which is why
// it hurries while it opens and starts a stream.
bool card_open(card *c, moment buffer) {
    close_stream(c);
    const PaDeviceInfo *info = c->index == paNoDevice ? NULL : Pa_GetDeviceInfo(c->index);
    if (!info)
        return false;
    ctq_clean_text(c->name, sizeof c->name, info->name, strlen(info->name));
    c->channels = info->maxOutputChannels == 1 ? 1 : 2;
    PaStreamParameters output = {.device = c->index,
                                 .channelCount = c->channels,
                                 .sampleFormat = paInt16,
                                 .suggestedLatency = (double)buffer / SECOND};
    system_hurry(true);
    bool opened = open_at(c, &output, info->defaultSampleRate) || open_at(c, &output, 48000) ||
                  open_at(c, &output, 44100);
    system_hurry(false);
    return opened;
}

bool card_run(card *c, bool on) {
    if (on == c->running)
        return true;
    c->running = on;
    if (!on)
        return Pa_AbortStream(c->stream) == paNoError;
    c->called_at = moment_now();
    system_hurry(true);
    bool started = Pa_StartStream(c->stream) == paNoError;
    system_hurry(false);
    return started;
}

bool card_is_alive(const card *c, moment now) {
    return !c->running || (Pa_IsStreamActive(c->stream) == 1 && now - c->called_at < DEAD_AFTER);
}
