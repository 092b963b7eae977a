// The bridge to the named MIDI ports of ALSA's sequencer, JACK and CoreMIDI: all use of RtMidi.
//
// It runs as a process of its own, `chiptrq devices --bridge=JOB`, which port.c starts. These
// libraries print to the terminal, and when a JACK server ends they spin, or free what PortAudio is
// still using. So kept apart, they cannot take the editor with them.

#ifndef LIVE_MIDI_BRIDGE_H
#define LIVE_MIDI_BRIDGE_H

#include <stdbool.h>

#define MIDI_OWN_PORT "virtual" // asks for a port of our own, to which other programs connect

// The job is "in" or "out", to print a line for each such port: its name, a tab, and its system.
// Or it is "in:NAME" or "out:NAME", to open the port with NAME in its name. Then it prints a line
// of
// + and the whole name, or - and an error. After that, it copies what arrives to standard output,
// or sends the system exclusive messages on standard input, until that ends or the port goes.
bool midi_bridge_run(const char *job);

#endif
