// The play view: the music's name, its tracks as they play, and how far it has got.

#include "src/ui/grid/window.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/play_view/state.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"

#include <stdio.h>

enum { HEADING_LINES = 2, TALLEST_SCOPE = 9, NARROWEST_SCOPE = 18 };

static void draw_heading(editor *ed, area where) {
    const ctq_file *file = &ed->doc.file;
    const char *title = ctq_file_title(file), *author = ctq_file_author(file);
    const char *name = disk_base_name(ed->doc.path),
               *song = ctq_file_song_name(file, (uint32_t)ed->at.song);
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    draw_logo(&p);
    pen_print(&p, INK_BRIGHT, " %s", title[0] ? title : name);
    if (author[0])
        pen_print(&p, INK_TEXT, " by %s", author);
    p = pen_start(&ed->canvas, where, 1, PAPER_GROUND);
    pen_print(&p, INK_TEXT, " %s", name);
    if (ed->settings->play_only && ed->settings->path_count > 1)
        pen_print(&p, INK_DIM, " (%u of %u)", ed->playlist->index + 1, ed->settings->path_count);
    pen_print(&p, INK_DIM, " · %s · song %d", file->format, ed->at.song);
    if (ctq_file_song_count(file) > 1)
        pen_print(&p, INK_DIM, " of 0-%u", ctq_file_song_count(file) - 1);
    pen_print(&p, INK_TEXT, " %s", song);
}

static void draw_progress(editor *ed, area where) {
    const engine_view *view = &ed->play.view;
    char now[VALUE_TEXT_SIZE], whole[VALUE_TEXT_SIZE];
    uint64_t length = ed->playlist->limit ? ed->playlist->limit : ed->playlist->length.time;
    format_time(view->position.time, now);
    format_time(length, whole);
    pen p = pen_start(&ed->canvas, where, where.height - 1, PAPER_GROUND);
    if (view->state == ENGINE_PLAYING)
        pen_text(&p, INK_PLAYING, " ▶ ");
    else
        pen_text(&p, INK_ALERT, view->state == ENGINE_PAUSED ? " ‖ paused " : " ■ ");
    pen_print(&p, INK_BRIGHT, "%s", now);
    pen_print(&p, INK_DIM, " / %s ", whole);
    uint64_t width = (uint64_t)(p.right - 1 - p.x), time = view->position.time;
    pen_fill(&p, INK_PLAYING, U'━', p.x + (int)(time < length ? width * time / length : width));
    pen_fill(&p, INK_FAINT, U'─', p.right - 1);
}

// A tune or a log has no patterns to show, so its voices' scopes fill the screen.
static void draw_voices(editor *ed, area where) {
    int count = playback_voice_count(ed), most_across = where.width / NARROWEST_SCOPE;
    int down = clamp((count + most_across - 1) / most_across, 1, count);
    if (down == 1 && where.height >= 2 * TALLEST_SCOPE - 1)
        down = 2;
    int across = (count + down - 1) / down;
    int width = where.width / across, height = clamp(where.height / down, 1, TALLEST_SCOPE + 1);
    ctq_rig rig = ctq_file_rig(&ed->doc.file);
    for (int track = 0; track < count && (track / across + 1) * height <= where.height; track++) {
        ctq_track t = playback_voice(ed, track);
        area box = {where.x + track % across * width + 1, where.y + track / across * height,
                    width - 1, height};
        pen p = pen_start(&ed->canvas, box, 0, PAPER_PANEL);
        p.tag = target_tag((target){TARGET_HEADING, WINDOW_PATTERN, 0, {0, track}});
        pen_print(&p, track == ed->at.track ? INK_COMMAND : INK_DIM, " %d ", track + 1);
        uint32_t chip;
        pen_print(&p, track_ink(ed, track), "%s ",
                  ctq_rig_voice(&rig, (uint32_t)track, &chip)->name);
        if (track_is_heard(ed, track))
            draw_meter(&p, p.right - p.x - 1, ed->play.levels[track]);
        else
            pen_text(&p, INK_DIM, "mute");
        if (ed->options[OPTION_SCOPES])
            plot_scope(ed, (area){box.x, box.y + 1, box.width, height - 1}, t.chip, t.voice);
    }
}

void play_view_draw(editor *ed, area where, area status_line) {
    static const char *const keys[] = {"silence", "mute",  "forward", "seek",  "next",
                                       "next",    "pause", "pause",   "leave", "quit",
                                       "help",    "help",  NULL};
    draw_wrapped(ed, &where, ed->playlist->reason, INK_COMMAND, PAPER_GROUND);
    area middle = {where.x, where.y + HEADING_LINES, where.width, where.height - HEADING_LINES - 1};
    draw_heading(ed, where);
    if (ed->doc.file.module)
        pattern_draw(ed, middle, screen_scope_lines(ed, ed->canvas.height));
    else
        draw_voices(ed, middle);
    draw_progress(ed, where);
    pen p = pen_start(&ed->canvas, status_line, 0, PAPER_PANEL);
    draw_keys(ed, &p, keys);
}
