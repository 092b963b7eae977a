// What the commands come to in semitones and frames, for moving a track to another driver.

#include "drivers/ntrq/hints.h"
#include "drivers/ntrq/player.h"
#include "lib/song/convert.h"

#include <math.h>

enum { FIRST_PITCH = 21, SWING_STEPS = 64 };

// A frame's step is a 256th of the period of the note that is an octave and `speed` lower.
static ctq_gist slide(uint8_t speed) {
    return (ctq_gist){.meaning = CTQ_GLIDE,
                      .lasts = CTQ_FOR_THE_NOTE,
                      .argument = GLIDE_STRIKES,
                      .amount = speed ? 12 * log2(1 + exp2(1 + speed / 12.0) / 256) : 0};
}

static ctq_gist vibrato(uint8_t swing, int32_t pitch) {
    int32_t note = pitch < FIRST_PITCH ? 0 : pitch - FIRST_PITCH;
    double period = ntrq_period(CTQ_NTSC, note < NTRQ_NOTES ? note : NTRQ_NOTES - 1);
    return (ctq_gist){.meaning = CTQ_VIBRATO,
                      .lasts = CTQ_FOR_THE_NOTE,
                      .amount = swing >> 4 ? 12 * log2(1 + 2 * (swing & 15) / period) : 0,
                      .calls = swing >> 4 ? (double)SWING_STEPS / (swing >> 4) : 0};
}

static ctq_gist effect(ctq_row *const *tables, uint8_t index, int32_t pitch) {
    if (index <= NTRQ_NO_EFFECT)
        return vibrato(0, pitch);
    ntrq_pair row = ntrq_pitch_row(tables, index);
    if (row.first < EFFECT_WRAPPING_SWEEP)
        return vibrato(row.second, pitch);
    if (row.first >= EFFECT_HARDWARE_SWEEP)
        return (ctq_gist){0};
    double rise = (int8_t)row.second * 2.0 / ((row.first & EFFECT_TIME) + 2);
    return (ctq_gist){.meaning = rise < 0 ? CTQ_SLIDE_DOWN : CTQ_SLIDE_UP,
                      .lasts = CTQ_FOR_THE_INSTRUMENT,
                      .amount = fabs(rise)};
}

// A program that goes round the note and one or two above it is an arpeggio.
static ctq_gist pitch_table(ctq_row *const *tables, uint8_t first) {
    ctq_gist gist = {.meaning = CTQ_ARPEGGIO, .lasts = CTQ_FOR_THE_INSTRUMENT};
    if (first == 0)
        return gist;
    for (uint8_t i = 0; i <= 3; i++) {
        ntrq_pair row = ntrq_pitch_row(tables, (uint8_t)(first + i));
        if (row.first == PITCH_JUMP && row.second == first && i >= 2)
            return gist;
        if (row.first > (i == 0 ? 0 : 15))
            break;
        gist.argument |= (uint8_t)(i == 1 ? row.first << 4 : row.first);
    }
    return (ctq_gist){0};
}

static ctq_gist volume(uint8_t level, ctq_lasting lasts) {
    return (ctq_gist){
        .meaning = CTQ_VOLUME, .lasts = lasts, .amount = (double)level / NTRQ_FULL_VOLUME};
}

ctq_gist ntrq_gist(char command, ctq_row *const *tables, uint8_t argument, int32_t pitch) {
    switch (command) {
    case NTRQ_SLIDE:
        return slide(argument);
    case NTRQ_EFFECT:
        return effect(tables, argument, pitch);
    case NTRQ_PITCH:
        return pitch_table(tables, argument);
    case NTRQ_VOLUME:
        return volume(argument, CTQ_FROM_THE_NEXT_NOTE);
    case NTRQ_NOTE_VOLUME:
        return volume(argument, CTQ_FOR_THE_NOTE);
    case NTRQ_DUTY:
        return (ctq_gist){.meaning = CTQ_TIMBRE,
                          .argument = ntrq_duty_row(tables, argument).first >> 6};
    default:
        return (ctq_gist){0};
    }
}
