// What the tables' windows remember, besides the cursor.

#ifndef UI_INSTRUMENTS_STATE_H
#define UI_INSTRUMENTS_STATE_H

#include <stdbool.h>
#include <stdint.h>

enum { ENVELOPE_POINTS = 128 };

typedef struct {
    uint64_t subject; // names the instrument, and the state of the module, that it shows
    bool wanted;
    float levels[ENVELOPE_POINTS];
} envelope_picture;

typedef struct {
    int first_table; // the leftmost that is shown
    envelope_picture envelope;
} instruments_state;

void instruments_state_reset(instruments_state *instruments); // for another song

#endif
