#include "src/ui/dispatch.h"

#include "src/ui/actions.h"
#include "src/ui/command.h"
#include "src/ui/grid/window.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <stdio.h>

enum { WHEEL_ROWS = 3 };

static bool run_binding(editor *ed, keystroke key) {
    const binding *bound = keymap_find(&ed->keys, key, command_scope(ed));
    if (!bound)
        return false;
    page_close(ed);
    command_run_action(ed, bound->action, bound->text);
    return true;
}

static bool try_note(editor *ed, keystroke key) {
    int semitones = piano_key(ed, key);
    if (semitones >= 0)
        piano_try(ed, ed->options[OPTION_OCTAVE] * OCTAVE + semitones);
    return semitones >= 0;
}

// A slip while typing a number or a command must not run a letter's or a digit's action, which is
// meant for the note column.
static bool is_slip(editor *ed, keystroke key) {
    bool is_word = (key >= '0' && key <= '9') || (key >= 'a' && key <= 'z');
    slot s = window_slot(ed);
    if (!is_word || ed->at.window != WINDOW_PATTERN ||
        (s.type != SLOT_COMMAND && s.type != SLOT_INSTRUMENT))
        return false;
    if (s.type == SLOT_COMMAND && ed->typing.keys == 0)
        editor_warn(ed, "That is no command of this chip; %s lists them",
                    keymap_label(&ed->keys, "help").text);
    else
        editor_warn(ed, "A hex digit goes here; notes go in the track's first column");
    return true;
}

static void edit_key(editor *ed, keystroke key, const binding *bound) {
    bool takes_notes = ed->options[OPTION_LIVE] || window_slot(ed).type == SLOT_NOTE;
    if (bound && !bound->is_default && takes_notes) {
        run_binding(ed, key);
    } else if (ed->options[OPTION_LIVE]) {
        if (!try_note(ed, key))
            run_binding(ed, key);
    } else if (ed->typing.keys > 0 && (key == PRESS_ESCAPE || key == PRESS_ENTER)) {
        if (key == PRESS_ENTER) {
            window_put(ed, window_of(ed)->cursor(ed), ed->typing.value);
            move_on_after_entry(ed);
        }
        ed->typing.keys = 0;
    } else if (!entry_type(ed, key) && !is_slip(ed, key) && !run_binding(ed, key) &&
               ed->at.window == WINDOW_TABLE) {
        try_note(ed, key);
    }
}

static bool works_over_a_page(const action *what) {
    return what->scope == IN_ALL || what->with == save || what->by == editor_undo;
}

static void press(editor *ed, keystroke key) {
    ed->message[0] = 0;
    ed->message_is_error = false;
    const binding *bound = keymap_find(&ed->keys, key, command_scope(ed));
    if (bound && bound->action->run == quit && key < ' ' && bound->action->scope == IN_ALL)
        ed->prompt.mode = PROMPT_CLOSED;
    if (ed->prompt.mode != PROMPT_CLOSED) {
        prompt_key(ed, key);
        if (ed->prompt.mode == PROMPT_CLOSED && ed->page.kind && ed->page.kind->stays)
            page_refill(ed);
    } else if (ed->page.kind) {
        if (!page_key(ed, key) && bound && works_over_a_page(bound->action))
            run_binding(ed, key);
    } else if (!ed->jukebox.on) {
        edit_key(ed, key, bound);
    } else if (!run_binding(ed, key) && key >= '1' && key <= '9') {
        mute_track(ed, (char[]){(char)key, 0});
    }
}

static void click(editor *ed, target hit) {
    char number[SLOT_TEXT_SIZE];
    if (hit.type == TARGET_ITEM) {
        page_click(ed, hit.at.row);
    } else if (hit.type == TARGET_HEADING && hit.at.column < transport_voice_count(ed)) {
        snprintf(number, sizeof number, "%d", hit.at.column + 1);
        mute_track(ed, number);
    } else if (hit.type == TARGET_SLOT && !ed->jukebox.on) {
        window_focus(ed, hit.window, hit.table);
        ed->mark.on = ed->mark.on && ed->mark.sticky;
        ed->play.following &= hit.window == WINDOW_TABLE || hit.window == WINDOW_INFO;
        window_of(ed)->place(ed, hit.at);
    }
}

static void scroll(editor *ed, target hit, keystroke direction) {
    if (ed->page.kind) {
        for (int i = 0; i < WHEEL_ROWS; i++)
            page_key(ed, direction);
    } else if (!ed->jukebox.on) {
        if (hit.type == TARGET_SLOT)
            window_focus(ed, hit.window, hit.table);
        int rows = ed->at.window == WINDOW_PATTERN ? WHEEL_ROWS : 1;
        move_rows(ed, direction == PRESS_UP ? -rows : rows);
    }
}

// The canvas says what is under the mouse, so it has to be of the song as it is now.
static void point(editor *ed, input_event event) {
    if (ed->prompt.mode != PROMPT_CLOSED || !screen_draw(ed, ed->canvas.width, ed->canvas.height))
        return;
    const canvas_cell *cell = canvas_at(&ed->canvas, event.x, event.y);
    target hit = target_of(cell ? cell->tag : 0);
    ed->typing.keys = 0;
    ed->message[0] = 0;
    if (event.type == INPUT_CLICK)
        click(ed, hit);
    else
        scroll(ed, hit, event.key);
}

void dispatch_event(editor *ed, input_event event) {
    if (event.type == INPUT_KEY)
        press(ed, event.key);
    else if (event.type != INPUT_PASTED)
        point(ed, event);
    else if (ed->prompt.mode == PROMPT_COMMAND)
        prompt_insert(ed, event.key);
    else
        editor_say(ed, "Pasted text is not run as keys; it only goes into the : line");
    editor_settle(ed);
}

static bool hear_midi(editor *ed) {
    bool heard = false;
    for (engine_key key; engine_next_key(ed->play.engine, &key); heard = true) {
        if (!ed->jukebox.on && !ed->page.kind && ed->prompt.mode != PROMPT_QUESTION)
            entry_midi(ed, key);
        else if (key.velocity == 0)
            piano_release(ed);
        editor_settle(ed);
    }
    return heard;
}

bool dispatch_background(editor *ed) {
    ctq_report report = {0};
    bool changed = transport_watch(ed);
    changed |= hear_midi(ed);
    changed |= jukebox_watch(ed);
    if (signals_now() >= ed->play.release_time)
        piano_release(ed);
    if (ed->doc.autosave && !autosave_check(ed->doc.autosave, &report)) {
        editor_warn(ed, "Your changes are in memory only: %s", report.error);
        changed = true;
    }
    return changed;
}

uint64_t dispatch_deadline(const editor *ed) {
    bool copying = ed->doc.autosave && autosave_is_busy(ed->doc.autosave);
    uint64_t copy = copying ? signals_now() + CTQ_SECOND / 2 : NEVER;
    bool holding = ed->play.live_track != NO_TRACK;
    return holding && ed->play.release_time < copy ? ed->play.release_time : copy;
}
