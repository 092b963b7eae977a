// The MIDI messages that a tracker cares for.

#ifndef LIVE_MIDI_MIDI_H
#define LIVE_MIDI_MIDI_H

#include <stdbool.h>
#include <stdint.h>

enum { MIDI_CLOCKS_A_ROW = 6, MIDI_ALL_OFF_SIZE = 16 * 3 };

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

// The messages that let go of every key, on every channel.
void midi_all_notes_off(uint8_t bytes[MIDI_ALL_OFF_SIZE]);

#endif
