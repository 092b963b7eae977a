// From notes to pitches, and from pitches to a register's value.

#include "drivers/standard/engine.h"

#include <math.h>

enum { A_4 = 57, TOP_LINEAR_PITCH = (STD_NOTES - 1) * STD_SEMITONE };

static uint16_t tuned_period(const std_tuning *tuning, uint32_t clock, double semitones) {
    double hz = 440 * exp2((semitones - A_4) / 12);
    double value = tuning->scale == STD_FREQUENCY ? hz * tuning->divider / clock
                                                  : clock / (hz * tuning->divider) - tuning->less;
    return (uint16_t)lround(fmax(0, fmin(value, tuning->top)));
}

void std_tune(std_player *player, const driver_context *context) {
    uint16_t cents = std_setting(context, STD_TUNE);
    if (player->tuned_clock == context->clock && player->tuned_cents == cents)
        return;
    player->tuned_clock = context->clock;
    player->tuned_cents = cents;
    for (uint32_t index = 0; index < context->kind->voice_count; index++) {
        const std_tuning *tuning = &std_adapter_of(context)->tunings[index];
        double first = context->kind->voices[index].first_pitch + (cents - STD_IN_TUNE) / 100.0;
        for (uint32_t note = 0; tuning->divider && note <= STD_NOTES; note++)
            player->voices[index].periods[note] =
                tuned_period(tuning, context->clock, first + note);
    }
}

uint8_t std_nearest_note(const std_track *track, int16_t note) {
    const std_tuning *tuning = std_tuning_of(track);
    if (tuning->scale == STD_STEPS)
        return (uint8_t)(note & tuning->top);
    return note < 0 ? 0 : note < STD_NOTES ? (uint8_t)note : STD_NOTES - 1;
}

// Under period pitch, a pitch is the register's value, turned over if that falls as notes rise.
static uint16_t turned(const std_tuning *tuning, uint16_t value) {
    return tuning->scale == STD_PERIOD ? (uint16_t)(tuning->top - value) : value;
}

uint16_t std_note_pitch(const std_track *track, int16_t note) {
    const std_tuning *tuning = std_tuning_of(track);
    uint8_t nearest = std_nearest_note(track, note);
    if (!tuning->divider)
        return nearest;
    if (track->context->song->period_pitch)
        return turned(tuning, track->voice->periods[nearest]);
    return (uint16_t)(nearest * STD_SEMITONE);
}

uint16_t std_moved_pitch(const std_track *track, uint16_t pitch, int16_t steps) {
    const std_tuning *tuning = std_tuning_of(track);
    if (!tuning->divider)
        return (uint16_t)(pitch + steps);
    uint16_t top = track->context->song->period_pitch ? tuning->top : TOP_LINEAR_PITCH;
    pitch = pitch < top ? pitch : top;
    if (steps < 0)
        return pitch > -steps ? (uint16_t)(pitch + steps) : 0;
    return top - pitch > steps ? (uint16_t)(pitch + steps) : top;
}

uint16_t std_period(const std_track *track, uint16_t pitch) {
    const std_tuning *tuning = std_tuning_of(track);
    if (!tuning->divider)
        return pitch & tuning->top;
    if (track->context->song->period_pitch)
        return turned(tuning, pitch);
    const uint16_t *pair = &track->voice->periods[pitch / STD_SEMITONE];
    uint16_t gap = (uint16_t)(pair[0] > pair[1] ? pair[0] - pair[1] : pair[1] - pair[0]);
    uint8_t part = pitch % STD_SEMITONE;
    uint16_t way = (uint16_t)(gap / STD_SEMITONE * part + gap % STD_SEMITONE * part / STD_SEMITONE);
    return (uint16_t)(pair[0] > pair[1] ? pair[0] - way : pair[0] + way);
}
