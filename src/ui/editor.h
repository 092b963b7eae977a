// The editor's state, and its messages. Each area (a folder here) declares its own part of the
// state in state.h, and its actions and keys in actions.c.
//
//     terminal ─▶ dispatch ─▶ an action, or typing ─▶ a window's values ─▶ the module
//     terminal ◀─ canvas ◀─ screen ◀─ the windows

#ifndef UI_EDITOR_H
#define UI_EDITOR_H

#include "src/ui/document/state.h"
#include "src/ui/grid/state.h"
#include "src/ui/instruments/state.h"
#include "src/ui/keymap.h"
#include "src/ui/options.h"
#include "src/ui/page.h"
#include "src/ui/pattern/state.h"
#include "src/ui/playback/state.h"
#include "src/ui/prompt.h"
#include "src/ui/term/terminal.h"
#include "src/ui/ui.h"

typedef struct view_kind view_kind;
typedef struct play_view_state play_view_state;

struct editor {
    const ui_settings *settings;
    terminal *terminal; // NULL where nothing is shown
    canvas canvas;
    theme colours;
    keymap keys;
    int options[OPTION_COUNT];

    document doc;
    playback play;
    cursor at;
    grid_state grid;
    pattern_state pattern;
    instruments_state instruments;

    const view_kind *view;     // edit_view or play_view
    play_view_state *playlist; // private to the play view

    input_event event; // that is being dealt with
    uint64_t event_time;
    bool dragging; // the mouse's button is down; what it changes is one step of undo

    prompt prompt;
    page page;
    request running;
    bool confirmed; // the user has said yes to what is running
    char message[2 * CTQ_LINE_SIZE];
    bool message_is_error;
    ctq_report report; // the last that had anything to say
    bool done, failed;
};

// With no song yet. NULL on failure.
editor *editor_new(const ui_settings *settings, ctq_report *report);
void editor_free(editor *ed);

// Messages, which stay until the next key.

CTQ_PRINTF(2) void editor_say(editor *ed, const char *format, ...);
CTQ_PRINTF(2) bool editor_warn(editor *ed, const char *format, ...); // returns false
// Shows a report's error and notes, about `subject` unless that is NULL; notes follow a message
// that is there already. False for an error.
bool editor_report(editor *ed, const char *subject, const ctq_report *report);

// Hands one line to the teller, as an error, unless it is empty.
void tell_line(ui_teller *tell, const char *line);

int clamp(int value, int min, int max);

#endif
