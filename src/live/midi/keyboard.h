// What MIDI means to the engine: keys for the front end, and a clock for the transport.

#ifndef LIVE_MIDI_KEYBOARD_H
#define LIVE_MIDI_KEYBOARD_H

#include "src/live/midi/midi.h"
#include "src/live/transport.h"

enum { KEYBOARD_QUEUE = 256, KEYBOARD_CHANNELS = 16, KEYBOARD_NOTES = 128 };

// Start from {0}.
typedef struct {
    engine_key queue[KEYBOARD_QUEUE];
    uint32_t queued; // both only grow
    uint32_t taken;
    bool down[KEYBOARD_CHANNELS][KEYBOARD_NOTES];
    uint32_t song;   // the song that follows the MIDI clock
    uint32_t clocks; // since its start
} keyboard;

// Returns whether the front end has something new to see.
bool keyboard_receive(keyboard *k, midi_parser *parser, const uint8_t *bytes, size_t size,
                      transport *t);
bool keyboard_next(keyboard *k, engine_key *key);
bool keyboard_release_all(keyboard *k); // true if any was down

#endif
