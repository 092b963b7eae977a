// An instrument's sequences: a value from each, on each call.

#include "drivers/standard/engine.h"

enum { ENDED = CTQ_MAX_SEQUENCE };

const ctq_row *std_sequence(const std_track *track, uint32_t field) {
    uint16_t row = std_instrument(track)->values[field];
    // Quirk, leftovers: until a cell names an instrument there is none, not even the first.
    if (row == 0 || row >= STD_SEQUENCE_ROWS ||
        (!track->voice->has_instrument && std_quirk(track, STD_LEFTOVERS)))
        return NULL;
    uint8_t table = track->context->kind->tables[CTQ_INSTRUMENTS].fields[field].link.table;
    const ctq_row *sequence = &track->context->tables[table][row];
    return sequence->sample_size ? sequence : NULL;
}

static uint32_t sequence_count(const std_track *track) {
    return STD_OWN_FIELD + (uint32_t)std_adapter_of(track->context)->own_sequences;
}

void std_change_instrument(const std_track *track, uint8_t instrument) {
    std_voice *voice = track->voice;
    const ctq_row *next = &track->context->tables[CTQ_INSTRUMENTS][instrument];
    for (uint32_t field = 0; field < sequence_count(track); field++)
        if (!std_sequence(track, field) ||
            next->values[field] != std_instrument(track)->values[field])
            voice->places[field] = 0;
    voice->instrument = instrument;
    voice->has_instrument = true;
}

void std_release_sequences(const std_track *track) {
    for (uint32_t field = 0; field < sequence_count(track); field++) {
        const ctq_row *sequence = std_sequence(track, field);
        if (sequence && sequence->values[CTQ_SEQUENCE_RELEASE])
            track->voice->places[field] = (uint8_t)(sequence->values[CTQ_SEQUENCE_RELEASE] - 1);
    }
}

// A loop that starts before the release point holds the note; any other is part of the release.
static uint8_t place_after(const ctq_row *sequence, uint8_t place, bool released) {
    uint8_t loop = (uint8_t)sequence->values[CTQ_SEQUENCE_LOOP];
    uint8_t release = (uint8_t)sequence->values[CTQ_SEQUENCE_RELEASE];
    uint8_t next = (uint8_t)(place + 1);
    if (next == ctq_sequence_length(sequence))
        return loop && (!released || loop >= release) ? (uint8_t)(loop - 1) : ENDED;
    if (next == release && !released)
        return loop && loop < release ? (uint8_t)(loop - 1) : place;
    return next;
}

static int16_t chord_offset(int16_t value, uint8_t chord) {
    enum { REACH = STD_PLUS_X / 2 };
    if (value >= STD_MINUS_Y - REACH)
        return (int16_t)(value - STD_MINUS_Y - (chord & 15));
    if (value >= STD_PLUS_Y - REACH)
        return (int16_t)(value - STD_PLUS_Y + (chord & 15));
    return (int16_t)(value >= STD_PLUS_X - REACH ? value - STD_PLUS_X + (chord >> 4) : value);
}

static void take_arpeggio(const std_track *track, int16_t value, uint8_t mode) {
    std_voice *voice = track->voice;
    if (mode == STD_CHORD)
        value = chord_offset(value, voice->motion == STD_ARPEGGIATE ? voice->motion_value : 0);
    if (mode == STD_SLIDING) {
        std_move_note(track, value);
        value = 0;
    }
    voice->pitch =
        std_note_pitch(track, (int16_t)(mode == STD_FIXED ? value : voice->note + value));
    voice->left_note = true;
}

static void take_value(const std_track *track, uint32_t field, int16_t value, uint8_t mode) {
    std_voice *voice = track->voice;
    switch (field) {
    case STD_VOLUME:
        voice->envelope = value & CTQ_FULL_VOLUME;
        break;
    case STD_ARPEGGIO:
        take_arpeggio(track, value, mode);
        break;
    case STD_PITCH:
        if (mode == STD_PITCH_RELATIVE)
            voice->pitch = std_note_pitch(track, voice->note);
        std_bend(track, value);
        break;
    case STD_TIMBRE:
        voice->timbre = (uint8_t)value;
        break;
    default:
        std_adapter_of(track->context)->sequence(track, field, value, mode);
    }
}

void std_run_sequences(const std_track *track) {
    std_voice *voice = track->voice;
    const ctq_row *instrument = std_instrument(track);
    for (uint32_t field = 0, count = sequence_count(track); field < count; field++) {
        const ctq_row *sequence = instrument->values[field] ? std_sequence(track, field) : NULL;
        if (!sequence)
            continue;
        uint8_t *place = &voice->places[field];
        uint8_t mode = (uint8_t)sequence->values[CTQ_SEQUENCE_MODE];
        if (*place < ctq_sequence_length(sequence)) {
            take_value(track, field, ctq_sequence_value(sequence, *place), mode);
            *place = place_after(sequence, *place, voice->released);
        } else if (field == STD_ARPEGGIO && mode != STD_RELATIVE && voice->left_note) {
            voice->pitch = std_note_pitch(track, voice->note);
            voice->left_note = false;
        }
    }
}
