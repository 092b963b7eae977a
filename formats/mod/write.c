// Saving a MOD: in the form that it came in if the song still fits that, or else as ProTracker's.

#include "formats/mod/mod.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_MK_PATTERNS = 64, ODD_CELL_SIZE = 8 };

// The file that the song was loaded from. Every view is empty if there was none.
typedef struct {
    mod_layout layout;
    mod_orders orders;
    byte_view header;
    byte_view odd_cells;
    byte_view tail;
    byte_view packed;
} origin;

typedef struct {
    const ctq_module *module;
    const origin *from;
    mod_score score;
    mod_layout layout;
    ctq_row samples[PAULA_SAMPLE_COUNT]; // as they are to be written; the bytes are the module's
    bool all_samples;
    bool same_orders;
    bool exact; // the dialect has held everything so far
    ctq_buffer *out;
    ctq_report *report;
} writer;

static uint16_t setting(const ctq_module *module, uint32_t which) {
    return ctq_chip_table(module, 0, PAULA_SETTINGS)->values[which];
}

static bool find_origin(const ctq_module *module, origin *from) {
    byte_view layout = attachment_view(module, MOD_LAYOUT);
    *from = (origin){
        .layout = {view_u8(layout, 0) % MOD_DIALECTS, view_u8(layout, 1), view_u8(layout, 2),
                   view_be32(layout, 3)},
        .header = attachment_view(module, MOD_HEADER),
        .odd_cells = attachment_view(module, MOD_ODD_CELLS),
        .tail = attachment_view(module, MOD_TAIL),
        .packed = attachment_view(module, MOD_PACKED),
    };
    from->orders = mod_decode_orders(from->header, from->layout.dialect);
    return from->header.size == mod_header_size(from->layout.dialect) &&
           from->layout.channels >= 1 && from->layout.channels <= MOD_MAX_CHANNELS &&
           from->layout.channels >= mod_channels_used(module) &&
           from->layout.patterns <= MOD_MAX_PATTERNS &&
           (from->layout.dialect == MOD_PROTRACKER ||
            setting(module, SETTING_PLAYER) == PLAYER_SOUNDTRACKER);
}

static void put_original(writer *work, size_t size) {
    buffer_put(work->out, work->from->header.bytes + work->out->size, size);
}

// Samples.

// Where one song of several is asked for, only the samples that it plays are written.
static void choose_samples(writer *work) {
    bool used[PAULA_SAMPLE_COUNT] = {0};
    for (size_t i = 0; i < mod_cell_count(&work->layout); i++)
        if (work->score.cells[i].instrument < PAULA_SAMPLE_COUNT)
            used[work->score.cells[i].instrument] = true;
    for (uint32_t index = 0; index < PAULA_SAMPLE_COUNT; index++) {
        ctq_row *sample = &work->samples[index];
        if (used[index] || work->all_samples)
            *sample = ctq_chip_table(work->module, 0, PAULA_SAMPLES)[index];
        sample->sample_size &= ~1U;
        if (index >= mod_sample_count(work->layout.dialect) &&
            (sample->sample_size > 0 || sample->name[0] != '\0'))
            work->exact = false;
    }
}

// Only Soundtracker skips what comes before a loop, so for other players it is left out.
static void fit_loop(writer *work, ctq_row *sample) {
    paula_loop loop = paula_sample_loop(sample);
    if (work->layout.dialect == MOD_PROTRACKER && loop.length > 0 &&
        setting(work->module, SETTING_PLAYER) == PLAYER_SOUNDTRACKER) {
        sample->sample += 2 * loop.start;
        sample->sample_size = 2 * loop.length;
        loop.start = 0;
    }
    sample->values[SAMPLE_LOOP_START] = (uint16_t)loop.start;
    sample->values[SAMPLE_LOOP_LENGTH] = (uint16_t)loop.length;
}

static void put_text(writer *work, const char *text, size_t size) {
    char before[CTQ_NAME_SIZE];
    size_t at = work->out->size;
    view_text(work->from->header, at, size, before);
    if (work->from->header.size > 0 && strcmp(before, text) == 0) {
        put_original(work, size);
        return;
    }
    buffer_text(work->out, text, size, 0);
}

static bool is_same_sample(mod_sample coded, const ctq_row *sample) {
    return coded.size == sample->sample_size &&
           memcmp(coded.values, sample->values, sizeof coded.values) == 0;
}

static void put_sample_header(writer *work, uint32_t index) {
    ctq_row *sample = &work->samples[index];
    mod_dialect dialect = work->layout.dialect;
    put_text(work, sample->name, MOD_NAME_SIZE);
    if (work->from->header.size > 0 &&
        is_same_sample(mod_decode_sample(work->from->header, dialect, index), sample)) {
        put_original(work, MOD_NUMBERS_SIZE);
        return;
    }
    fit_loop(work, sample);
    const uint16_t *values = sample->values;
    buffer_be16(work->out, sample->sample_size / 2);
    buffer_u8(work->out, values[SAMPLE_FINETUNE]);
    buffer_u8(work->out, values[SAMPLE_VOLUME]);
    buffer_be16(work->out, values[SAMPLE_LOOP_START] * (dialect == MOD_PROTRACKER ? 1U : 2U));
    buffer_be16(work->out, values[SAMPLE_LOOP_LENGTH] > 0 ? values[SAMPLE_LOOP_LENGTH] : 1);
    work->exact &=
        is_same_sample(mod_decode_sample(buffer_view(work->out), dialect, index), sample);
}

static bool has_packed_samples(const writer *work) {
    byte_view rest = work->from->packed;
    uint8_t *sound = rest.size > 0 ? malloc(PAULA_MAX_SAMPLE_SIZE) : NULL;
    bool same = sound != NULL;
    for (uint32_t index = 0; index < PAULA_SAMPLE_COUNT && same; index++) {
        const ctq_row *sample = &work->samples[index];
        rest = view_part(rest, mod_decode_sound(rest, sound, sample->sample_size), rest.size);
        same = sample->sample_size == 0 || memcmp(sound, sample->sample, sample->sample_size) == 0;
    }
    free(sound);
    return same;
}

// A file that was cut short is cut short again, if only the silence that filled it up is lost.
static void put_sample_bytes(writer *work) {
    ctq_buffer *out = work->out;
    size_t start = out->size;
    size_t missing = work->from->layout.missing;
    for (uint32_t index = 0; index < mod_sample_count(work->layout.dialect); index++) {
        const ctq_row *sample = &work->samples[index];
        if (sample->sample_size > 0)
            buffer_put(out, sample->sample, sample->sample_size);
        if (sample->sample_size !=
            mod_decode_sample(work->from->header, work->layout.dialect, index).size)
            missing = 0;
    }
    if (work->from->tail.size > 0)
        buffer_put(out, work->from->tail.bytes, work->from->tail.size);
    if (out->failed || missing > out->size - start)
        return;
    for (size_t at = out->size - missing; at < out->size; at++)
        if (out->bytes[at] != 0)
            return;
    out->size -= missing;
}

// Orders and patterns.

// The count of patterns is not stored, but found from the highest order, played or not.
static void count_patterns(writer *work) {
    mod_orders *orders = &work->score.orders;
    const mod_orders *before = &work->from->orders;
    work->same_orders = before->length == orders->length && before->loop == orders->loop &&
                        memcmp(before->patterns, orders->patterns, orders->length) == 0 &&
                        work->from->layout.patterns >= work->score.pattern_count;
    work->layout.patterns = work->from->layout.patterns;
    if (work->same_orders)
        return;
    work->layout.patterns = 0;
    for (uint32_t step = 0; step < orders->length; step++)
        if (orders->patterns[step] >= work->layout.patterns)
            work->layout.patterns = orders->patterns[step] + 1U;
    if (work->layout.patterns < work->score.pattern_count && orders->length < MOD_ORDERS) {
        work->layout.patterns = work->score.pattern_count;
        orders->patterns[orders->length] = (uint8_t)(work->layout.patterns - 1);
    }
}

static void put_orders(writer *work) {
    const mod_orders *orders = &work->score.orders;
    if (work->same_orders) {
        put_original(work, 2 + MOD_ORDERS);
        return;
    }
    buffer_u8(work->out, orders->length);
    if (work->layout.dialect != MOD_PROTRACKER)
        put_original(work, 1);
    else
        buffer_u8(work->out, orders->loop != 0 ? orders->loop : MOD_NO_RESTART);
    buffer_put(work->out, orders->patterns, MOD_ORDERS);
}

static void put_mark(writer *work) {
    uint32_t channels = work->layout.channels;
    if (work->layout.dialect != MOD_PROTRACKER)
        return;
    if (work->from->header.size > 0 &&
        (work->same_orders || work->layout.patterns <= MAX_MK_PATTERNS))
        put_original(work, MOD_MARK_SIZE);
    else if (channels == PAULA_VOICES)
        buffer_printf(work->out, work->layout.patterns <= MAX_MK_PATTERNS ? "M.K." : "M!K!");
    else
        buffer_printf(work->out, channels < 10 ? "%uCHN" : "%uCH", channels);
}

static void put_patterns(writer *work) {
    mod_dialect dialect = work->layout.dialect;
    byte_view odd = work->from->odd_cells;
    size_t next_odd = 0;
    for (size_t index = 0; index < mod_cell_count(&work->layout); index++) {
        ctq_cell cell = work->score.cells[index];
        uint32_t bits = mod_encode_cell(cell, dialect);
        if (view_has(odd, next_odd, ODD_CELL_SIZE) && view_be32(odd, next_odd) == index) {
            uint32_t before = view_be32(odd, next_odd + 4);
            if (mod_same_cell(mod_decode_cell(before, dialect), cell))
                bits = before;
            next_odd += ODD_CELL_SIZE;
        }
        if (dialect != MOD_PROTRACKER)
            work->exact &= mod_same_cell(mod_decode_cell(bits, dialect), cell);
        buffer_be32(work->out, bits);
    }
}

// The whole file.

static void put_file(writer *work) {
    count_patterns(work);
    choose_samples(work);
    put_text(work, work->module->title, MOD_TITLE_SIZE);
    for (uint32_t index = 0; index < mod_sample_count(work->layout.dialect); index++)
        put_sample_header(work, index);
    put_orders(work);
    put_mark(work);
    put_patterns(work);
    if (has_packed_samples(work))
        buffer_put(work->out, work->from->packed.bytes, work->from->packed.size);
    else
        put_sample_bytes(work);
}

// Edits may have taken away what told a reader the file's kind.
static bool reads_back(const writer *work) {
    mod_layout found;
    return work->exact && mod_survey(buffer_view(work->out), &found, NULL) &&
           found.dialect == work->layout.dialect && found.channels == work->layout.channels &&
           found.patterns == work->layout.patterns;
}

// A MOD does not store the driver's settings: a reader works them out from the cells.
static void check_settings(writer *work) {
    bool long_rows = false;
    bool wide_notes = false;
    bool high_arpeggios = false;
    for (size_t i = 0; i < mod_cell_count(&work->layout); i++) {
        ctq_cell cell = work->score.cells[i];
        int32_t reach =
            cell.argument >> 4 > (cell.argument & 15) ? cell.argument >> 4 : cell.argument & 15;
        long_rows |= cell.command == COMMAND_SPEED && cell.argument >= PAULA_FIRST_TEMPO;
        wide_notes |= cell.note != CTQ_NONE && !paula_is_amiga_note(cell.note);
        high_arpeggios |= cell.command == COMMAND_ARPEGGIO && cell.note != CTQ_NONE &&
                          cell.note + reach > PAULA_LAST_AMIGA_NOTE;
    }
    if (work->layout.channels == PAULA_VOICES && wide_notes)
        ctq_note(work->report, "ProTracker itself lacks notes outside C-3 to B-5; most other "
                               "players have them");
    else if (work->layout.channels == PAULA_VOICES && high_arpeggios &&
             setting(work->module, SETTING_RANGE) == RANGE_WIDE)
        ctq_note_loss(work->report,
                      "in ProTracker, arpeggios that pass B-5 wrap round to low notes");
    if (long_rows && setting(work->module, SETTING_TIMING) == TIMING_VBLANK)
        ctq_note(work->report, "a MOD cannot ask for vblank timing: a player may take F20 and up "
                               "for a tempo");
}

typedef enum { WRITTEN, DOES_NOT_FIT, NO_MEMORY } outcome;

static outcome write_as(const ctq_module *module, const ctq_song *song, const origin *from,
                        bool all_samples, ctq_buffer *out, ctq_report *report) {
    writer work = {.module = module,
                   .from = from,
                   .layout = from->layout,
                   .all_samples = all_samples,
                   .exact = true,
                   .out = out,
                   .report = report};
    if (!mod_arrange(module, song, from->layout.channels, &from->orders, &work.score, report))
        return NO_MEMORY;
    if (work.score.fits)
        put_file(&work);
    bool written = work.score.fits && (from->header.size == 0 || reads_back(&work));
    if (written && !work.same_orders)
        check_settings(&work);
    if (written)
        mod_fold(out, &work.layout);
    free(work.score.cells);
    return out->failed ? NO_MEMORY : written ? WRITTEN : DOES_NOT_FIT;
}

static bool has_only_paulas(const ctq_module *module, ctq_report *report) {
    bool only = true;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        if (module->chips[chip].kind != &chip_paula) {
            ctq_note(report, "a MOD has no %s", module->chips[chip].kind->title);
            only = false;
        }
    }
    return only;
}

static outcome write_song(const ctq_module *module, const ctq_save_options *options,
                          ctq_buffer *out, ctq_report *report) {
    const ctq_song *song = module->songs[options->one_song ? options->song : 0];
    bool all_samples = !options->one_song || module->song_count == 1;
    origin from;
    if (!has_only_paulas(module, report))
        return DOES_NOT_FIT;
    if (find_origin(module, &from)) {
        const ctq_report before = report != NULL ? *report : (ctq_report){0};
        outcome result = write_as(module, song, &from, all_samples, out, report);
        if (result != DOES_NOT_FIT)
            return result;
        out->size = 0;
        if (report != NULL)
            *report = before;
    }
    uint32_t used = mod_channels_used(module);
    from = (origin){.layout.channels = used <= PAULA_VOICES ? PAULA_VOICES : used + used % 2,
                    .orders.rate = MOD_USUAL_RATE};
    return write_as(module, song, &from, all_samples, out, report);
}

bool mod_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
              ctq_report *report) {
    ctq_buffer bytes = {0};
    outcome result = write_song(file->module, options, &bytes, report);
    if (result == WRITTEN)
        buffer_put(out, bytes.bytes, bytes.size);
    ctq_buffer_free(&bytes);
    if (result == NO_MEMORY)
        return ctq_fail_memory(report);
    return result == WRITTEN || ctq_fail(report, "a MOD cannot hold this song");
}
