// MIDI in: raw ports, and the messages that a tracker cares for.

#ifndef LIVE_MIDI_MIDI_H
#define LIVE_MIDI_MIDI_H

#include "src/live/system.h"

enum { MIDI_CLOCKS_A_ROW = 6, MIDI_READ_SIZE = 256 };

typedef enum {
    MIDI_KEY, // pressed, or with velocity 0 let go
    MIDI_ALL_KEYS_UP,
    MIDI_CLOCK,
    MIDI_START,
    MIDI_CONTINUE,
    MIDI_STOP,
    MIDI_POSITION,
} midi_kind;

typedef struct {
    midi_kind kind;
    uint8_t channel;
    uint8_t note; // middle C is 60
    uint8_t velocity;
    uint16_t position; // in sixteenth notes
} midi_event;

// Start from {0}.
typedef struct {
    uint8_t status;
    uint8_t data[2];
    uint8_t count;
} midi_parser;

// True if this byte completes an event.
bool midi_parse(midi_parser *parser, uint8_t byte, midi_event *event);

// A port that is opened again after it has been unplugged.
typedef struct midi_port midi_port;

midi_port *midi_open(const char *path, ctq_report *report);
void midi_close(midi_port *port);
// Never waits. Returns how many bytes it read; a port that is NULL has none.
size_t midi_read(midi_port *port, uint8_t bytes[MIDI_READ_SIZE], nanoseconds now, wait_set *next);

#endif
