// What the commands come to in semitones and frames, for moving a track to another driver.

#include "drivers/protracker/commands.h"
#include "lib/song/convert.h"

#include <math.h>

// Slides, fades and swings rest on a row's first frame. These take a row to have six.
enum { ROW_FRAMES = 6, SWING_STEPS = 64 };
static const double moving = (ROW_FRAMES - 1.0) / ROW_FRAMES;

static double semitones(double periods, int32_t pitch) {
    uint32_t note = pitch < 0 ? 0 : pitch < PAULA_NOTES ? (uint32_t)pitch : PAULA_NOTES - 1;
    return 12 * log2(1 + periods / paula_period(note, 0));
}

static ctq_gist for_the_row(ctq_meaning meaning, double amount) {
    return (ctq_gist){.meaning = meaning, .lasts = CTQ_FOR_THE_ROW, .amount = amount};
}

static ctq_gist remembered(ctq_meaning meaning, double amount, uint32_t speed) {
    ctq_gist gist = for_the_row(meaning, amount);
    gist.calls = speed ? SWING_STEPS / (speed * moving) : 0;
    gist.as_before = true;
    return gist;
}

static ctq_gist fade(uint8_t argument, ctq_meaning resume) {
    int32_t change = argument >> 4 ? argument >> 4 : -(argument & 15);
    ctq_gist gist = for_the_row(CTQ_VOLUME_SLIDE, change * moving / PAULA_FULL_VOLUME);
    gist.resume = resume;
    return gist;
}

static ctq_gist extended(uint8_t argument, int32_t pitch) {
    uint8_t value = argument & 15;
    double nudge = (double)value / ROW_FRAMES;
    switch (argument >> 4) {
    case EXTENDED_NUDGE_UP:
        return for_the_row(CTQ_SLIDE_UP, semitones(nudge, pitch));
    case EXTENDED_NUDGE_DOWN:
        return for_the_row(CTQ_SLIDE_DOWN, semitones(nudge, pitch));
    case EXTENDED_LOUDER:
        return for_the_row(CTQ_VOLUME_SLIDE, nudge / PAULA_FULL_VOLUME);
    case EXTENDED_SOFTER:
        return for_the_row(CTQ_VOLUME_SLIDE, -nudge / PAULA_FULL_VOLUME);
    case EXTENDED_LOOP:
    case EXTENDED_HOLD:
        return GIST_OF_OWN_TIME;
    case EXTENDED_CUT:
        return (ctq_gist){.meaning = CTQ_CUT, .argument = value};
    case EXTENDED_DELAY:
        return (ctq_gist){.meaning = CTQ_DELAY, .argument = value};
    default:
        return (ctq_gist){0};
    }
}

static ctq_gist speed(ctq_row *const *tables, uint8_t argument) {
    bool frames = argument < PAULA_FIRST_TEMPO ||
                  tables[PAULA_SETTINGS][0].values[SETTING_TIMING] == TIMING_VBLANK;
    return (ctq_gist){
        .meaning = CTQ_SET_SPEED, .argument = argument, .calls = frames ? argument : 0};
}

ctq_gist paula_gist(char command, ctq_row *const *tables, uint8_t argument, int32_t pitch) {
    double slide = semitones(argument * moving, pitch);
    switch (command) {
    case COMMAND_ARPEGGIO:
        return (ctq_gist){.meaning = CTQ_ARPEGGIO, .lasts = CTQ_FOR_THE_ROW, .argument = argument};
    case COMMAND_SLIDE_UP:
        return for_the_row(CTQ_SLIDE_UP, slide);
    case COMMAND_SLIDE_DOWN:
        return for_the_row(CTQ_SLIDE_DOWN, slide);
    case COMMAND_GLIDE:
        return remembered(CTQ_GLIDE, slide, 0);
    case COMMAND_VIBRATO:
        return remembered(CTQ_VIBRATO, semitones(2 * (argument & 15), pitch), argument >> 4);
    case COMMAND_TREMOLO:
        return remembered(CTQ_TREMOLO, 4.0 * (argument & 15) / PAULA_FULL_VOLUME, argument >> 4);
    case COMMAND_GLIDE_AND_FADE:
        return fade(argument, CTQ_GLIDE);
    case COMMAND_VIBRATO_AND_FADE:
        return fade(argument, CTQ_VIBRATO);
    case COMMAND_FADE:
        return fade(argument, CTQ_OWN_MEANING);
    case COMMAND_VOLUME:
        return (ctq_gist){.meaning = CTQ_VOLUME,
                          .lasts = CTQ_FOR_THE_INSTRUMENT,
                          .amount = (double)argument / PAULA_FULL_VOLUME};
    case COMMAND_JUMP:
        return (ctq_gist){.meaning = CTQ_JUMP, .argument = argument};
    case COMMAND_BREAK:
        return (ctq_gist){.meaning = CTQ_END_STEP, .argument = (uint8_t)paula_break_row(argument)};
    case COMMAND_EXTENDED:
        return extended(argument, pitch);
    case COMMAND_SPEED:
        return speed(tables, argument);
    default:
        return (ctq_gist){0};
    }
}
