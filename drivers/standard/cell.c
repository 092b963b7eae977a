// What a cell does to its voice, at once or after the frames that an effect gives.

#include "drivers/standard/engine.h"

#include <string.h>

enum { CENTRE_PITCH = 0x80, TRANSPOSE_DOWN = 0x80 };

static void set_motion(std_voice *voice, std_motion motion, uint8_t value) {
    voice->motion = value ? motion : STD_STILL;
    voice->motion_value = value;
}

static void set_wave(std_wave *wave, uint8_t argument) {
    if (!wave->speed)
        wave->phase = 0;
    wave->speed = argument >> 4;
    wave->depth = argument & 15;
}

static std_timer timer_for(uint8_t frames, uint8_t value) {
    return (std_timer){frames < UINT8_MAX ? (uint8_t)(frames + 1) : frames, value};
}

static void take_effect(const std_track *track, ctq_effect effect) {
    std_voice *voice = track->voice;
    uint8_t argument = effect.argument;
    switch (effect.command) {
    case '0':
        set_motion(voice, STD_ARPEGGIATE, argument);
        voice->chord = argument;
        voice->arpeggio_step = 0;
        break;
    case '1':
        set_motion(voice, STD_RISE, argument);
        break;
    case '2':
        set_motion(voice, STD_FALL, argument);
        break;
    case '3':
        set_motion(voice, STD_GLIDE, argument);
        break;
    case '4':
        set_wave(&voice->vibrato, argument);
        break;
    case '7':
        set_wave(&voice->tremolo, argument);
        break;
    case 'A':
        voice->volume_slide = argument;
        break;
    case 'L':
        voice->release = timer_for(argument, 0);
        break;
    case 'M':
        voice->late_volume = timer_for(argument >> 4, argument & 15);
        break;
    case 'P':
        voice->fine_pitch = (int8_t)(argument - CENTRE_PITCH);
        break;
    case 'S':
        voice->cut = timer_for(argument, 0);
        break;
    case 'T':
        voice->late_transpose = timer_for(argument >> 4 & 7, argument);
        break;
    case 'V':
        voice->timbre = voice->home_timbre = argument;
        break;
    default:
        break;
    }
}

static void cut_note(std_voice *voice) {
    voice->sounding = voice->has_pitch = false;
}

static void release_note(const std_track *track) {
    if (!track->voice->released)
        std_release_sequences(track);
    track->voice->released = true;
}

static void go_to_note(const std_track *track, int16_t note) {
    std_voice *voice = track->voice;
    voice->note = std_nearest_note(track, note);
    voice->target = std_note_pitch(track, voice->note);
    if (voice->motion != STD_GLIDE || !voice->has_pitch)
        voice->pitch = voice->target;
    voice->has_pitch = true;
}

static void start_note(const std_track *track, int16_t note, bool tie) {
    std_voice *voice = track->voice;
    go_to_note(track, note);
    if (voice->motion == STD_SLIDE)
        voice->motion = STD_STILL;
    if (tie && voice->sounding)
        return;
    voice->sounding = voice->struck = true;
    voice->released = false;
    voice->envelope = CTQ_FULL_VOLUME;
    voice->timbre = voice->home_timbre;
    std_restart_sequences(voice);
}

static void start_slide(const std_track *track, ctq_effect effect) {
    std_voice *voice = track->voice;
    int16_t semitones = effect.argument & 15;
    voice->note = std_nearest_note(
        track, (int16_t)(voice->note + (effect.command == 'Q' ? semitones : -semitones)));
    voice->target = std_note_pitch(track, voice->note);
    set_motion(voice, STD_SLIDE, (uint8_t)(2 * (effect.argument >> 4) + 1));
}

// The note that the cell stands for, which joins those that an echo can recall.
static uint8_t recall_note(const std_track *track, uint8_t note, int8_t transpose) {
    uint8_t *echoes = track->voice->echoes;
    if (note >= CTQ_NOTE_ECHO && note <= CTQ_LAST_ECHO)
        note = echoes[note - CTQ_NOTE_ECHO];
    else if (note <= CTQ_LAST_NOTE)
        note = std_nearest_note(track, (int16_t)(note + transpose));
    else if (note != CTQ_NOTE_OFF)
        return note;
    memmove(echoes + 1, echoes, STD_ECHOES - 1);
    return echoes[0] = note;
}

void std_take_cell(const std_track *track, ctq_cell cell, int8_t transpose) {
    const std_adapter *adapter = std_adapter_of(track->context);
    std_voice *voice = track->voice;
    uint8_t note = recall_note(track, cell.note, transpose);
    if (cell.instrument < STD_INSTRUMENTS && cell.instrument != voice->instrument) {
        voice->instrument = cell.instrument;
        std_restart_sequences(voice);
    }
    if (note <= CTQ_LAST_NOTE) {
        voice->cut.frames = voice->release.frames = voice->late_transpose.frames = 0;
        voice->column = voice->home_column;
    }
    if (cell.has_volume)
        voice->column = voice->home_column = (uint8_t)((cell.volume & 15) * STD_EIGHTHS);

    ctq_effect slide = {0};
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effect = ctq_cell_effect(cell, column);
        if (!effect.command || (adapter->effect && adapter->effect(track, effect)))
            continue;
        take_effect(track, effect);
        if (effect.command == 'Q' || effect.command == 'R')
            slide = effect;
    }

    if (note <= CTQ_LAST_NOTE)
        start_note(track, note, cell.tie);
    else if (note == CTQ_NOTE_OFF)
        cut_note(voice);
    else if (note == CTQ_NOTE_RELEASE)
        release_note(track);
    if (slide.command)
        start_slide(track, slide);
    if (adapter->cell_taken)
        adapter->cell_taken(track, cell);
}

static bool runs_out(std_timer *timer) {
    return timer->frames && --timer->frames == 0;
}

void std_run_timers(const std_track *track) {
    std_voice *voice = track->voice;
    if (runs_out(&voice->cut))
        cut_note(voice);
    if (runs_out(&voice->release))
        release_note(track);
    if (runs_out(&voice->late_volume))
        voice->column = (uint8_t)(voice->late_volume.value * STD_EIGHTHS);
    if (runs_out(&voice->late_transpose)) {
        int16_t semitones = voice->late_transpose.value & 15;
        bool down = voice->late_transpose.value & TRANSPOSE_DOWN;
        go_to_note(track, (int16_t)(voice->note + (down ? -semitones : semitones)));
    }
}
