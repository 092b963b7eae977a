// All use of PortAudio: its list of outputs, and one stream that plays the sum of some frame
// queues. Any of these calls may be slow, and all must be made from one thread.

#ifndef LIVE_DEVICE_PORTAUDIO_STREAM_H
#define LIVE_DEVICE_PORTAUDIO_STREAM_H

#include "src/files/library.h"
#include "src/live/engine.h"
#include "src/live/frame_queue.h"

#include <portaudio.h>

// clang-format off
#define PORTAUDIO_FUNCTIONS(X) \
    X(Pa_, AbortStream) X(Pa_, CloseStream) X(Pa_, GetDefaultOutputDevice) \
    X(Pa_, GetDeviceCount) X(Pa_, GetDeviceInfo) X(Pa_, GetStreamInfo) X(Pa_, Initialize) \
    X(Pa_, IsStreamActive) X(Pa_, OpenStream) X(Pa_, StartStream) X(Pa_, Terminate)
// clang-format on

typedef struct {
    PORTAUDIO_FUNCTIONS(LIBRARY_POINTER)
} portaudio_library;

enum { PORTAUDIO_MAX_QUEUES = 4 };

// Start from {0}, with the queues filled in.
typedef struct {
    frame_queue *queues[PORTAUDIO_MAX_QUEUES];
    uint32_t queue_count;

    portaudio_library pa;
    bool initialised;
    uint32_t server_rate; // 0 if there is no sound server
    int index;            // PortAudio's, of the chosen output
    void *stream;         // NULL while it is closed
    bool running;

    // Of the open stream.
    char name[CTQ_NAME_SIZE];
    uint32_t rate;
    int channels;
    nanoseconds latency;

    _Atomic nanoseconds called_at;
    _Atomic uint32_t underruns; // any thread may read this
} portaudio_stream;

// Starts PortAudio afresh, since only then does it see devices come and go, and chooses an output:
// by its name or a part of it, the default for "", or none for NULL. The report gets an error only
// if PortAudio cannot be loaded.
void portaudio_search(portaudio_stream *s, const char *name, ctq_report *report);
uint32_t portaudio_list(const portaudio_stream *s, engine_device list[ENGINE_MAX_DEVICES]);
void portaudio_shut_down(portaudio_stream *s);

// portaudio_open opens or reopens the chosen output, without starting it. These three return false
// if the device has gone.
bool portaudio_open(portaudio_stream *s, nanoseconds buffer);
bool portaudio_run(portaudio_stream *s, bool on);
bool portaudio_is_alive(const portaudio_stream *s, nanoseconds now);

#endif
