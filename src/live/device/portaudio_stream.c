#include "src/live/device/portaudio_stream.h"

#include "src/live/device/server_rate.h"
#include "src/live/names.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum { BLOCK = 256 }; // samples mixed at a time

#define DEAD_AFTER (3 * SECOND) // with no callback

static void mix_block(portaudio_stream *s, int16_t *sum, size_t count, nanoseconds now) {
    frame_queue_read(s->queues[0], sum, count, now);
    for (uint32_t p = 1; p < s->queue_count; p++) {
        int16_t part[2 * BLOCK];
        frame_queue_read(s->queues[p], part, count, now);
        for (size_t i = 0; i < 2 * count; i++)
            sum[i] = (int16_t)time_max(INT16_MIN, time_min(INT16_MAX, sum[i] + part[i]));
    }
}

static int fill(const void *input, void *output, unsigned long count,
                const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags, void *user) {
    (void)input;
    (void)time;
    portaudio_stream *s = user;
    nanoseconds now = clock_now();
    s->called_at = now;
    if (flags & paOutputUnderflow)
        s->underruns++;

    int16_t *out = output;
    for (size_t left = count; left > 0;) {
        int16_t block[2 * BLOCK];
        size_t size = left < BLOCK ? left : BLOCK;
        mix_block(s, block, size, now);
        for (size_t i = 0; i < 2 * size; i += 2) {
            if (s->channels == 1) {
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

static PaDeviceIndex find_output(const portaudio_stream *s, const char *name) {
    if (!*name)
        return s->pa.GetDefaultOutputDevice();
    PaDeviceIndex found = paNoDevice;
    for (PaDeviceIndex i = 0; i < s->pa.GetDeviceCount(); i++) {
        const PaDeviceInfo *info = s->pa.GetDeviceInfo(i);
        if (info->maxOutputChannels > 0 && strcmp(info->name, name) == 0)
            return i;
        if (info->maxOutputChannels > 0 && found == paNoDevice && name_holds(info->name, name))
            found = i;
    }
    return found;
}

static void close_stream(portaudio_stream *s) {
    if (s->stream)
        s->pa.CloseStream(s->stream);
    s->stream = NULL;
    s->running = false;
}

void portaudio_shut_down(portaudio_stream *s) {
    close_stream(s);
    if (s->initialised)
        s->pa.Terminate();
    s->initialised = false;
}

// PortAudio 19.6 aborts the process where ALSA's configuration is missing or empty.
static bool is_safe_to_start(void) {
    // These are found through PortAudio, if it uses ALSA.
    static const char *const names[] = {"snd_config_update_ref", "snd_config_search",
                                        "snd_config_unref", NULL};
    struct {
        int (*update_ref)(void **top);
        int (*search)(void *top, const char *key, void **found);
        void (*unref)(void *top);
    } alsa;
    void *top = NULL;
    if (!library_load(PORTAUDIO_LIBRARY, names, &alsa, NULL) || alsa.update_ref(&top) < 0)
        return true;
    bool safe = top && alsa.search(top, "pcm.default", NULL) >= 0;
    alsa.unref(top);
    return safe;
}

// Whether this is one of ALSA's names for a sound server.
static bool leads_to_server(const PaDeviceInfo *info) {
    return strcmp(info->name, "default") == 0 || strcmp(info->name, "pulse") == 0 ||
           strcmp(info->name, "pipewire") == 0;
}

static double own_rate(const portaudio_stream *s, const PaDeviceInfo *info) {
    return s->server_rate && leads_to_server(info) ? s->server_rate : info->defaultSampleRate;
}

void portaudio_search(portaudio_stream *s, const char *name, ctq_report *report) {
    portaudio_shut_down(s);
    library_ignore_leaks(true); // of ALSA's plug-ins, all of which PortAudio loads
    s->initialised = LIBRARY_LOAD(PORTAUDIO_LIBRARY, PORTAUDIO_FUNCTIONS, &s->pa, report) &&
                     is_safe_to_start() && s->pa.Initialize() == paNoError;
    s->server_rate = s->initialised && s->pa.GetDeviceCount() > 0 ? server_rate() : 0;
    library_ignore_leaks(false);
    s->index = s->initialised && name ? find_output(s, name) : paNoDevice;
}

uint32_t portaudio_list(const portaudio_stream *s, engine_device list[ENGINE_MAX_DEVICES]) {
    PaDeviceIndex devices = s->initialised ? s->pa.GetDeviceCount() : 0;
    uint32_t count = 0;
    for (PaDeviceIndex i = 0; i < devices && count < ENGINE_MAX_DEVICES; i++) {
        const PaDeviceInfo *info = s->pa.GetDeviceInfo(i);
        if (info->maxOutputChannels == 0)
            continue;
        engine_device *entry = &list[count++];
        *entry = (engine_device){.rate = (uint32_t)own_rate(s, info),
                                 .is_default = i == s->pa.GetDefaultOutputDevice()};
        ctq_clean_text(entry->name, sizeof entry->name, info->name, strlen(info->name));
    }
    return count;
}

static bool open_at(portaudio_stream *s, const PaStreamParameters *output, double rate) {
    PaStream *stream;
    if (rate < CTQ_MIN_SAMPLE_RATE || rate > CTQ_MAX_SAMPLE_RATE ||
        s->pa.OpenStream(&stream, NULL, output, rate, paFramesPerBufferUnspecified, paDitherOff,
                         fill, s) != paNoError)
        return false;
    s->stream = stream;
    s->rate = (uint32_t)lround(s->pa.GetStreamInfo(stream)->sampleRate);
    s->latency = (nanoseconds)(s->pa.GetStreamInfo(stream)->outputLatency * SECOND);
    return true;
}

// Threads started by PortAudio or a sound server's library inherit this thread's priority, so it is
// raised while a stream is opened or started.
bool portaudio_open(portaudio_stream *s, nanoseconds buffer) {
    close_stream(s);
    const PaDeviceInfo *info = s->index == paNoDevice ? NULL : s->pa.GetDeviceInfo(s->index);
    if (!info)
        return false;
    ctq_clean_text(s->name, sizeof s->name, info->name, strlen(info->name));
    s->channels = info->maxOutputChannels == 1 ? 1 : 2;
    PaStreamParameters output = {.device = s->index,
                                 .channelCount = s->channels,
                                 .sampleFormat = paInt16,
                                 .suggestedLatency = (double)buffer / SECOND};
    system_set_realtime(true);
    bool opened = open_at(s, &output, own_rate(s, info)) || open_at(s, &output, 48000) ||
                  open_at(s, &output, 44100);
    system_set_realtime(false);
    return opened;
}

bool portaudio_run(portaudio_stream *s, bool on) {
    if (on == s->running)
        return true;
    s->running = on;
    if (!on)
        return s->pa.AbortStream(s->stream) == paNoError;
    s->called_at = clock_now();
    system_set_realtime(true);
    bool started = s->pa.StartStream(s->stream) == paNoError;
    system_set_realtime(false);
    return started;
}

bool portaudio_is_alive(const portaudio_stream *s, nanoseconds now) {
    return !s->running || (s->pa.IsStreamActive(s->stream) == 1 && now - s->called_at < DEAD_AFTER);
}
