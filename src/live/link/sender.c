#include "src/live/link/sender.h"

#include "src/live/link/socket.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LOOK_EVERY (SECOND / 2)

struct link_sender {
    char given[LINK_PATH_SIZE];
    bool follows_pointer;
    moment look_at;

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
    link_sender *link = calloc(1, sizeof *link);
    if (!link) {
        ctq_fail_memory(report);
        return NULL;
    }
    const char *given = path ? path : getenv(LINK_VARIABLE);
    snprintf(link->given, sizeof link->given, "%s", given ? given : "");
    link->follows_pointer = getenv("TMUX") || getenv("STY") || getenv("ZELLIJ");
    link->descriptor = -1;
    return link;
}

static void hang_up(link_sender *link) {
    link->openings = link_sender_status(link).openings;
    link_session_free(link->session);
    link->session = NULL;
    link->broken = false;
    system_close(&link->descriptor);
}

void link_sender_free(link_sender *link) {
    if (link)
        hang_up(link);
    free(link);
}

// True if the link now leads there.
static bool dial(link_sender *link, const char *path, moment now) {
    if (link->session && strcmp(path, link->path) == 0)
        return true;
    int descriptor = link_connect(path);
    link_session *session = descriptor < 0 ? NULL : link_session_new(now);
    if (!session) {
        system_close(&descriptor);
        return false;
    }
    hang_up(link);
    link->descriptor = descriptor;
    link->session = session;
    snprintf(link->path, sizeof link->path, "%s", path);
    return true;
}

// The newest session wins even over a connection that seems alive: a laptop that went to sleep
// leaves one behind.
static void look_for_desk(link_sender *link, moment now) {
    char newest[LINK_PATH_SIZE];
    link->look_at = now + LOOK_EVERY;
    if (link->follows_pointer && link_pointer(newest) && dial(link, newest, now))
        return;
    if (!link->session && link->given[0])
        dial(link, link->given, now);
}

static bool hear_desk(link_sender *link, moment now) {
    uint8_t bytes[LINK_READ_SIZE];
    long got = link_read(link->descriptor, bytes);
    if (got <= 0)
        return got == 0 && !link->broken;
    ctq_report report = {0};
    bool understood =
        link_session_take(link->session, (byte_view){bytes, (size_t)got}, now, &report);
    memcpy(link->error, report.error, sizeof link->error);
    return understood;
}

void link_sender_listen(link_sender *link, moment now) {
    if (link->session && !hear_desk(link, now))
        hang_up(link);
    if (now >= link->look_at)
        look_for_desk(link, now);
}

link_status link_sender_status(const link_sender *link) {
    link_status status = {LINK_DOWN, link->openings, false, link->error};
    const link_session *s = link->session;
    if (s && s->greeted) {
        status.state = s->stalled ? LINK_STALLED : LINK_UP;
        status.openings += 1 + s->openings;
        status.desk_is_mute = s->desk_is_mute;
    } else if (s && !link->error[0]) {
        status.state = LINK_GREETING;
    }
    return status;
}

size_t link_sender_midi(link_sender *link, uint8_t bytes[LINK_MIDI_SIZE]) {
    if (!link->session)
        return 0;
    size_t size = link->session->midi_size;
    memcpy(bytes, link->session->midi, size);
    link->session->midi_size = 0;
    return size;
}

moment link_sender_due(const link_sender *link, moment beat) {
    return link_session_due(link->session, beat);
}

moment link_sender_send(link_sender *link, const live_frame *live, moment *beat, moment now) {
    return link_session_send(link->session, live, beat, now);
}

void link_sender_flush(link_sender *link, const register_cache *chips, moment now, alarms *next) {
    if (link->follows_pointer || (link->given[0] && !link->session))
        alarm_at(next, link->look_at);
    if (!link->session)
        return;
    alarm_at(next, link_session_tick(link->session, chips, now));
    link->broken = !link_write(link->descriptor, link->session->wire, next);
    if (link->broken)
        alarm_at(next, now);
}
