#include "src/ui/document/chips.h"

#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/document/change.h"
#include "src/ui/document/pages.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/playback/piano.h"
#include "src/ui/playback/playback.h"

#include <string.h>
#include <strings.h>

enum { PERCENT_STEP = 10, MAX_MODELS = 8 };

// A core's name stands for the first kind that has it.
const ctq_chip_kind *chip_kind_named(editor *ed, const char *name) {
    const ctq_chip_kind *kind, *of_core = NULL;
    for (uint32_t i = 0; (kind = ctq_chip_kind_at(i)); i++) {
        if (strcasecmp(kind->name, name) == 0)
            return kind;
        if (!of_core && strcasecmp(ctq_core_name(kind->core), name) == 0)
            of_core = kind;
    }
    if (!of_core)
        editor_warn(ed, "There is no chip called \"%s\"; Tab lists them", name);
    return of_core;
}

static bool copy_tables(ctq_module *module, uint32_t chip, const ctq_module *from) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    for (uint32_t table = 0; table < kind->table_count; table++) {
        ctq_row *rows = ctq_chip_table(module, chip, table);
        const ctq_row *source = ctq_chip_table(from, 0, table);
        for (int i = 0; i < kind->tables[table].row_count; i++) {
            memcpy(rows[i].values, source[i].values, sizeof rows[i].values);
            memcpy(rows[i].name, source[i].name, sizeof rows[i].name);
            if (source[i].sample_size &&
                !ctq_row_set_sample(module, &rows[i], source[i].sample, source[i].sample_size))
                return false;
        }
    }
    return true;
}

// The first chip of its kind brings its presets.
static bool add_with_presets(ctq_module *module, const ctq_chip_kind *kind, ctq_report *report) {
    uint32_t chip = module->chip_count, banks = module->bank_count;
    if (!ctq_module_add_chip(module, kind, report))
        return false;
    for (uint32_t song = 0; song < module->song_count; song++)
        for (uint32_t voice = 0; voice < kind->voice_count && kind->shared_patterns; voice++)
            give_own_pattern(module, module->songs[song], ctq_first_track(module, chip) + voice);
    if (module->bank_count == banks)
        return true;
    ctq_module *presets = ctq_presets(kind, report);
    bool copied = presets && (copy_tables(module, chip, presets) || ctq_fail_memory(report));
    ctq_module_free(presets);
    return copied;
}

void add_chip(editor *ed, const char *text) {
    if (!*text) {
        open_chip_kinds(ed, false);
        return;
    }
    const ctq_chip_kind *kind = chip_kind_named(ed, text);
    if (!kind)
        return;
    ctq_report report = {0};
    ctq_module *copy = ctq_module_copy(ed->doc.file.module);
    if (copy ? add_with_presets(copy, kind, &report) : ctq_fail_memory(&report)) {
        int first = track_count(ed);
        editor_adopt(ed, copy);
        ed->at.track = first;
        ed->at.part = PART_NOTE;
        ed->grid.mark.on = false;
        editor_say(ed, "Added %s", kind->title);
    } else {
        ctq_module_free(copy);
    }
    editor_report(ed, NULL, &report);
}

void remove_chip(editor *ed) {
    ctq_report report = {0};
    ctq_track track = track_of(ed, ed->at.track);
    piano_release(ed);
    ed->grid.mark.on = false;
    if (ed->play.solo != NO_TRACK) {
        ed->at.track = ed->play.solo;
        solo_track(ed);
    }
    if (ctq_module_remove_chip(editor_change(ed), track.chip, &report))
        editor_say(ed, "Removed %s; %s brings it back", track.kind->title,
                   keymap_label(&ed->keys, "undo").text);
    editor_report(ed, NULL, &report);
}

static ctq_chip *change_chip(editor *ed) {
    return &editor_change(ed)->chips[cursor_chip(ed)];
}

void set_model(editor *ed, const char *text) {
    ctq_chip *chip = change_chip(ed);
    const char *models[MAX_MODELS + 1] = {0};
    int model = chip->model;
    for (uint32_t i = 0; i < MAX_MODELS && (i == 0 || models[i - 1]); i++)
        models[i] = ctq_core_model(chip->kind->core, i);
    if (!models[0])
        editor_warn(ed, "This chip has only one model");
    else if (command_choice(ed, text, (choices){.words = models}, &model))
        chip->model = (uint8_t)model;
}

static int percent(editor *ed, const char *text, int value, int min, int max) {
    command_choice(ed, text, (choices){.min = min, .max = max, .step = PERCENT_STEP}, &value);
    return value;
}

void set_level(editor *ed, const char *text) {
    ctq_chip *chip = change_chip(ed);
    chip->level = (uint8_t)percent(ed, text, chip->level, 0, CTQ_MAX_LEVEL);
}

void set_pan(editor *ed, const char *text) {
    ctq_chip *chip = change_chip(ed);
    chip->pan = (int8_t)percent(ed, text, chip->pan, -CTQ_MAX_PAN, CTQ_MAX_PAN);
}

void set_width(editor *ed, const char *text) {
    ctq_chip *chip = change_chip(ed);
    if (chip->kind->width == 0)
        editor_warn(ed, "This chip has one output, and so no width");
    else
        chip->width = (uint8_t)percent(ed, text, chip->width, 0, CTQ_MAX_WIDTH);
}

void set_clock(editor *ed, const char *text) {
    ctq_chip *chip = change_chip(ed);
    ctq_report report = {0};
    uint32_t before = chip->clock;
    int clock = (int)before;
    if (!command_choice(ed, text, (choices){.max = INT32_MAX - 1}, &clock))
        return;
    chip->clock = (uint32_t)clock;
    if (!ctq_module_check(ed->doc.file.module, &report))
        chip->clock = before;
    editor_report(ed, NULL, &report);
}

void move_track(editor *ed, const char *text) {
    ctq_report report = {0};
    int number = 1;
    if (!*text) {
        open_tracks(ed);
        return;
    }
    if (!command_choice(ed, text, (choices){.min = 1, .max = track_count(ed)}, &number))
        return;
    if (ctq_move_track(editor_change(ed), (uint32_t)ed->at.track, (uint32_t)number - 1, &report)) {
        ed->at.track = number - 1;
        ed->grid.mark.on = false;
        editor_say(ed, "Moved the track");
    }
    if (editor_report(ed, NULL, &report) && report.note_count > 1)
        open_messages(ed);
}

void complete_chips(editor *ed, completion *c) {
    (void)ed;
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++)
        complete_offer(c, ctq_chip_kind_at(i)->name, "");
}

void complete_models(editor *ed, completion *c) {
    if (!ed->doc.file.module)
        return;
    const ctq_core *core = track_of(ed, ed->at.track).kind->core;
    for (uint32_t i = 0; ctq_core_model(core, i); i++)
        complete_offer(c, ctq_core_model(core, i), "");
}
