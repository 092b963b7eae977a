#include "src/ui/editor.h"

#include "src/ui/actions.h"
#include "src/ui/grid/window.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

editor *editor_new(const ui_settings *settings, ctq_report *report) {
    editor *ed = calloc(1, sizeof *ed);
    if (!ed) {
        ctq_fail_memory(report);
        return NULL;
    }
    ed->settings = settings;
    ed->colours = theme_default();
    keymap_reset(&ed->keys);
    for (uint32_t i = 0; i < OPTION_COUNT; i++)
        ed->options[i] = option_kind_at(i)->initial;
    ed->play = (transport){.synced = -1, .solo = NO_TRACK, .live_track = NO_TRACK};
    ed->play.engine = engine_open(&settings->sound, report);
    if (!ed->play.engine) {
        free(ed);
        return NULL;
    }
    return ed;
}

void editor_free(editor *ed) {
    if (!ed)
        return;
    page_close(ed);
    engine_close(ed->play.engine);
    document_close(&ed->doc);
    canvas_free(&ed->canvas);
    ctq_buffer_free(&ed->jukebox.complaints);
    free(ed->clipboard.slots);
    free(ed);
}

ctq_module *editor_change(editor *ed) {
    if (!ed->doc.locked)
        engine_lock(ed->play.engine);
    if (!ed->doc.uncommitted)
        ed->doc.change_place = editor_place(ed);
    ed->doc.locked = ed->doc.uncommitted = ed->doc.uncopied = true;
    return ed->doc.file.module;
}

void editor_adopt(editor *ed, ctq_module *copy) {
    ctq_module *module = editor_change(ed), old = *module;
    *module = *copy;
    module->sample_edits = old.sample_edits + 1;
    *copy = old;
    ctq_module_free(copy);
}

static void keep_cursor_in_song(editor *ed) {
    cursor *at = &ed->at;
    at->song = clamp(at->song, 0, (int)ed->doc.file.module->song_count - 1);
    at->track = clamp(at->track, 0, track_count(ed) - 1);
    if (!ed->mark.on || at->window != WINDOW_PATTERN || at->framing_track >= track_count(ed))
        at->framing_track = at->track;
    at->step = clamp(at->step, 0, order_of(ed, at->framing_track)->length - 1);
    at->row = clamp(at->row, 0, rows_of(ed, at->framing_track, at->step) - 1);
    int tables = track_of(ed, at->track).kind->table_count;
    if (at->table != CTQ_SPEEDS && at->table >= tables)
        at->table = CTQ_INSTRUMENTS;
    for (int table = 0; table < tables; table++) {
        spot *s = table_cursor(ed, table), size = table_size(ed, table);
        *s = (spot){clamp(s->row, 0, size.row - 1), clamp(s->column, 0, size.column - 1)};
    }
    pattern_align_tracks(ed);
    if (at->window == WINDOW_PATTERN && !ed->play.following)
        pattern_guess_instrument(ed);
}

void editor_settle(editor *ed) {
    document *doc = &ed->doc;
    if (doc->locked)
        engine_unlock(ed->play.engine);
    doc->locked = false;
    // The digits of one value are one step.
    if (doc->uncommitted && ed->typing.keys == 0)
        doc->uncommitted = !ctq_history_commit(doc->history, doc->file.module, doc->change_place);
    if (doc->file.module)
        keep_cursor_in_song(ed);
    transport_settle(ed);
}

bool editor_is_modified(const editor *ed) {
    const document *doc = &ed->doc;
    return doc->history &&
           (doc->uncommitted || ctq_history_state(doc->history) != doc->saved_state);
}

void editor_undo(editor *ed, int direction) {
    uint64_t place;
    ctq_module *module = editor_change(ed);
    bool moved = direction < 0 ? ctq_history_undo(ed->doc.history, module, &place)
                               : ctq_history_redo(ed->doc.history, module, &place);
    if (!moved) {
        editor_say(ed, "Nothing to %s", direction < 0 ? "undo" : "redo");
        return;
    }
    if (!ed->play.following)
        editor_go_to(ed, place);
    ed->mark.on = false;
    editor_say(ed, direction < 0 ? "Undone" : "Redone");
}

static void set_message(editor *ed, bool is_error, const char *format, va_list arguments) {
    char text[sizeof ed->message];
    vsnprintf(text, sizeof text, format, arguments);
    ctq_clean_text(ed->message, sizeof ed->message, text, sizeof text);
    ed->message_is_error = is_error;
}

void editor_say(editor *ed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(ed, false, format, arguments);
    va_end(arguments);
}

bool editor_warn(editor *ed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(ed, true, format, arguments);
    va_end(arguments);
    return false;
}

bool editor_report(editor *ed, const char *subject, const ctq_report *report) {
    bool failed = report->error[0];
    if (!failed && report->note_count == 0)
        return true;
    ed->report = *report;
    if (!failed && ed->message[0])
        subject = ed->message;
    uint32_t more = report->note_count + report->notes_dropped - !failed;
    char rest[CTQ_NAME_SIZE] = "";
    if (more > 0)
        snprintf(rest, sizeof rest, " (:messages has %u more)", more);
    editor_say(ed, "%s%s%s%s", subject ? subject : "", subject ? ": " : "",
               failed ? report->error : report->notes[0], rest);
    ed->message_is_error = failed;
    return !failed;
}

// Each part of a place is a digit, in a base of its own.
enum { PLACE_PARTS = 10, MAX_TABLE_ROWS = 1024 };
static const int place_bases[PLACE_PARTS] = {WINDOW_ARRANGER + 1,
                                             CTQ_MAX_SONGS,
                                             CTQ_MAX_TRACKS,
                                             CTQ_MAX_STEPS,
                                             CTQ_MAX_ROWS,
                                             CELL_PARTS,
                                             2,
                                             CTQ_SPEEDS + 1,
                                             MAX_TABLE_ROWS,
                                             CTQ_MAX_FIELDS + 1};

uint64_t editor_place(const editor *ed) {
    const cursor *at = &ed->at;
    spot in_table = table_spot(ed, at->table);
    int parts[PLACE_PARTS] = {(int)at->window, at->song,       at->track,     at->step,
                              at->row,         at->part,       at->on_master, at->table,
                              in_table.row,    in_table.column};
    uint64_t place = 0;
    for (int i = PLACE_PARTS - 1; i >= 0; i--)
        place = place * (uint64_t)place_bases[i] + (uint64_t)(parts[i] % place_bases[i]);
    return place;
}

void editor_go_to(editor *ed, uint64_t place) {
    cursor *at = &ed->at;
    int window, on_master;
    spot in_table;
    int *parts[PLACE_PARTS] = {&window,   &at->song,  &at->track, &at->step,     &at->row,
                               &at->part, &on_master, &at->table, &in_table.row, &in_table.column};
    for (int i = 0; i < PLACE_PARTS; i++) {
        *parts[i] = (int)(place % (uint64_t)place_bases[i]);
        place /= (uint64_t)place_bases[i];
    }
    at->window = (window_id)window;
    at->on_master = on_master;
    at->track = clamp(at->track, 0, track_count(ed) - 1);
    if (at->window == WINDOW_TABLE)
        *table_cursor(ed, at->table) = in_table;
    ed->mark.on = false;
}

ctq_song *song_of(const editor *ed) {
    return ed->doc.file.module->songs[ed->at.song];
}

int track_count(const editor *ed) {
    return (int)ctq_track_count(ed->doc.file.module);
}

ctq_track track_of(const editor *ed, int track) {
    return ctq_track_at(ed->doc.file.module, (uint32_t)track);
}

uint32_t cursor_chip(const editor *ed) {
    return track_of(ed, ed->at.track).chip;
}

ctq_order *order_of(const editor *ed, int track) {
    return &song_of(ed)->orders[track];
}

ctq_pattern *pattern_of(const editor *ed, int track, int step) {
    ctq_pattern *patterns = ctq_track_patterns(ed->doc.file.module, (uint32_t)track);
    return &patterns[order_of(ed, track)->steps[step].pattern];
}

int rows_of(const editor *ed, int track, int step) {
    return (int)ctq_step_rows(ed->doc.file.module, song_of(ed), (uint32_t)track, (uint32_t)step);
}

const ctq_table_kind *table_kind_of(const editor *ed, int table) {
    return ctq_chip_table_kind(track_of(ed, ed->at.track).kind, (uint32_t)table);
}

ctq_row *table_of(const editor *ed, int table) {
    return ctq_chip_table(ed->doc.file.module, cursor_chip(ed), (uint32_t)table);
}

spot *table_cursor(editor *ed, int table) {
    return table == CTQ_SPEEDS ? &ed->at.speeds : &ed->at.tables[cursor_chip(ed)][table];
}

spot table_spot(const editor *ed, int table) {
    return table == CTQ_SPEEDS ? ed->at.speeds : ed->at.tables[cursor_chip(ed)][table];
}

int current_instrument(const editor *ed) {
    return table_spot(ed, CTQ_INSTRUMENTS).row;
}

void pick_instrument(editor *ed, int row) {
    table_cursor(ed, CTQ_INSTRUMENTS)->row = row;
    ed->at.picked[cursor_chip(ed)] = true;
}

int clamp(int value, int min, int max) {
    return value > max ? (max < min ? min : max) : value < min ? min : value;
}
