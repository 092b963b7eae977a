#include "src/ui/pattern/arranger.h"

#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/playback/playback.h"

#include <stdio.h>
#include <string.h>

enum { GUTTER = 5, MASTER_WIDTH = 5, NARROW_TRACK = 3, WIDE_TRACK = 6 };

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

static grid_value step_value(const editor *ed, grid_point at, bool transposes) {
    bool is_master = at.column == track_count(ed);
    const ctq_order *order = order_of(ed, is_master ? 0 : at.column);
    if (at.row >= order->length)
        return (grid_value){.type = VALUE_ABSENT};
    ctq_master master = song_of(ed)->master[at.row];
    ctq_step step = order->steps[at.row];
    if (is_master)
        return (grid_value){VALUE_MASTER, master.argument, (uint8_t)master.command, .digits = 2};
    if (transposes)
        return (grid_value){VALUE_TRANSPOSE, step.transpose, step.pattern,
                            INT8_MIN,        INT8_MAX,       .digits = 2};
    return (grid_value){VALUE_PATTERN, step.pattern, step.transpose, .max = CTQ_MAX_PATTERNS - 1,
                        .digits = 2};
}

static grid_value get(const editor *ed, grid_point at) {
    return step_value(ed, at, ed->pattern.transposes);
}

static void set(editor *ed, grid_point at, grid_value v) {
    editor_change(ed);
    if (v.type == VALUE_MASTER)
        song_of(ed)->master[at.row] =
            (ctq_master){.command = (char)v.extra, .argument = (uint8_t)v.value};
    else if (v.type == VALUE_PATTERN)
        order_of(ed, at.column)->steps[at.row] =
            (ctq_step){.pattern = (uint8_t)v.value, .transpose = (int8_t)v.extra};
    else
        order_of(ed, at.column)->steps[at.row] =
            (ctq_step){.pattern = (uint8_t)v.extra, .transpose = (int8_t)v.value};
}

static void explain(const editor *ed, char *out, size_t size) {
    const keymap *keys = &ed->keys;
    grid_value v = window_value(ed);
    if (v.type == VALUE_MASTER) {
        explain_command(ed, v, out, size);
    } else if (v.type == VALUE_TRANSPOSE) {
        snprintf(out, size,
                 "Transposed by %+d semitones; %s %s change it, %s goes back to patterns", v.value,
                 keymap_label(keys, "decrease").text, keymap_label(keys, "increase").text,
                 keymap_label(keys, "transposes").text);
    } else {
        uint32_t uses =
            ctq_pattern_uses(ed->doc.file.module, (uint32_t)ed->at.track, (uint32_t)v.value);
        snprintf(out, size,
                 "Pattern %02X, used %u time%s; %s new, %s clone, %s transpose, %s loop here",
                 v.value, uses, uses == 1 ? "" : "s", keymap_label(keys, "new-pattern").text,
                 keymap_label(keys, "clone").text, keymap_label(keys, "transposes").text,
                 keymap_label(keys, "loop-here").text);
    }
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

static void rotate_list(void *list, size_t count, size_t size, bool down) {
    uint8_t *bytes = list, out[sizeof(ctq_step) + sizeof(ctq_master)];
    size_t rest = (count - 1) * size;
    memcpy(out, bytes + (down ? rest : 0), size);
    memmove(bytes + (down ? size : 0), bytes + (down ? 0 : size), rest);
    memcpy(bytes + (down ? 0 : rest), out, size);
}

// Jumps are moved with the steps that they point at. So is the loop, unless it covers all steps.
static void rotate(editor *ed, bool down) {
    editor_change(ed);
    ctq_song *song = song_of(ed);
    for (int track = 0; track < track_count(ed); track++) {
        ctq_order *order = order_of(ed, track);
        if (song->free_running && track != ed->at.track)
            continue;
        int by = down ? 1 : order->length - 1;
        rotate_list(order->steps, order->length, sizeof *order->steps, down);
        if (order->loop != CTQ_NO_LOOP && order->loop != 0)
            order->loop = (uint16_t)((order->loop + by) % order->length);
        if (track != 0)
            continue;
        rotate_list(song->master, order->length, sizeof *song->master, down);
        for (ctq_master *master = song->master; master < song->master + order->length; master++)
            if (master->command == CTQ_MASTER_JUMP && master->argument < order->length)
                master->argument = (uint8_t)((master->argument + by) % order->length);
    }
}

const window_kind arranger_window = {
    "arranger", 1,       size,   cursor_point, place,      get,
    set,        explain, follow, insert_row,   delete_row, rotate,
};

// Transposes stand beside their patterns where there is room, and hide behind them otherwise.
static int track_width(const editor *ed, int room) {
    bool wide = GUTTER + track_count(ed) * WIDE_TRACK + MASTER_WIDTH <= room;
    return wide ? WIDE_TRACK : NARROW_TRACK + ed->pattern.transposes;
}

int arranger_width(const editor *ed, int room) {
    return clamp(GUTTER + track_count(ed) * track_width(ed, room) + MASTER_WIDTH, 0, room);
}

static void draw_step(const editor *ed, pen *p, grid_point at, int width) {
    const ctq_position *heard = &ed->play.view.position;
    target where = {TARGET_VALUE, WINDOW_ARRANGER, 0, at};
    grid_value pattern = step_value(ed, at, false), transpose = step_value(ed, at, true);
    if (pattern.type == VALUE_ABSENT)
        return;
    bool free_running = song_of(ed)->free_running, both = width == WIDE_TRACK;
    int shown_step = free_running ? pattern_position(ed, at.column, ed->at.row).step : ed->at.step;
    colour ink = at.row == shown_step ? INK_BRIGHT : INK_TEXT;
    if (!track_is_heard(ed, at.column))
        ink = INK_FAINT;
    else if (free_running && playback_is_playing(ed) && heard->step[at.column] == at.row)
        ink = INK_PLAYING;
    else if (!both && transpose.value != 0)
        ink = INK_COMMAND;
    char text[VALUE_TEXT_SIZE];
    value_text(ed->pattern.transposes ? pattern : transpose, text);
    if (ed->pattern.transposes) {
        pen_text(p, ink, both ? text : "");
        draw_value(ed, p, where, transpose, transpose.value ? INK_COMMAND : INK_FAINT, NULL);
    } else {
        draw_value(ed, p, where, pattern, ink, NULL);
        pen_text(p, INK_COMMAND, both && transpose.value ? text : "");
    }
}

static void draw_row(editor *ed, pen *p, int step, int shown, int width) {
    const ctq_order *order = order_of(ed, ed->at.track);
    int left = p->x + GUTTER;
    draw_arrow(p, playback_is_playing(ed) && ed->play.view.position.step[ed->at.track] == step);
    pen_print(p, step == ed->at.step ? INK_BRIGHT : INK_DIM, "%02X", step);
    if (step == ed->play.marker && step > 0)
        pen_put(p, INK_COMMAND, '\'');
    else
        pen_put(p, INK_INSTRUMENT, step == order->loop ? U'↺' : ' ');
    for (int i = 0; i <= shown; i++) {
        pen_fill(p, INK_TEXT, ' ', left + i * width);
        if (i < shown)
            draw_step(ed, p, (grid_point){step, ed->pattern.first_arranger_track + i}, width);
    }
    target where = {TARGET_VALUE, WINDOW_ARRANGER, 0, {step, track_count(ed)}};
    grid_value master = get(ed, where.at);
    if (master.type != VALUE_ABSENT)
        draw_value(ed, p, where, master,
                   value_is_blank(master) || song_of(ed)->master_off ? INK_FAINT : INK_COMMAND,
                   NULL);
}

void arranger_draw(editor *ed, area where) {
    int width = track_width(ed, where.width), tracks = track_count(ed), steps = size(ed).row;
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
    where.width--;
    for (int line = 1; line < where.height; line++) {
        int step = top + line - 1;
        p = pen_start(&ed->canvas, where, line, step == ed->at.step ? PAPER_ROW : PAPER_GROUND);
        if (step < steps)
            draw_row(ed, &p, step, shown, width);
        else if (step == steps)
            pen_print(&p, INK_FAINT, " --  %s adds a step",
                      keymap_label(&ed->keys, "add-step").text);
        else
            pen_text(&p, INK_FAINT, " --");
    }
}
