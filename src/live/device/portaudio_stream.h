// All that speaks to PortAudio: its list of outputs, and one stream that plays the sum of some
// playouts. Any of these may be slow, and all belong to one thread.

#ifndef LIVE_DEVICE_PORTAUDIO_STREAM_H
#define LIVE_DEVICE_PORTAUDIO_STREAM_H

#include "src/live/engine.h"
#include "src/live/frame_queue.h"

enum { CARD_MAX_PLAYOUTS = 4 };

// Start from {0}, with the playouts filled in.
typedef struct {
    playout *playouts[CARD_MAX_PLAYOUTS];
    uint32_t playout_count;

    bool initialised;
    int index;    // PortAudio's, of the chosen output
    void *stream; // NULL while it is closed
    bool running;

    // Of the open stream.
    char name[CTQ_NAME_SIZE];
    uint32_t rate;
    int channels;
    moment latency;

    _Atomic moment called_at;
    _Atomic uint32_t underruns; // any thread may read this
} card;

// Starts PortAudio afresh, since only then does it see devices come and go, and chooses an output:
// by its name or a part of it, the default for "", or none for NULL.
void card_search(card *c, const char *name);
uint32_t card_list(const card *c, engine_device list[ENGINE_MAX_DEVICES]);
void card_shut_down(card *c);

// Opens the chosen output, or opens it again, stopped. These three are false if it has gone.
bool card_open(card *c, moment buffer);
bool card_run(card *c, bool on);
bool card_is_alive(const card *c, moment now);

#endif
