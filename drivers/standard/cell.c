// What a cell does to its voice, at once or after the frames that an effect gives.

#include "drivers/standard/engine.h"
#include "lib/song/parts.h"

#include <string.h>

enum { CENTRE_PITCH = 0x80, TRANSPOSE_DOWN = 0x80, OLD_VIBRATO_PHASE = 48 };

static void set_motion(std_voice *voice, std_motion motion, uint8_t value) {
    voice->motion = value ? motion : STD_STILL;
    voice->motion_value = value;
    voice->has_target &= value != 0;
}

static void set_wave(std_wave *wave, uint8_t argument, uint8_t first_phase) {
    if (!wave->speed)
        wave->phase = first_phase;
    wave->speed = argument >> 4;
    wave->depth = argument & 15;
}

static std_timer timer_for(uint8_t frames, uint8_t value) {
    return (std_timer){.is_set = true, .is_new = true, .frames = frames, .value = value};
}

static void take_effect(const std_track *track, ctq_effect effect) {
    std_voice *voice = track->voice;
    uint8_t argument = effect.argument;
    switch (effect.command) {
    case '0':
        set_motion(voice, STD_ARPEGGIATE, argument);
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
        set_wave(&voice->vibrato, argument,
                 std_quirk(track, STD_OLD_VIBRATO) ? OLD_VIBRATO_PHASE : 0);
        break;
    case '7':
        set_wave(&voice->tremolo, argument, 0);
        break;
    case 'A':
        voice->volume_slide = argument;
        voice->home_column = argument ? voice->home_column : voice->column;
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
    case 'Q':
    case 'R':
        voice->motion = effect.command == 'Q' ? STD_SLIDE_UP_DUE : STD_SLIDE_DOWN_DUE;
        voice->motion_value = argument;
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

static void cut_note(const std_track *track) {
    std_voice *voice = track->voice;
    voice->sounding = voice->has_pitch = voice->has_target = false;
}

static void release_note(const std_track *track) {
    if (!track->voice->released)
        std_release_sequences(track);
    track->voice->released = true;
}

static void aim_at_note(const std_track *track, uint8_t note) {
    std_voice *voice = track->voice;
    voice->note = std_played_note(track, note);
    uint16_t pitch = std_note_pitch(track, voice->note);
    // Quirk, leftovers: an arpeggio goes on where it was, and so does a later glide.
    if (!std_quirk(track, STD_LEFTOVERS)) {
        voice->arpeggio_step = 0;
        voice->has_target = false;
    }
    if (voice->motion == STD_GLIDE) {
        voice->target = pitch;
        voice->has_target = true;
    }
    // Quirk, overflows: the noise does not glide.
    bool jumps = std_tuning_of(track)->scale == STD_STEPS && std_quirk(track, STD_OVERFLOWS);
    if (voice->motion != STD_GLIDE || !voice->has_pitch || jumps)
        voice->pitch = pitch;
    voice->has_pitch = true;
    if (voice->motion == STD_SLIDE)
        voice->motion = STD_STILL;
}

static void start_note(const std_track *track, uint8_t note, bool tie) {
    std_voice *voice = track->voice;
    aim_at_note(track, note);
    voice->cut.is_set &= voice->cut.is_new;
    voice->release.is_set &= voice->release.is_new;
    if (!voice->volume_slide)
        voice->column = voice->home_column;
    // Quirk, leftovers: a tie is a new note, but for where its sequences have got to.
    bool leftovers = std_quirk(track, STD_LEFTOVERS);
    if (tie && voice->sounding && !leftovers)
        return;
    if (!tie || !leftovers)
        memset(voice->places, 0, sizeof voice->places);
    voice->sounding = voice->struck = true;
    voice->released = false;
    voice->envelope = CTQ_FULL_VOLUME;
    voice->timbre = voice->home_timbre;
}

// The note that the cell stands for, which joins those that an echo can recall.
static uint8_t recall_note(std_voice *voice, uint8_t note, int8_t transpose) {
    if (note >= CTQ_NOTE_ECHO && note <= CTQ_LAST_ECHO)
        note = voice->echoes[note - CTQ_NOTE_ECHO];
    else if (note <= CTQ_LAST_NOTE)
        note = std_nearest_note((int16_t)(note + transpose));
    else if (note != CTQ_NOTE_OFF)
        return note;
    memmove(voice->echoes + 1, voice->echoes, STD_ECHOES - 1);
    return voice->echoes[0] = note;
}

void std_take_cell(const std_track *track, ctq_cell cell, int8_t transpose) {
    const std_adapter *adapter = std_adapter_of(track->context);
    std_voice *voice = track->voice;
    cell.note = recall_note(voice, cell.note, transpose);
    if (cell.instrument < STD_INSTRUMENTS)
        std_change_instrument(track, cell.instrument);
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        ctq_effect effect = cell_effect(&cell, column);
        if (effect.command && !(adapter->effect && adapter->effect(track, effect)))
            take_effect(track, effect);
    }
    if (cell.has_volume)
        voice->column = voice->home_column = (uint8_t)((cell.volume & 15) * STD_EIGHTHS);

    if (cell.note <= CTQ_LAST_NOTE) {
        start_note(track, cell.note, cell.tie);
    } else if (cell.note == CTQ_NOTE_OFF) {
        cut_note(track);
        voice->envelope = 0;
    } else if (cell.note == CTQ_NOTE_RELEASE) {
        release_note(track);
    }
    if (adapter->cell_taken)
        adapter->cell_taken(track, cell);
}

void std_transpose(const std_track *track, int16_t semitones) {
    std_voice *voice = track->voice;
    if (std_tuning_of(track)->scale == STD_KEYS)
        return;
    // Quirk, leftovers: a voice that was cut wakes, from just below its lowest note.
    if (!voice->sounding && std_quirk(track, STD_LEFTOVERS)) {
        voice->sounding = true;
        voice->note = 0;
        semitones--;
        if (!voice->has_pitch)
            voice->pitch = std_cut_pitch(track);
        voice->has_pitch = true;
    }
    std_move_note(track, semitones);
    if (voice->sounding)
        voice->echoes[0] = voice->note % STD_NOTES;
}

bool std_runs_out(std_timer *timer) {
    timer->is_new = false;
    if (!timer->is_set)
        return false;
    timer->is_set = timer->frames-- > 0;
    return !timer->is_set;
}

void std_run_timers(const std_track *track) {
    std_voice *voice = track->voice;
    if (std_runs_out(&voice->cut))
        cut_note(track);
    if (std_runs_out(&voice->release))
        release_note(track);
    uint8_t semitones = voice->late_transpose.value & 15;
    if (std_runs_out(&voice->late_transpose) && semitones) {
        std_transpose(track, (int16_t)(voice->late_transpose.value & TRANSPOSE_DOWN ? -semitones
                                                                                    : semitones));
        voice->pitch = std_note_pitch(track, voice->note);
    }
}
