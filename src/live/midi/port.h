// A MIDI port, by its path (a raw port, a serial line or a FIFO) or by its name or a part of that.
// Listing, opening and closing may be slow.

#ifndef LIVE_MIDI_PORT_H
#define LIVE_MIDI_PORT_H

#include "src/live/midi/bridge.h"
#include "src/live/system.h"

typedef enum { MIDI_IN, MIDI_OUT } midi_direction;

// `about` is a raw port's card, or a named port's system.
typedef void midi_port_visitor(void *user, const char *name, const char *about);
void midi_port_list(midi_direction direction, midi_port_visitor *visit, void *user);

typedef struct {
    int descriptor; // it never blocks, and reaches its end when the port goes; -1 while closed
    pid_t bridge;   // the process behind a named port, or 0
    char name[CTQ_LINE_SIZE];
} midi_port;

#define NO_MIDI_PORT ((midi_port){.descriptor = -1})

bool midi_port_open(midi_port *port, const char *name, midi_direction direction,
                    ctq_report *report);
void midi_port_close(midi_port *port);
// Sends a system exclusive message, or drops it if the line is full. False if the port has gone.
bool midi_port_send(const midi_port *port, const uint8_t *message, size_t size);

#endif
