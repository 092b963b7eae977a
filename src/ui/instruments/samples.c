#include "src/ui/instruments/samples.h"

#include "lib/song/sample_kit.h"
#include "src/files/kit.h"
#include "src/files/sample.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/save.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/browser.h"
#include "src/ui/instruments/key_map.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

int sample_table(const editor *ed) {
    for (int table = 0; table < track_of(ed, ed->at.track).kind->table_count; table++)
        if (ctq_table_has_samples(table_kind_of(ed, table)))
            return table;
    return -1;
}

bool has_samples(editor *ed) {
    return sample_table(ed) >= 0 || editor_warn(ed, "This chip plays no samples");
}

const ctq_table_kind *sample_kind(const editor *ed) {
    return table_kind_of(ed, sample_table(ed));
}

int cursor_slot(const editor *ed) {
    return table_point(ed, sample_table(ed)).row;
}

ctq_row *cursor_sample(const editor *ed) {
    return &table_of(ed, sample_table(ed))[cursor_slot(ed)];
}

// A kit's voice is the chip's last that has no pitches.
int sample_track(const editor *ed) {
    ctq_track track = track_of(ed, ed->at.track);
    int voice = (int)track.voice;
    for (int i = 0; i < track.kind->voice_count && sample_table(ed) > CTQ_INSTRUMENTS; i++)
        voice = track.kind->voices[i].first_pitch == CTQ_UNPITCHED ? i : voice;
    return ed->at.track - (int)track.voice + voice;
}

// A field is found by what setting a loop does to it, and so is its unit.
bool is_loop_field(const editor *ed, int field, uint32_t *points) {
    enum { PROBE = 16 };
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    ctq_row trial = {0};
    if (kind->set_sample_loop)
        kind->set_sample_loop(&trial, PROBE, 2 * PROBE);
    if (field >= kind->field_count || trial.values[field] == 0)
        return false;
    *points = (uint32_t)cursor_sample(ed)->values[field] * PROBE / trial.values[field];
    return true;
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
    const ctq_table_kind *kind = sample_kind(ed);
    char name[CTQ_NOTE_NAME_SIZE];
    name_sample_note(ed, note, name);
    double rate = kind->kit
                      ? kind->kit->points_a_second(ed->doc.file.module->region, (uint32_t)note)
                      : kind->sample_rate(cursor_sample(ed), (uint8_t)note);
    size_t used = (size_t)snprintf(out, size, "at %s %s (%.0f Hz)",
                                   naming_voice(ed) ? "note" : "rate", name, rate);
    if (kind->kit && used < size)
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
    int table = sample_table(ed), row = table_point(ed, table).row;
    ctq_module *copy = module_with_sample(ed, row, path, note, &report);
    if (copy) {
        editor_adopt(ed, copy);
        ed->instruments.wave.subject = 0;
        if (naming_voice(ed))
            ed->instruments.tried_key =
                naming_voice(ed)->first_pitch - ed->options[OPTION_OCTAVE] * OCTAVE +
                (note == SAMPLE_USUAL_NOTE ? table_kind_of(ed, table)->sample_note : note);
        editor_say(ed, "Loaded %u bytes into sample %02X", cursor_sample(ed)->sample_size,
                   row + table_kind_of(ed, table)->first_number);
    }
    // The last note names the slot's own key, which a key map overrules.
    if (copy && key_map_field(ed) >= 0)
        key_map_describe(ed, row, report.notes[report.note_count - 1], CTQ_LINE_SIZE);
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
        sample_export(sample_kind(ed), cursor_sample(ed), path, note, &report))
        editor_say(ed, "Wrote %s", path);
    editor_report(ed, path, &report);
}

void loop_sample(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    const char *rest = command_word(text, word, sizeof word);
    if (!has_samples(ed))
        return;
    const ctq_table_kind *kind = sample_kind(ed);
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
