#include "src/ui/instruments/full_page.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/edit_view.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"
#include "src/ui/term/signals.h"

#include <math.h>
#include <string.h>

void full_page_open(editor *ed, const view_kind *view, int table) {
    if (ed->view == &edit_view)
        ed->instruments.from_pattern = ed->at.window == WINDOW_PATTERN;
    window_focus(ed, WINDOW_TABLE, table);
    ed->grid.mark.on = false;
    ed->view = view;
}

void full_page_close(editor *ed, int unused) {
    (void)unused;
    piano_release(ed);
    ed->view = &edit_view;
    if (ed->instruments.from_pattern)
        window_focus(ed, WINDOW_PATTERN, 0);
}

bool full_page_is_open(editor *ed, int table) {
    if (ed->at.window == WINDOW_TABLE && ed->at.table == table)
        return true;
    ed->view = &edit_view;
    return false;
}

bool full_page_borrow(editor *ed, keystroke key, const borrowed_key *keys) {
    const binding *bound = keymap_find(&ed->keys, key, IN_TABLE);
    while (bound && keys->action && strcmp(keys->action, bound->action->name) != 0)
        keys++;
    if (!bound || !keys->action)
        return false;
    ed->grid.typing.keys = 0;
    editor_settle(ed);
    if (keys->run)
        keys->run(ed, keys->amount);
    else
        command_run_action(ed, bound->action, bound->text);
    return true;
}

void full_page_add_help(editor *ed, const char *heading, const borrowed_key *keys) {
    page_add_heading(ed, heading);
    for (; keys->action; keys++)
        if (keys->help)
            page_add(ed, keymap_label(&ed->keys, keys->action).text, "", 0, "%s", keys->help);
}

void full_page_hold_note(editor *ed, double seconds) {
    const double longest = 8;
    uint64_t end = signals_now() + (uint64_t)(fmin(seconds, longest) * CTQ_SECOND);
    if (end > ed->play.release_time)
        ed->play.release_time = end;
}

bool full_page_should_sound(editor *ed) {
    editor_settle(ed);
    return ed->options[OPTION_NOTE_AUDIO] && !playback_is_playing(ed) &&
           !(ed->dragging && ed->play.live_track != NO_TRACK);
}

pen full_page_draw_title(editor *ed, area *where, const char *noun, int table) {
    enum { LONGEST_NAME = 24 };
    int row = table_point(ed, table).row;
    const char *name = table_of(ed, table)[row].name;
    pen p = pen_start(&ed->canvas, *where, 0, PAPER_PANEL);
    where->y++;
    where->height--;
    draw_logo(&p);
    pen_print(&p, INK_BRIGHT, " %s %02X ", noun, row + table_kind_of(ed, table)->first_number);
    pen_field(&p, INK_INSTRUMENT, clamp(text_columns(name), 0, LONGEST_NAME), name);
    p.x += 2;
    return p;
}

// A key with no word shares the next one's.
void full_page_draw_keys(editor *ed, area line, const char *const *pairs) {
    pen p = pen_start(&ed->canvas, line, 0, PAPER_GROUND);
    for (; *pairs; pairs += 2) {
        pen_print(&p, INK_INSTRUMENT, " %s", keymap_label(&ed->keys, pairs[0]).text);
        if (pairs[1][0])
            pen_print(&p, INK_DIM, " %s ", pairs[1]);
    }
}

void full_page_draw_hint(editor *ed, area line, const char *hint) {
    pen p = pen_start(&ed->canvas, line, 0, PAPER_GROUND);
    p.x++;
    pen_field(&p, INK_TEXT, line.width - 1, hint);
}

void full_page_draw_status(editor *ed, area line) {
    static const char *const keys[] = {"undo", "undo", "play", "play", "cancel",
                                       "back", "help", "help", NULL};
    pen p = pen_start(&ed->canvas, line, 0, PAPER_PANEL);
    pen_text(&p, INK_COMMAND, editor_is_modified(ed) ? " * " : "   ");
    pen_text(&p, INK_INSTRUMENT, piano_hint(ed));
    pen_print(&p, INK_DIM, " try it, in octave %d", ed->options[OPTION_OCTAVE]);
    draw_keys(ed, &p, keys);
}
