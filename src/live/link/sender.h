// The sound link as an end of the engine: it finds the desk, and finds it again.

#ifndef LIVE_LINK_SENDER_H
#define LIVE_LINK_SENDER_H

#include "src/live/link/session.h"

typedef struct link_sender link_sender;

typedef enum { LINK_DOWN, LINK_GREETING, LINK_UP, LINK_STALLED } link_state;

typedef struct {
    link_state state;
    uint32_t openings; // grows whenever the desk needs a fresh frame
    bool desk_is_mute;
    const char *error; // why the last connection was given up, or ""
} link_status;

// With no `path`, it uses the socket of a `chiptrq ssh` session whenever there is one.
link_sender *link_sender_new(const char *path, ctq_report *report);
void link_sender_free(link_sender *link);

// Connects if it is time to try, and reads the desk's replies.
void link_sender_listen(link_sender *link, moment now);
link_status link_sender_status(const link_sender *link);
size_t link_sender_midi(link_sender *link, uint8_t bytes[LINK_MIDI_SIZE]);

// While it is up: see link_session_due and link_session_send.
moment link_sender_due(const link_sender *link, moment beat);
moment link_sender_send(link_sender *link, const live_frame *live, moment *beat, moment now);
void link_sender_flush(link_sender *link, const register_cache *chips, moment now, alarms *next);

#endif
