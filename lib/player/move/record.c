// Makes a standard instrument that does what an older driver was heard to do with a note.

#include "chiptrq/edit.h"
#include "lib/player/move/audition.h"
#include "lib/player/move/move.h"
#include "lib/song/convert.h"
#include "lib/song/sample_kit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// In calls. A note is held for twice as long as a sequence, so that any loop is heard twice.
enum { HELD = 2 * CTQ_MAX_SEQUENCE, RELEASED = 64, GLIMPSE = 32 };
enum { SEMITONE = 32, FIXED_MODE = 1, LATE_RELEASE = 'L' };

typedef struct {
    const move *m;
    ctq_cell cell;
    moved_sound *sound;
    ctq_module *made;
    bool failed;
    uint32_t audible; // calls until it has died away, or HELD
    heard_voice calls[HELD + RELEASED];
    int16_t values[HELD];
} recording;

// The shortest sequence that gives the first `count` values; or else as many as there is room for.
static ctq_sequence fold(const int16_t *values, uint32_t count, uint32_t room) {
    ctq_sequence sequence = {.length = (uint8_t)(count < room ? count : room)};
    for (uint32_t period = 1; period < sequence.length; period++) {
        uint32_t start = count - period;
        while (start > 0 && values[start - 1] == values[start - 1 + period])
            start--;
        if (start + period < sequence.length && (period == 1 || start + 2 * period <= count)) {
            sequence.length = (uint8_t)(start + period);
            sequence.loop = period > 1 ? (uint8_t)(start + 1) : 0;
        }
    }
    memcpy(sequence.values, values, sequence.length * sizeof *values);
    return sequence;
}

static void set_sequence(recording *r, const char *name, ctq_sequence sequence) {
    const ctq_chip_kind *kind = r->m->to.kind;
    uint32_t field = (uint32_t)field_named(&kind->tables[CTQ_INSTRUMENTS], name);
    const ctq_table_kind *table = ctq_field_sequences(kind, field);
    for (uint32_t i = 0; i < sequence.length; i++)
        sequence.values[i] = (int16_t)fmin(fmax(sequence.values[i], table->lowest), table->highest);
    r->failed |= !ctq_set_instrument_sequence(r->made, 0, 0, field, &sequence, CTQ_UNSHARE, NULL);
}

static void play(recording *r, ctq_cell cell, uint32_t held, heard_voice *calls, uint32_t count) {
    r->failed |= !audition(r->m->module, r->m->from_track, cell, held, calls, count, NULL);
}

// A note that dies away by itself needs no release point, and one that is cut needs only OFF.
static void record_volume(recording *r) {
    for (uint32_t i = 0; i < HELD; i++)
        r->values[i] = convert_volume(r->calls[i].level);
    ctq_sequence volume = fold(r->values, HELD, CTQ_MAX_SEQUENCE - RELEASED);
    const heard_voice *release = &r->calls[HELD];
    heard_voice early[GLIMPSE + 1] = {0};
    bool dies = !volume.loop && !volume.values[volume.length - 1];
    if (dies) {
        uint32_t held = volume.length / 2 < GLIMPSE ? volume.length / 2U : GLIMPSE;
        play(r, r->cell, held, early, held + 1);
        release = &early[held];
    }
    r->sound->key_off = release->level > 0 ? CTQ_NOTE_RELEASE : CTQ_NOTE_OFF;
    if (!dies && release->level > 0) {
        volume.release = volume.length; // which is heard once more, in place of the first
        for (uint32_t i = 1; i < RELEASED && (i == 1 || release[i - 1].level > 0); i++)
            volume.values[volume.length++] = convert_volume(release[i].level);
        if (volume.values[volume.length - 1])
            volume.values[volume.length++] = 0;
    }
    if (volume.length > 1 || volume.values[0] != CTQ_FULL_VOLUME)
        set_sequence(r, "VOLUME", volume);
}

// A program that shuts the gate by itself becomes an effect on each of its notes.
static void record_gate(recording *r) {
    uint32_t open = HELD;
    while (open > 0 && r->calls[open - 1].is_let_go)
        open--;
    uint32_t calls = r->m->module->songs[0]->calls;
    uint32_t frames = (open + calls - 1) / calls;
    if (open < HELD && frames <= UINT8_MAX)
        r->sound->effect = (ctq_effect){LATE_RELEASE, (uint8_t)(frames ? frames : 1)};
    r->sound->key_off = CTQ_NOTE_RELEASE;
}

static bool ignores_its_note(recording *r) {
    enum { FIFTH = 7 };
    heard_voice other[GLIMPSE] = {0};
    ctq_cell cell = r->cell;
    cell.note = (uint8_t)(cell.note < 3 * 12 ? cell.note + FIFTH : cell.note - FIFTH);
    play(r, cell, GLIMPSE, other, GLIMPSE);
    for (uint32_t i = 0; i < GLIMPSE; i++)
        if (other[i].level > 0 && fabs(other[i].pitch - r->calls[i].pitch) > 1)
            return false;
    return true;
}

// While nothing is heard, the pitch is taken to be that of the nearest call that is.
static void hold_pitch_through_silence(heard_voice *calls) {
    uint32_t first = 0;
    while (first < HELD - 1 && calls[first].level == 0)
        first++;
    for (uint32_t i = 0; i < HELD; i++)
        if (calls[i].level == 0)
            calls[i].pitch = calls[i < first || i == 0 ? first : i - 1].pitch;
}

// Leaps become an arpeggio, and what follows the last of them a bend. Neither then holds the
// pitch, so slides still work.
static void record_pitch(recording *r, double written, bool is_fixed) {
    uint32_t settled = 0;
    for (uint32_t i = 1; i < HELD; i++)
        if (fabs(r->calls[i].pitch - r->calls[i - 1].pitch) > 0.75)
            settled = i;
    settled = is_fixed || settled >= CTQ_MAX_SEQUENCE ? HELD - 1 : settled;
    for (uint32_t i = 0; i < HELD; i++)
        r->values[i] = (int16_t)lround(r->calls[i < settled ? i : settled].pitch - written);
    // Where notes are steps that go round, any note's program then comes out the same.
    int32_t steps = r->m->to_voice->last_note + 1;
    for (uint32_t i = 0; r->m->to_voice->first_pitch == CTQ_UNPITCHED && i < HELD; i++)
        r->values[i] = (int16_t)((r->values[i] + steps + steps / 2) % steps - steps / 2);
    ctq_sequence arpeggio = fold(r->values, r->audible, CTQ_MAX_SEQUENCE);
    if (is_fixed) {
        arpeggio.mode = FIXED_MODE;
        arpeggio.loop = arpeggio.loop ? arpeggio.loop : arpeggio.length;
    }
    if (is_fixed || arpeggio.length > 1 || arpeggio.values[0])
        set_sequence(r, "ARPEGGIO", arpeggio);

    long before = 0;
    for (uint32_t i = 0; i < HELD; i++) {
        long now =
            i > settled ? lround((r->calls[i].pitch - r->calls[settled].pitch) * SEMITONE) : 0;
        r->values[i] = (int16_t)(now - before);
        before = now;
    }
    ctq_sequence bend = fold(r->values, r->audible, CTQ_MAX_SEQUENCE);
    if (!bend.loop && bend.length < CTQ_MAX_SEQUENCE && bend.values[bend.length - 1])
        bend.loop = bend.length;
    if (bend.length > 1 || bend.values[0])
        set_sequence(r, "PITCH", bend);
}

static void record_field(recording *r, const char *name, uint32_t index) {
    const ctq_chip_kind *kind = r->m->to.kind;
    int32_t field = field_named(&kind->tables[CTQ_INSTRUMENTS], name);
    uint32_t first = 0;
    while (first < HELD && r->calls[first].values[index] == UNHEARD)
        first++;
    if (field < 0 || first == HELD)
        return;
    int16_t value = r->calls[first].values[index];
    for (uint32_t i = 0; i < HELD; i++) {
        if (r->calls[i].values[index] != UNHEARD)
            value = r->calls[i].values[index];
        r->values[i] = value;
    }
    if (ctq_field_sequences(kind, (uint32_t)field))
        set_sequence(r, name, fold(r->values, r->audible, CTQ_MAX_SEQUENCE));
    else
        ctq_chip_table(r->made, 0, CTQ_INSTRUMENTS)->values[field] = (uint16_t)r->values[0];
}

static void record_note(recording *r) {
    const move *m = r->m;
    const hearing *ear = hearing_of(m->from.kind->core);
    bool same_chip = m->from.kind->core == m->to.kind->core;
    int32_t first_pitch = m->to_voice->first_pitch;
    play(r, r->cell, HELD, r->calls, HELD + RELEASED);
    bool opens = false;
    r->audible = 1;
    for (uint32_t i = 0; i < HELD; i++) {
        opens |= !r->calls[i].is_let_go;
        r->audible = r->calls[i].level > 0 ? i + 1 : r->audible;
    }
    r->sound->ties = !opens && !r->calls[0].is_warming;
    if (r->calls[0].is_shared)
        ctq_note(m->recorded->report,
                 "%s shared a pitch or a filter with another voice, and no longer does",
                 m->from_voice->name);
    hold_pitch_through_silence(r->calls);
    (same_chip && ear->has_envelope ? record_gate : record_volume)(r);
    if (m->from_voice->first_pitch != CTQ_UNPITCHED && first_pitch != CTQ_UNPITCHED) {
        bool is_fixed = ignores_its_note(r);
        // A note that had to change octave is put back, if what was heard is within range.
        double heard = r->calls[r->audible - 1].pitch - first_pitch;
        int32_t raised = heard > -0.5 && heard < m->to_voice->last_note ? r->sound->raised : 0;
        record_pitch(r, is_fixed ? first_pitch : m->from_voice->first_pitch + r->cell.note + raised,
                     is_fixed);
    } else if (move_keeps_voice(m)) {
        double note = r->calls[0].pitch - (first_pitch == CTQ_UNPITCHED ? 0 : first_pitch);
        r->sound->note = (uint8_t)lround(fmin(fmax(note, 0), m->to_voice->last_note));
        record_pitch(r, r->calls[0].pitch, false);
    }
    for (uint32_t i = 0; same_chip && i < HEARD_VALUES && ear->fields[i]; i++)
        record_field(r, ear->fields[i], i);
}

ctq_module *move_record(const move *m, ctq_cell cell, moved_sound *sound) {
    recording *r = calloc(1, sizeof *r);
    ctq_module *made = r ? ctq_module_new(m->to.kind) : NULL;
    if (made) {
        r->m = m;
        r->cell = cell;
        r->sound = sound;
        r->made = made;
        if (!m->from_voice->own_instruments)
            record_note(r);
    }
    if (made && r->failed) {
        ctq_module_free(made);
        made = NULL;
    }
    free(r);
    return made;
}

// Samples.

static void name_sample(const move *m, ctq_cell cell, uint32_t rate, char name[CTQ_NAME_SIZE]) {
    sample_kit kit = sample_kit_of_chip(m->module, m->from.chip);
    snprintf(name, CTQ_NAME_SIZE, "%s %02X", m->from_voice->name, cell.note);
    for (uint32_t slot = 0; kit.kind && slot < kit.table->row_count; slot++) {
        kit_key key = kit.kind->key(slot, rate);
        if (key.note == cell.note && key.instrument == cell.instrument && kit.rows[slot].name[0])
            memcpy(name, kit.rows[slot].name, CTQ_NAME_SIZE);
    }
}

// The slot that has this sample at this rate, or else the first empty one, or else -1.
static int32_t slot_for(sample_kit kit, const ctq_buffer *bytes, int32_t field, uint16_t rate) {
    int32_t empty = -1;
    for (int32_t slot = kit.table->row_count - 1; slot >= 0; slot--) {
        const ctq_row *row = &kit.rows[slot];
        if (row->sample_size == bytes->size && row->values[field] == rate &&
            memcmp(row->sample, bytes->bytes, bytes->size) == 0)
            return slot;
        empty = ctq_row_is_blank(kit.table, row) ? slot : empty;
    }
    return empty;
}

bool move_sample(const move *m, ctq_cell cell, moved_sound *sound, ctq_report *report) {
    enum { CALLS = 2 * CTQ_MAX_CALLS, LOOPS = 0, RATE = 1 };
    heard_voice calls[CALLS] = {0};
    ctq_buffer bytes = {0};
    sample_kit kit = sample_kit_of_chip(m->module, m->to.chip);
    bool good = audition(m->module, m->from_track, cell, CALLS, calls, CALLS, &bytes) ||
                ctq_fail_memory(report);
    sound->note = CTQ_NOTE_OFF;
    if (good && bytes.size) {
        uint16_t rate = (uint16_t)calls[CALLS - 1].values[RATE];
        int32_t field = field_named(kit.table, "RATE");
        int32_t slot = slot_for(kit, &bytes, field, rate);
        kit_sample sample = {.bytes = bytes.bytes, .size = bytes.size};
        name_sample(m, cell, rate, sample.name);
        good = slot < 0 ? ctq_fail(report, "the other chip has too few free samples")
                        : kit.kind->put(m->module, kit.rows, (uint32_t)slot, &sample, report);
        if (good) {
            kit.rows[slot].values[field] = rate;
            sound->note = kit.kind->key((uint32_t)slot, rate).note;
        }
        if (calls[CALLS - 1].values[LOOPS])
            ctq_note(report, "samples that looped play once: a key map can loop them");
    }
    ctq_buffer_free(&bytes);
    return good;
}
