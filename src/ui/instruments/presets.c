#include "src/ui/instruments/presets.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/instruments/browser.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/playback/piano.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

// The module's first chip of the cursor's kind, or -1.
static int matching_chip(const editor *ed, const ctq_module *module) {
    for (int chip = 0; module && chip < (int)module->chip_count; chip++)
        if (module->chips[chip].kind == track_of(ed, ed->at.track).kind)
            return chip;
    return -1;
}

static void fill(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    const ctq_module *from = ed->page.previewed.module;
    const ctq_row *rows =
        from ? ctq_chip_table(from, (uint32_t)ed->page.mode, CTQ_INSTRUMENTS) : NULL;
    for (int i = 0; rows && i < kind->row_count; i++) {
        char number[CTQ_NAME_SIZE], values[CTQ_LINE_SIZE] = "";
        if (ctq_row_is_blank(kind, &rows[i]))
            continue;
        for (size_t field = 0, used = 0; field < kind->field_count; field++)
            used += (size_t)snprintf(values + used, sizeof values - used, "%0*X ",
                                     (int)ctq_field_digits(&kind->fields[field]),
                                     rows[i].values[field]);
        snprintf(number, sizeof number, "instrument %02X", i + kind->first_number);
        page_add(ed, rows[i].name[0] ? rows[i].name : number, "", i, "%s", values);
    }
}

static void preview(editor *ed, const page_item *item) {
    ctq_track track = track_of(ed, ed->at.track);
    const ctq_voice *voice = &track.kind->voices[track.voice];
    int octave = ed->options[OPTION_OCTAVE];
    ctq_cell cell = {.note = piano_note(voice, octave * OCTAVE + ed->page.number, octave),
                     .instrument = (uint8_t)item->number};
    piano_sound(
        ed,
        (int)(ctq_first_track(ed->page.previewed.module, (uint32_t)ed->page.mode) + track.voice),
        cell, 0);
}

static void adjust(editor *ed, const page_item *item, int by) {
    ed->page.number = clamp(ed->page.number + by, 0, 2 * OCTAVE);
    preview(ed, item);
}

static void choose(editor *ed, const page_item *item) {
    take_instrument(ed, ed->page.previewed.module, (uint32_t)ed->page.mode, item->number);
    editor_settle(ed);
    page_close(ed);
}

static const page_kind instruments_page = {
    "Sounds", "Up, Down, Left, Right play; Enter picks", fill, false, choose, preview, adjust};

static void open_on(editor *ed, ctq_file from, const char *source) {
    ctq_track track = track_of(ed, ed->at.track);
    int chip = matching_chip(ed, from.module);
    char subject[CTQ_LINE_SIZE];
    if (chip < 0) {
        editor_warn(ed, "%s has no instruments for %s", source, track.kind->title);
        ctq_file_free(&from);
        return;
    }
    snprintf(subject, sizeof subject, "from %.100s, heard on %s", source,
             track.kind->voices[track.voice].name);
    page_open(ed, &instruments_page, chip, subject);
    for (int i = 0; i < (int)ctq_track_count(from.module); i++)
        from.module->songs[0]->orders[i].off = false;
    page_preview(ed, from);
    page_refill(ed);
}

// Takes the shortest name that begins so.
static void take_by_name(editor *ed, const ctq_module *presets, const char *name) {
    const ctq_row *rows = ctq_chip_table(presets, 0, CTQ_INSTRUMENTS);
    int best = -1;
    for (int i = table_kind_of(ed, CTQ_INSTRUMENTS)->row_count - 1; i >= 0; i--)
        if (strncasecmp(rows[i].name, name, strlen(name)) == 0 &&
            (best < 0 || strlen(rows[i].name) <= strlen(rows[best].name)))
            best = i;
    if (best >= 0)
        take_instrument(ed, presets, 0, best);
    else
        editor_warn(ed, "There is no preset called \"%s\"", name);
}

void open_presets(editor *ed, const char *text) {
    ctq_report report = {0};
    ctq_track track = track_of(ed, ed->at.track);
    ctq_file presets = {.module = ctq_presets(track.kind, &report)};
    if (!editor_report(ed, NULL, &report))
        return;
    if (*text)
        take_by_name(ed, presets.module, text);
    else if (track.kind->voices[track.voice].own_instruments)
        editor_say(ed, "This track plays samples, a key for each; %s lists them",
                   keymap_label(&ed->keys, "follow-link").text);
    else {
        open_on(ed, presets, "the presets");
        return;
    }
    ctq_file_free(&presets);
}

void open_instruments_of(editor *ed, const char *text) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    ctq_file from;
    command_path(text, path);
    if (!command_may_read(ed, path))
        return;
    if (!path[0])
        open_browser(ed, BROWSE_INSTRUMENTS, NULL);
    else if (disk_load(path, &(disk_settings){.load.want_module = true}, &from, &report))
        open_on(ed, from, disk_base_name(path));
    else
        editor_report(ed, path, &report);
}
