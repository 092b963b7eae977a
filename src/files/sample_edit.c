#include "src/files/sample_edit.h"

#include "lib/song/sample_kit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    QUIETEST_HEARD = 64, // as a fraction of the sound's peak
    DELTA_STEPS = 31,    // from the centre to full scale, as a kit's encoder counts them
    BYTES_A_STEP = 4,    // sample_next_point gives a delta-coded step this size in 8 bits
};

static bool decode_row(const ctq_table_kind *table, const ctq_row *row, size_t count,
                       sample_sound *sound) {
    uint32_t start, end;
    *sound = (sample_sound){.count = count};
    sound->points = calloc(sound->count + 1, sizeof *sound->points);
    if (!sound->points)
        return false;
    float full_scale = table->coding == CTQ_DELTA_1 ? DELTA_STEPS * BYTES_A_STEP : 128;
    int32_t level = 0;
    for (size_t at = 0; at < sound->count; at++)
        sound->points[at] = (float)sample_next_point(table, row, at, &level) / full_scale;
    if (table->sample_loop && table->sample_loop(row, &start, &end) && start < sound->count) {
        sound->loop_start = start;
        sound->loop_end = end < sound->count ? end : sound->count;
    }
    return true;
}

// What a kit's coding adds after the sound is left out, or each edit would add it again.
size_t sample_length(const ctq_table_kind *table, const ctq_row *rows, uint32_t row) {
    size_t points = table->kit ? table->kit->points_in(table->kit->slot_size(rows, row)) : 0;
    return points > 0 ? points : sample_point_count(table, &rows[row]);
}

bool sample_decode(const ctq_table_kind *table, const ctq_row *rows, uint32_t row,
                   sample_sound *sound) {
    size_t count = sample_length(table, rows, row);
    if (rows[row].sample_size > 0 || count == 0)
        return decode_row(table, &rows[row], count, sound);
    *sound = (sample_sound){0};
    ctq_row built_in = {.sample = malloc(table->kit->slot_size(rows, row))};
    if (built_in.sample)
        table->kit->read_built_in(rows, row, built_in.sample);
    bool good = built_in.sample && decode_row(table, &built_in, count, sound);
    free(built_in.sample);
    return good;
}

static bool store_in_kit(ctq_module *module, const ctq_kit *kit, ctq_row *rows, uint32_t slot,
                         const sample_sound *sound, ctq_report *report) {
    size_t most = kit->points_in(kit->room_in_slot(rows, slot));
    ctq_buffer bytes = {0};
    bool good = sound->count == 0 ||
                kit->encode(sound->points, sound->count < most ? sound->count : most, &bytes) ||
                ctq_fail_memory(report);
    kit_sample sample = {.bytes = bytes.bytes, .size = bytes.size};
    if (good && kit->enter_defaults)
        kit->enter_defaults(rows);
    ctq_row before = rows[slot];
    memcpy(sample.name, before.name, sizeof sample.name);
    good = good && kit->put(module, rows, slot, &sample, report);
    if (before.sample_size > 0)
        memcpy(rows[slot].values, before.values, sizeof before.values);
    ctq_buffer_free(&bytes);
    return good;
}

bool sample_store(ctq_module *module, const ctq_table_kind *table, ctq_row *rows, uint32_t row,
                  const sample_sound *sound, ctq_report *report) {
    if (table->kit)
        return store_in_kit(module, table->kit, rows, row, sound, report);
    if (!sample_store_8_bits(module, &rows[row], sound, 128))
        return ctq_fail_memory(report);
    uint32_t start = 0, end = 0;
    bool had_loop = table->sample_loop && table->sample_loop(&rows[row], &start, &end);
    bool has_loop = sound->loop_end > sound->loop_start + SAMPLE_LOOP_GRAIN;
    if (table->set_sample_loop && has_loop)
        table->set_sample_loop(&rows[row], (uint32_t)sound->loop_start, (uint32_t)sound->loop_end);
    else if (table->set_sample_loop && (had_loop || start > 0))
        table->set_sample_loop(&rows[row], 0, 0);
    return true;
}

// A size can be played whole if the kit would not pad it.
bool sample_drop_padding(ctq_module *module, const ctq_table_kind *table, ctq_row *row,
                         size_t points) {
    ctq_buffer bytes = {0};
    size_t size = points / 8 < row->sample_size ? points / 8 + 1 : row->sample_size;
    for (; size > 1; size--) {
        bytes.size = 0;
        buffer_put(&bytes, row->sample, size);
        table->kit->pad(&bytes, table->max_sample_size);
        if (bytes.size == size || bytes.failed)
            break;
    }
    bool good = !bytes.failed &&
                (size <= 1 || ctq_row_set_sample(module, row, bytes.bytes, (uint32_t)size));
    ctq_buffer_free(&bytes);
    return good;
}

static float peak_of(const sample_sound *sound, sample_span span) {
    float peak = 0;
    for (size_t at = span.start; at < span.end; at++)
        peak = fmaxf(peak, fabsf(sound->points[at]));
    return peak;
}

// A delta-coded sample can never stand still: it is silent where it steps to and fro, at any level.
sample_span sample_audible_span(const ctq_table_kind *table, const sample_sound *sound) {
    sample_span span = {0, sound->count};
    bool is_delta = table->coding == CTQ_DELTA_1 && sound->count > 0;
    float noise = is_delta ? 2.5F / DELTA_STEPS : peak_of(sound, span) / QUIETEST_HEARD;
    float last = is_delta ? sound->points[span.end - 1] : 0;
    while (span.start < span.end && fabsf(sound->points[span.start]) <= noise)
        span.start++;
    while (span.start < span.end && fabsf(sound->points[span.end - 1] - last) <= noise)
        span.end--;
    return span;
}

// Each end counts too, if the wave is near zero there.
static bool rises_at(const sample_sound *sound, size_t at) {
    const float *points = sound->points;
    const float near_zero = 0.125F;
    if (at == 0 || at >= sound->count)
        return at <= sound->count && fabsf(points[at == 0 ? 0 : at - 1]) <= near_zero;
    return (points[at - 1] < 0 && points[at] >= 0) ||
           (points[at] < 0 && at + 1 < sound->count && points[at + 1] >= 0);
}

size_t sample_next_crossing(const sample_sound *sound, size_t from, int direction) {
    size_t at = from - from % SAMPLE_LOOP_GRAIN;
    while (direction < 0 ? at > 0 : at < sound->count) {
        at = direction < 0 ? at - SAMPLE_LOOP_GRAIN : at + SAMPLE_LOOP_GRAIN;
        if (rises_at(sound, at))
            break;
    }
    return at < sound->count ? at : sound->count;
}

size_t sample_nearest_crossing(const sample_sound *sound, size_t to, size_t reach) {
    to -= to % SAMPLE_LOOP_GRAIN;
    for (size_t away = 0; away <= reach; away += SAMPLE_LOOP_GRAIN) {
        if (away <= to && rises_at(sound, to - away))
            return to - away;
        if (rises_at(sound, to + away))
            return to + away;
    }
    return to;
}

static size_t after_deleting(size_t at, sample_span span) {
    return at >= span.end ? at - (span.end - span.start) : at > span.start ? span.start : at;
}

void sample_delete(sample_sound *sound, sample_span span) {
    memmove(sound->points + span.start, sound->points + span.end,
            (sound->count - span.end) * sizeof *sound->points);
    sound->count -= span.end - span.start;
    sound->loop_start = after_deleting(sound->loop_start, span);
    sound->loop_end = after_deleting(sound->loop_end, span);
}

void sample_crop(sample_sound *sound, sample_span kept) {
    sample_delete(sound, (sample_span){kept.end, sound->count});
    sample_delete(sound, (sample_span){0, kept.start});
}

void sample_reverse(sample_sound *sound, sample_span span) {
    for (size_t i = 0; i < (span.end - span.start) / 2; i++) {
        float first = sound->points[span.start + i];
        sound->points[span.start + i] = sound->points[span.end - 1 - i];
        sound->points[span.end - 1 - i] = first;
    }
    size_t start = sound->loop_start;
    if (start < sound->loop_end && start >= span.start && sound->loop_end <= span.end) {
        sound->loop_start = span.start + span.end - sound->loop_end;
        sound->loop_end = span.start + span.end - start;
    }
}

void sample_fade(sample_sound *sound, sample_span span, bool in) {
    size_t length = span.end - span.start;
    for (size_t i = 0; i < length; i++)
        sound->points[in ? span.start + i : span.end - 1 - i] *= (float)i / (float)length;
}

bool sample_normalise(sample_sound *sound, sample_span span, float peak) {
    float was = peak_of(sound, span);
    for (size_t at = span.start; was > 0 && at < span.end; at++)
        sound->points[at] *= peak / was;
    return was > 0;
}
