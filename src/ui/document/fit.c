#include "src/ui/document/fit.h"

#include "formats/format.h"
#include "src/ui/document/document.h"
#include "src/ui/pattern/arrange.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool saves_as(ctq_module *module, const char *extension) {
    ctq_buffer bytes = {0};
    bool saves = ctq_file_save(&(ctq_file){.module = module}, extension, NULL, &bytes, NULL);
    ctq_buffer_free(&bytes);
    return saves;
}

// `blank` is a song that the format holds. A first note is put into it for the trial.
static bool saves_with_note(ctq_module *blank, uint32_t instrument, const char *extension) {
    enum { NOTE = 48 };
    ctq_pattern *pattern =
        &ctq_track_patterns(blank, 0)[blank->songs[0]->orders[0].steps[0].pattern];
    uint32_t length = pattern->length;
    if (length == 0 && !ctq_pattern_resize(pattern, blank->pattern_length))
        return true;
    ctq_cell before = pattern->cells[0];
    pattern->cells[0] = (ctq_cell){.note = NOTE, .instrument = 0};
    bool can_tell = saves_as(blank, extension);
    pattern->cells[0].instrument = (uint8_t)instrument;
    bool saves = !can_tell || saves_as(blank, extension);
    pattern->cells[0] = before;
    ctq_pattern_resize(pattern, length);
    return saves;
}

// The kind's presets, on one chip or on two, if the format holds either.
static ctq_module *presets_for(const ctq_chip_kind *kind, const char *extension) {
    ctq_module *module = ctq_presets(kind, NULL);
    if (module && (saves_as(module, extension) ||
                   (ctq_module_add_chip(module, kind, NULL) && saves_as(module, extension))))
        return module;
    ctq_module_free(module);
    return NULL;
}

static void drop_what_is_not_kept(ctq_module *module, const char *extension) {
    const ctq_table_kind *table = &module->chips[0].kind->tables[CTQ_INSTRUMENTS];
    ctq_row *rows = ctq_chip_table(module, 0, CTQ_INSTRUMENTS);
    bool dropped = false;
    for (uint32_t i = 0; i < table->row_count; i++) {
        if (ctq_row_is_blank(table, &rows[i]) || saves_with_note(module, i, extension))
            continue;
        ctq_row_clear(module, table, &rows[i]);
        dropped = true;
    }
    if (dropped)
        ctq_purge_tables(module);
}

// What the writer says it leaves out is left out from the start, so that the first save is whole.
static ctq_module *as_saved(ctq_module *module, const char *path) {
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    ctq_file back = {0};
    ctq_load_options options = {.name = path, .want_module = true};
    if (ctq_file_save(&(ctq_file){.module = module}, disk_extension(path), NULL, &bytes, &report) &&
        report.lost && ctq_file_load(&back, bytes.bytes, bytes.size, &options, NULL) &&
        back.module) {
        while (back.module->song_count > module->song_count) // a format may have a fixed number
            ctq_module_remove_song(back.module, back.module->song_count - 1, NULL);
        ctq_module *whole = module;
        module = back.module;
        back.module = whole;
    }
    ctq_file_free(&back);
    ctq_buffer_free(&bytes);
    return module;
}

ctq_module *fit_template(const char *path, const ctq_chip_kind *usual, ctq_report *report) {
    const char *extension = path ? disk_extension(path) : "";
    bool is_foreign = format_is_written(extension) && strcasecmp(extension, "ctq") != 0;
    for (uint32_t i = 0; is_foreign && ctq_chip_kind_at(i); i++) {
        ctq_module *module = presets_for(ctq_chip_kind_at(i), extension);
        if (!module)
            continue;
        if (format_takes_programs(extension))
            return module;
        drop_what_is_not_kept(module, extension);
        return as_saved(module, path);
    }
    return ctq_presets(usual, report);
}

bool fit_keeps_instrument(const document *doc, const ctq_module *from, uint32_t chip,
                          uint32_t instrument) {
    const char *extension = document_extension(doc);
    ctq_module *blank = document_is_foreign(doc) && !format_takes_programs(extension)
                            ? presets_for(from->chips[chip].kind, extension)
                            : NULL;
    if (!blank)
        return true;
    ctq_purge_instruments(blank);
    ctq_purge_tables(blank);
    bool keeps = !ctq_copy_instrument(blank, 0, 1, from, instrument, NULL) ||
                 saves_with_note(blank, 1, extension);
    ctq_module_free(blank);
    return keeps;
}

bool fit_keeps_names(const document *doc, const ctq_chip_kind *kind) {
    const char *extension = document_extension(doc);
    if (!document_is_foreign(doc) || format_takes_programs(extension))
        return !document_is_foreign(doc);
    ctq_module *saved = presets_for(kind, extension);
    bool keeps = !saved;
    saved = saved ? as_saved(saved, doc->path) : NULL;
    for (uint32_t i = 0; saved && i < kind->tables[CTQ_INSTRUMENTS].row_count; i++)
        keeps |= ctq_chip_table(saved, 0, CTQ_INSTRUMENTS)[i].name[0] != 0;
    ctq_module_free(saved);
    return keeps;
}

static bool encode(const document *doc, const ctq_module *module, const ctq_save_options *options,
                   ctq_buffer *bytes, ctq_report *report) {
    ctq_file file = {.format = doc->file.format, .module = (ctq_module *)module};
    return disk_encode(doc->path, &file, options, bytes, report);
}

bool fit_round_trip(const document *doc, const ctq_module *module, const ctq_save_options *options,
                    ctq_file *back, ctq_report *report) {
    ctq_buffer bytes = {0};
    ctq_load_options loading = {.want_module = true, .skip_proof = true};
    char *name = disk_split(doc->path, &loading.member);
    loading.name = name;
    *back = (ctq_file){0};
    bool saved = encode(doc, module, options, &bytes, report) &&
                 ctq_file_load(back, bytes.bytes, bytes.size, &loading, NULL) && back->module;
    ctq_buffer_free(&bytes);
    free(name);
    return saved;
}

void fit_survey(document *doc) {
    ctq_buffer bytes = {0};
    doc->fit = (ctq_report){0};
    doc->fit_state = ctq_history_state(doc->history);
    if (document_is_foreign(doc))
        encode(doc, doc->file.module, NULL, &bytes, &doc->fit);
    ctq_buffer_free(&bytes);
}

static bool has_note(const ctq_report *report, const char *note) {
    for (uint32_t i = 0; i < report->note_count; i++)
        if (strcmp(report->notes[i], note) == 0)
            return true;
    return false;
}

bool fit_is_excused(const document *doc, const ctq_report *report) {
    for (uint32_t i = 0; i < report->note_count; i++)
        if (!has_note(&doc->excused, report->notes[i]))
            return false;
    return report->note_count > 0 && report->notes_dropped == 0;
}

void fit_check(editor *ed) {
    document *doc = &ed->doc;
    if (!document_is_foreign(doc) || doc->fit_state == ctq_history_state(doc->history))
        return;
    ctq_report before = doc->fit;
    fit_survey(doc);
    const ctq_report *now = &doc->fit;
    const char *news = strcmp(now->error, before.error) != 0 ? now->error : "";
    for (uint32_t i = now->note_count; i-- > 0;)
        news = has_note(&before, now->notes[i]) ? news : now->notes[i];
    // A refused save lists no losses, so those that show once it is mended are not new.
    if (!news[0] || !(now->error[0] || (now->lost && !before.error[0])))
        return;
    ed->report = *now;
    editor_warn(ed, "A .%s cannot hold that: %s. %s takes it back, and a .ctq holds anything",
                document_extension(doc), news, keymap_label(&ed->keys, "undo").text);
}
