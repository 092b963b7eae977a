// The questions that modules and programs both answer.

#include "chiptrq/sequencer.h"
#include "formats/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

void ctq_file_free(ctq_file *file) {
    if (!file)
        return;
    ctq_module_free(file->module);
    if (file->program)
        file->program->free(file->program);
    free(file->members);
    *file = (ctq_file){0};
}

const char *ctq_file_title(const ctq_file *file) {
    return file->module ? file->module->title : file->program ? file->program->title : "";
}

const char *ctq_file_author(const ctq_file *file) {
    return file->module ? file->module->author : file->program ? file->program->author : "";
}

uint32_t ctq_file_song_count(const ctq_file *file) {
    return file->module ? file->module->song_count : file->program ? file->program->song_count : 0;
}

uint32_t ctq_file_first_song(const ctq_file *file) {
    return file->module ? file->module->first_song : file->program ? file->program->first_song : 0;
}

const char *ctq_file_song_name(const ctq_file *file, uint32_t song) {
    if (file->program && file->program->song_name && song < file->program->song_count)
        return file->program->song_name(file->program, song);
    return file->module && song < file->module->song_count ? file->module->songs[song]->name : "";
}

ctq_rig ctq_file_rig(const ctq_file *file) {
    if (file->module)
        return ctq_module_rig(file->module);
    return file->program ? file->program->rig : (ctq_rig){0};
}

void ctq_file_set_region(ctq_file *file, ctq_region region) {
    if (file->module)
        file->module->region = region;
    else if (file->program)
        file->program->region = region;
}

bool ctq_file_set_model(ctq_file *file, const char *model) {
    ctq_rig rig = ctq_file_rig(file);
    bool found = false;
    for (uint32_t chip = 0; chip < rig.count; chip++) {
        for (uint8_t i = 0; ctq_core_model(rig.chips[chip].core, i); i++) {
            if (strcasecmp(ctq_core_model(rig.chips[chip].core, i), model) != 0)
                continue;
            found = true;
            if (file->module)
                file->module->chips[chip].model = i;
            else if (file->program)
                file->program->rig.chips[chip].model = i;
        }
    }
    return found;
}

bool ctq_file_has_song(const ctq_file *file, uint32_t song, ctq_report *report) {
    uint32_t count = ctq_file_song_count(file);
    if (count == 0)
        return ctq_fail(report, "there is no song in it");
    if (song >= count && count == 1)
        return ctq_fail(report, "there is no song %u; it has only song 0", song);
    return song < count || ctq_fail(report, "there is no song %u; it has 0 to %u", song, count - 1);
}

bool ctq_file_length(const ctq_file *file, uint32_t song, ctq_length *length, ctq_report *report) {
    if (!ctq_file_has_song(file, song, report))
        return false;
    if (file->module)
        return ctq_song_length(file->module, song, length) || ctq_fail_memory(report);
    return file->program->measure(file->program, song, length, report);
}

ctq_source *ctq_file_open(const ctq_file *file, uint32_t song, ctq_report *report) {
    if (!ctq_file_has_song(file, song, report))
        return NULL;
    if (!file->module)
        return file->program->open(file->program, song, report);
    ctq_sequencer *sequencer = ctq_sequencer_new(file->module, song);
    if (sequencer)
        return ctq_sequencer_source(sequencer);
    ctq_fail_memory(report);
    return NULL;
}

ctq_module *ctq_presets(const ctq_chip_kind *kind, ctq_report *report) {
    size_t size = 0;
    const uint8_t *text = kind->presets ? ctq_builtin(kind->presets, &size) : NULL;
    ctq_file file = {0};
    if (text)
        return ctq_file_load(&file, text, size, NULL, report) ? file.module : NULL;
    ctq_module *module = ctq_module_new(kind);
    if (!module)
        ctq_fail_memory(report);
    return module;
}

void format_not_editable(ctq_program *program, const char *reason, ctq_report *report) {
    snprintf(program->not_editable, sizeof program->not_editable, "%s", reason);
    ctq_note(report, "not editable, plays on its own code: %s", reason);
}

byte_view attachment_view(const ctq_module *module, const char *name) {
    const ctq_attachment *found = ctq_module_attachment(module, name);
    return found ? (byte_view){found->bytes, found->size} : (byte_view){0};
}
