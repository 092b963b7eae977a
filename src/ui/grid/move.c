#include "src/ui/grid/move.h"

#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int wrap(int value, int count) {
    return (value % count + count) % count;
}

static void stop_following(editor *ed) {
    if (ed->at.window == WINDOW_PATTERN || ed->at.window == WINDOW_ARRANGER)
        ed->play.following = false;
}

static void drop_loose_mark(editor *ed) {
    ed->grid.mark.on = ed->grid.mark.on && ed->grid.mark.sticky;
}

// Rows run on through the song's steps, and round its ends.
static void move_through_steps(editor *ed, int by) {
    cursor *at = &ed->at;
    order_position to =
        position_carried(ed, at->track, (order_position){at->step, at->row + by, at->pass}, true);
    at->step = to.step;
    at->pass = to.pass;
    at->row = to.row;
}

static void shift_cursor(editor *ed, grid_point by, bool round) {
    const window_kind *window = window_of(ed);
    grid_point at = window->cursor(ed), size = window->size(ed);
    at = (grid_point){at.row + by.row, at.column + by.column};
    if (ed->at.window == WINDOW_ARRANGER)
        size.row = order_of(ed, ed->at.track)->length;
    if (round && !ed->grid.mark.on)
        at = (grid_point){wrap(at.row, size.row), wrap(at.column, size.column)};
    window->place(
        ed, (grid_point){clamp(at.row, 0, size.row - 1), clamp(at.column, 0, size.column - 1)});
}

static void move_down(editor *ed, int by, bool round) {
    stop_following(ed);
    drop_loose_mark(ed);
    editor_settle(ed);
    if (ed->at.window == WINDOW_PATTERN && !ed->grid.mark.on)
        move_through_steps(ed, by);
    else
        shift_cursor(ed, (grid_point){by, 0}, round);
}

void move_rows(editor *ed, int by) {
    move_down(ed, by, true);
}

void move_pages(editor *ed, int by) {
    move_down(ed, by * screen_page_rows(ed), false);
}

static void shift_sideways(editor *ed, int direction, bool round) {
    int column = window_of(ed)->cursor(ed).column;
    if (ed->at.window == WINDOW_PATTERN)
        direction = column_beside(ed, column, direction, round && !ed->grid.mark.on) - column;
    shift_cursor(ed, (grid_point){0, direction}, round);
}

void move_columns(editor *ed, int by) {
    drop_loose_mark(ed);
    shift_sideways(ed, by, true);
}

void move_to_end(editor *ed, int direction) {
    stop_following(ed);
    drop_loose_mark(ed);
    shift_cursor(ed, (grid_point){direction * UINT16_MAX, 0}, false);
}

void move_tracks(editor *ed, int by) {
    drop_loose_mark(ed);
    if (ed->at.window == WINDOW_PATTERN)
        shift_cursor(ed, (grid_point){0, by * CELL_PARTS}, true);
    else
        ed->at.track = wrap(ed->at.track + by, track_count(ed));
}

// While the cursor follows the song, the song goes where the cursor is sent.
static void arrive_at_step(editor *ed, int step) {
    ed->grid.mark.on = false;
    ed->at.step = step;
    ed->at.pass = 0;
    if (ed->play.following)
        play_on_from_step(ed);
}

void move_steps(editor *ed, int by) {
    arrive_at_step(ed, wrap(ed->at.step + by, order_of(ed, ed->at.track)->length));
}

// Names are on the steps of track 0, which only a song that runs free need tell from the others.
void go_to_named_step(editor *ed, int step) {
    if (song_of(ed)->free_running)
        ed->at.track = ed->at.framing_track = 0;
    arrive_at_step(ed, step);
    ed->at.row = 0;
}

// The next step after the cursor's whose name begins with the text; a whole name comes first.
static int step_named(const editor *ed, const char *text) {
    int steps = order_of(ed, 0)->length, found = -1;
    for (int i = 1; i <= steps; i++) {
        int step = (ed->at.step + i) % steps;
        const char *name = song_of(ed)->master[step].name;
        if (strcasecmp(name, text) == 0)
            return step;
        if (found < 0 && strncasecmp(name, text, strlen(text)) == 0)
            found = step;
    }
    return found;
}

void complete_step_names(editor *ed, completion *c) {
    for (int step = 0; ed->doc.file.module && step < order_of(ed, 0)->length; step++)
        if (song_of(ed)->master[step].name[0])
            complete_offer(c, song_of(ed)->master[step].name, "");
}

// A text that is the number of a step is no name.
void go_to_step(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE], *end;
    const char *rest = command_word(text, word, sizeof word);
    long number = strtol(word + (word[0] == '$'), &end, 16);
    int step = step_named(ed, text), row = 0;
    if (step >= 0 && (*end || number >= order_of(ed, ed->at.track)->length)) {
        go_to_named_step(ed, step);
        return;
    }
    if (*end) {
        editor_warn(ed, "No step has the number or the name \"%s\"", text);
        return;
    }
    if (!command_hex(ed, word, 0, order_of(ed, ed->at.track)->length - 1, &step) ||
        (*rest && !command_hex(ed, rest, 0, rows_of(ed, ed->at.track, step) - 1, &row)))
        return;
    arrive_at_step(ed, step);
    ed->at.row = row;
}

static void begin_mark(editor *ed, bool sticky) {
    stop_following(ed);
    if (!ed->grid.mark.on && ed->at.window != WINDOW_INFO)
        ed->grid.mark = (mark){true, sticky, window_of(ed)->cursor(ed)};
}

void mark_rows(editor *ed, int by) {
    begin_mark(ed, false);
    shift_cursor(ed, (grid_point){by, 0}, false);
}

void mark_columns(editor *ed, int by) {
    begin_mark(ed, false);
    shift_sideways(ed, by, false);
}

// The block runs from where the button went down, and stays within that window and step.
void mark_by_dragging(editor *ed, target to) {
    const window_kind *window = window_of(ed);
    grid_point from = window->cursor(ed);
    if (to.type != TARGET_VALUE || to.window != ed->at.window || to.window == WINDOW_INFO ||
        (to.window == WINDOW_TABLE && to.table != ed->at.table) ||
        (to.at.row == from.row && to.at.column == from.column))
        return;
    begin_mark(ed, false);
    shift_cursor(ed, (grid_point){to.at.row - from.row, to.at.column - from.column}, false);
}

void move_past_rows(editor *ed, int first, int count) {
    editor_settle(ed);
    int by = first + count - window_of(ed)->cursor(ed).row;
    if (ed->at.window != WINDOW_PATTERN)
        shift_cursor(ed, (grid_point){by, 0}, false);
    else if (!ed->play.following)
        move_through_steps(ed, by);
}

void mark_here(editor *ed) {
    if (ed->grid.mark.on)
        ed->grid.mark.on = false;
    else
        begin_mark(ed, true);
}

// In the pattern window, first the cursor's track and then every track.
void mark_all(editor *ed) {
    const window_kind *window = window_of(ed);
    grid_point size = window->size(ed), corner = {0, 0}, end = {size.row - 1, size.column - 1};
    block marked = window_marked(ed);
    if (ed->at.window == WINDOW_PATTERN &&
        (marked.size.row < size.row || marked.size.column < CELL_PARTS)) {
        corner.column = ed->at.track * CELL_PARTS;
        end.column = corner.column + CELL_PARTS - 1;
    }
    begin_mark(ed, false);
    ed->grid.mark.anchor = end;
    window->place(ed, corner);
}

// The order in which Tab visits the windows: the chip's tables, and then these.
enum { STOP_INFO = CTQ_MAX_TABLES, STOP_ARRANGER, STOP_SPEEDS, STOP_PATTERN, STOPS };

void cycle_windows(editor *ed, int by) {
    static const int stops[] = {[WINDOW_PATTERN] = STOP_PATTERN,
                                [WINDOW_TABLE] = STOP_SPEEDS,
                                [WINDOW_INFO] = STOP_INFO,
                                [WINDOW_ARRANGER] = STOP_ARRANGER};
    bool in_chip_table = ed->at.window == WINDOW_TABLE && ed->at.table != CTQ_SPEEDS;
    int stop = in_chip_table ? ed->at.table : stops[ed->at.window];
    int tables = track_of(ed, ed->at.track).kind->table_count;
    do
        stop = wrap(stop + by, STOPS);
    while (stop < STOP_INFO && (stop >= tables || table_kind_of(ed, stop)->placing != CTQ_BAND));
    if (stop < STOP_INFO || stop == STOP_SPEEDS)
        window_focus(ed, WINDOW_TABLE, stop == STOP_SPEEDS ? CTQ_SPEEDS : stop);
    else
        window_focus(ed,
                     stop == STOP_INFO       ? WINDOW_INFO
                     : stop == STOP_ARRANGER ? WINDOW_ARRANGER
                                             : WINDOW_PATTERN,
                     0);
}

// The same key leads back to the pattern.
void go_to_window(editor *ed, int window) {
    bool there =
        (int)ed->at.window == window && (window != WINDOW_TABLE || ed->at.table == CTQ_INSTRUMENTS);
    window_focus(ed, there ? WINDOW_PATTERN : (window_id)window, CTQ_INSTRUMENTS);
}

void go_to_table(editor *ed, const char *text) {
    int tables = track_of(ed, ed->at.track).kind->table_count;
    for (int i = 0; i <= tables; i++) {
        int table = i < tables ? i : CTQ_SPEEDS;
        const ctq_table_kind *kind = table_kind_of(ed, table);
        if (strcasecmp(kind->name, text) == 0 || strcasecmp(kind->title, text) == 0) {
            window_remember(ed);
            window_focus(ed, WINDOW_TABLE, table);
            return;
        }
    }
    editor_warn(ed, "This chip has no table called \"%s\"", text);
}

void jump_to_target(editor *ed) {
    ed->grid.mark.on = false;
    window_of(ed)->follow(ed);
}

void jump_back(editor *ed) {
    if (ed->grid.jump_count > 0)
        editor_go_to(ed, ed->grid.jumps[--ed->grid.jump_count]);
    else
        window_focus(ed, WINDOW_PATTERN, 0);
}

// Each press undoes one state: the mark, Live Play, a jump, or the notice about sound.
void cancel(editor *ed) {
    piano_release(ed);
    if (ed->grid.mark.on)
        ed->grid.mark.on = false;
    else if (ed->options[OPTION_LIVE])
        ed->options[OPTION_LIVE] = false;
    else if (ed->at.window != WINDOW_PATTERN)
        jump_back(ed);
    else
        ed->play.notice_shown = false;
}

void move_on_after_entry(editor *ed) {
    const window_kind *window = window_of(ed);
    grid_point at = window->cursor(ed), size = window->size(ed), next = {at.row, at.column + 1};
    ed->grid.mark.on = false;
    if (ed->at.window == WINDOW_PATTERN && !ed->play.following) {
        editor_settle(ed);
        move_through_steps(ed, ed->options[OPTION_EDIT_STEP]);
    } else if (ed->at.window == WINDOW_TABLE) {
        if (next.column == size.column || !value_is_editable(window->get(ed, next)))
            next =
                ed->at.table == CTQ_INSTRUMENTS ? at : (grid_point){wrap(at.row + 1, size.row), 0};
        window->place(ed, next);
    }
}
