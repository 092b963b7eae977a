// The editor's side of one link: frames in, bytes out. Like the receiver, it does no I/O.

#ifndef LIVE_LINK_SESSION_H
#define LIVE_LINK_SESSION_H

#include "src/live/link/pace.h"

enum { LINK_MIDI_SIZE = 1024, SESSION_PINGS = 1024 };

typedef struct {
    wire *wire;
    link_pace pace;
    pace_mood mood;
    register_cache desk; // what the desk's chips have been told

    bool greeted; // the desk has answered
    bool stalled; // it has not for too long
    bool desk_is_mute;
    uint32_t openings; // grows whenever the desk needs a fresh frame
    uint32_t dropouts;
    bool needs_fresh;

    uint32_t frames;       // sent
    uint32_t frames_heard; // of those
    uint32_t cut_frame;    // the count before the last that cut in
    moment answered_at;    // or first kept waiting, if that was later
    uint32_t pings;
    uint32_t echoes;
    moment pinged_at[SESSION_PINGS];

    uint32_t compared[CTQ_MAX_CHIPS]; // memory up to here is known to be at the desk
    bool uploading;
    bool loading; // the music waits for its samples
    bool owes_cut;

    uint8_t midi[LINK_MIDI_SIZE];
    size_t midi_size;
} link_session;

link_session *link_session_new(moment now);
void link_session_free(link_session *s);

// False for replies that break the protocol.
bool link_session_take(link_session *s, byte_view bytes, moment now, ctq_report *report);
// When the frame that belongs at `beat` should be sent.
moment link_session_due(const link_session *s, moment beat);
// Returns when the frame will be heard. It moves `beat` if the music had to wait.
moment link_session_send(link_session *s, const live_frame *live, moment *beat, moment now);
// Sends what it may of the samples, and watches for a stall. Returns when to call again.
moment link_session_tick(link_session *s, const register_cache *chips, moment now);

#endif
