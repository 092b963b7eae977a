#include "src/ui/playback/piano.h"

#include "lib/base/text.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"
#include "src/ui/term/signals.h"

#include <stdio.h>
#include <string.h>
#include <wctype.h>

#define NOTE_TIME (CTQ_SECOND * 2 / 5)
#define LONGEST_TAIL (2 * CTQ_SECOND)

enum { MIDDLE_OCTAVE = 4 };

// Two rows of keys, an octave apart, each laid out as a piano from C. A space is a key that is
// needed for something else.
static const struct {
    const char *rows[2];
    const char *hint;
} keyboards[] = {
    [KEYBOARD_QWERTY] = {{"zsxdcvgbhnjm,l.;/", "q2w3er5t6y7ui9o0p"}, "z s x d c…"},
    [KEYBOARD_QWERTZ] = {{"ysxdcvgbhnjm,l.ö", "q2w3er5t6z7ui9o0p"}, "y s x d c…"},
    [KEYBOARD_AZERTY] = {{"wsxdcvgbhnj,;l m", "aéz\"er(t-yèuiçoàp"}, "w s x d c…"},
};

int piano_key(const editor *ed, keystroke key) {
    if (!key_is_text(key) || key == ' ')
        return -1;
    for (int row = 0; row < 2; row++) {
        const char *keys = keyboards[ed->options[OPTION_KEYBOARD]].rows[row];
        size_t at = 0, length = strlen(keys);
        for (int index = 0; at < length; index++)
            if (text_decode((const uint8_t *)keys, length, &at) == (keystroke)towlower((wint_t)key))
                return row * OCTAVE + index;
    }
    return -1;
}

const char *piano_hint(const editor *ed) {
    bool spelled = ed->options[OPTION_ENTRY] == ENTRY_JR;
    return spelled ? "a-g # 0-9" : keyboards[ed->options[OPTION_KEYBOARD]].hint;
}

uint8_t piano_note(const ctq_voice *voice, int pitch, int octave) {
    if (voice->first_pitch == CTQ_UNPITCHED) {
        int key = pitch - octave * OCTAVE, count = voice->last_note + 1;
        if (voice->key_note)
            return voice->key_note((uint32_t)(key < 0 ? pitch % OCTAVE : key), (uint32_t)octave);
        return (uint8_t)(((pitch - MIDDLE_OCTAVE * OCTAVE) % count + count) % count);
    }
    int note = pitch - voice->first_pitch;
    while (note > voice->last_note)
        note -= OCTAVE;
    while (note < 0)
        note += OCTAVE;
    return (uint8_t)clamp(note, 0, voice->last_note);
}

uint8_t piano_middle_note(ctq_track track) {
    return piano_note(&track.kind->voices[track.voice], MIDDLE_OCTAVE * OCTAVE, MIDDLE_OCTAVE);
}

static void play_note(editor *ed, int track, uint8_t note) {
    ctq_cell cell = CTQ_EMPTY_CELL;
    cell.note = note;
    engine_play_cell(ed->play.engine, (uint32_t)track, cell, 0);
}

// Over a playing song, the song's own notes end a tail.
void piano_let_go(editor *ed, int track) {
    bool has_tail = ed->play.notes[track].has_tail;
    play_note(ed, track, has_tail ? CTQ_NOTE_RELEASE : CTQ_NOTE_OFF);
    ed->play.notes[track] = (played_note){
        .cut_time = has_tail && !playback_is_playing(ed) ? signals_now() + LONGEST_TAIL : 0};
    if (track == ed->play.live_track)
        ed->play.live_track = NO_TRACK;
}

void piano_release(editor *ed) {
    for (int track = 0; track < CTQ_MAX_TRACKS; track++)
        if (track == ed->play.live_track || ed->play.notes[track].key)
            piano_let_go(ed, track);
}

static bool has_release_point(const editor *ed, int track, uint8_t instrument) {
    if (ed->play.previewing || track >= track_count(ed))
        return false;
    ctq_track t = track_of(ed, track);
    const ctq_table_kind *instruments = &t.kind->tables[CTQ_INSTRUMENTS];
    for (uint32_t field = 0; t.kind->has_release && instrument < instruments->row_count &&
                             field < instruments->field_count;
         field++)
        if (ctq_field_sequences(t.kind, field) &&
            ctq_instrument_sequence(ed->doc.file.module, t.chip, instrument, field).release > 0)
            return true;
    return false;
}

void piano_sound(editor *ed, int track, ctq_cell cell, int transpose) {
    if (ed->play.live_track != NO_TRACK && track != ed->play.live_track)
        piano_let_go(ed, ed->play.live_track);
    engine_play_cell(ed->play.engine, (uint32_t)track, cell, (int8_t)transpose);
    ed->play.notes[track] =
        (played_note){.has_tail = has_release_point(ed, track, cell.instrument)};
    ed->play.live_track = track;
    piano_prolong(ed);
}

void piano_prolong(editor *ed) {
    ed->play.release_time = signals_now() + NOTE_TIME;
}

void piano_hold(editor *ed, int track, uint32_t key) {
    ed->play.notes[track].key = key;
    if (key && track == ed->play.live_track)
        ed->play.live_track = NO_TRACK;
}

uint64_t piano_held_tracks(const editor *ed) {
    uint64_t tracks = 0;
    for (int track = 0; track < CTQ_MAX_TRACKS; track++)
        tracks |= (uint64_t)(ed->play.notes[track].key != 0) << track;
    return tracks;
}

static bool is_pitched(const ctq_voice *voice) {
    return voice->first_pitch != CTQ_UNPITCHED && !voice->own_instruments;
}

// Only those voices take part in a chord that have a pitch, and an instrument's sound.
int piano_free_track(const editor *ed, uint64_t taken) {
    ctq_track home = track_of(ed, ed->at.track);
    if (!(taken >> ed->at.track & 1))
        return ed->at.track;
    for (uint32_t i = 1; is_pitched(&home.kind->voices[home.voice]) && i < home.kind->voice_count;
         i++) {
        uint32_t voice = (home.voice + i) % home.kind->voice_count;
        int track = ed->at.track - (int)home.voice + (int)voice;
        if (!(taken >> track & 1) && is_pitched(&home.kind->voices[voice]) &&
            track_is_heard(ed, track))
            return track;
    }
    return NO_TRACK;
}

void piano_watch(editor *ed) {
    uint64_t now = signals_now();
    if (ed->play.live_track != NO_TRACK && now >= ed->play.release_time)
        piano_let_go(ed, ed->play.live_track);
    for (int track = 0; track < CTQ_MAX_TRACKS; track++) {
        if (ed->play.notes[track].cut_time == 0 || now < ed->play.notes[track].cut_time)
            continue;
        ed->play.notes[track].cut_time = 0;
        play_note(ed, track, CTQ_NOTE_OFF);
    }
}

uint64_t piano_deadline(const editor *ed) {
    uint64_t first = ed->play.live_track != NO_TRACK ? ed->play.release_time : NEVER;
    for (const played_note *note = ed->play.notes; note < ed->play.notes + CTQ_MAX_TRACKS; note++)
        first = note->cut_time != 0 && note->cut_time < first ? note->cut_time : first;
    return first;
}

void piano_try(editor *ed, int track, int pitch, int velocity) {
    ctq_track t = track_of(ed, track);
    const ctq_voice *voice = &t.kind->voices[t.voice];
    bool live = ed->options[OPTION_LIVE] && voice->first_pitch != CTQ_UNPITCHED;
    ctq_cell cell = CTQ_EMPTY_CELL;
    cell.note = piano_note(voice, pitch + (live ? ed->options[OPTION_LIVE_TRANSPOSE] : 0),
                           ed->options[OPTION_OCTAVE]);
    cell.instrument =
        (uint8_t)(voice->own_instruments ? pattern_instrument(ed) : current_instrument(ed));
    // A volume lasts, so the last one that was heard must not decide this note's.
    grid_value volume = cell_value(t, cell, PART_VOLUME);
    if (value_set_loudness(&volume,
                           velocity && ed->options[OPTION_VELOCITY] ? velocity : MIDI_LOUDEST,
                           MIDI_LOUDEST))
        cell_set_value(&cell, PART_VOLUME, volume);
    const ctq_command *glide = value_command_meaning(cell_value(t, cell, PART_EFFECT), CTQ_GLIDE);
    if (live && glide && ed->options[OPTION_LIVE_SLIDE] > 0 &&
        (ed->play.live_track == track || ed->play.notes[track].key)) {
        cell.instrument = CTQ_NONE;
        cell.command = glide->key;
        cell.argument = (uint8_t)clamp(ed->options[OPTION_LIVE_SLIDE], 0, glide->max);
    }
    piano_sound(ed, track, cell, 0);
}

void piano_describe_live(const editor *ed, char *out, size_t size) {
    ctq_track track = track_of(ed, ed->at.track);
    snprintf(out, size,
             "Live Play: %s, instrument %02X, octave %d, transpose %+d, slide %d; %s ends",
             track.kind->voices[track.voice].name,
             current_instrument(ed) + table_kind_of(ed, CTQ_INSTRUMENTS)->first_number,
             ed->options[OPTION_OCTAVE], ed->options[OPTION_LIVE_TRANSPOSE],
             ed->options[OPTION_LIVE_SLIDE], keymap_label(&ed->keys, "cancel").text);
}
