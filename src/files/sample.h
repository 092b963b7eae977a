// Samples in and out of a chip's tables: loading any sound file, exporting, and drawing.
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

enum { SAMPLE_USUAL_NOTE = -1 }; // the table's own choice

// Replaces a row's sample with a sound file, such that `note` plays it at the file's own pitch.
// It is brought to full scale, keeps the file's loop, and names a row that has no name. A note
// in the report says if it was cut to fit. On failure the module is unchanged.
bool sample_import(ctq_module *module, const ctq_table_kind *table, ctq_row *row, const char *path,
                   int32_t note, ctq_report *report);
// Writes a WAV file, whole or not at all, at the rate of `note` and with the row's loop.
bool sample_export(const ctq_table_kind *table, const ctq_row *row, const char *path, int32_t note,
                   ctq_report *report);

size_t sample_point_count(const ctq_table_kind *table, const ctq_row *row);
// For drawing: splits the sample into `columns` equal parts, and gives the lowest and highest
// value in each, from -1 to 1. With no sample all are 0.
void sample_outline(const ctq_table_kind *table, const ctq_row *row, float *low, float *high,
                    size_t columns);

#endif
