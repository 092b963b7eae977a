// From notes to pitches, and from pitches to a register's value.

#include "drivers/standard/engine.h"

#include <math.h>

enum { A_4 = 57, TOP_LINEAR_PITCH = (STD_NOTES - 1) * STD_SEMITONE };
enum { MIDDLE_STEP = 0x8000 }; // the pitch of note 0 of a voice with STD_STEPS, far from both ends

static uint16_t tuned_period(const std_tuning *tuning, uint32_t clock, double semitones) {
    double hz = 440 * exp2((semitones - A_4) / 12);
    double value = tuning->scale == STD_FREQUENCY ? hz * tuning->divider / clock
                                                  : clock / (hz * tuning->divider) - tuning->less;
    return (uint16_t)lround(fmax(0, fmin(value, UINT16_MAX)));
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

// Notes.

uint8_t std_nearest_note(int16_t note) {
    return note < 0 ? 0 : note < STD_NOTES ? (uint8_t)note : STD_NOTES - 1;
}

// Quirk, overflows: a note is a signed byte that counts from 1, so one that is far too high is low.
static bool overflows(const std_track *track, int16_t note) {
    return note >= INT8_MAX && std_quirk(track, STD_OVERFLOWS);
}

// Steps are given room to slide down, by a number of whole turns.
uint8_t std_played_note(const std_track *track, uint8_t note) {
    const std_tuning *tuning = std_tuning_of(track);
    if (tuning->scale != STD_STEPS)
        return note;
    return (uint8_t)((note & tuning->top) + (std_quirk(track, STD_OVERFLOWS) ? 16 : STD_NOTES));
}

void std_move_note(const std_track *track, int16_t semitones) {
    std_voice *voice = track->voice;
    int16_t note = (int16_t)(voice->note + semitones);
    if (std_tuning_of(track)->scale != STD_STEPS)
        voice->note = overflows(track, note) ? 0 : std_nearest_note(note);
    else if (!std_quirk(track, STD_OVERFLOWS))
        voice->note = (uint8_t)note;
    else if (note == -1) // Quirk, overflows: that is FamiTracker's number for no note
        voice->sounding = false;
    else
        voice->note = note < 0 || overflows(track, note) ? 0 : (uint8_t)note;
}

// Pitches.

static uint16_t note_period(const std_track *track, uint8_t note) {
    const std_adapter *adapter = std_adapter_of(track->context);
    return (uint16_t)(track->voice->periods[note] +
                      (adapter->detune ? adapter->detune(track, note) : 0));
}

static bool is_linear(const std_track *track) {
    return !track->context->song->period_pitch;
}

// Under period pitch, a pitch is the register's value, turned over if that falls as notes rise.
static uint16_t turned(const std_track *track, uint16_t value) {
    return std_tuning_of(track)->scale == STD_PERIOD ? (uint16_t)~value : value;
}

uint16_t std_note_pitch(const std_track *track, int16_t note) {
    if (!std_tuning_of(track)->divider)
        return (uint16_t)(MIDDLE_STEP + note);
    uint8_t nearest = overflows(track, note) ? 0 : std_nearest_note(note);
    if (is_linear(track))
        return (uint16_t)(nearest * STD_SEMITONE);
    return turned(track, note_period(track, nearest));
}

uint16_t std_cut_pitch(const std_track *track) {
    if (!std_tuning_of(track)->divider)
        return MIDDLE_STEP;
    return is_linear(track) ? 0 : turned(track, 0);
}

static uint16_t moved_within(uint16_t pitch, int16_t steps, uint16_t bottom, uint16_t top) {
    if (steps < 0)
        pitch = pitch > -steps ? (uint16_t)(pitch + steps) : 0;
    else
        pitch = UINT16_MAX - pitch > steps ? (uint16_t)(pitch + steps) : UINT16_MAX;
    return pitch < bottom ? bottom : pitch < top ? pitch : top;
}

// It stops at the ends of the voice's range. Steps go round instead, and under period pitch they
// go the way that a period would, as in FamiTracker.
static uint16_t moved_pitch(const std_track *track, int16_t steps) {
    const std_tuning *tuning = std_tuning_of(track);
    uint16_t pitch = track->voice->pitch;
    if (!tuning->divider)
        return (uint16_t)(is_linear(track) ? pitch + steps : pitch - steps);
    if (is_linear(track))
        return moved_within(pitch, steps, 0, TOP_LINEAR_PITCH);
    if (tuning->scale == STD_PERIOD)
        return moved_within(pitch, steps, turned(track, tuning->top), UINT16_MAX);
    return moved_within(pitch, steps, 0, tuning->top);
}

void std_bend(const std_track *track, int16_t steps) {
    const std_tuning *tuning = std_tuning_of(track);
    uint16_t pitch = moved_pitch(track, steps);
    // Quirk, overflows: linear pitch stops at the same number as a period does.
    bool stops = tuning->divider && is_linear(track) && std_quirk(track, STD_OVERFLOWS);
    track->voice->pitch = stops && pitch > tuning->top ? tuning->top : pitch;
}

static uint16_t period_between_notes(const std_track *track, uint16_t pitch) {
    uint8_t note = (uint8_t)(pitch / STD_SEMITONE), part = pitch % STD_SEMITONE;
    uint16_t from = note_period(track, note);
    if (part == 0)
        return from;
    uint16_t to = note_period(track, note + 1);
    uint16_t gap = (uint16_t)(from > to ? from - to : to - from);
    uint16_t way = (uint16_t)(gap / STD_SEMITONE * part + gap % STD_SEMITONE * part / STD_SEMITONE);
    // Quirk, overflows: any part of a semitone moves the period.
    way = way ? way : std_quirk(track, STD_OVERFLOWS);
    return (uint16_t)(from >= to ? from - way : from + way);
}

void std_settle_period(const std_track *track, int16_t steps) {
    const std_tuning *tuning = std_tuning_of(track);
    std_voice *voice = track->voice;
    uint16_t pitch = moved_pitch(track, steps);
    if (!tuning->divider) {
        voice->period = voice->raw_period = pitch & tuning->top;
    } else if (is_linear(track)) {
        voice->raw_period = period_between_notes(track, pitch);
        voice->period = voice->raw_period < tuning->top ? voice->raw_period : tuning->top;
    } else {
        voice->raw_period = turned(track, (uint16_t)(voice->pitch + steps));
        voice->period = turned(track, pitch);
    }
}
