#include "src/live/midi/midi.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    STATUS_BIT = 0x80,
    NOTE_OFF = 0x80,
    NOTE_ON = 0x90,
    CONTROL_CHANGE = 0xb0,
    PROGRAM_CHANGE = 0xc0,
    CHANNEL_PRESSURE = 0xd0,
    SYSTEM = 0xf0,
    SONG_POSITION = 0xf2,
    TIMING_CLOCK = 0xf8, // this and all above may come in the middle of another message
    START = 0xfa,
    CONTINUE = 0xfb,
    STOP = 0xfc,

    ALL_SOUND_OFF = 120,
    ALL_NOTES_OFF = 123,
};

#define REOPEN_EVERY SECOND
#define FLOOD_PAUSE (2 * MILLISECOND)

static bool parse_real_time(uint8_t byte, midi_event *event) {
    *event = (midi_event){.kind = byte == START      ? MIDI_START
                                  : byte == CONTINUE ? MIDI_CONTINUE
                                  : byte == STOP     ? MIDI_STOP
                                                     : MIDI_CLOCK};
    return event->kind != MIDI_CLOCK || byte == TIMING_CLOCK;
}

bool midi_parse(midi_parser *parser, uint8_t byte, midi_event *event) {
    if (byte >= TIMING_CLOCK)
        return parse_real_time(byte, event);
    if (byte & STATUS_BIT) {
        *parser = (midi_parser){.status = byte};
        return false;
    }
    uint8_t status = parser->status;
    uint8_t kind = status & SYSTEM;
    parser->data[parser->count++] = byte;
    if (parser->count < (kind == PROGRAM_CHANGE || kind == CHANNEL_PRESSURE ? 1 : 2))
        return false;
    parser->count = 0;
    if (kind == SYSTEM)
        parser->status = 0; // running status applies only to channel messages

    const uint8_t *data = parser->data;
    *event = (midi_event){.kind = MIDI_KEY, .channel = status & 0x0f, .note = data[0]};
    if (kind == NOTE_ON)
        event->velocity = data[1];
    else if (kind == CONTROL_CHANGE && (data[0] == ALL_SOUND_OFF || data[0] == ALL_NOTES_OFF))
        event->kind = MIDI_ALL_KEYS_UP;
    else if (status == SONG_POSITION)
        *event = (midi_event){MIDI_POSITION, .position = (uint16_t)(data[0] | data[1] << 7)};
    else
        return kind == NOTE_OFF;
    return true;
}

struct midi_port {
    char *path;
    int reader;
    int writer; // keeps a FIFO from reaching end of file when its other writers close
    nanoseconds resume_at;
};

static void disconnect(midi_port *port) {
    system_close(&port->reader);
    system_close(&port->writer);
}

static bool connect_port(midi_port *port, ctq_report *report) {
    struct stat status;
    port->reader = open(port->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (port->reader < 0 || fstat(port->reader, &status) != 0) {
        ctq_fail(report, "%s: %s", port->path, strerror(errno));
    } else if (S_ISFIFO(status.st_mode)) {
        port->writer = open(port->path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
        return true;
    } else if (S_ISCHR(status.st_mode)) {
        return true;
    } else {
        ctq_fail(report, "%s: not a MIDI port; `chiptrq devices` lists them", port->path);
    }
    disconnect(port);
    return false;
}

midi_port *midi_open(const char *path, ctq_report *report) {
    midi_port *port = malloc(sizeof *port);
    if (port)
        *port = (midi_port){.path = strdup(path), .reader = -1, .writer = -1};
    if (port && port->path ? connect_port(port, report) : ctq_fail_memory(report))
        return port;
    midi_close(port);
    return NULL;
}

void midi_close(midi_port *port) {
    if (!port)
        return;
    disconnect(port);
    free(port->path);
    free(port);
}

// Makes up the messages that release an unplugged keyboard's keys.
static size_t all_notes_off(uint8_t *bytes) {
    size_t size = 0;
    for (uint8_t channel = 0; channel < 16; channel++) {
        bytes[size++] = CONTROL_CHANGE | channel;
        bytes[size++] = ALL_NOTES_OFF;
        bytes[size++] = 0;
    }
    return size;
}

static size_t read_port(midi_port *port, uint8_t bytes[MIDI_READ_SIZE], nanoseconds now) {
    if (port->reader < 0 && !connect_port(port, NULL)) {
        port->resume_at = now + REOPEN_EVERY;
        return 0;
    }
    ssize_t got = read(port->reader, bytes, MIDI_READ_SIZE);
    if (got == MIDI_READ_SIZE) // a flood, faster than any MIDI cable: pause before reading more
        port->resume_at = now + FLOOD_PAUSE;
    if (got > 0)
        return (size_t)got;
    if (got < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    disconnect(port);
    port->resume_at = now + REOPEN_EVERY;
    return all_notes_off(bytes);
}

size_t midi_read(midi_port *port, uint8_t bytes[MIDI_READ_SIZE], nanoseconds now, wait_set *next) {
    if (!port)
        return 0;
    size_t size = now >= port->resume_at ? read_port(port, bytes, now) : 0;
    if (now < port->resume_at)
        wait_set_deadline(next, port->resume_at);
    else
        wait_set_add(next, port->reader, POLLIN);
    return size;
}
