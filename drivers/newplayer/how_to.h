// How to get the usual sounds out of the NewPlayer variants, for ctq_chip_kind.how_to. Each variant
// takes NP_HOW_TO, and adds its own words on vibrato, portamento, pulse and filter.

#ifndef DRIVERS_NEWPLAYER_HOW_TO_H
#define DRIVERS_NEWPLAYER_HOW_TO_H

#include "drivers/how_to.h"

// clang-format off
#define NP_HOW_TO \
    [CTQ_HOW_ARPEGGIO] = "Write the chord in the wave table, and point the instrument's WV at it: " \
        "00 41, 04 41, 07 41, then 7F and the first row's number, is a major chord.", \
    [CTQ_HOW_FADE] = "A voice has no volume of its own. Give the instrument a long decay to " \
        "sustain 0 (AD 0B, SR 00), or a long release (SR AB) and write OFF." HOW_TO_FADE_THE_SONG, \
    [CTQ_HOW_ECHO] = "There is no echo effect. Copy the notes to another voice a few rows later, " \
        "with an instrument whose sustain, the first digit of SR, is lower.", \
    [CTQ_HOW_RELEASE] = "OFF shuts the gate, and the note dies away in the time of SR's second " \
        "digit. +++ opens the gate again.", \
    [CTQ_HOW_SWING] = HOW_TO_SWING, \
    [CTQ_HOW_ENVELOPE] = "The instrument's AD and SR are attack, decay, sustain level and " \
        "release, a digit each: 09 00 plucks, 00 A8 holds, and 90 A9 swells."

#define NP_HOW_TO_VIBRATO \
    "Write Vxy, speed and depth, on or after the note: VA8 is gentle. The next note ends it."
#define NP_HOW_TO_WOBBLE \
    "Write Wxy, speed and depth, on or after the note: WA2 is gentle at C-4, and wider lower " \
    "down. The next note ends it."
#define NP_HOW_TO_SLIDE \
    "No command glides to a note. Slide with Uxx or Dxx, and write the target as a tied note " \
    "where the slide gets there."
#define NP_HOW_TO_SWEEP_PULSE \
    "Use waveform 41, and point the instrument's PU at a pulse row, times 4. With PU 04, rows " \
    "01 = 04 20 1F 08 and 02 = FF 20 9F 04 sweep up and down."
#define NP_HOW_TO_SWEEP_FILTER \
    " FI points at a filter row, times 4. With FI 04, rows 01 = C0 FC 20 08 and 02 = FF 00 7F 08 " \
    "close the filter, and hold it."
// clang-format on

#endif
