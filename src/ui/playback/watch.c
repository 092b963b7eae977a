#include "src/ui/playback/watch.h"

#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <math.h>
#include <string.h>

// Meters move no faster than this, so that following a song costs a slow line little.
#define METER_PERIOD (CTQ_SECOND / 12)

// While the song plays they move with its rows, which saves drawing the screen for them alone.
static bool watch_levels(editor *ed, bool new_row) {
    static const float FALL = 0.6F, FLOOR = 0.04F;
    playback *play = &ed->play;
    uint64_t now = signals_now();
    bool sounding = play->view.sounding && !play->previewing, moved = false;
    bool waits_for_row = play->view.position.rows > 0 && playback_is_playing(ed) && !new_row;
    if (!ed->terminal ||
        (sounding && now - play->levels_time < METER_PERIOD * (waits_for_row ? 2 : 1)))
        return false;
    play->levels_time = now;
    for (int track = 0; track < playback_voice_count(ed); track++) {
        ctq_track t = playback_voice(ed, track);
        float level = sounding ? fmaxf(engine_level(play->engine, t.chip, t.voice),
                                       play->levels[track] * FALL)
                               : 0;
        level = level < FLOOR ? 0 : level;
        moved |= level != play->levels[track];
        play->levels[track] = level;
    }
    return moved;
}

static void watch_sound(editor *ed, const engine_view *before) {
    playback *play = &ed->play;
    const engine_view *view = &play->view;
    bool lacking = view->sound == ENGINE_SILENT || view->sound == ENGINE_WAITING ||
                   view->sound == ENGINE_PARTLY;
    if (view->sound != before->sound || strcmp(view->status, before->status) != 0) {
        if (!lacking && view->sound != ENGINE_OPENING && play->announces)
            editor_say(ed, "%s", view->status);
        play->notice_shown = lacking;
        play->announces |= view->sound != ENGINE_OPENING;
    }
    if (view->status_changes != before->status_changes)
        page_refill(ed);
}

double playback_tempo(const editor *ed) {
    double heard = ed->play.view.position.bpm;
    return playback_is_playing(ed) && heard > 0 ? heard : ed->doc.bpm;
}

static void follow(editor *ed) {
    const ctq_position *heard = &ed->play.view.position;
    if (!heard->playing || !ed->doc.file.module || ed->grid.typing.keys > 0)
        return;
    ed->at.step = heard->step[ed->at.track];
    ed->at.row = heard->row[ed->at.track];
    ed->at.pass = heard->pass[ed->at.track];
    editor_settle(ed);
}

static void watch_row_times(editor *ed, const ctq_position *before) {
    playback *play = &ed->play;
    const ctq_position *now = &play->view.position;
    int track = ed->at.track;
    if (!before->playing || now->time < play->row_began) {
        play->row_began = now->time;
        play->row_length = 0;
    } else if (now->row[track] != before->row[track]) {
        play->row_length = now->time - play->row_began;
        play->row_began = now->time;
    }
}

// The fastest songs are drawn a few rows at a time, on a screen that may be at the end of a slow
// line.
static bool may_draw_now(editor *ed) {
    enum { BLUR_BPM = 300, BLUR_FRAMES = 6 };
    playback *play = &ed->play;
    uint64_t now = signals_now();
    if (play->following && play->view.position.bpm > BLUR_BPM &&
        now - play->drawn_time < CTQ_SECOND / BLUR_FRAMES)
        return false;
    play->drawn_time = now;
    return true;
}

bool playback_watch(editor *ed) {
    playback *play = &ed->play;
    engine_view before = play->view;
    const engine_view *view = &play->view;
    engine_look(play->engine, &play->view);
    watch_sound(ed, &before);
    if (view->state == ENGINE_FAILED && before.state != ENGINE_FAILED)
        editor_warn(ed, "%s", view->error);
    if (view->state == ENGINE_ENDED && document_is_editable(&ed->doc))
        engine_stop(play->engine);
    if (!playback_is_playing(ed))
        play->following = play->looping = false;
    else if (before.state == ENGINE_STOPPED && play->synced >= 0) // MIDI has started it
        play->following = ed->options[OPTION_FOLLOW] && !ed->grid.mark.on;
    watch_row_times(ed, &before.position);
    if (play->following)
        follow(ed);
    bool has_scopes = !ed->doc.file.module || screen_scope_lines(ed, ed->canvas.height) > 0;
    bool new_row = view->position.rows != before.position.rows ||
                   memcmp(view->position.row, before.position.row, sizeof before.position.row) != 0;
    bool moved = watch_levels(ed, new_row) || new_row ||
                 view->position.time / CTQ_SECOND != before.position.time / CTQ_SECOND;
    if (view->state != before.state || view->count_in != before.count_in ||
        view->status_changes != before.status_changes)
        return true;
    return has_scopes ? moved || view->sounding || before.sounding : moved && may_draw_now(ed);
}
