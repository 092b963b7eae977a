#include "src/ui/playback/playback.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/playback/watch.h"
#include "src/ui/view.h"

#include <string.h>

bool playback_is_playing(const editor *ed) {
    const playback *play = &ed->play;
    bool running = play->view.state == ENGINE_PLAYING || play->view.state == ENGINE_PAUSED;
    return running && !play->previewing && play->song == ed->at.song;
}

bool track_is_heard(const editor *ed, int track) {
    return !(ed->play.muted >> track & 1) && !(ed->doc.file.module && order_of(ed, track)->off);
}

int playback_voice_count(const editor *ed) {
    if (ed->doc.file.module)
        return track_count(ed);
    return ed->doc.file.program ? (int)ctq_rig_tracks(&ed->doc.file.program->rig) : 0;
}

ctq_track playback_voice(const editor *ed, int track) {
    if (ed->doc.file.module)
        return track_of(ed, track);
    const ctq_rig *rig = &ed->doc.file.program->rig;
    ctq_track found = {.voice = (uint32_t)track};
    while (found.voice >= ctq_core_voices(rig->chips[found.chip].core))
        found.voice -= ctq_core_voices(rig->chips[found.chip++].core);
    return found;
}

static void set_muted(editor *ed, uint64_t tracks, int solo) {
    uint8_t voices[CTQ_MAX_CHIPS] = {0};
    ed->play.muted = tracks;
    ed->play.solo = solo;
    for (int track = 0; track < playback_voice_count(ed); track++) {
        ctq_track t = playback_voice(ed, track);
        voices[t.chip] |= (uint8_t)((tracks >> track & 1) << t.voice);
    }
    for (uint32_t chip = 0; chip < CTQ_MAX_CHIPS; chip++)
        engine_mute(ed->play.engine, chip, voices[chip]);
}

static void forget_playing(editor *ed) {
    ed->play.following = ed->play.looping = false;
    ed->play.live_track = NO_TRACK;
    memset(ed->play.notes, 0, sizeof ed->play.notes);
    engine_loop_step(ed->play.engine, false);
}

bool playback_attach(editor *ed, ctq_report *report) {
    forget_playing(ed);
    ed->play.previewing = false;
    bool attached = engine_set_file(ed->play.engine, &ed->doc.file, report);
    set_muted(ed, ed->play.muted, ed->play.solo);
    playback_watch(ed);
    return attached;
}

bool playback_preview(editor *ed, const ctq_file *previewed) {
    forget_playing(ed);
    ed->play.previewing = true;
    return engine_set_file(ed->play.engine, previewed, NULL) && previewed;
}

void playback_settle(editor *ed) {
    playback *play = &ed->play;
    int synced =
        ed->options[OPTION_SYNC] && ed->doc.file.module && !play->previewing ? ed->at.song : -1;
    if (synced != play->synced) {
        engine_sync(play->engine, synced >= 0, (uint32_t)ed->at.song);
        play->synced = synced;
        play->song = ed->at.song;
    }
    if (play->solo >= playback_voice_count(ed))
        set_muted(ed, 0, NO_TRACK);
    if (play->live_track >= playback_voice_count(ed) && !play->previewing)
        play->live_track = NO_TRACK;
    for (int track = playback_voice_count(ed); track < CTQ_MAX_TRACKS && !play->previewing; track++)
        play->notes[track] = (played_note){0};
    bool clicking = ed->options[OPTION_METRONOME] && ed->view->has_cursor && !play->previewing;
    if (clicking != play->clicking)
        engine_metronome(play->engine, clicking);
    play->clicking = clicking;
    engine_expect_notes(play->engine, ed->options[OPTION_LIVE] || ed->options[OPTION_RECORD]);
    if (!ed->options[OPTION_FOLLOW] && ed->view->has_cursor)
        play->following = false;
    if (ed->terminal)
        terminal_use_mouse(ed->terminal, ed->options[OPTION_MOUSE]);
}

static void start(editor *ed, int where, int bars_counted) {
    playback *play = &ed->play;
    cursor *at = &ed->at;
    ctq_report report = {0};
    int step = where == FROM_SONG ? 0 : where == FROM_MARKER ? play->marker : at->step;
    int row = where == FROM_ROW ? at->row : 0;
    step = clamp(step, 0, order_of(ed, at->framing_track)->length - 1);
    forget_playing(ed);
    engine_lock(play->engine);
    if (step == 0 && row == 0)
        engine_start(play->engine, (uint32_t)at->song, &report);
    else
        engine_start_at(play->engine, (uint32_t)at->song, (uint32_t)at->framing_track,
                        (uint32_t)step, (uint32_t)row);
    if (bars_counted > 0)
        engine_count_in(play->engine, (uint32_t)bars_counted);
    engine_unlock(play->engine);
    engine_loop_step(play->engine, where == LOOP_STEP);
    play->song = at->song;
    play->looping = where == LOOP_STEP;
    play->following = ed->options[OPTION_FOLLOW] && !ed->grid.mark.on;
    if (play->following) {
        at->step = step;
        at->row = row;
    }
    editor_report(ed, NULL, &report);
    playback_watch(ed);
}

void play_from(editor *ed, int where) {
    bool counted = ed->options[OPTION_METRONOME] && !ed->options[OPTION_SYNC];
    start(ed, where, counted ? ed->options[OPTION_COUNT_IN] : 0);
}

void play_on_from_step(editor *ed) {
    start(ed, ed->play.looping ? LOOP_STEP : FROM_STEP, 0);
}

bool playback_is_playing_along(const editor *ed) {
    return ed->play.following && ed->at.window == WINDOW_PATTERN && !ed->options[OPTION_RECORD];
}

void play_stop(editor *ed) {
    engine_stop(ed->play.engine);
    forget_playing(ed);
    playback_watch(ed);
}

void play_or_stop(editor *ed) {
    if (ed->play.view.state == ENGINE_PLAYING)
        play_stop(ed);
    else
        play_from(ed, FROM_STEP);
}

void set_marker(editor *ed) {
    ed->play.marker = ed->at.step;
    editor_say(ed, "The marker is on step %02X; %s plays from it", ed->at.step,
               keymap_label(&ed->keys, "play-marker").text);
}

// In the editor a mute is part of the song, as in NTRQ. Solo never is.
void mute_track(editor *ed, const char *text) {
    int number = ed->at.track + 1;
    if (*text &&
        !command_choice(ed, text, (choices){.min = 1, .max = playback_voice_count(ed)}, &number))
        return;
    if (!document_is_editable(&ed->doc) || ed->play.solo != NO_TRACK) {
        set_muted(ed, ed->play.muted ^ UINT64_C(1) << (number - 1),
                  document_is_editable(&ed->doc) ? ed->play.solo : NO_TRACK);
        return;
    }
    editor_change(ed);
    bool on_master = !*text && ed->at.window == WINDOW_ARRANGER && ed->at.on_master;
    bool *off = on_master ? &song_of(ed)->master_off : &order_of(ed, number - 1)->off;
    *off = !*off;
}

void solo_track(editor *ed) {
    int track = ed->at.track;
    if (ed->play.solo == track) {
        set_muted(ed, 0, NO_TRACK);
        return;
    }
    set_muted(ed, ~(UINT64_C(1) << track), track);
    if (document_is_editable(&ed->doc) && order_of(ed, track)->off) {
        editor_change(ed);
        order_of(ed, track)->off = false;
    }
}

void unmute_all(editor *ed) {
    set_muted(ed, 0, NO_TRACK);
    if (!document_is_editable(&ed->doc))
        return;
    editor_change(ed);
    for (int track = 0; track < track_count(ed); track++)
        order_of(ed, track)->off = false;
}

void playback_reset(playback *play) {
    play->muted = 0;
    play->marker = 0;
    play->solo = NO_TRACK;
    memset(play->levels, 0, sizeof play->levels);
}
