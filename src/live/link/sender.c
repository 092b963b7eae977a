#include "src/live/link/sender.h"

#include "src/live/link/finder.h"
#include "src/live/link/socket.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GREETING_TIMEOUT (10 * SECOND)

struct link_sender {
    link_finder *finder;
    int descriptor;
    link_session *session;
    nanoseconds greet_by;
    bool broken;       // a write has failed
    uint32_t openings; // of earlier sessions
    char error[CTQ_LINE_SIZE];
};

link_sender *link_sender_new(const char *path, const wakeup *news, ctq_report *report) {
    link_sender *sender = calloc(1, sizeof *sender);
    if (!sender) {
        ctq_fail_memory(report);
        return NULL;
    }
    if (!(sender->finder = link_finder_new(path, news, report))) {
        free(sender);
        return NULL;
    }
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
    if (!sender)
        return;
    link_finder_free(sender->finder);
    disconnect(sender);
    free(sender);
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
    int found = link_finder_take(sender->finder);
    if (found != FINDER_NO_NEWS) {
        disconnect(sender);
        sender->descriptor = found;
        sender->session = found == FINDER_HANG_UP ? NULL : link_session_new(now);
        sender->greet_by = now + GREETING_TIMEOUT;
    }
    if (sender->descriptor < 0)
        return;
    bool alive = sender->session && read_replies(sender, now);
    bool greeted = sender->session && sender->session->greeted;
    if (!greeted && (!alive || now >= sender->greet_by) && !sender->error[0])
        snprintf(sender->error, sizeof sender->error, "no desk answers at the link's other end");
    if (!alive) {
        disconnect(sender);
        link_finder_lost(sender->finder);
    }
}

link_status link_sender_status(const link_sender *sender) {
    link_status status = {LINK_DOWN, sender->openings, false, sender->error, ""};
    const link_session *s = sender->session;
    if (s && s->greeted) {
        status.state = s->stalled ? LINK_STALLED : LINK_UP;
        status.openings += 1 + s->openings;
        status.desk_lacks_device = s->desk_lacks_device;
        status.lacking_chips = s->lacking_names;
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
    if (!sender->session)
        return;
    if (!sender->session->greeted && now < sender->greet_by)
        wait_set_deadline(next, sender->greet_by);
    wait_set_deadline(next, link_session_tick(sender->session, chips, now));
    sender->broken = !link_write(sender->descriptor, sender->session->wire, next);
    if (sender->broken)
        wait_set_deadline(next, now);
}
