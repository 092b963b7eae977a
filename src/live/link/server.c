#include "src/live/link/server.h"

#include "src/live/device/device.h"
#include "src/live/link/receiver.h"
#include "src/live/link/socket.h"
#include "src/live/midi/input.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_CLIENTS = PORTAUDIO_MAX_QUEUES };

#define DEVICE_TIMEOUT (3 * SECOND)
#define CHECK_LOAD_EVERY (SECOND / 4)
#define LONGEST_DRAIN (SECOND / 2) // how long queued sound may play on at closing

typedef struct {
    int descriptor;
    link_receiver *receiver; // NULL while no editor is connected
} connection;

struct link_server {
    pthread_t thread;
    bool running;
    _Atomic bool closing;
    wakeup wake;
    nanoseconds load_checked_at;
    nanoseconds cpu_time; // this thread's, at that check

    char path[LINK_PATH_SIZE];
    int listener;
    connection clients[MAX_CLIENTS];
    frame_queue *queues[MAX_CLIENTS];
    device *device;
    device_status device_status;
    midi_input *port;
    _Atomic bool reached;
    ctq_report protocol_error; // with notes on the chips that this release lacks
};

static void tell_of_device(const link_server *server, link_receiver *receiver) {
    const device_status *status = &server->device_status;
    link_receiver_set_device(receiver, status->state == DEVICE_READY ? status->rate : 0,
                             status->latency);
}

static void watch_device(link_server *server) {
    device_status status = device_look(server->device);
    bool changed = status.state != server->device_status.state ||
                   status.openings != server->device_status.openings;
    server->device_status = status;
    for (int i = 0; changed && i < MAX_CLIENTS; i++)
        if (server->clients[i].receiver)
            tell_of_device(server, server->clients[i].receiver);
}

static void disconnect(connection *client) {
    link_receiver_free(client->receiver);
    client->receiver = NULL;
    system_close(&client->descriptor);
}

// While all connections are in use, a further editor waits in the socket's backlog.
static void accept_client(link_server *server, int i, wait_set *next) {
    connection *client = &server->clients[i];
    client->descriptor = link_accept(server->listener);
    if (client->descriptor >= 0)
        server->reached = true;
    if (client->descriptor < 0)
        wait_set_add(next, server->listener, POLLIN);
    else if ((client->receiver = link_receiver_new(server->queues[i])))
        tell_of_device(server, client->receiver);
    else
        disconnect(client);
}

static bool serve(link_server *server, connection *client, byte_view midi, wait_set *next) {
    uint8_t bytes[LINK_READ_SIZE];
    long got = link_read(client->descriptor, bytes);
    nanoseconds now = clock_now();
    if (got < 0)
        return false;
    bool understood = link_receiver_take(client->receiver, (byte_view){bytes, (size_t)got}, now,
                                         &server->protocol_error);
    if (midi.size > 0)
        link_receiver_midi(client->receiver, midi);
    wait_set_deadline(next,
                      link_receiver_tick(client->receiver, server->device_status.underruns, now));
    // The greeting is sent even after a protocol error, so that the peer can report a version
    // clash.
    return link_write(client->descriptor, link_receiver_wire(client->receiver), next) && understood;
}

// Returns whether any client is playing.
static bool serve_all(link_server *server, wait_set *next) {
    uint8_t keys[MIDI_READ_SIZE];
    byte_view midi = {keys, midi_read(server->port, keys, clock_now(), next)};
    bool playing = false;
    for (int i = 0; i < MAX_CLIENTS; i++) {
        connection *client = &server->clients[i];
        if (!client->receiver)
            accept_client(server, i, next);
        if (client->receiver && !serve(server, client, midi, next)) {
            disconnect(client);
            wait_set_deadline(next, 0);
        }
        playing |= client->receiver && link_receiver_is_playing(client->receiver, clock_now());
    }
    return playing;
}

// Gives up real-time priority while this thread uses over a quarter of a core, so that a flood of
// messages cannot starve the machine.
static void adjust_priority(link_server *server, nanoseconds now) {
    if (now - server->load_checked_at < CHECK_LOAD_EVERY)
        return;
    nanoseconds cpu_time = clock_thread_time();
    system_set_realtime(cpu_time - server->cpu_time < (now - server->load_checked_at) / 4);
    server->cpu_time = cpu_time;
    server->load_checked_at = now;
}

static void *run_server(void *argument) {
    link_server *server = argument;
    while (wakeup_clear(&server->wake), !server->closing) {
        wait_set next = EMPTY_WAIT_SET;
        nanoseconds began = clock_now();
        adjust_priority(server, began);
        watch_device(server);
        bool playing = serve_all(server, &next);
        device_run(server->device, playing);
        if (playing)
            wait_set_deadline(&next, began + SECOND);
        wait_set_add(&next, server->wake.read_end, POLLIN);
        wait_set_sleep(&next);
    }
    return NULL;
}

static void await_device(link_server *server, const char *name, ctq_report *report) {
    nanoseconds deadline = clock_now() + DEVICE_TIMEOUT;
    device_choose(server->device, name ? name : "");
    while (device_look(server->device).state == DEVICE_OPENING && clock_now() < deadline) {
        wait_set next = {.deadline = deadline};
        wait_set_add(&next, server->wake.read_end, POLLIN);
        wait_set_sleep(&next);
        wakeup_clear(&server->wake);
    }
    device_status status = device_look(server->device);
    if (status.state == DEVICE_MISSING && status.error[0])
        ctq_note(report, "%s", status.error);
    else if (status.state == DEVICE_MISSING)
        ctq_note(report, "no sound device%s%s on this machine; see `chiptrq devices`",
                 name ? " called " : "", name ? name : "");
}

static bool set_up(link_server *server, const link_server_options *options, ctq_report *report) {
    if (!(server->port = midi_input_new(report)) ||
        !midi_listen(server->port, options->midi, report))
        return false;
    if (!wakeup_open(&server->wake, report))
        return false;
    for (int i = 0; i < MAX_CLIENTS; i++)
        if (!(server->queues[i] = frame_queue_new()))
            return ctq_fail_memory(report);
    if (!(server->device =
              device_new(server->queues, MAX_CLIENTS, LIVE_SHORT_BUFFER, &server->wake)))
        return ctq_fail_memory(report);
    await_device(server, options->device, report);
    if ((server->listener = link_listen(options->socket, report)) < 0)
        return false;
    snprintf(server->path, sizeof server->path, "%s", options->socket);
    server->running = system_start_thread(&server->thread, run_server, server);
    return server->running || ctq_fail(report, "cannot start a thread");
}

link_server *link_server_open(const link_server_options *options, ctq_report *report) {
    link_server *server = calloc(1, sizeof *server);
    if (!server) {
        ctq_fail_memory(report);
        return NULL;
    }
    server->wake = NO_WAKEUP;
    server->listener = -1;
    for (int i = 0; i < MAX_CLIENTS; i++)
        server->clients[i].descriptor = -1;
    if (set_up(server, options, report))
        return server;
    link_server_close(server, NULL);
    return NULL;
}

bool link_server_was_reached(const link_server *server) {
    return server->reached;
}

static void drain(link_server *server) {
    nanoseconds empty_at = 0;
    for (int i = 0; i < MAX_CLIENTS; i++) {
        disconnect(&server->clients[i]);
        if (frame_queue_duration(server->queues[i]) > 0)
            empty_at = time_max(empty_at, frame_queue_empty_at(server->queues[i]));
    }
    wait_set end = {.deadline = time_min(empty_at + server->device_status.latency,
                                         clock_now() + LONGEST_DRAIN)};
    wait_set_sleep(&end);
}

void link_server_close(link_server *server, ctq_report *report) {
    if (server->running) {
        server->closing = true;
        wakeup_send(&server->wake);
        pthread_join(server->thread, NULL);
        drain(server);
    }
    if (server->path[0])
        unlink(server->path);
    for (uint32_t i = 0; i < server->protocol_error.note_count; i++)
        ctq_note(report, "%s", server->protocol_error.notes[i]);
    if (server->protocol_error.error[0])
        ctq_note(report, "the sound link was dropped: %s", server->protocol_error.error);
    system_close(&server->listener);
    device_free(server->device);
    for (int i = 0; i < MAX_CLIENTS; i++)
        frame_queue_free(server->queues[i]);
    midi_input_free(server->port);
    wakeup_close(&server->wake);
    free(server);
}
