#include "src/ui/playback/piano.h"

#include "lib/base/text.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/term/signals.h"

#include <stdio.h>
#include <string.h>
#include <wctype.h>

#define NOTE_TIME (CTQ_SECOND * 2 / 5)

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
            if (text_decode((const uint8_t *)keys, length, &at) == towlower(key))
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

void piano_release(editor *ed) {
    ctq_cell off = CTQ_EMPTY_CELL;
    off.note = CTQ_NOTE_OFF;
    if (ed->play.live_track != NO_TRACK)
        engine_play_cell(ed->play.engine, (uint32_t)ed->play.live_track, off, 0);
    ed->play.live_track = NO_TRACK;
}

void piano_sound(editor *ed, int track, ctq_cell cell, int transpose) {
    if (track != ed->play.live_track)
        piano_release(ed);
    engine_play_cell(ed->play.engine, (uint32_t)track, cell, (int8_t)transpose);
    ed->play.live_track = track;
    ed->play.live_pitch = -1;
    ed->play.release_time = signals_now() + NOTE_TIME;
}

void piano_try(editor *ed, int pitch) {
    ctq_track track = track_of(ed, ed->at.track);
    const ctq_voice *voice = &track.kind->voices[track.voice];
    bool live = ed->options[OPTION_LIVE] && voice->first_pitch != CTQ_UNPITCHED;
    ctq_cell cell = CTQ_EMPTY_CELL;
    cell.note = piano_note(voice, pitch + (live ? ed->options[OPTION_LIVE_TRANSPOSE] : 0),
                           ed->options[OPTION_OCTAVE]);
    cell.instrument =
        (uint8_t)(voice->own_instruments ? pattern_instrument(ed) : current_instrument(ed));
    const ctq_command *glide =
        value_command_meaning(cell_value(track, cell, PART_EFFECT), CTQ_GLIDE);
    if (live && glide && ed->options[OPTION_LIVE_SLIDE] > 0 &&
        ed->play.live_track == ed->at.track) {
        cell =
            (ctq_cell){.note = cell.note,
                       .instrument = CTQ_NONE,
                       .command = glide->key,
                       .argument = (uint8_t)clamp(ed->options[OPTION_LIVE_SLIDE], 0, glide->max)};
    }
    piano_sound(ed, ed->at.track, cell, 0);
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
