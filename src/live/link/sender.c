#include "src/live/link/sender.h"

#include "src/live/link/socket.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOOK_EVERY (SECOND / 2)

struct link_sender {
    char given[LINK_PATH_SIZE];
    bool follows_newest;
    nanoseconds look_at;

    char path[LINK_PATH_SIZE]; // of the connection
    int descriptor;
    link_session *session;
    bool broken;       // a write has failed
    uint32_t openings; // of earlier sessions
    char error[CTQ_LINE_SIZE];
};

link_sender *link_sender_new(const char *path, ctq_report *report) {
    if (path && !link_check_path(path, report))
        return NULL;
    link_sender *sender = calloc(1, sizeof *sender);
    if (!sender) {
        ctq_fail_memory(report);
        return NULL;
    }
    const char *given = path ? path : getenv(LINK_VARIABLE);
    snprintf(sender->given, sizeof sender->given, "%s", given ? given : "");
    sender->follows_newest = getenv("TMUX") || getenv("STY") || getenv("ZELLIJ");
    sender->descriptor = -1;
    return sender;
}

static void disconnect(link_sender *sender) {
    sender->openings = link_sender_status(sender).openings;
    link_session_free(sender->session);
    sender->session = NULL;
    sender->broken = false;
    system_close(&sender->descriptor);
}

void link_sender_free(link_sender *sender) {
    if (sender)
        disconnect(sender);
    free(sender);
}

// True if it is now connected to `path`.
static bool connect_to(link_sender *sender, const char *path, nanoseconds now) {
    if (sender->session && strcmp(path, sender->path) == 0)
        return true;
    int descriptor = link_connect(path);
    link_session *session = descriptor < 0 ? NULL : link_session_new(now);
    if (!session) {
        system_close(&descriptor);
        return false;
    }
    disconnect(sender);
    sender->descriptor = descriptor;
    sender->session = session;
    snprintf(sender->path, sizeof sender->path, "%s", path);
    return true;
}

// The newest `chiptrq ssh` session is preferred even to a connection that seems alive, since a
// laptop that went to sleep leaves a dead connection open.
static void look_for_server(link_sender *sender, nanoseconds now) {
    char newest[LINK_PATH_SIZE];
    sender->look_at = now + LOOK_EVERY;
    if (sender->follows_newest && link_find_newest(newest) && connect_to(sender, newest, now))
        return;
    if (!sender->session && sender->given[0])
        connect_to(sender, sender->given, now);
}

static bool read_replies(link_sender *sender, nanoseconds now) {
    uint8_t bytes[LINK_READ_SIZE];
    long got = link_read(sender->descriptor, bytes);
    if (got <= 0)
        return got == 0 && !sender->broken;
    ctq_report report = {0};
    bool understood =
        link_session_take(sender->session, (byte_view){bytes, (size_t)got}, now, &report);
    memcpy(sender->error, report.error, sizeof sender->error);
    return understood;
}

void link_sender_poll(link_sender *sender, nanoseconds now) {
    if (sender->session && !read_replies(sender, now))
        disconnect(sender);
    if (now >= sender->look_at)
        look_for_server(sender, now);
}

link_status link_sender_status(const link_sender *sender) {
    link_status status = {LINK_DOWN, sender->openings, false, sender->error};
    const link_session *s = sender->session;
    if (s && s->greeted) {
        status.state = s->stalled ? LINK_STALLED : LINK_UP;
        status.openings += 1 + s->openings;
        status.desk_lacks_device = s->desk_lacks_device;
    } else if (s && !sender->error[0]) {
        status.state = LINK_GREETING;
    }
    return status;
}

size_t link_sender_midi(link_sender *sender, uint8_t bytes[LINK_MIDI_SIZE]) {
    if (!sender->session)
        return 0;
    size_t size = sender->session->midi_size;
    memcpy(bytes, sender->session->midi, size);
    sender->session->midi_size = 0;
    return size;
}

nanoseconds link_sender_due(const link_sender *sender, nanoseconds frame_time) {
    return link_session_due(sender->session, frame_time);
}

nanoseconds link_sender_send(link_sender *sender, const live_frame *live, nanoseconds *frame_time,
                             nanoseconds now) {
    return link_session_send(sender->session, live, frame_time, now);
}

void link_sender_flush(link_sender *sender, const register_cache *chips, nanoseconds now,
                       wait_set *next) {
    if (sender->follows_newest || (sender->given[0] && !sender->session))
        wait_set_deadline(next, sender->look_at);
    if (!sender->session)
        return;
    wait_set_deadline(next, link_session_tick(sender->session, chips, now));
    sender->broken = !link_write(sender->descriptor, sender->session->wire, next);
    if (sender->broken)
        wait_set_deadline(next, now);
}
