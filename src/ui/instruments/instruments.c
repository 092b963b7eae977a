// Instruments and samples.

#include "src/files/kit.h"
#include "src/files/sample.h"
#include "src/ui/actions.h"
#include "src/ui/command.h"
#include "src/ui/grid/window.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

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
    int row = table_spot(ed, ed->at.table).row;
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

int sample_table(const editor *ed) {
    for (int table = 0; table < track_of(ed, ed->at.track).kind->table_count; table++)
        if (table_kind_of(ed, table)->coding != CTQ_NO_SAMPLES)
            return table;
    return -1;
}

static bool has_samples(editor *ed) {
    return sample_table(ed) >= 0 || editor_warn(ed, "This chip plays no samples");
}

static ctq_row *cursor_sample(const editor *ed) {
    return &table_of(ed, sample_table(ed))[table_spot(ed, sample_table(ed)).row];
}

// Where samples are the instruments a note has a name. Elsewhere it is the number of a rate.
static const ctq_voice *naming_voice(const editor *ed) {
    ctq_track track = track_of(ed, ed->at.track);
    return sample_table(ed) == CTQ_INSTRUMENTS ? &track.kind->voices[track.voice] : NULL;
}

int last_sample_note(const editor *ed) {
    enum { LAST_RATE = 0x0f };
    return naming_voice(ed) ? naming_voice(ed)->last_note : LAST_RATE;
}

static void name_sample_note(const editor *ed, int note, char out[CTQ_NOTE_NAME_SIZE]) {
    if (naming_voice(ed))
        ctq_note_name(naming_voice(ed), (uint8_t)note, out);
    else
        snprintf(out, CTQ_NOTE_NAME_SIZE, "%X", note & 0x0f);
}

void describe_sample_note(const editor *ed, int note, char *out, size_t size) {
    const ctq_table_kind *kind = table_kind_of(ed, sample_table(ed));
    char name[CTQ_NOTE_NAME_SIZE];
    name_sample_note(ed, note, name);
    size_t used = (size_t)snprintf(
        out, size, "at %s %s (%.0f Hz)", naming_voice(ed) ? "note" : "rate", name,
        kind->sample_rate ? kind->sample_rate(cursor_sample(ed), (uint8_t)note) : 0);
    if (kind->coding == CTQ_DELTA_1 && used < size)
        snprintf(out + used, size - used, ", %u bytes left",
                 kit_space_left(ed->doc.file.module, cursor_chip(ed)));
}

// Takes "--note C-4" or "--rate F" off the front of a text. NULL once it has said what is wrong.
static const char *take_note(editor *ed, const char *text, int *note) {
    char option[CTQ_NAME_SIZE], wanted[CTQ_NAME_SIZE], name[CTQ_NOTE_NAME_SIZE];
    const char *rest =
        command_word(command_word(text, option, sizeof option), wanted, sizeof wanted);
    *note = SAMPLE_USUAL_NOTE;
    if (strcmp(option, "--note") != 0 && strcmp(option, "--rate") != 0)
        return text;
    for (*note = 0; *note <= last_sample_note(ed); ++*note) {
        name_sample_note(ed, *note, name);
        if (strcasecmp(name, wanted) == 0)
            return rest;
    }
    editor_warn(ed,
                naming_voice(ed) ? "\"%s\" is not a note such as C-4"
                                 : "\"%s\" is not a rate from 0 to F",
                wanted);
    return NULL;
}

ctq_module *module_with_sample(const editor *ed, int row, const char *path, int note,
                               ctq_report *report) {
    int table = sample_table(ed);
    ctq_module *copy = ctq_module_copy(ed->doc.file.module);
    if (!copy) {
        ctq_fail_memory(report);
        return NULL;
    }
    ctq_row *rows = ctq_chip_table(copy, cursor_chip(ed), (uint32_t)table);
    if (sample_import(copy, table_kind_of(ed, table), &rows[row], path, note, report))
        return copy;
    ctq_module_free(copy);
    return NULL;
}

void import_sample_file(editor *ed, const char *path, int note) {
    ctq_report report = {0};
    int table = sample_table(ed), row = table_spot(ed, table).row;
    ctq_module *copy = module_with_sample(ed, row, path, note, &report);
    if (copy) {
        editor_adopt(ed, copy);
        editor_say(ed, "Loaded %u bytes into sample %02X", cursor_sample(ed)->sample_size,
                   row + table_kind_of(ed, table)->first_number);
    }
    editor_report(ed, path, &report);
}

void import_sample(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    int note;
    if (!has_samples(ed) || !(text = take_note(ed, text, &note)))
        return;
    command_path(text, path);
    if (!path[0])
        open_browser(ed, BROWSE_SAMPLES, NULL);
    else if (command_may_read(ed, path))
        import_sample_file(ed, path, note);
}

void export_sample(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    int note;
    if (!has_samples(ed) || !(text = take_note(ed, text, &note)))
        return;
    command_path(text, path);
    if (may_overwrite(ed, path) &&
        sample_export(table_kind_of(ed, sample_table(ed)), cursor_sample(ed), path, note, &report))
        editor_say(ed, "Wrote %s", path);
    editor_report(ed, path, &report);
}

void loop_sample(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    const char *rest = command_word(text, word, sizeof word);
    if (!has_samples(ed))
        return;
    const ctq_table_kind *kind = table_kind_of(ed, sample_table(ed));
    int points = (int)sample_point_count(kind, cursor_sample(ed)), start = 0, end = points;
    if (!kind->set_sample_loop) {
        editor_warn(ed, "These samples keep no loop of their own");
        return;
    }
    if (strcmp(word, "off") == 0)
        end = 0;
    else if ((*word && !command_hex(ed, word, 0, points, &start)) ||
             (*rest && !command_hex(ed, rest, start, points, &end)))
        return;
    editor_change(ed);
    kind->set_sample_loop(cursor_sample(ed), (uint32_t)start, (uint32_t)end);
}

void load_kit(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    command_path(text, path);
    if (!command_may_read(ed, path))
        return;
    ctq_module *copy = ctq_module_copy(ed->doc.file.module);
    if (copy ? kit_load(copy, path, &report) : ctq_fail_memory(&report)) {
        editor_adopt(ed, copy);
        editor_say(ed, "Loaded the kit");
    } else {
        ctq_module_free(copy);
    }
    editor_report(ed, path, &report);
}
