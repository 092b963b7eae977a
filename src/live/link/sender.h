// The sound link as an output of the engine: it connects to the desk, and reconnects.

#ifndef LIVE_LINK_SENDER_H
#define LIVE_LINK_SENDER_H

#include "src/live/link/session.h"

typedef struct link_sender link_sender;

typedef enum { LINK_DOWN, LINK_GREETING, LINK_UP, LINK_STALLED } link_state;

typedef struct {
    link_state state;
    uint32_t openings; // grows whenever the desk needs a LIVE_RESET
    bool desk_lacks_device;
    const char *error;         // why the last connection was given up, or ""
    const char *lacking_chips; // the names of those that the desk cannot play, or ""
} link_status;

// The arguments are link_finder_new's.
link_sender *link_sender_new(const char *path, const wakeup *news, ctq_report *report);
void link_sender_free(link_sender *sender);

// Takes up a new connection, and reads the desk's replies.
void link_sender_poll(link_sender *sender, nanoseconds now);
link_status link_sender_status(const link_sender *sender);
size_t link_sender_midi(link_sender *sender, uint8_t bytes[LINK_MIDI_SIZE]);

// While it is up: see link_session_due and link_session_send.
nanoseconds link_sender_due(const link_sender *sender, nanoseconds frame_time);
nanoseconds link_sender_send(link_sender *sender, const live_frame *live, nanoseconds *frame_time,
                             nanoseconds now);
void link_sender_flush(link_sender *sender, const register_cache *chips, nanoseconds now,
                       wait_set *next);

#endif
