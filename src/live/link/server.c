#include "src/live/link/server.h"

#include "src/live/device/device.h"
#include "src/live/link/receiver.h"
#include "src/live/link/socket.h"
#include "src/live/midi/midi.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINES = CARD_MAX_PLAYOUTS };

#define DEVICE_PATIENCE (3 * SECOND)
#define JUDGE_EVERY (SECOND / 4)
#define LAST_WORDS (SECOND / 2) // how long what has arrived may play on after the end

typedef struct {
    int descriptor;
    link_receiver *receiver; // NULL while the line is free
} desk_line;

struct link_desk {
    pthread_t thread;
    bool running;
    _Atomic bool closing;
    bell wake;
    moment judged_at;
    moment used; // of the processor, by then

    char path[LINK_PATH_SIZE];
    int listener;
    desk_line lines[LINES];
    playout *playouts[LINES];
    device *speaker;
    device_status heard_on;
    midi_port *port;
    ctq_report trouble;
};

static void tell_of_device(const link_desk *desk, link_receiver *receiver) {
    const device_status *status = &desk->heard_on;
    link_receiver_set_device(receiver, status->state == DEVICE_READY ? status->rate : 0,
                             status->latency);
}

static void watch_device(link_desk *desk) {
    device_status status = device_look(desk->speaker);
    bool changed =
        status.state != desk->heard_on.state || status.openings != desk->heard_on.openings;
    desk->heard_on = status;
    for (int i = 0; changed && i < LINES; i++)
        if (desk->lines[i].receiver)
            tell_of_device(desk, desk->lines[i].receiver);
}

static void hang_up(desk_line *line) {
    link_receiver_free(line->receiver);
    line->receiver = NULL;
    system_close(&line->descriptor);
}

// An editor for which there is no line waits in the socket's backlog.
static void answer(link_desk *desk, int i, alarms *next) {
    desk_line *line = &desk->lines[i];
    line->descriptor = link_accept(desk->listener);
    if (line->descriptor < 0)
        alarm_on(next, desk->listener, POLLIN);
    else if ((line->receiver = link_receiver_new(desk->playouts[i])))
        tell_of_device(desk, line->receiver);
    else
        hang_up(line);
}

static bool serve(link_desk *desk, desk_line *line, byte_view midi, alarms *next) {
    uint8_t bytes[LINK_READ_SIZE];
    long got = link_read(line->descriptor, bytes);
    moment now = moment_now();
    if (got < 0)
        return false;
    bool understood =
        link_receiver_take(line->receiver, (byte_view){bytes, (size_t)got}, now, &desk->trouble);
    if (midi.size > 0)
        link_receiver_midi(line->receiver, midi);
    alarm_at(next, link_receiver_tick(line->receiver, desk->heard_on.underruns, now));
    // Even a stranger gets the greeting, from which it can tell a clash of versions.
    return link_write(line->descriptor, link_receiver_wire(line->receiver), next) && understood;
}

// Returns whether any line is playing.
static bool serve_all(link_desk *desk, alarms *next) {
    uint8_t keys[MIDI_READ_SIZE];
    byte_view midi = {keys, midi_read(desk->port, keys, moment_now(), next)};
    bool playing = false;
    for (int i = 0; i < LINES; i++) {
        desk_line *line = &desk->lines[i];
        if (!line->receiver)
            answer(desk, i, next);
        if (line->receiver && !serve(desk, line, midi, next)) {
            hang_up(line);
            alarm_at(next, 0);
        }
        playing |= line->receiver && link_receiver_is_playing(line->receiver, moment_now());
    }
    return playing;
}

// A flood from the far end must not have the processor ahead of everything else.
static void mind_manners(link_desk *desk, moment now) {
    if (now - desk->judged_at < JUDGE_EVERY)
        return;
    moment used = moment_of_thread();
    system_hurry(used - desk->used < (now - desk->judged_at) / 4);
    desk->used = used;
    desk->judged_at = now;
}

static void *run_desk(void *argument) {
    link_desk *desk = argument;
    while (bell_clear(&desk->wake), !desk->closing) {
        alarms next = NO_ALARMS;
        moment began = moment_now();
        mind_manners(desk, began);
        watch_device(desk);
        bool playing = serve_all(desk, &next);
        device_run(desk->speaker, playing);
        if (playing)
            alarm_at(&next, began + SECOND);
        alarm_on(&next, desk->wake.listen, POLLIN);
        alarms_wait(&next);
    }
    return NULL;
}

static void await_device(link_desk *desk, const char *name, ctq_report *report) {
    moment deadline = moment_now() + DEVICE_PATIENCE;
    device_choose(desk->speaker, name ? name : "");
    while (device_look(desk->speaker).state == DEVICE_OPENING && moment_now() < deadline) {
        alarms next = {.time = deadline};
        alarm_on(&next, desk->wake.listen, POLLIN);
        alarms_wait(&next);
        bell_clear(&desk->wake);
    }
    if (device_look(desk->speaker).state == DEVICE_MISSING)
        ctq_note(report, "no sound device%s%s on this machine; see `chiptrq devices`",
                 name ? " called " : "", name ? name : "");
}

static bool set_up(link_desk *desk, const desk_options *options, ctq_report *report) {
    if (options->midi && !(desk->port = midi_open(options->midi, report)))
        return false;
    if (!bell_open(&desk->wake, report))
        return false;
    for (int i = 0; i < LINES; i++)
        if (!(desk->playouts[i] = playout_new()))
            return ctq_fail_memory(report);
    if (!(desk->speaker = device_new(desk->playouts, LINES, LIVE_SHORT_BUFFER, &desk->wake)))
        return ctq_fail_memory(report);
    await_device(desk, options->device, report);
    if ((desk->listener = link_listen(options->socket, report)) < 0)
        return false;
    snprintf(desk->path, sizeof desk->path, "%s", options->socket);
    desk->running = system_start_thread(&desk->thread, run_desk, desk);
    return desk->running || ctq_fail(report, "cannot start a thread");
}

link_desk *desk_open(const desk_options *options, ctq_report *report) {
    link_desk *desk = calloc(1, sizeof *desk);
    if (!desk) {
        ctq_fail_memory(report);
        return NULL;
    }
    desk->wake = NO_BELL;
    desk->listener = -1;
    for (int i = 0; i < LINES; i++)
        desk->lines[i].descriptor = -1;
    if (set_up(desk, options, report))
        return desk;
    desk_close(desk, NULL);
    return NULL;
}

static void let_finish(link_desk *desk) {
    moment dry_at = 0;
    for (int i = 0; i < LINES; i++) {
        hang_up(&desk->lines[i]);
        if (playout_queued(desk->playouts[i]) > 0)
            dry_at = moment_max(dry_at, playout_dry_at(desk->playouts[i]));
    }
    alarms end = {.time = moment_min(dry_at + desk->heard_on.latency, moment_now() + LAST_WORDS)};
    alarms_wait(&end);
}

void desk_close(link_desk *desk, ctq_report *report) {
    if (desk->running) {
        desk->closing = true;
        bell_ring(&desk->wake);
        pthread_join(desk->thread, NULL);
        let_finish(desk);
    }
    if (desk->path[0])
        unlink(desk->path);
    if (desk->trouble.error[0])
        ctq_note(report, "the sound link was dropped: %s", desk->trouble.error);
    system_close(&desk->listener);
    device_free(desk->speaker);
    for (int i = 0; i < LINES; i++)
        playout_free(desk->playouts[i]);
    midi_close(desk->port);
    bell_close(&desk->wake);
    free(desk);
}
