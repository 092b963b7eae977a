// Measurements of sound, for tests and benchmarks. Running out of memory ends the process.

#ifndef TESTS_HARNESS_MEASURE_H
#define TESTS_HARNESS_MEASURE_H

#include "chiptrq/stream.h"

// One channel; full scale is 1.
typedef struct {
    float *samples;
    size_t count;
    uint32_t rate;
} signal_buffer;

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_MID } signal_side;

signal_buffer signal_new(size_t count, uint32_t rate); // silent
// These take `count` left and right pairs.
signal_buffer signal_from_16(const int16_t *pairs, size_t count, uint32_t rate, signal_side side);
signal_buffer signal_from_floats(const float *pairs, size_t count, uint32_t rate, signal_side side);
void signal_free(signal_buffer *signal);
// A view from one time in seconds to another, cut short at the end. It is not to be freed.
signal_buffer signal_part(signal_buffer signal, double from, double to);

double measure_db(double amplitude_ratio);
double measure_rms(signal_buffer signal);
double measure_peak(signal_buffer signal);
double measure_mean(signal_buffer signal);

// The amplitude of the sine at this frequency, which need not be exact.
double measure_tone(signal_buffer signal, double hz);
// The frequency of the strongest sine.
double measure_pitch(signal_buffer signal);

// How many dB below a steady note lies all that is not a harmonic of it, from 30 Hz up to half
// the rate. `hz` must be exact to a part in 100,000; give it half a second or more.
typedef struct {
    double worst; // the strongest one thing, against the strongest harmonic
    double total; // all of it together, against all the harmonics
} aliasing;

aliasing measure_aliasing(signal_buffer signal, double hz);

// Power in dB in the third octaves from 50 Hz to 12.5 kHz.
enum { THIRD_OCTAVES = 25 };
double third_octave_hz(int band);
void measure_third_octaves(signal_buffer signal, double db[THIRD_OCTAVES]);

// How two spectra differ in dB, once the difference in level is taken out, over the third octaves
// from `low_hz` to `high_hz`. A band counts as at most 35 dB below the strongest, and is left
// out if it is that weak in both.
typedef struct {
    double mean;
    double worst;
    double worst_hz;
    double level; // how much louder the first is
} spectrum_gap;

spectrum_gap measure_spectrum_gap(signal_buffer one, signal_buffer other, double low_hz,
                                  double high_hz);

// The correlation, up to 1, of their RMS levels in windows of this many seconds.
double measure_loudness_match(signal_buffer one, signal_buffer other, double window);

#endif
