// Start, main loop and end: on a terminal, or for `play` without one, in plain lines.

#include "src/ui/ui.h"

#include "src/ui/config.h"
#include "src/ui/dispatch.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/play_view/play_view.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

// Keys that were typed before a question was drawn were not meant for it.
static void drop_typeahead(editor *ed) {
    ed->prompt.unseen = false;
    for (bool more = true; more && terminal_wait(ed->terminal, -1, 0);) {
        more = false;
        for (input_event event; terminal_next(ed->terminal, &event);)
            more = true;
    }
}

static void run_on_terminal(editor *ed) {
    bool stale = true;
    editor_settle(ed);
    while (!ed->done) {
        document_autosave(ed); // first, since showing waits on a stalled terminal
        if (stale || ed->prompt.unseen)
            screen_show(ed);
        if (ed->prompt.unseen)
            drop_typeahead(ed);
        // A picture that takes time waits until no key does.
        uint64_t deadline = ed->instruments.envelope.wanted ? 0 : dispatch_deadline(ed);
        if (!terminal_wait(ed->terminal, engine_descriptor(ed->play.engine), deadline))
            return;
        stale = dispatch_background(ed);
        bool typed = false;
        for (input_event event;
             !ed->done && !ed->prompt.unseen && terminal_next(ed->terminal, &event); typed = true)
            dispatch_event(ed, event);
        stale |= typed || terminal_needs_showing(ed->terminal) || plot_measure_envelope(ed);
    }
}

static bool start_editing(editor *ed, ui_teller *tell) {
    const ui_settings *settings = ed->settings;
    const char *path = settings->path_count > 0 ? settings->paths[0] : NULL;
    ctq_report report = {0};
    ed->options[OPTION_SYNC] |= settings->sync;
    if (!document_open(ed, path, NULL, &report) ||
        (settings->has_song && !ctq_file_has_song(&ed->doc.file, settings->song, &report))) {
        if (!report.lost) // with it, the notes are a damaged song's other faults
            report.note_count = report.notes_dropped = 0;
        tell(path, &report);
    } else if (!terminal_is_there()) {
        tell_line(tell, "the editor needs a terminal; without one, use play, render or convert");
    } else {
        if (settings->has_song)
            ed->at.song = (int)settings->song;
        if (settings->has_song && ed->view == &play_view)
            play_view_start(ed);
        return true;
    }
    ed->failed = true;
    return false;
}

static void run(editor *ed, ui_teller *tell) {
    ctq_report report = {0};
    if (!terminal_is_there()) {
        play_view_print(ed, tell);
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
    if (settings->play_only ? play_view_open(ed, tell) : start_editing(ed, tell))
        run(ed, tell);
    play_view_tell(ed, tell);
    bool succeeded = !ed->failed;
    editor_free(ed);
    return succeeded;
}
