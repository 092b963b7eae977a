#include "src/ui/instruments/instruments.h"

#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/document/change.h"
#include "src/ui/document/fit.h"
#include "src/ui/document/save.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/instrument_page.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/table.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static void choose_instrument(editor *ed, int row) {
    pick_instrument(ed, row);
    tables_follow_instrument(ed);
    editor_say(ed, "Instrument %02X %s", row + table_kind_of(ed, CTQ_INSTRUMENTS)->first_number,
               table_of(ed, CTQ_INSTRUMENTS)[row].name);
}

void nudge_instrument(editor *ed, int by) {
    int count = table_kind_of(ed, CTQ_INSTRUMENTS)->row_count;
    choose_instrument(ed, (current_instrument(ed) + count + by) % count);
}

// A field may point only when it holds certain values, so each is tried with the row in it.
void use_row(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    ctq_row *instrument = &table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)];
    int row = table_point(ed, ed->at.table).row;
    for (uint32_t field = 0; field < kind->field_count && ed->at.window == WINDOW_TABLE; field++) {
        ctq_row trial = *instrument;
        for (uint32_t value = 0; value <= kind->fields[field].max; value++) {
            trial.values[field] = (uint16_t)value;
            ctq_link link = ctq_field_link(kind, &trial, field);
            if (link.table != ed->at.table || ctq_link_row(link, value) != row)
                continue;
            editor_change(ed);
            *instrument = trial;
            editor_say(ed, "%s of instrument %02X now points here", kind->fields[field].name,
                       current_instrument(ed) + kind->first_number);
            return;
        }
    }
    editor_warn(ed, "An instrument cannot point here");
}

static bool is_played(const editor *ed, int instrument) {
    for (int track = 0; track < track_count(ed); track++) {
        ctq_track t = track_of(ed, track);
        const ctq_pattern *patterns = ctq_track_patterns(ed->doc.file.module, (uint32_t)track);
        if (t.kind != track_of(ed, ed->at.track).kind || t.kind->voices[t.voice].own_instruments)
            continue;
        for (const ctq_pattern *p = patterns; p < patterns + CTQ_MAX_PATTERNS; p++)
            for (int row = 0; row < p->length; row++)
                if (p->cells[row].instrument == instrument)
                    return true;
    }
    return false;
}

// A blank instrument may sound a plain tone, so one that a pattern names is taken too.
static int free_instrument(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    const ctq_row *rows = table_of(ed, CTQ_INSTRUMENTS);
    for (int i = 0; i < kind->row_count; i++) {
        int row = (current_instrument(ed) + i) % kind->row_count;
        if (ctq_row_is_blank(kind, &rows[row]) && row >= kind->reserved_rows &&
            !(kind_has_sequences(ed) && is_played(ed, row)))
            return row;
    }
    editor_warn(ed, "Every instrument is taken; :purge instruments frees those in no pattern");
    return -1;
}

void new_instrument(editor *ed) {
    int row = free_instrument(ed);
    if (row < 0)
        return;
    pick_instrument(ed, row);
    table_cursor(ed, CTQ_INSTRUMENTS)->column = 0;
    open_instrument_page(ed);
}

static void copy_in(editor *ed, const ctq_module *from, uint32_t chip, int instrument) {
    ctq_report report = {0};
    int to = free_instrument(ed);
    bool keeps_name = fit_keeps_names(&ed->doc, track_of(ed, ed->at.track).kind);
    if (to >= 0 && ctq_take_instrument(editor_change(ed), cursor_chip(ed), (uint32_t)to, from, chip,
                                       (uint32_t)instrument, &report)) {
        choose_instrument(ed, to);
        if (!keeps_name)
            table_of(ed, CTQ_INSTRUMENTS)[to].name[0] = 0;
    }
    editor_report(ed, NULL, &report);
}

void clone_instrument(editor *ed) {
    ctq_module *from = ctq_module_copy(ed->doc.file.module);
    if (from)
        copy_in(ed, from, cursor_chip(ed), current_instrument(ed));
    else
        editor_warn(ed, "Out of memory");
    ctq_module_free(from);
}

// Copied into blank modules, equal programs land in the same rows.
static bool has_already(const editor *ed, int row, const ctq_module *from, uint32_t chip,
                        int instrument) {
    const ctq_chip_kind *kind = track_of(ed, ed->at.track).kind;
    ctq_module *ours = ctq_module_new(kind), *theirs = ctq_module_new(kind);
    bool same = ours && theirs &&
                ctq_take_instrument(ours, 0, 1, ed->doc.file.module, cursor_chip(ed), (uint32_t)row,
                                    NULL) &&
                ctq_take_instrument(theirs, 0, 1, from, chip, (uint32_t)instrument, NULL);
    if (same && !ctq_chip_table(ours, 0, CTQ_INSTRUMENTS)[1].name[0])
        memset(ctq_chip_table(theirs, 0, CTQ_INSTRUMENTS)[1].name, 0, CTQ_NAME_SIZE);
    same = same && ctq_module_equal(ours, theirs);
    ctq_module_free(ours);
    ctq_module_free(theirs);
    return same;
}

void take_instrument(editor *ed, const ctq_module *from, uint32_t chip, int instrument) {
    const char *name = ctq_chip_table(from, chip, CTQ_INSTRUMENTS)[instrument].name;
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    for (int row = 0; name[0] && row < kind->row_count; row++) {
        const ctq_row *own = &table_of(ed, CTQ_INSTRUMENTS)[row];
        if ((own->name[0] ? strcmp(name, own->name) == 0 : !ctq_row_is_blank(kind, own)) &&
            has_already(ed, row, from, chip, instrument)) {
            choose_instrument(ed, row);
            return;
        }
    }
    copy_in(ed, from, chip, instrument);
}

// One with no name takes the file's, so that it is listed even if it is a plain tone.
void save_instrument(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    command_path(text, path);
    if (!*disk_extension(path))
        snprintf(path + strlen(path), sizeof path - strlen(path), ".ctq");
    if (strcasecmp(disk_extension(path), "ctq") != 0) {
        editor_warn(ed, "An instrument is saved as a .ctq file");
        return;
    }
    if (!may_overwrite(ed, path))
        return;
    ctq_file file = {.module = ctq_extract_instrument(ed->doc.file.module, cursor_chip(ed),
                                                      (uint32_t)current_instrument(ed), &report)};
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    ctq_row *row = file.module ? ctq_chip_table(file.module, 0, CTQ_INSTRUMENTS) : NULL;
    if (row && kind->named && !row->name[0])
        disk_name_after(path, row->name);
    if (row && disk_save(path, &file, NULL, &report))
        editor_say(ed, "Wrote instrument %02X to %s", current_instrument(ed) + kind->first_number,
                   path);
    editor_report(ed, report.error[0] ? path : NULL, &report);
    ctq_file_free(&file);
}

void set_row_name(editor *ed, const char *text) {
    bool in_named = ed->at.window == WINDOW_TABLE && table_kind_of(ed, ed->at.table)->named;
    int table = in_named ? ed->at.table : CTQ_INSTRUMENTS;
    if (!table_kind_of(ed, table)->named) {
        editor_warn(ed, "This chip's instruments have no names");
        return;
    }
    editor_change(ed);
    command_name(table_of(ed, table)[table_point(ed, table).row].name, text);
}

void complete_tables(editor *ed, completion *c) {
    if (!ed->doc.file.module)
        return;
    for (int i = 0; i < track_of(ed, ed->at.track).kind->table_count; i++)
        complete_offer(c, table_kind_of(ed, i)->name, "");
    complete_offer(c, table_kind_of(ed, CTQ_SPEEDS)->name, "");
}
