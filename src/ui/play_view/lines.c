// Playing that needs no screen: waiting for the sound to open, and progress in plain lines.

#include "src/ui/play_view/play_view.h"
#include "src/ui/play_view/state.h"
#include "src/ui/playback/watch.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <stdio.h>
#include <string.h>

// False if a signal asks us to end.
static bool wait_for_engine(editor *ed) {
    bool readable;
    int caught = signals_wait(engine_descriptor(ed->play.engine), -1, NEVER, &readable);
    if (caught & CAUGHT_STOP)
        signals_stop();
    playback_watch(ed);
    return !(caught & CAUGHT_END);
}

static void print_song(const editor *ed) {
    const ctq_file *file = &ed->doc.file;
    const char *title = ctq_file_title(file), *author = ctq_file_author(file);
    char path[CTQ_LINE_SIZE];
    ctq_clean_text(path, sizeof path, ed->doc.path, strlen(ed->doc.path));
    printf("%s: song %d%s%s%s%s\n", path, ed->at.song, title[0] ? ", " : "", title,
           author[0] ? " by " : "", author);
}

// A line for each song, and one for each second.
void play_view_print(editor *ed, ui_teller *tell) {
    uint32_t starts = 0;
    uint64_t second = 0;
    bool waiting = false;
    do {
        while (!ed->done && play_view_watch(ed))
            continue;
        play_view_tell(ed, tell);
        if (ed->done)
            return;
        if (ed->play.notice_shown && !waiting) {
            tell_line(tell, ed->play.view.status);
            tell_line(tell, ed->play.view.address);
        }
        waiting = ed->play.notice_shown;
        if (starts != ed->playlist->starts)
            print_song(ed);
        if (starts != ed->playlist->starts || ed->play.view.position.time / CTQ_SECOND != second) {
            char now[VALUE_TEXT_SIZE], whole[VALUE_TEXT_SIZE];
            format_time(ed->play.view.position.time, now);
            format_time(ed->playlist->limit ? ed->playlist->limit : ed->playlist->length.time,
                        whole);
            printf("%s / %s\n", now, whole);
        }
        starts = ed->playlist->starts;
        second = ed->play.view.position.time / CTQ_SECOND;
    } while (fflush(stdout) == 0 && wait_for_engine(ed));
}

bool play_view_open(editor *ed, ui_teller *tell) {
    bool loaded = play_view_load(ed, 0);
    while (loaded && ed->play.view.sound == ENGINE_OPENING)
        if (!wait_for_engine(ed))
            return false;
    if (loaded && ed->play.view.sound == ENGINE_SILENT) {
        tell_line(tell, ed->play.view.status);
        ed->failed = true;
        return false;
    }
    if (loaded)
        play_view_start(ed);
    return loaded;
}
