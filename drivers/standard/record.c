#include "drivers/standard/record.h"

#include "chiptrq/edit.h"
#include "chiptrq/sequencer.h"
#include "drivers/list.h"
#include "drivers/standard/adapter.h"

#include <math.h>
#include <string.h>

enum { LEAD_IN = 8, HELD = 180, FRAMES = 250 }; // a driver may take a few frames to start
enum { MIDDLE_C = 48, A_4 = 57, NOISE = 3, LOUDEST = 15 };

// What a voice does in one frame.
typedef struct {
    int volume;
    int timbre;
    double pitch; // semitones above C-0, or an unpitched voice's note
} sound;

static double pitch_of(double hertz) {
    return A_4 + 12 * log2(hertz / 440);
}

static sound read_2a03(const uint16_t *registers, uint32_t voice, double clock) {
    enum { TRIANGLE = 2, ENABLES = 0x15 };
    const uint16_t *own = &registers[4 * voice];
    bool on = registers[ENABLES] >> voice & 1;
    int period = (own[2] | (own[3] & 7) << 8) + 1;
    if (voice == NOISE)
        return (sound){on * (own[0] & 15), own[2] >> 7, 15 - (own[2] & 15)};
    if (voice == TRIANGLE)
        return (sound){on && own[0] & 0x7f ? LOUDEST : 0, 0, pitch_of(clock / 32 / period)};
    return (sound){on * (own[0] & 15), own[0] >> 6, pitch_of(clock / 16 / period)};
}

// The chip counts in steps of 2 dB, and a sequence in parts of the full level.
static sound read_sn76489(const uint16_t *registers, uint32_t voice, double clock) {
    const uint16_t *own = &registers[2 * voice];
    return (sound){own[1] >= 15 ? 0 : (int)ceil(LOUDEST * pow(10, own[1] / -10.0)), 0,
                   pitch_of(clock / 32 / (own[0] ? own[0] : 1))};
}

typedef struct {
    const ctq_chip_kind *from, *to;
    uint32_t voices; // that can be read, from the first
    sound (*read)(const uint16_t *registers, uint32_t voice, double clock);
} reader;

static const reader readers[] = {
    {&chip_2a03, &chip_2a03_std, 4, read_2a03},
    {&chip_sn76489, &chip_sn76489_std, 3, read_sn76489},
};

typedef struct {
    const reader *reader;
    ctq_sequencer *sequencer;
    uint32_t chip, voice, track;
    ctq_module *made;
} recorder;

// Holds a note, and then lets it go.
static void play(const recorder *r, ctq_cell cell, sound sounds[FRAMES]) {
    ctq_source *source = ctq_sequencer_source(r->sequencer);
    uint16_t registers[UINT8_MAX + 1] = {0};
    ctq_sequencer_start(r->sequencer, 0);
    ctq_sequencer_stop(r->sequencer);
    for (int at = -LEAD_IN; at < FRAMES; at++) {
        ctq_frame frame = {0};
        if (at == HELD)
            cell = (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE};
        if (at == 0 || at == HELD)
            ctq_sequencer_play_cell(r->sequencer, r->track, cell, 0);
        source->next(source, &frame, NULL);
        for (const ctq_write *w = frame.writes; w < frame.writes + frame.write_count; w++)
            if (w->chip == r->chip)
                registers[w->reg] = w->value;
        if (at >= 0)
            sounds[at] = r->reader->read(registers, r->voice, source->rig.chips[r->chip].clock);
    }
}

// Cuts a sequence down to its start and one turn of what then repeats.
static void fold(ctq_sequence *s) {
    uint32_t length = s->length;
    for (uint32_t period = 1; 3 * period <= length; period++) {
        uint32_t start = length - period;
        while (start > 0 && s->values[start - 1] == s->values[start - 1 + period])
            start--;
        if (start + period < s->length && (period == 1 || start + 3 * period <= length)) {
            s->length = (uint8_t)(start + period);
            s->loop = (uint8_t)(period > 1 ? start + 1 : 0);
        }
    }
}

static void add_release(ctq_sequence *volume, const sound *sounds) {
    if (!volume->loop && volume->values[volume->length - 1] == 0)
        return;
    volume->release = volume->length;
    for (uint32_t at = HELD; at < FRAMES && (at == HELD || sounds[at - 1].volume > 0); at++)
        volume->values[volume->length++] = (int16_t)sounds[at].volume;
    volume->values[volume->length - 1] = 0;
}

static bool stays_within(const ctq_sequence *s, int reach) {
    for (uint32_t at = 0; at < s->length; at++)
        if (s->values[at] < -reach || s->values[at] > reach)
            return false;
    return true;
}

static bool record(const recorder *r, uint32_t instrument) {
    const ctq_voice *voice = &r->reader->from->voices[r->voice];
    bool pitched = voice->first_pitch != CTQ_UNPITCHED;
    ctq_cell cell = {.note = (uint8_t)(pitched ? MIDDLE_C - voice->first_pitch : 0),
                     .instrument = (uint8_t)instrument};
    sound sounds[FRAMES], higher[FRAMES];
    play(r, cell, sounds);
    cell.note += 5;
    play(r, cell, higher);
    uint8_t heard = HELD;
    while (heard > 1 && sounds[heard - 1].volume == 0)
        heard--;
    bool fixed = sounds[heard - 1].pitch == higher[heard - 1].pitch; // a drum
    double origin = fixed ? 0 : sounds[0].pitch;
    if (pitched)
        origin = fixed ? r->reader->to->voices[r->voice].first_pitch : MIDDLE_C;

    ctq_sequence made[STD_OWN_FIELD] = {
        [STD_VOLUME] = {.length = HELD},
        [STD_ARPEGGIO] = {.length = heard, .mode = fixed ? STD_FIXED : STD_RELATIVE},
        [STD_PITCH] = {.length = heard, .mode = STD_PITCH_RELATIVE},
        [STD_TIMBRE] = {.length = heard}};
    for (uint32_t at = 0; at < HELD; at++) {
        double note = fmax(fixed ? 0 : -origin, fmin(STD_NOTES - 1, sounds[at].pitch - origin));
        made[STD_VOLUME].values[at] = (int16_t)sounds[at].volume;
        made[STD_ARPEGGIO].values[at] = (int16_t)lround(note);
        made[STD_PITCH].values[at] = (int16_t)lround((note - round(note)) * STD_SEMITONE);
        made[STD_TIMBRE].values[at] = (int16_t)sounds[at].timbre;
    }
    for (uint32_t field = 0; field < STD_OWN_FIELD; field++)
        fold(&made[field]);
    add_release(&made[STD_VOLUME], sounds);
    if (fixed && !made[STD_ARPEGGIO].loop) // or the typed note would come back
        made[STD_ARPEGGIO].loop = made[STD_ARPEGGIO].length;

    bool wanted[STD_OWN_FIELD] = {
        [STD_VOLUME] = true,
        [STD_ARPEGGIO] = fixed || !stays_within(&made[STD_ARPEGGIO], 0),
        [STD_PITCH] = !stays_within(&made[STD_PITCH], 1), // more than the periods' rounding
        [STD_TIMBRE] = !stays_within(&made[STD_TIMBRE], 0)};
    bool good = true;
    for (uint32_t field = 0; field < STD_OWN_FIELD; field++)
        good &= !wanted[field] || ctq_set_instrument_sequence(r->made, 0, instrument, field,
                                                              &made[field], CTQ_UNSHARE, NULL);
    return good;
}

static bool record_all(const recorder *r, const ctq_module *from) {
    const ctq_table_kind *table = &r->reader->from->tables[CTQ_INSTRUMENTS];
    const ctq_row *rows = ctq_chip_table(from, r->chip, CTQ_INSTRUMENTS);
    ctq_row *made = ctq_chip_table(r->made, 0, CTQ_INSTRUMENTS);
    for (uint32_t i = 0; i < table->row_count && i < STD_INSTRUMENTS; i++) {
        if (ctq_row_is_blank(table, &rows[i]))
            continue;
        if (!record(r, i))
            return false;
        memcpy(made[i].name, rows[i].name, sizeof made[i].name);
    }
    return true;
}

ctq_module *std_record_instruments(const ctq_module *from, const ctq_chip_kind *to,
                                   uint32_t voice) {
    recorder r = {0};
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++)
        r.reader = readers[i].to == to ? &readers[i] : r.reader;
    while (r.reader && r.chip < from->chip_count && from->chips[r.chip].kind != r.reader->from)
        r.chip++;
    if (!r.reader || r.chip == from->chip_count)
        return NULL;
    r.voice = voice < r.reader->voices ? voice : 0;
    r.track = ctq_first_track(from, r.chip) + r.voice;
    r.sequencer = ctq_sequencer_new(from, 0);
    r.made = ctq_module_new(to);
    bool good = r.sequencer && r.made && record_all(&r, from);
    ctq_sequencer_free(r.sequencer);
    if (good)
        return r.made;
    ctq_module_free(r.made);
    return NULL;
}
