// MIDI in. A thread of its own opens the port, and opens it again after it has been unplugged, so
// that the reader never waits.

#ifndef LIVE_MIDI_INPUT_H
#define LIVE_MIDI_INPUT_H

#include "src/live/system.h"

enum { MIDI_READ_SIZE = 256 };

typedef struct midi_input midi_input;

midi_input *midi_input_new(ctq_report *report); // with no port
void midi_input_free(midi_input *input);
// Changes the port: a path or a name, as in port.h, or NULL for none. On failure the old one stays.
// It may be slow, and another thread may read meanwhile.
bool midi_listen(midi_input *input, const char *port, ctq_report *report);
// Returns how many bytes it read.
size_t midi_read(midi_input *input, uint8_t bytes[MIDI_READ_SIZE], nanoseconds now, wait_set *next);

#endif
