// Start, main loop and end: on a terminal, or for `play` without one, in plain lines.

#include "src/ui/ui.h"

#include "src/ui/actions.h"
#include "src/ui/config.h"
#include "src/ui/dispatch.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <stdio.h>
#include <string.h>

static void run_on_terminal(editor *ed) {
    bool stale = true;
    editor_settle(ed);
    while (!ed->done) {
        document_safeguard(ed); // first, since showing waits on a stalled terminal
        if (stale)
            screen_show(ed);
        // A picture that takes time waits until no key does.
        uint64_t deadline = ed->envelope.wanted ? 0 : dispatch_deadline(ed);
        if (!terminal_wait(ed->terminal, engine_descriptor(ed->play.engine), deadline))
            return;
        stale = dispatch_background(ed);
        bool typed = false;
        for (input_event event; !ed->done && terminal_next(ed->terminal, &event); typed = true)
            dispatch_event(ed, event);
        stale |= typed || terminal_needs_showing(ed->terminal) || plot_measure_envelope(ed);
    }
}

static void tell_line(ui_teller *tell, const char *line) {
    ctq_report report = {0};
    ctq_fail(&report, "%s", line);
    if (line[0])
        tell(NULL, &report);
}

// False if a signal asks us to end.
static bool wait_for_engine(editor *ed) {
    bool readable;
    int caught = signals_wait(engine_descriptor(ed->play.engine), -1, NEVER, &readable);
    if (caught & CAUGHT_STOP)
        signals_stop();
    transport_watch(ed);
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
static void run_in_lines(editor *ed, ui_teller *tell) {
    uint32_t starts = 0;
    uint64_t second = 0;
    bool waiting = false;
    do {
        while (!ed->done && jukebox_watch(ed))
            continue;
        jukebox_tell(ed, tell);
        if (ed->done)
            return;
        if (ed->play.notice_shown && !waiting) {
            tell_line(tell, ed->play.view.status);
            tell_line(tell, ed->play.view.address);
        }
        waiting = ed->play.notice_shown;
        if (starts != ed->jukebox.starts)
            print_song(ed);
        if (starts != ed->jukebox.starts || ed->play.view.position.time / CTQ_SECOND != second) {
            char now[SLOT_TEXT_SIZE], whole[SLOT_TEXT_SIZE];
            format_time(ed->play.view.position.time, now);
            format_time(ed->jukebox.limit ? ed->jukebox.limit : ed->jukebox.length.time, whole);
            printf("%s / %s\n", now, whole);
        }
        starts = ed->jukebox.starts;
        second = ed->play.view.position.time / CTQ_SECOND;
    } while (fflush(stdout) == 0 && wait_for_engine(ed));
}

static bool start_playing(editor *ed, ui_teller *tell) {
    bool loaded = jukebox_load(ed, 0);
    while (loaded && ed->play.view.sound == ENGINE_OPENING)
        if (!wait_for_engine(ed))
            return false;
    if (loaded && ed->play.view.sound == ENGINE_SILENT) {
        tell_line(tell, ed->play.view.status);
        ed->failed = true;
        return false;
    }
    if (loaded)
        jukebox_start(ed);
    return loaded;
}

static bool start_editing(editor *ed, ui_teller *tell) {
    const ui_settings *settings = ed->settings;
    const char *path = settings->path_count > 0 ? settings->paths[0] : NULL;
    ctq_report report = {0};
    ed->options[OPTION_SYNC] |= settings->sync;
    if (!document_open(ed, path, NULL, &report) ||
        (settings->has_song && !ctq_file_has_song(&ed->doc.file, settings->song, &report))) {
        report.note_count = report.notes_dropped = 0;
        tell(path, &report);
    } else if (!terminal_is_there()) {
        tell_line(tell, "the editor needs a terminal; without one, use play, render or convert");
    } else {
        if (settings->has_song)
            ed->at.song = (int)settings->song;
        if (settings->has_song && ed->jukebox.on)
            jukebox_start(ed);
        return true;
    }
    ed->failed = true;
    return false;
}

static void run(editor *ed, ui_teller *tell) {
    ctq_report report = {0};
    if (!terminal_is_there()) {
        run_in_lines(ed, tell);
        return;
    }
    ed->terminal = terminal_open(&report);
    if (!ed->terminal) {
        tell(NULL, &report);
        ed->failed = true;
        return;
    }
    run_on_terminal(ed);
    // Closing may wait on a terminal that has stalled, so the work is made safe first.
    bool interrupted = !ed->done && editor_is_modified(ed);
    if (interrupted) {
        autosave_keep(ed->doc.autosave);
        if (autosave_now(ed->doc.autosave, ed->doc.file.module, &report))
            ctq_fail(&report, "interrupted; the next start offers the unsaved work back");
    }
    terminal_close(ed->terminal);
    ed->terminal = NULL;
    if (interrupted)
        tell(ed->doc.path, &report);
    ed->failed |= interrupted;
}

bool ui_run(const ui_settings *settings, ui_teller *tell) {
    ctq_report report = {0};
    signals_hold();
    editor *ed = editor_new(settings, &report);
    if (!ed) {
        tell(NULL, &report);
        return false;
    }
    if (terminal_is_there())
        config_read(ed);
    if (settings->play_only ? start_playing(ed, tell) : start_editing(ed, tell))
        run(ed, tell);
    jukebox_tell(ed, tell);
    bool succeeded = !ed->failed;
    editor_free(ed);
    return succeeded;
}
