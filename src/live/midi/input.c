#include "src/live/midi/input.h"

#include "src/live/midi/midi.h"
#include "src/live/midi/port.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define REOPEN_EVERY SECOND
#define FLOOD_PAUSE (2 * MILLISECOND) // after more bytes at once than any MIDI cable brings

struct midi_input {
    char name[PATH_MAX];
    midi_port port;        // the thread's
    wakeup bytes;          // a pipe from the thread to the reader
    nanoseconds resume_at; // the reader's
    pthread_t thread;
    bool running;
    _Atomic bool closing;
    wakeup wake;
};

static void pass_on(const midi_input *input, const uint8_t *bytes, size_t size) {
    ssize_t written = write(input->bytes.write_end, bytes, size);
    (void)written; // only a flood fills the pipe
}

static void close_port(midi_input *input) {
    uint8_t release[MIDI_ALL_OFF_SIZE];
    midi_all_notes_off(release);
    pass_on(input, release, sizeof release);
    midi_port_close(&input->port);
}

static void read_port(midi_input *input) {
    uint8_t bytes[MIDI_READ_SIZE];
    ssize_t got = read(input->port.descriptor, bytes, sizeof bytes);
    if (got > 0) {
        pass_on(input, bytes, (size_t)got);
    } else if (got == 0 || errno != EAGAIN) {
        close_port(input);
    }
    // With nothing read it pauses too, since macOS's poll does not wait for a serial line.
    if (got < 0 || got == MIDI_READ_SIZE)
        wait_set_sleep(&(wait_set){.deadline = clock_now() + FLOOD_PAUSE});
}

static void *run_input(void *argument) {
    midi_input *input = argument;
    while (!input->closing) {
        bool open = input->port.descriptor >= 0;
        wait_set next = {.deadline = open ? NEVER : clock_now() + REOPEN_EVERY};
        system_set_realtime(open);
        wait_set_add(&next, input->wake.read_end, POLLIN);
        wait_set_add(&next, input->port.descriptor, POLLIN);
        wait_set_sleep(&next);
        if (open)
            read_port(input);
        else if (!input->closing)
            midi_port_open(&input->port, input->name, MIDI_IN, NULL);
    }
    return NULL;
}

static void stop_listening(midi_input *input) {
    if (input->running) {
        input->closing = true;
        wakeup_send(&input->wake);
        pthread_join(input->thread, NULL);
        wakeup_clear(&input->wake);
        close_port(input);
    }
    input->running = false;
    input->closing = false;
}

midi_input *midi_input_new(ctq_report *report) {
    midi_input *input = calloc(1, sizeof *input);
    if (!input) {
        ctq_fail_memory(report);
        return NULL;
    }
    input->bytes = input->wake = NO_WAKEUP;
    if (wakeup_open(&input->bytes, report) && wakeup_open(&input->wake, report))
        return input;
    midi_input_free(input);
    return NULL;
}

void midi_input_free(midi_input *input) {
    if (!input)
        return;
    stop_listening(input);
    wakeup_close(&input->bytes);
    wakeup_close(&input->wake);
    free(input);
}

bool midi_listen(midi_input *input, const char *port, ctq_report *report) {
    midi_port opened = NO_MIDI_PORT;
    if (port && !midi_port_open(&opened, port, MIDI_IN, report))
        return false;
    stop_listening(input);
    if (!port)
        return true;
    input->port = opened;
    snprintf(input->name, sizeof input->name, "%s", port);
    if (!(input->running = system_start_thread(&input->thread, run_input, input)))
        midi_port_close(&input->port);
    return input->running || ctq_fail(report, "cannot start a thread");
}

size_t midi_read(midi_input *input, uint8_t bytes[MIDI_READ_SIZE], nanoseconds now,
                 wait_set *next) {
    ssize_t got = now >= input->resume_at ? read(input->bytes.read_end, bytes, MIDI_READ_SIZE) : 0;
    if (got == MIDI_READ_SIZE)
        input->resume_at = now + FLOOD_PAUSE;
    if (now < input->resume_at)
        wait_set_deadline(next, input->resume_at);
    else
        wait_set_add(next, input->bytes.read_end, POLLIN);
    return got > 0 ? (size_t)got : 0;
}
