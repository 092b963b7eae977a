// Editing a sample, whatever its coding: decode it, change the points, and store it again.

#ifndef FILES_SAMPLE_EDIT_H
#define FILES_SAMPLE_EDIT_H

#include "src/files/sample.h"

typedef struct {
    size_t start, end; // in points; the one at `end` is not in it
} sample_span;

// These take a row of the table's `rows`, which in a kit may have a built-in sample.

size_t sample_length(const ctq_table_kind *table, const ctq_row *rows, uint32_t row);
// Fills `sound` with the row's points and loop. False if memory ran out.
bool sample_decode(const ctq_table_kind *table, const ctq_row *rows, uint32_t row,
                   sample_sound *sound);
// Codes the sound into the row, which keeps its name and rate. The coding may
// add a little silence at the end. On failure the module is unchanged.
bool sample_store(ctq_module *module, const ctq_table_kind *table, ctq_row *rows, uint32_t row,
                  const sample_sound *sound, ctq_report *report);
// Takes from a kit's sample what its coding added after so many points, so that it repeats with no
// gap.
bool sample_drop_padding(ctq_module *module, const ctq_table_kind *table, ctq_row *row,
                         size_t points);

// A loop starts and ends on a multiple of this many points: chips fetch words.
enum { SAMPLE_LOOP_GRAIN = 2 };

// All but the silence at each end; empty if there is nothing else.
sample_span sample_audible_span(const ctq_table_kind *table, const sample_sound *sound);
// The first place past `from`, in a direction, where a loop may turn and the wave rises through
// zero. If there is none, that end of the sound.
size_t sample_next_crossing(const sample_sound *sound, size_t from, int direction);
// The nearest such place within `reach` points, or else the nearest where a loop may turn.
size_t sample_nearest_crossing(const sample_sound *sound, size_t to, size_t reach);

// The loop stays on the points that it had, as far as they are left.

void sample_crop(sample_sound *sound, sample_span kept);
void sample_delete(sample_sound *sound, sample_span span);
void sample_reverse(sample_sound *sound, sample_span span);
void sample_fade(sample_sound *sound, sample_span span, bool in);
// Brings the span's loudest point to `peak`. False if the span is silent.
bool sample_normalise(sample_sound *sound, sample_span span, float peak);

#endif
