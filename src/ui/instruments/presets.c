#include "src/ui/instruments/presets.h"

#include "lib/song/convert.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/fit.h"
#include "src/ui/instruments/browser.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/instruments/older.h"
#include "src/ui/playback/piano.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { FROM_FILE, FROM_PRESETS, CHIP_STRIDE = 1024 }; // an item's number has its chip and its row

static const ctq_table_kind *instruments_of(const ctq_module *module, int chip) {
    return &module->chips[chip].kind->tables[CTQ_INSTRUMENTS];
}

// Chips of one kind share their instruments, so only the first of each counts.
static bool is_source(const editor *ed, const ctq_module *from, int chip) {
    const ctq_chip_kind *ours = track_of(ed, ed->at.track).kind, *theirs = from->chips[chip].kind;
    for (int before = 0; before < chip; before++)
        if (from->chips[before].kind == theirs)
            return false;
    return ours == theirs || (kind_is_standard(ours) && kind_is_standard(theirs));
}

// The number of the next instrument after `after` that could be taken, or -1.
static int next_instrument(const editor *ed, const ctq_module *from, int after) {
    for (int chip = (after + 1) / CHIP_STRIDE; from && chip < (int)from->chip_count; chip++) {
        const ctq_row *rows = ctq_chip_table(from, (uint32_t)chip, CTQ_INSTRUMENTS);
        for (int i = 0; is_source(ed, from, chip) && i < instruments_of(from, chip)->row_count; i++)
            if (chip * CHIP_STRIDE + i > after &&
                !ctq_row_is_blank(instruments_of(from, chip), &rows[i]))
                return chip * CHIP_STRIDE + i;
    }
    return -1;
}

int count_instruments_for(const editor *ed, const ctq_module *from) {
    int count = 0;
    for (int number = -1; (number = next_instrument(ed, from, number)) >= 0;)
        count++;
    return count;
}

static const ctq_row *row_of(const ctq_module *from, int number) {
    return &ctq_chip_table(from, (uint32_t)(number / CHIP_STRIDE),
                           CTQ_INSTRUMENTS)[number % CHIP_STRIDE];
}

// A bit for each voice.
static uint32_t suited_voices(const ctq_module *from, int number) {
    const ctq_table_kind *kind = instruments_of(from, number / CHIP_STRIDE);
    uint32_t voices = kind->suited_voices ? kind->suited_voices(row_of(from, number)) : 0;
    return voices ? voices : UINT8_MAX;
}

static bool suits_cursor(const editor *ed, const ctq_module *presets, int number) {
    return suited_voices(presets, number) >> track_of(ed, ed->at.track).voice & 1;
}

static bool is_kept(const editor *ed, const ctq_module *from, int number) {
    return fit_keeps_instrument(&ed->doc, from, (uint32_t)(number / CHIP_STRIDE),
                                (uint32_t)(number % CHIP_STRIDE));
}

// The values in hex; but where those are mostly pointers to sequences, the sequences' names.
static void describe(const ctq_module *from, int number, char out[CTQ_LINE_SIZE]) {
    const ctq_chip_kind *kind = from->chips[number / CHIP_STRIDE].kind;
    const ctq_table_kind *table = &kind->tables[CTQ_INSTRUMENTS];
    const ctq_row *row = row_of(from, number);
    out[0] = 0;
    for (uint32_t field = 0; field < table->field_count; field++) {
        const ctq_table_kind *sequences = ctq_field_sequences(kind, field);
        size_t used = strlen(out);
        if (sequences && row->values[field])
            snprintf(out + used, CTQ_LINE_SIZE - used, "%s%s", used ? ", " : "", sequences->name);
        else if (!kind_is_standard(kind))
            snprintf(out + used, CTQ_LINE_SIZE - used, "%0*X ",
                     (int)ctq_field_digits(&table->fields[field]), row->values[field]);
    }
}

static void fill(editor *ed) {
    const ctq_module *from = ed->page.previewed.module;
    bool are_presets = ed->page.mode == FROM_PRESETS;
    const ctq_chip_kind *last = track_of(ed, ed->at.track).kind;
    for (int number = -1; (number = next_instrument(ed, from, number)) >= 0;) {
        char values[CTQ_LINE_SIZE];
        int chip = number / CHIP_STRIDE;
        const char *name = row_of(from, number)->name;
        if (are_presets && !(suits_cursor(ed, from, number) && is_kept(ed, from, number)))
            continue;
        if (from->chips[chip].kind != last)
            page_add_heading(ed, LINE("Made for %s", (last = from->chips[chip].kind)->title));
        describe(from, number, values);
        page_add(ed,
                 name[0] ? name
                         : LINE("instrument %02X",
                                number % CHIP_STRIDE + instruments_of(from, chip)->first_number),
                 "", number, "%s", values);
    }
}

// Another chip's instrument is heard on that chip, on the first voice that it suits.
static void preview(editor *ed, const page_item *item) {
    const ctq_module *from = ed->page.previewed.module;
    uint32_t chip = (uint32_t)(item->number / CHIP_STRIDE);
    const ctq_chip_kind *kind = from->chips[chip].kind;
    ctq_track track = track_of(ed, ed->at.track);
    uint32_t voice = kind == track.kind ? track.voice : 0;
    while (kind != track.kind && !(suited_voices(from, item->number) >> voice & 1))
        voice++;
    int octave = ed->options[OPTION_OCTAVE];
    ctq_cell cell = {
        .note = piano_note(&kind->voices[voice], octave * OCTAVE + ed->page.number, octave),
        .instrument = (uint8_t)(item->number % CHIP_STRIDE)};
    piano_sound(ed, (int)(ctq_first_track(from, chip) + voice), cell, 0);
}

static void adjust(editor *ed, const page_item *item, int by) {
    ed->page.number = clamp(ed->page.number + by, 0, 2 * OCTAVE);
    preview(ed, item);
}

static void take(editor *ed, const ctq_module *from, int number) {
    take_instrument(ed, from, (uint32_t)(number / CHIP_STRIDE), number % CHIP_STRIDE);
}

static void choose(editor *ed, const page_item *item) {
    take(ed, ed->page.previewed.module, item->number);
    editor_settle(ed);
    page_close(ed);
}

static const page_kind instruments_page = {
    "Sounds", "Up, Down, Left, Right play; Enter picks", fill, false, choose, preview, adjust};

static void open_on(editor *ed, ctq_file from, int mode, const char *source) {
    ctq_track track = track_of(ed, ed->at.track);
    if (count_instruments_for(ed, from.module) == 0) {
        editor_warn(ed, "%s has no instruments for %s", source, track.kind->title);
        ctq_file_free(&from);
        return;
    }
    page_open(ed, &instruments_page, mode,
              LINE("from %.100s, heard on %s", source, track.kind->voices[track.voice].name));
    for (int i = 0; i < (int)ctq_track_count(from.module); i++)
        from.module->songs[0]->orders[i].off = false;
    page_preview(ed, from);
    page_refill(ed);
}

// Takes the shortest name that begins so; for the cursor's voice, if there is such a one.
static void take_by_name(editor *ed, const ctq_module *presets, const char *name) {
    int best = -1;
    size_t best_rank = SIZE_MAX;
    for (int number = -1; (number = next_instrument(ed, presets, number)) >= 0;) {
        const char *own = row_of(presets, number)->name;
        bool is_whole = strlen(own) == strlen(name);
        size_t rank =
            strlen(own) + (is_whole || suits_cursor(ed, presets, number) ? 0 : CTQ_NAME_SIZE);
        if (strncasecmp(own, name, strlen(name)) == 0 && rank < best_rank) {
            best = number;
            best_rank = rank;
        }
    }
    if (best < 0)
        editor_warn(ed, "There is no preset called \"%s\"", name);
    else if (!is_kept(ed, presets, best))
        editor_warn(ed, "This file's format cannot keep the preset \"%s\"; a .ctq can",
                    row_of(presets, best)->name);
    else
        take(ed, presets, best);
}

static bool any_suits_cursor(const editor *ed, const ctq_module *presets) {
    int number = next_instrument(ed, presets, -1);
    while (number >= 0 && !suits_cursor(ed, presets, number))
        number = next_instrument(ed, presets, number);
    return number >= 0;
}

void open_presets(editor *ed, const char *text) {
    ctq_report report = {0};
    ctq_track track = track_of(ed, ed->at.track);
    ctq_file presets = {.module = ctq_presets(track.kind, &report)};
    if (!editor_report(ed, NULL, &report))
        return;
    if (*text) {
        take_by_name(ed, presets.module, text);
    } else if (track.kind->voices[track.voice].own_instruments) {
        editor_say(ed, "This track plays samples, a key for each; %s lists them",
                   keymap_label(&ed->keys, "follow-link").text);
    } else if (!any_suits_cursor(ed, presets.module)) {
        editor_say(ed, "No preset suits this voice; %s makes a sound for it",
                   keymap_label(&ed->keys, "edit-instrument").text);
    } else {
        open_on(ed, presets, FROM_PRESETS, "the presets");
        return;
    }
    ctq_file_free(&presets);
}

// Where the file's instruments are an older driver's, gives recordings of them in their place.
static bool load_instruments(editor *ed, const char *path, ctq_file *from, ctq_report *report) {
    if (!disk_load(path, &(disk_settings){.load.want_module = true}, from, report))
        return false;
    ctq_track track = track_of(ed, ed->at.track);
    int chip = count_instruments_for(ed, from->module) ? -1 : older_chip(from->module, track);
    ctq_module *recorded = chip < 0 ? NULL : older_instruments(from->module, (uint32_t)chip, track);
    if (recorded) {
        ctq_file_free(from);
        from->module = recorded;
    }
    return true;
}

static void open_file(editor *ed, const char *text, bool takes_lone) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    ctq_file from;
    command_path(text, path);
    if (!command_may_read(ed, path))
        return;
    if (!path[0]) {
        open_browser(ed, BROWSE_INSTRUMENTS, NULL);
    } else if (!load_instruments(ed, path, &from, &report)) {
        editor_report(ed, path, &report);
    } else if (takes_lone && count_instruments_for(ed, from.module) == 1) {
        take(ed, from.module, next_instrument(ed, from.module, -1));
        ctq_file_free(&from);
    } else {
        open_on(ed, from, FROM_FILE, disk_base_name(path));
    }
}

void open_instruments_of(editor *ed, const char *text) {
    open_file(ed, text, false);
}

void load_instrument(editor *ed, const char *text) {
    open_file(ed, text, true);
}
