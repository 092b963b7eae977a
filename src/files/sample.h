// Samples in and out of a chip's tables: loading any sound file, and exporting.
//
// All of it goes by the table's description. A point is one value of a sample: a byte of an
// 8-bit sample, or a bit of a delta-coded one. Errors leave the path to the caller.

#ifndef FILES_SAMPLE_H
#define FILES_SAMPLE_H

#include "chiptrq/song.h"

// One channel of sound; full scale is 1.
typedef struct {
    float *points;
    size_t count;
    double rate;       // Hz
    bool cut;          // the file went on for longer
    size_t loop_start; // the loop that the file marks; both 0 if it has none
    size_t loop_end;
} sample_sound;

// Reads any file that libsndfile does, mixed to mono and resampled to `rate`, or at its own rate
// if that is 0. No more than `max_count` points are read.
bool sample_read(const char *path, double rate, size_t max_count, sample_sound *sound,
                 ctq_report *report);
void sample_sound_free(sample_sound *sound);
// Whether sample_import would know what sort of file this is. Only its header is read.
bool sample_is_loadable(const ctq_table_kind *table, const char *path);

enum { SAMPLE_USUAL_NOTE = -1 }; // the table's own choice

// Replaces a row's sample with a sound file, such that `note` plays it at the file's own pitch.
// It is brought to full scale, keeps the file's loop, and names a row that has no name. A note
// in the report says if it was cut to fit. On failure the module is unchanged.
bool sample_import(ctq_module *module, const ctq_table_kind *table, ctq_row *row, const char *path,
                   int32_t note, ctq_report *report);
// Makes the points, times `gain`, the row's sample. False if memory ran out.
bool sample_store_8_bits(ctq_module *module, ctq_row *row, const sample_sound *sound, float gain);
// Writes a WAV file, whole or not at all, at the rate of `note` and with the row's loop.
bool sample_export(const ctq_table_kind *table, const ctq_row *row, const char *path, int32_t note,
                   ctq_report *report);

size_t sample_point_count(const ctq_table_kind *table, const ctq_row *row);
// The point at `at`, in 8 bits. Points are asked for in order, with `level` starting at 0.
int32_t sample_next_point(const ctq_table_kind *table, const ctq_row *row, size_t at,
                          int32_t *level);

#endif
