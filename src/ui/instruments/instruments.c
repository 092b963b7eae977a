#include "src/ui/instruments/instruments.h"

#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"

#include <string.h>

static void choose_instrument(editor *ed, int row) {
    pick_instrument(ed, row);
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

static int free_instrument(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    const ctq_row *rows = table_of(ed, CTQ_INSTRUMENTS);
    for (int i = 0; i < kind->row_count; i++) {
        int row = (current_instrument(ed) + i) % kind->row_count;
        if (ctq_row_is_blank(kind, &rows[row]) && row >= kind->reserved_rows)
            return row;
    }
    editor_warn(ed, "Every instrument is taken; :purge instruments frees those in no pattern");
    return -1;
}

static void copy_in(editor *ed, const ctq_module *from, int instrument) {
    ctq_report report = {0};
    int to = free_instrument(ed);
    if (to >= 0 && ctq_copy_instrument(editor_change(ed), cursor_chip(ed), (uint32_t)to, from,
                                       (uint32_t)instrument, &report))
        choose_instrument(ed, to);
    editor_report(ed, NULL, &report);
}

void clone_instrument(editor *ed) {
    ctq_module *from = ctq_module_copy(ed->doc.file.module);
    if (from)
        copy_in(ed, from, current_instrument(ed));
    else
        editor_warn(ed, "Out of memory");
    ctq_module_free(from);
}

// Pointers are left out of it, since a copy's programs lie in other rows.
static bool is_alike(const ctq_table_kind *kind, const ctq_row *a, const ctq_row *b) {
    for (uint32_t field = 0; field < kind->field_count; field++)
        if (a->values[field] != b->values[field] && ctq_field_link(kind, a, field).scale == 0)
            return false;
    return a->name[0] && strcmp(a->name, b->name) == 0 && a->sample_size == b->sample_size;
}

void take_instrument(editor *ed, const ctq_module *from, uint32_t chip, int instrument) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    const ctq_row *wanted = &ctq_chip_table(from, chip, CTQ_INSTRUMENTS)[instrument];
    for (int row = 0; row < kind->row_count; row++) {
        if (is_alike(kind, wanted, &table_of(ed, CTQ_INSTRUMENTS)[row])) {
            choose_instrument(ed, row);
            return;
        }
    }
    copy_in(ed, from, instrument);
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
