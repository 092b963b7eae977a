#include "src/ui/pattern/arranger.h"

#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"

#include <stdio.h>

enum { GUTTER = 5, MASTER_WIDTH = 5, PART_WIDTH = 3, WIDEST_NAME = 12 };

static grid_point size(const editor *ed) {
    int steps = 1;
    for (int track = 0; track < track_count(ed); track++)
        if (order_of(ed, track)->length > steps)
            steps = order_of(ed, track)->length;
    return (grid_point){steps, track_count(ed) + 1};
}

static grid_point cursor_point(const editor *ed) {
    return (grid_point){ed->at.step, ed->at.on_master ? track_count(ed) : ed->at.track};
}

static void place(editor *ed, grid_point to) {
    cursor *at = &ed->at;
    at->on_master = to.column == track_count(ed);
    if (!at->on_master)
        at->track = to.column;
    else if (song_of(ed)->free_running)
        at->track = 0; // which the master track follows
    at->step = to.row;
}

// A step's three parts in one number, for `extra`: so a step is pasted whole, whichever is shown.
enum { PART_BITS = 9, PART_MASK = (1 << PART_BITS) - 1 };

grid_value step_value(ctq_step step, step_part part) {
    int parts[STEP_PARTS] = {step.empty ? NO_PATTERN : step.pattern, step.transpose, step.repeats};
    grid_value values[STEP_PARTS] = {
        {VALUE_PATTERN, .max = CTQ_MAX_PATTERNS - 1, .blank = NO_PATTERN},
        {VALUE_TRANSPOSE, .min = INT8_MIN, .max = INT8_MAX},
        {VALUE_REPEATS, .max = UINT8_MAX - 1, .first_number = 1},
    };
    grid_value v = values[part];
    v.digits = 2;
    v.value = parts[part];
    for (int other = 0; other < STEP_PARTS; other++)
        v.extra |= other == (int)part ? 0 : (parts[other] & PART_MASK) << other * PART_BITS;
    return v;
}

static ctq_step value_step(grid_value v) {
    int all = v.extra | (v.value & PART_MASK) << (int)(v.type - VALUE_PATTERN) * PART_BITS;
    return (ctq_step){.pattern = (uint8_t)all,
                      .empty = (all & PART_MASK) == NO_PATTERN,
                      .transpose = (int8_t)(all >> STEP_TRANSPOSE * PART_BITS),
                      .repeats = (uint8_t)(all >> STEP_REPEATS * PART_BITS)};
}

static step_part edited_part(const editor *ed) {
    bool possible = ed->pattern.step_part != STEP_REPEATS || song_of(ed)->free_running;
    return possible ? ed->pattern.step_part : STEP_PATTERN;
}

static grid_value get(const editor *ed, grid_point at) {
    bool is_master = at.column == track_count(ed);
    const ctq_order *order = order_of(ed, is_master ? 0 : at.column);
    if (at.row >= order->length)
        return (grid_value){.type = VALUE_ABSENT};
    const ctq_master *master = &song_of(ed)->master[at.row];
    if (is_master)
        return (grid_value){VALUE_MASTER, master->argument, (uint8_t)master->command, .digits = 2};
    grid_value v = step_value(order->steps[at.row], edited_part(ed));
    v.blank = ed->options[OPTION_EMPTY_STEPS] ? v.blank : 0;
    return v;
}

static void set(editor *ed, grid_point at, grid_value v) {
    editor_change(ed);
    ctq_song *song = song_of(ed);
    if (v.type == VALUE_MASTER) {
        song->master[at.row].command = (char)v.extra;
        song->master[at.row].argument = (uint8_t)v.value;
        return;
    }
    ctq_step step = value_step(v);
    step.repeats = song->free_running ? step.repeats : 0;
    song->orders[at.column].steps[at.row] = step;
}

static void explain_pattern(const editor *ed, grid_value v, char *out, size_t size) {
    const keymap *keys = &ed->keys;
    if (!value_has_number(v)) {
        snprintf(out, size,
                 "No pattern: the track rests. Type a pattern's number, or %s for a new one",
                 keymap_label(keys, "new-pattern").text);
        return;
    }
    uint32_t uses =
        ctq_pattern_uses(ed->doc.file.module, (uint32_t)ed->at.track, (uint32_t)v.value);
    bool free_running = song_of(ed)->free_running;
    snprintf(out, size,
             "Pattern %02X, used %u time%s; %s new, %s clone, %s transpose, %s loop, %s %s",
             v.value, uses, uses == 1 ? "" : "s", keymap_label(keys, "new-pattern").text,
             keymap_label(keys, "clone").text, keymap_label(keys, "transposes").text,
             keymap_label(keys, "loop-here").text,
             keymap_label(keys, free_running ? "repeats" : "step-name").text,
             free_running ? "repeat" : "name");
}

static void explain(const editor *ed, char *out, size_t size) {
    const keymap *keys = &ed->keys;
    grid_value v = window_value(ed);
    if (v.type == VALUE_MASTER)
        explain_command(ed, v, out, size);
    else if (v.type == VALUE_TRANSPOSE)
        snprintf(out, size,
                 "Transposed by %+d semitones; %s %s change it, %s goes back to patterns", v.value,
                 keymap_label(keys, "decrease").text, keymap_label(keys, "increase").text,
                 keymap_label(keys, "transposes").text);
    else if (v.type == VALUE_REPEATS)
        snprintf(out, size, "Played %d time%s; %s %s change it, %s goes back to patterns",
                 v.value + 1, v.value == 0 ? "" : "s", keymap_label(keys, "decrease").text,
                 keymap_label(keys, "increase").text, keymap_label(keys, "repeats").text);
    else
        explain_pattern(ed, v, out, size);
}

static void follow(editor *ed) {
    grid_value v = window_value(ed);
    const ctq_command *command = v.type == VALUE_MASTER ? value_command(v, v.extra) : NULL;
    if (command && window_jump_to_linked_row(ed, command->link, v.value))
        return;
    window_remember(ed);
    if (command && command->key == CTQ_MASTER_JUMP) {
        ed->at.step = v.value;
    } else {
        window_focus(ed, WINDOW_PATTERN, 0);
        ed->at.row = 0;
    }
}

static bool insert_row(editor *ed, int row) {
    ctq_report report = {0};
    ctq_module *module = editor_change(ed);
    ctq_insert_step(module, song_of(ed), (uint32_t)ed->at.track, (uint32_t)row, &report);
    return editor_report(ed, NULL, &report);
}

static bool delete_row(editor *ed, int row) {
    ctq_report report = {0};
    ctq_module *module = editor_change(ed);
    ctq_delete_step(module, song_of(ed), (uint32_t)ed->at.track, (uint32_t)row, &report);
    return editor_report(ed, NULL, &report);
}

static void rotate(editor *ed, bool down) {
    ctq_report report = {0};
    ctq_module *module = editor_change(ed);
    ctq_rotate_steps(module, song_of(ed), (uint32_t)ed->at.track, down, &report);
    editor_report(ed, NULL, &report);
}

const window_kind arranger_window = {
    "arranger", 1,       size,   cursor_point, place,      get,
    set,        explain, follow, insert_row,   delete_row, rotate,
};

// The parts of a step stand side by side where there is room. Otherwise only the edited one shows.
typedef struct {
    int parts; // side by side
    int width; // of a track
} step_layout;

static bool has_repeats(const editor *ed) {
    for (int track = 0; song_of(ed)->free_running && track < track_count(ed); track++)
        for (int step = 0; step < order_of(ed, track)->length; step++)
            if (order_of(ed, track)->steps[step].repeats > 0)
                return true;
    return edited_part(ed) == STEP_REPEATS;
}

static int names_width(const editor *ed) {
    int width = 0;
    for (int step = 0; step < order_of(ed, 0)->length; step++)
        width = clamp(text_columns(song_of(ed)->master[step].name), width, WIDEST_NAME);
    return width;
}

static step_layout lay_out(const editor *ed, int room) {
    int parts = has_repeats(ed) ? STEP_PARTS : STEP_REPEATS;
    if (GUTTER + track_count(ed) * parts * PART_WIDTH + MASTER_WIDTH + names_width(ed) <= room)
        return (step_layout){parts, parts * PART_WIDTH};
    return (step_layout){1, PART_WIDTH + (edited_part(ed) != STEP_PATTERN)};
}

int arranger_width(const editor *ed, int room) {
    return clamp(GUTTER + track_count(ed) * lay_out(ed, room).width + MASTER_WIDTH +
                     names_width(ed),
                 0, room);
}

static void draw_step(const editor *ed, pen *p, grid_point at, step_layout layout) {
    const ctq_position *heard = &ed->play.view.position;
    if (at.row >= order_of(ed, at.column)->length)
        return;
    ctq_step step = order_of(ed, at.column)->steps[at.row];
    bool free_running = song_of(ed)->free_running;
    int shown_step = free_running ? pattern_position(ed, at.column, ed->at.row).step : ed->at.step;
    colour ink = at.row == shown_step ? INK_BRIGHT : INK_TEXT;
    if (!track_is_heard(ed, at.column) || step.empty)
        ink = INK_FAINT;
    else if (free_running && playback_is_playing(ed) && heard->step[at.column] == at.row)
        ink = INK_PLAYING;
    else if (layout.parts == 1 && (step.transpose != 0 || step.repeats > 0))
        ink = INK_COMMAND;
    for (int i = 0; i < layout.parts && i < STEP_PARTS; i++) {
        step_part part = layout.parts == 1 ? edited_part(ed) : (step_part)i;
        grid_value v = step_value(step, part);
        char text[VALUE_TEXT_SIZE];
        value_text(v, text);
        if (part != STEP_PATTERN)
            ink = v.value ? INK_COMMAND : INK_FAINT;
        if (part == edited_part(ed))
            draw_value(ed, p, (target){TARGET_VALUE, WINDOW_ARRANGER, 0, at}, v, ink, NULL);
        else
            pen_text(p, ink, part == STEP_PATTERN || v.value ? text : "   ");
    }
}

static void draw_row(editor *ed, pen *p, int step, int shown, step_layout layout) {
    const ctq_order *order = order_of(ed, ed->at.track);
    int left = p->x + GUTTER;
    draw_arrow(p, playback_is_playing(ed) && ed->play.view.position.step[ed->at.track] == step);
    pen_print(p, step == ed->at.step ? INK_BRIGHT : INK_DIM, "%02X", step);
    if (step == ed->play.marker && step > 0)
        pen_put(p, INK_COMMAND, '\'');
    else
        pen_put(p, INK_INSTRUMENT, step == order->loop ? U'↺' : ' ');
    for (int i = 0; i <= shown; i++) {
        pen_fill(p, INK_TEXT, ' ', left + i * layout.width);
        if (i < shown)
            draw_step(ed, p, (grid_point){step, ed->pattern.first_arranger_track + i}, layout);
    }
    target where = {TARGET_VALUE, WINDOW_ARRANGER, 0, {step, track_count(ed)}};
    grid_value master = get(ed, where.at);
    if (master.type == VALUE_ABSENT)
        return;
    draw_value(ed, p, where, master,
               value_is_blank(master) || song_of(ed)->master_off ? INK_FAINT : INK_COMMAND, NULL);
    pen_put(p, INK_TEXT, ' ');
    pen_field(p, INK_INSTRUMENT, p->right - p->x, song_of(ed)->master[step].name);
}

void arranger_draw(editor *ed, area where) {
    step_layout layout = lay_out(ed, where.width);
    int width = layout.width, tracks = track_count(ed), steps = size(ed).row;
    int shown = clamp((where.width - GUTTER - MASTER_WIDTH) / width, 1, tracks);
    ed->pattern.first_arranger_track =
        scroll_to_show(ed->pattern.first_arranger_track, ed->at.track, tracks, shown);
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    for (int i = 0; i < shown; i++) {
        int track = ed->pattern.first_arranger_track + i;
        ctq_track t = track_of(ed, track);
        pen_fill(&p, INK_TEXT, ' ', where.x + GUTTER + i * width);
        p.tag = target_tag((target){TARGET_HEADING, WINDOW_ARRANGER, 0, {0, track}});
        pen_text(&p, track_ink(ed, track), t.kind->voices[t.voice].label);
    }
    pen_fill(&p, INK_TEXT, ' ', where.x + GUTTER + shown * width);
    p.tag = target_tag((target){TARGET_HEADING, WINDOW_ARRANGER, 0, {0, tracks}});
    pen_text(&p, song_of(ed)->master_off ? INK_FAINT : INK_BRIGHT,
             song_of(ed)->master_off ? "OFF" : "MT");
    int top = scroll_to_middle(ed->at.step, steps, where.height - 1);
    if (ed->dragging)
        top = scroll_to_show(ed->pattern.top_step, ed->at.step, steps, where.height - 1);
    ed->pattern.top_step = top;
    where.width--;
    for (int line = 1; line < where.height; line++) {
        int step = top + line - 1;
        p = pen_start(&ed->canvas, where, line, step == ed->at.step ? PAPER_ROW : PAPER_GROUND);
        if (step < steps)
            draw_row(ed, &p, step, shown, layout);
        else if (step == steps)
            pen_print(&p, INK_FAINT, " --  %s adds a step",
                      keymap_label(&ed->keys, "add-step").text);
        else
            pen_text(&p, INK_FAINT, " --");
    }
}
