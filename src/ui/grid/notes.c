#include "src/ui/grid/notes.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/entry.h"
#include "src/ui/grid/move.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"

// Keys that go down this close together are a chord. Further apart they are a melody, even if they
// overlap, as they do in legato playing and in fast typing.
#define MIDI_CHORD_TIME (CTQ_SECOND / 10)
#define TYPED_CHORD_TIME (CTQ_SECOND / 25)

#define FIRST_MIDI_KEY (UINT32_C(1) << 31) // past all of the terminal's

typedef struct {
    uint32_t key; // 0 if no release will follow
    int pitch;
    int velocity; // 0 for none
} strike;

static bool enters_notes(const editor *ed) {
    return command_scope(ed) == IN_PATTERN && !ed->options[OPTION_LIVE] &&
           !playback_is_playing_along(ed) &&
           value_is_editable(pattern_window.get(ed, pattern_point(ed, PART_NOTE)));
}

// With every voice held, the cursor's is taken over. A slide goes from note to note on that one.
static void sound(editor *ed, strike s) {
    bool slides = ed->options[OPTION_LIVE] && ed->options[OPTION_LIVE_SLIDE] > 0;
    int track = ed->options[OPTION_CHORDS] && !slides ? piano_free_track(ed, piano_held_tracks(ed))
                                                      : NO_TRACK;
    track = track == NO_TRACK ? ed->at.track : track;
    piano_try(ed, track, s.pitch, s.velocity);
    piano_hold(ed, track, s.key);
}

static void enter(editor *ed, strike s) {
    int track = ed->at.track;
    entry_put_pitch(ed, s.pitch, s.velocity);
    if (ed->play.notes[track].key && !ed->play.following && ed->options[OPTION_NOTE_AUDIO]) {
        sound(ed, s);
        return;
    }
    entry_audition(ed);
    piano_hold(ed, track, s.key);
    ed->play.notes[track].recorded = ed->play.following;
}

static bool joins_chord(const editor *ed, strike s) {
    const chord *c = &ed->grid.chord;
    uint64_t longest = s.key >= FIRST_MIDI_KEY ? MIDI_CHORD_TIME : TYPED_CHORD_TIME;
    return ed->options[OPTION_CHORDS] && s.key && s.pitch != c->pitch &&
           ed->event_time - c->time <= longest &&
           (c->tracks & piano_held_tracks(ed)) >> ed->at.track & 1 &&
           (ed->play.following || c->place_after == editor_place(ed));
}

// The cursor goes back to the chord's row, on the next voice, and returns.
static void add_to_chord(editor *ed, strike s) {
    chord *c = &ed->grid.chord;
    int track = piano_free_track(ed, c->tracks);
    if (track == NO_TRACK) {
        editor_warn(ed, "The chord has more notes than this chip has voices for");
        return;
    }
    cursor after = ed->at;
    ed->at.step = c->when.step;
    ed->at.pass = c->when.pass;
    ed->at.row = c->when.row;
    keep_cursor_in_song(ed);
    if (pattern_position(ed, track, ed->at.row).step >= 0) {
        pattern_window.place(ed, (grid_point){ed->at.row, track * CELL_PARTS});
        keep_cursor_in_song(ed);
        enter(ed, s);
    }
    ed->at = after;
    c->tracks |= UINT64_C(1) << track;
    c->time = ed->event_time;
}

// Whether the song may go from the cursor's row to another than the one below.
static bool row_may_leap(const editor *ed) {
    for (int column = 0; column < track_count(ed) * CELL_PARTS; column++) {
        grid_value v = pattern_window.get(ed, (grid_point){ed->at.row, column});
        const ctq_command *command = v.type == VALUE_COMMAND ? value_command(v, v.extra) : NULL;
        if (command && (command->meaning == CTQ_END_STEP || command->meaning == CTQ_JUMP ||
                        command->meaning == CTQ_HALT))
            return true;
    }
    return ed->at.row + 1 == rows_of(ed, ed->at.track, ed->at.step) && !ed->play.looping &&
           song_of(ed)->master[ed->at.step].command;
}

// A player is as often early as late. So in a row's second half, the cursor goes on to the next.
static void go_to_nearest_row(editor *ed) {
    const playback *play = &ed->play;
    const ctq_position *heard = &play->view.position;
    const ctq_order *order = order_of(ed, ed->at.track);
    if (!ed->options[OPTION_NEAREST_ROW] || !play->following || play->row_length == 0 ||
        2 * (heard->time - play->row_began) <= play->row_length ||
        ed->at.row != heard->row[ed->at.track] || row_may_leap(ed))
        return;
    order_position next = pattern_position(ed, ed->at.track, ed->at.row + 1);
    if (next.step < 0 && order->loop == CTQ_NO_LOOP && !play->looping)
        return;
    ed->at.step = play->looping ? ed->at.step : next.step < 0 ? order->loop : next.step;
    ed->at.pass = next.pass;
    ed->at.row = next.row;
    keep_cursor_in_song(ed);
}

static void strike_note(editor *ed, strike s) {
    ed->grid.typing.keys = 0;
    if (!enters_notes(ed)) {
        sound(ed, s);
    } else if (joins_chord(ed, s)) {
        add_to_chord(ed, s);
    } else {
        go_to_nearest_row(ed);
        order_position when = pattern_position(ed, ed->at.track, ed->at.row);
        enter(ed, s);
        move_on_after_entry(ed);
        ed->grid.chord =
            (chord){when, s.pitch, UINT64_C(1) << ed->at.track, ed->event_time, editor_place(ed)};
    }
}

// A key that is let go within its own row ends its note on the next.
static void record_release(editor *ed, int track) {
    go_to_nearest_row(ed);
    grid_point at = {ed->at.row, track * CELL_PARTS + PART_NOTE};
    at.row += value_has_number(pattern_window.get(ed, at));
    grid_value v = pattern_window.get(ed, at);
    if (v.type == VALUE_NOTE && value_is_blank(v)) {
        v.value = ed->play.notes[track].has_tail ? CTQ_NOTE_RELEASE : CTQ_NOTE_OFF;
        window_put(ed, at, v);
    }
}

void notes_key_up(editor *ed, uint32_t held) {
    for (int track = 0; track < CTQ_MAX_TRACKS; track++) {
        const played_note *note = &ed->play.notes[track];
        if (!note->key || (held ? note->key != held : note->key >= FIRST_MIDI_KEY))
            continue;
        if (note->recorded && ed->play.following && enters_notes(ed))
            record_release(ed, track);
        piano_let_go(ed, track);
    }
}

bool notes_key(editor *ed, keystroke key) {
    int semitones = piano_key(ed, key);
    if (semitones >= 0 && ed->event.repeat && !enters_notes(ed))
        piano_prolong(ed);
    else if (semitones >= 0)
        strike_note(ed,
                    (strike){ed->event.held, ed->options[OPTION_OCTAVE] * OCTAVE + semitones, 0});
    return semitones >= 0;
}

void notes_midi(editor *ed, engine_key key) {
    uint32_t held = FIRST_MIDI_KEY | (uint32_t)key.channel << 8 | key.pitch;
    if (key.velocity == 0)
        notes_key_up(ed, held);
    else
        strike_note(ed, (strike){held, key.pitch, key.velocity});
}
