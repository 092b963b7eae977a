// The metronome decides which frames get a click: LIVE_BEAT, with LIVE_BAR on a bar's first.

#ifndef LIVE_METRONOME_H
#define LIVE_METRONOME_H

#include "chiptrq/sequencer.h"
#include "src/live/live.h"

enum { METRONOME_DELAY = 256 }; // more than the calls for which any driver keeps a row unheard

// Start from {0}.
typedef struct {
    bool on;
    uint8_t clicks[METRONOME_DELAY]; // a ring, with a place for each coming call
    uint32_t call;

    // Of a count-in.
    nanoseconds beat_time;
    nanoseconds counted;
    nanoseconds length;
    uint32_t beats;
    uint32_t beats_clicked;
    uint32_t beats_in_a_bar;
} metronome;

void metronome_restart(metronome *m);
// Call it for each frame of a song that plays. A click waits for its row to be heard.
uint8_t metronome_follow(metronome *m, const ctq_module *module, uint32_t song,
                         const ctq_position *position);

// Starts a count-in at the song's tempo, and returns how many beats it has.
uint32_t metronome_count_in(metronome *m, const ctq_module *module, uint32_t song,
                            uint32_t speed_row, uint32_t bars);
// Call it for each frame of the count-in. `beats_left` counts the one that is being heard.
uint8_t metronome_count(metronome *m, uint32_t duration, uint32_t *beats_left);
bool metronome_has_counted(const metronome *m);

#endif
