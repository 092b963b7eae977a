// The editor's side of one link: frames in, bytes out. Like the receiver, it does no I/O.

#ifndef LIVE_LINK_SESSION_H
#define LIVE_LINK_SESSION_H

#include "src/live/link/pace.h"

enum { LINK_MIDI_SIZE = 1024, SESSION_PINGS = 1024 };

typedef struct {
    wire *wire;
    link_pace pace;
    pace_mode mode;
    register_cache remote; // what the desk's chips have been told

    bool greeted; // the desk has answered
    bool stalled; // the desk has been silent for too long
    bool desk_lacks_device;
    uint64_t desk_chips; // see link_get_chips
    uint8_t lacking;     // a bit for each chip of the rig that has a stand-in there
    char lacking_names[CTQ_NAME_SIZE];
    uint32_t openings; // grows whenever the desk needs a LIVE_RESET
    uint32_t dropouts;
    bool needs_reset;

    uint32_t frames;          // sent
    uint32_t frames_received; // as last reported by the desk
    uint32_t last_immediate;  // `frames` before the last LIVE_IMMEDIATE one
    nanoseconds answered_at;  // or when the wait for an answer began, if later
    uint32_t pings;
    uint32_t echoes;
    nanoseconds pinged_at[SESSION_PINGS];

    uint32_t compared[CTQ_MAX_CHIPS]; // memory up to here is known to be at the desk
    bool uploading;
    bool loading; // the music waits for its samples
    bool next_is_immediate;

    uint8_t midi[LINK_MIDI_SIZE];
    size_t midi_size;
} link_session;

link_session *link_session_new(nanoseconds now);
void link_session_free(link_session *s);

// False for replies that break the protocol.
bool link_session_take(link_session *s, byte_view bytes, nanoseconds now, ctq_report *report);
// When to send the frame that should be played at `frame_time`.
nanoseconds link_session_due(const link_session *s, nanoseconds frame_time);
// Returns when the frame will be heard. It moves `frame_time` if the music had to wait.
nanoseconds link_session_send(link_session *s, const live_frame *live, nanoseconds *frame_time,
                              nanoseconds now);
// Uploads as much sample memory as the window allows, and watches for a stall. Returns when to call
// again.
nanoseconds link_session_tick(link_session *s, const register_cache *chips, nanoseconds now);

#endif
