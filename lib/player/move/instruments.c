// The instruments of a track that moves to a standard chip of another kind.

#include "chiptrq/edit.h"
#include "lib/player/move/hearing.h"
#include "lib/player/move/move.h"
#include "lib/song/convert.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"
#include "lib/song/sample_kit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// An instrument gets more versions, for commands or notes, only while this many rows are left.
enum { ROWS_FOR_OTHER_TRACKS = 20 };

static void note_instrument(pointer_target *target, void *user) {
    if (target->table == CTQ_INSTRUMENTS)
        ((bool *)user)[target->row] = true;
}

// Whether the chip's instrument is the same as the first of `made`, as after an earlier move.
static bool is_same(const move *m, uint32_t row, const ctq_module *made) {
    const ctq_row *a = &ctq_chip_table(m->module, m->to.chip, CTQ_INSTRUMENTS)[row];
    const ctq_row *b = ctq_chip_table(made, 0, CTQ_INSTRUMENTS);
    bool same = b->name[0] && strcmp(a->name, b->name) == 0 && samples_equal(a, b);
    for (uint32_t f = 0; same && f < m->to.kind->tables[CTQ_INSTRUMENTS].field_count; f++) {
        ctq_sequence first = ctq_instrument_sequence(m->module, m->to.chip, row, f);
        ctq_sequence second = ctq_instrument_sequence(made, 0, 0, f);
        same = ctq_field_sequences(m->to.kind, f) ? sequences_equal(&first, &second)
                                                  : a->values[f] == b->values[f];
    }
    return same;
}

// It leaves `spare` free rows, or fails.
static bool place(const move *m, const ctq_module *made, bool *used, uint32_t spare,
                  uint8_t *number, ctq_report *report) {
    const ctq_table_kind *table = &m->to.kind->tables[CTQ_INSTRUMENTS];
    const ctq_row *rows = ctq_chip_table(m->module, m->to.chip, CTQ_INSTRUMENTS);
    uint32_t row = 0;
    while (row < table->row_count && !is_same(m, row, made))
        row++;
    if (row == table->row_count) {
        uint32_t free_rows = 0;
        for (uint32_t i = table->row_count; i-- > 1;) {
            bool is_free = !used[i] && ctq_row_is_blank(table, &rows[i]);
            free_rows += is_free;
            row = is_free ? i : row;
        }
        if (free_rows <= spare)
            return ctq_fail(report, "the other chip has too few free instruments; try a purge");
        if (!ctq_copy_instrument(m->module, m->to.chip, row, made, 0, report))
            return false;
    }
    used[row] = true;
    *number = (uint8_t)row;
    return true;
}

static void name_instrument(const move *m, uint32_t instrument, ctq_module *made) {
    char *name = ctq_chip_table(made, 0, CTQ_INSTRUMENTS)->name;
    const ctq_row *rows = ctq_chip_table(m->module, m->from.chip, CTQ_INSTRUMENTS);
    if (m->from_voice->own_instruments)
        snprintf(name, CTQ_NAME_SIZE, "%s", m->from_voice->name);
    else if (rows[instrument].name[0])
        memcpy(name, rows[instrument].name, CTQ_NAME_SIZE);
    else
        snprintf(name, CTQ_NAME_SIZE, "%s %02X", m->from.kind->name,
                 instrument + m->from.kind->tables[CTQ_INSTRUMENTS].first_number);
}

static bool move_instrument(move *m, uint32_t instrument, bool *used, ctq_report *report) {
    ctq_module *made = convert_instrument(m->module, m->from.chip, instrument, m->to.kind, report);
    if (!made)
        return false;
    if (!kind_is_standard(m->from.kind)) {
        const ctq_table_kind *table = &m->to.kind->tables[CTQ_INSTRUMENTS];
        int32_t level = field_named(table, "VOL"); // the volume column takes its place
        if (level >= 0)
            ctq_chip_table(made, 0, CTQ_INSTRUMENTS)->values[level] = table->fields[level].blank;
        name_instrument(m, instrument, made);
    }
    bool good = place(m, made, used, 0, &m->instruments[instrument], report);
    ctq_module_free(made);
    return good;
}

bool move_keeps_voice(const move *m) {
    return m->from.kind->core == m->to.kind->core && m->from.voice == m->to.voice;
}

bool move_start_recording(move *m, ctq_report *report) {
    if (!hearing_of(m->from.kind->core) ||
        (m->from_voice->own_instruments && !(move_keeps_voice(m) && sample_kit_table(m->to.kind))))
        return true;
    if (ctq_table_has_samples(&m->to.kind->tables[CTQ_INSTRUMENTS]))
        ctq_note(report, "the new instruments are silent until they are given samples");
    m->recorded = calloc(1, sizeof *m->recorded);
    if (!m->recorded)
        return ctq_fail_memory(report);
    m->recorded->report = report;
    pointers_in_module(m->module, m->to.kind, note_instrument, m->recorded->used);
    return true;
}

// An earlier recording of the same instrument, or NULL.
static const moved_sound *first_version(const sound_list *list, const moved_sound *sound) {
    for (const moved_sound *other = list->sounds; other < sound; other++)
        if (other->played.instrument == sound->played.instrument && other->instrument != CTQ_NONE &&
            !other->ties)
            return other;
    return NULL;
}

static bool place_sound(const move *m, moved_sound *sound, const ctq_module *made,
                        ctq_report *report) {
    sound_list *list = m->recorded;
    const moved_sound *first = first_version(list, sound);
    if (place(m, made, list->used, first ? ROWS_FOR_OTHER_TRACKS : 0, &sound->instrument,
              first ? NULL : report))
        return true;
    if (!first || sound->played.command)
        return false;
    ctq_note(report, "instruments ran short, so some notes use one that was recorded for another");
    sound->instrument = first->instrument;
    return true;
}

static bool record_sound(const move *m, moved_sound *sound, ctq_report *report) {
    ctq_cell cell = sound->played;
    ctq_order *order = &m->module->songs[0]->orders[m->from_track];
    bool was_off = order->off;
    order->off = false;
    ctq_module *made = move_record(m, cell, sound);
    bool good = made || ctq_fail_memory(report);
    if (made && !sound->ties) {
        name_instrument(m, cell.instrument == CTQ_NONE ? 0 : cell.instrument, made);
        good = place_sound(m, sound, made, report) &&
               (!m->from_voice->own_instruments || move_sample(m, cell, sound, report));
    }
    ctq_module_free(made);
    order->off = was_off;
    return good;
}

const moved_sound *move_sound(const move *m, ctq_cell cell, int8_t raised) {
    sound_list *list = m->recorded;
    bool by_note = m->from_voice->first_pitch == CTQ_UNPITCHED;
    for (const moved_sound *sound = list->sounds; sound < list->sounds + list->count; sound++)
        if (sound->played.instrument == cell.instrument && sound->raised == raised &&
            sound->played.command == cell.command && sound->played.argument == cell.argument &&
            (!by_note || sound->played.note == cell.note))
            return sound->instrument == CTQ_NONE ? NULL : sound;
    if (list->failed || list->count == MAX_MOVED_SOUNDS) {
        list->failed |= !cell.command && !ctq_fail(list->report, "the track has too many sounds");
        return NULL;
    }
    moved_sound *sound = &list->sounds[list->count++];
    *sound =
        (moved_sound){.played = cell, .raised = raised, .note = CTQ_NONE, .key_off = CTQ_NOTE_OFF};
    if (record_sound(m, sound, cell.command ? NULL : list->report))
        return sound;
    sound->instrument = CTQ_NONE;
    list->failed = !cell.command;
    return NULL;
}

bool move_instruments(move *m, ctq_report *report) {
    bool wanted[CTQ_NONE + 1] = {0};
    bool used[CTQ_NONE + 1] = {0};
    uint8_t played[CTQ_MAX_PATTERNS];
    pattern_voices(m->module, m->from_track, played);
    pointers_in_module(m->module, m->to.kind, note_instrument, used);
    const ctq_pattern *set = ctq_track_patterns(m->module, m->from_track);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        for (uint32_t row = 0; played[i] >> m->from.voice & 1 && row < pattern_held_rows(&set[i]);
             row++)
            wanted[set[i].cells[row].instrument] = true;
    for (uint32_t song = 0; song < m->module->song_count; song++)
        wanted[0] |= move_unnamed_note(m->module, m->module->songs[song], m->from_track) != NULL;
    for (uint32_t i = 0; i < CTQ_NONE; i++)
        if (wanted[i] && !move_instrument(m, i, used, report))
            return false;
    return true;
}

ctq_cell *move_unnamed_note(const ctq_module *module, const ctq_song *song, uint32_t track) {
    const ctq_order *order = &song->orders[track];
    for (uint32_t step = 0; step < order->length; step++) {
        const ctq_pattern *pattern = ctq_step_pattern(module, track, order->steps[step]);
        for (uint32_t row = 0; row < pattern->length; row++) {
            if (pattern->cells[row].instrument != CTQ_NONE)
                return NULL;
            if (pattern->cells[row].note <= CTQ_LAST_NOTE)
                return &pattern->cells[row];
        }
    }
    return NULL;
}
