#include "src/live/link/relay.h"

#include "src/live/link/socket.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONNECTIONS = 4 }; // as many as a desk plays

// One end of a connection, with what has been read from it and not yet passed on.
typedef struct {
    int descriptor;
    uint8_t bytes[LINK_READ_SIZE];
    size_t size;
} end;

struct link_relay {
    const char *from;
    const char *to;
    int listener;
    pthread_t thread;
    bool running;
    _Atomic bool closing;
    wakeup wake;
    end ends[CONNECTIONS][2];
};

static bool pass_on(end *from, const end *to, wait_set *next) {
    long got = from->size > 0 ? (long)from->size : link_read(from->descriptor, from->bytes);
    long sent = got > 0 ? link_send(to->descriptor, (byte_view){from->bytes, (size_t)got}) : got;
    if (sent < 0)
        return false;
    from->size = (size_t)(got - sent);
    memmove(from->bytes, from->bytes + sent, from->size);
    wait_set_add(next, from->size > 0 ? to->descriptor : from->descriptor,
                 from->size > 0 ? POLLOUT : POLLIN);
    return true;
}

static void hang_up(end ends[2]) {
    for (int i = 0; i < 2; i++) {
        system_close(&ends[i].descriptor);
        ends[i].size = 0;
    }
}

static void serve(link_relay *relay, end ends[2], wait_set *next) {
    if (ends[0].descriptor < 0 && (ends[0].descriptor = link_accept(relay->listener)) >= 0)
        ends[1].descriptor = link_connect(relay->to, NULL);
    if (ends[0].descriptor < 0) {
        wait_set_add(next, relay->listener, POLLIN);
    } else if (ends[1].descriptor < 0 || !pass_on(&ends[0], &ends[1], next) ||
               !pass_on(&ends[1], &ends[0], next)) {
        hang_up(ends);
        wait_set_deadline(next, 0);
    }
}

static void *run_relay(void *argument) {
    link_relay *relay = argument;
    while (!relay->closing) {
        wait_set next = EMPTY_WAIT_SET;
        wait_set_add(&next, relay->wake.read_end, POLLIN);
        for (int i = 0; i < CONNECTIONS; i++)
            serve(relay, relay->ends[i], &next);
        wait_set_sleep(&next);
    }
    return NULL;
}

link_relay *link_relay_open(const char *from, const char *to, ctq_report *report) {
    link_relay *relay = calloc(1, sizeof *relay);
    if (!relay) {
        ctq_fail_memory(report);
        return NULL;
    }
    relay->from = from;
    relay->to = to;
    relay->wake = NO_WAKEUP;
    for (int i = 0; i < CONNECTIONS; i++)
        relay->ends[i][0].descriptor = relay->ends[i][1].descriptor = -1;
    if ((relay->listener = link_listen(from, report)) >= 0 && wakeup_open(&relay->wake, report) &&
        ((relay->running = system_start_thread(&relay->thread, run_relay, relay)) ||
         ctq_fail(report, "cannot start a thread")))
        return relay;
    link_relay_close(relay);
    return NULL;
}

void link_relay_close(link_relay *relay) {
    if (!relay)
        return;
    if (relay->listener >= 0)
        unlink(relay->from);
    if (relay->running) {
        relay->closing = true;
        wakeup_send(&relay->wake);
        pthread_join(relay->thread, NULL);
    }
    system_close(&relay->listener);
    for (int i = 0; i < CONNECTIONS; i++)
        hang_up(relay->ends[i]);
    wakeup_close(&relay->wake);
    free(relay);
}
