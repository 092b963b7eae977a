// What the commands come to in semitones and calls, for moving a track to another driver.

#include "drivers/newplayer/describe.h"
#include "lib/song/convert.h"

#include <math.h>

static double semitones(double frequency_step, int32_t pitch) {
    uint32_t note = pitch < 0 ? 0 : pitch < NP_NOTES ? (uint32_t)pitch : NP_NOTES - 1;
    return 12 * log2(1 + frequency_step / np_standard_pitch(note));
}

static double step_of(np_super super) {
    return (super.command & 0x0f) << 8 | super.argument;
}

ctq_gist np_slide_gist(np_super super, int32_t pitch) {
    return (ctq_gist){.meaning = super.command & 0x20 ? CTQ_SLIDE_DOWN : CTQ_SLIDE_UP,
                      .lasts = CTQ_FOR_THE_NOTE,
                      .amount = semitones(step_of(super), pitch)};
}

ctq_gist np_glide_gist(np_super super, int32_t pitch) {
    return (ctq_gist){.meaning = CTQ_GLIDE,
                      .lasts = CTQ_FOR_THE_INSTRUMENT,
                      .argument = GLIDE_STRIKES,
                      .amount = semitones(step_of(super), pitch)};
}

// `calls` is how long it goes one way.
static ctq_gist swing(double step, uint32_t calls) {
    return (ctq_gist){.meaning = CTQ_VIBRATO,
                      .lasts = CTQ_FOR_THE_NOTE,
                      .amount = step * calls / 2,
                      .calls = 2.0 * calls};
}

ctq_gist np_vibrato_gist(np_super super, int32_t pitch) {
    (void)pitch;
    return swing(1.0 / (1 << (super.argument & 0x0f)), (super.argument >> 4) + 1U);
}

ctq_gist np_wobble_gist(np_super super, int32_t pitch) {
    return swing(semitones((super.argument & 0x07) << 8 | (super.argument & 0xf8), pitch),
                 (super.command & 0x0f) * 2U + 1);
}

ctq_gist np_speed_gist(np_super super, int32_t pitch) {
    (void)pitch;
    if (super.argument < NP_FIRST_SPEED) // a shuffle
        return GIST_OF_OWN_TIME;
    return (ctq_gist){.meaning = CTQ_SET_SPEED, .calls = super.argument + 1};
}

ctq_gist np_speed_pair_gist(np_super super, int32_t pitch) {
    (void)pitch;
    if (super.argument >> 4 != (super.argument & 0x0f))
        return GIST_OF_OWN_TIME;
    return (ctq_gist){.meaning = CTQ_SET_SPEED, .calls = (super.argument & 0x0f) + 1};
}

#define SHORTHAND(name, key, gist)                                                          \
    ctq_gist name(ctq_row *const *tables, uint8_t argument, int32_t pitch) {                \
        np_super super = {0};                                                               \
        np_cell_super(tables[NP_SUPER], (ctq_cell){.command = (key), .argument = argument}, \
                      &super);                                                              \
        return gist(super, pitch);                                                          \
    }

SHORTHAND(np_up_command_gist, NP_UP_KEY, np_slide_gist)
SHORTHAND(np_down_command_gist, NP_DOWN_KEY, np_slide_gist)
SHORTHAND(np_vibrato_command_gist, NP_VIBRATO_KEY, np_vibrato_gist)
SHORTHAND(np_wobble_command_gist, NP_WOBBLE_KEY, np_wobble_gist)
