#include "src/ui/dispatch.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/document/save.h"
#include "src/ui/grid/notes.h"
#include "src/ui/grid/window.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"
#include "src/ui/playback/watch.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"
#include "src/ui/view.h"

#include <stdio.h>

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
            command_run_key(ed, key);
    } else {
        ed->view->press(ed, key, bound);
    }
}

static void click(editor *ed, target hit) {
    char number[VALUE_TEXT_SIZE];
    if (hit.type == TARGET_ITEM) {
        page_click(ed, hit.at.row);
    } else if (hit.type == TARGET_HEADING && hit.at.column < playback_voice_count(ed)) {
        snprintf(number, sizeof number, "%d", hit.at.column + 1);
        mute_track(ed, number);
    } else if (hit.type != TARGET_NOTHING && ed->view->click) {
        ed->dragging = ed->view->drag;
        ed->view->click(ed, hit);
    }
}

static void scroll(editor *ed, target hit, keystroke direction) {
    if (ed->page.kind) {
        for (int i = 0; i < WHEEL_ROWS; i++)
            page_key(ed, direction);
    } else if (ed->view->scroll) {
        ed->view->scroll(ed, hit, direction);
    }
}

// The canvas says what is under the mouse, so it has to be of the song as it is now.
static void point(editor *ed, input_event event) {
    if (ed->prompt.mode != PROMPT_CLOSED || !screen_draw(ed, ed->canvas.width, ed->canvas.height))
        return;
    const canvas_cell *cell = canvas_at(&ed->canvas, event.x, event.y);
    target hit = target_of(cell ? cell->tag : 0);
    ed->grid.typing.keys = ed->grid.typed_count = 0;
    ed->message[0] = 0;
    if (event.type == INPUT_CLICK)
        click(ed, hit);
    else if (event.type == INPUT_DRAG)
        ed->view->drag(ed, hit);
    else
        scroll(ed, hit, event.key);
}

void dispatch_event(editor *ed, input_event event) {
    ed->event = event;
    ed->event_time = signals_now();
    if (ed->dragging && ((event.type != INPUT_DRAG && event.type != INPUT_RELEASE) ||
                         ed->page.kind || !ed->view->drag)) {
        ed->dragging = false;
        editor_settle(ed);
    }
    if (event.type == INPUT_KEY)
        press(ed, event.key);
    else if (event.type == INPUT_RELEASE)
        notes_key_up(ed, event.held);
    else if (event.type == INPUT_CLICK || event.type == INPUT_WHEEL ||
             (event.type == INPUT_DRAG && ed->dragging))
        point(ed, event);
    else if (event.type == INPUT_PASTED && ed->prompt.mode == PROMPT_COMMAND)
        prompt_insert(ed, event.key);
    else if (event.type == INPUT_PASTED)
        editor_say(ed, "Pasted text is not run as keys; it only goes into the : line");
    editor_settle(ed);
}

static bool hear_midi(editor *ed) {
    bool heard = false;
    ed->event_time = signals_now();
    for (engine_key key; engine_next_key(ed->play.engine, &key); heard = true) {
        if (ed->view->midi && !ed->page.kind && ed->prompt.mode != PROMPT_QUESTION)
            ed->view->midi(ed, key);
        else if (key.velocity == 0)
            notes_midi(ed, key);
        editor_settle(ed);
    }
    return heard;
}

bool dispatch_background(editor *ed) {
    ctq_report report = {0};
    bool changed = playback_watch(ed);
    changed |= hear_midi(ed);
    changed |= ed->view->watch && ed->view->watch(ed);
    piano_watch(ed);
    if (ed->doc.autosave && !autosave_check(ed->doc.autosave, &report)) {
        editor_warn(ed, "Your changes are in memory only: %s", report.error);
        changed = true;
    }
    return changed;
}

uint64_t dispatch_deadline(const editor *ed) {
    bool copying = ed->doc.autosave && autosave_is_busy(ed->doc.autosave);
    uint64_t copy = copying ? signals_now() + CTQ_SECOND / 2 : NEVER;
    return piano_deadline(ed) < copy ? piano_deadline(ed) : copy;
}
