// ASID, the MIDI messages that play a real SID: frames in, system exclusive messages out.
//
// A message holds one value for each register and two for each voice's control register, and the
// receiver writes the control registers last. A frame with more takes further messages.

#ifndef LIVE_MIDI_ASID_H
#define LIVE_MIDI_ASID_H

#include "src/live/live.h"

enum { ASID_REGISTERS = 25, ASID_SLOTS = 28 };

typedef struct {
    uint8_t registers[ASID_REGISTERS]; // as the music has written them
    uint8_t muted;
    uint32_t filled; // a bit for each slot of the message being made
    uint8_t slots[ASID_SLOTS];
    uint8_t messages; // sent for this frame
} asid_chip;

// Start from {0}, with `send` and `user`.
typedef struct {
    void (*send)(void *user, const uint8_t *message, size_t size);
    void *user;
    asid_chip chips[CTQ_MAX_CHIPS]; // the rig's SIDs, in order
    uint32_t count;
    bool sounding;
} asid_writer;

// Sends the frame's writes to the rig's SIDs. `flags` are a live_frame's.
void asid_write(asid_writer *writer, const ctq_rig *rig, const ctq_frame *frame, uint8_t flags);
// Turns the volume down until the next frame.
void asid_silence(asid_writer *writer);

#endif
