#include "tests/harness/measure.h"

#include <math.h>
#include <stdlib.h>

enum {
    LONGEST_TRANSFORM = 1 << 16,
    BAND_TRANSFORM = 1 << 13,
    LOBE = 8, // bins on each side of a sine that the window spreads it over
};

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

signal_buffer signal_new(size_t count, uint32_t rate) {
    return (signal_buffer){allocate(count, sizeof(float)), count, rate};
}

static float pick(float left, float right, signal_side side) {
    return side == SIDE_MID ? (left + right) / 2 : side == SIDE_LEFT ? left : right;
}

signal_buffer signal_from_16(const int16_t *pairs, size_t count, uint32_t rate, signal_side side) {
    signal_buffer signal = signal_new(count, rate);
    for (size_t i = 0; i < count; i++)
        signal.samples[i] = pick(pairs[2 * i], pairs[2 * i + 1], side) / INT16_MAX;
    return signal;
}

signal_buffer signal_from_floats(const float *pairs, size_t count, uint32_t rate,
                                 signal_side side) {
    signal_buffer signal = signal_new(count, rate);
    for (size_t i = 0; i < count; i++)
        signal.samples[i] = pick(pairs[2 * i], pairs[2 * i + 1], side);
    return signal;
}

void signal_free(signal_buffer *signal) {
    free(signal->samples);
    *signal = (signal_buffer){0};
}

signal_buffer signal_part(signal_buffer signal, double from, double to) {
    size_t last = (size_t)fmin(to * signal.rate, (double)signal.count);
    size_t first = (size_t)fmin(from * signal.rate, (double)last);
    return (signal_buffer){signal.samples + first, last - first, signal.rate};
}

double measure_db(double amplitude_ratio) {
    return 20 * log10(fmax(amplitude_ratio, 1e-15));
}

double measure_rms(signal_buffer signal) {
    double sum = 0;
    for (size_t i = 0; i < signal.count; i++)
        sum += (double)signal.samples[i] * signal.samples[i];
    return sqrt(sum / (double)signal.count);
}

double measure_peak(signal_buffer signal) {
    double peak = 0;
    for (size_t i = 0; i < signal.count; i++)
        peak = fmax(peak, fabsf(signal.samples[i]));
    return peak;
}

double measure_mean(signal_buffer signal) {
    double sum = 0;
    for (size_t i = 0; i < signal.count; i++)
        sum += signal.samples[i];
    return sum / (double)signal.count;
}

typedef struct {
    double re;
    double im;
} phasor;

static phasor times(phasor a, phasor b) {
    return (phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static void transform(phasor *points, size_t size) {
    for (size_t i = 1, mirror = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; mirror & bit; bit /= 2)
            mirror ^= bit;
        mirror |= bit;
        if (i < mirror) {
            phasor kept = points[i];
            points[i] = points[mirror];
            points[mirror] = kept;
        }
    }
    for (size_t half = 1; half < size; half *= 2) {
        const phasor turn = {cos(M_PI / (double)half), -sin(M_PI / (double)half)};
        for (size_t start = 0; start < size; start += 2 * half) {
            phasor twiddle = {1, 0};
            for (size_t i = start; i < start + half; i++, twiddle = times(twiddle, turn)) {
                phasor even = points[i];
                phasor odd = times(points[i + half], twiddle);
                points[i] = (phasor){even.re + odd.re, even.im + odd.im};
                points[i + half] = (phasor){even.re - odd.re, even.im - odd.im};
            }
        }
    }
}

// Scaled so that the bins around a sine add up to the square of its amplitude.
typedef struct {
    double *power;
    size_t bins;
    double bin_hz;
} spectrum;

// The mean over as many transforms as fit. The window is a power of a sine: 2 is Hann's, and 10
// leaks less than -130 dB beyond LOBE bins.
static spectrum analyse(signal_buffer signal, size_t size, int window_power) {
    while (size > signal.count)
        size /= 2;
    if (size < 2)
        abort();
    spectrum result = {allocate(size / 2, sizeof(double)), size / 2, signal.rate / (double)size};
    phasor *points = allocate(size, sizeof *points);
    double *window = allocate(size, sizeof *window);
    const size_t hop = size / 2;
    const size_t passes = (signal.count - size) / hop + 1;
    double scale = 0;
    for (size_t i = 0; i < size; i++) {
        window[i] = pow(sin(M_PI * (double)i / (double)size), window_power);
        scale += window[i] * window[i] * (double)(size * passes) / 4;
    }
    for (size_t pass = 0; pass < passes; pass++) {
        for (size_t i = 0; i < size; i++)
            points[i] = (phasor){signal.samples[pass * hop + i] * window[i], 0};
        transform(points, size);
        for (size_t i = 0; i < result.bins; i++)
            result.power[i] += (points[i].re * points[i].re + points[i].im * points[i].im) / scale;
    }
    free(points);
    free(window);
    return result;
}

static spectrum analyse_finely(signal_buffer signal) {
    return analyse(signal, LONGEST_TRANSFORM, 10);
}

static double power_between(spectrum of, double low_hz, double high_hz) {
    double sum = 0;
    for (size_t i = (size_t)ceil(fmax(0, low_hz) / of.bin_hz);
         i < of.bins && (double)i * of.bin_hz < high_hz; i++)
        sum += of.power[i];
    return sum;
}

double measure_tone(signal_buffer signal, double hz) {
    spectrum fine = analyse_finely(signal);
    double power = power_between(fine, hz - LOBE * fine.bin_hz, hz + LOBE * fine.bin_hz);
    free(fine.power);
    return sqrt(power);
}

double measure_pitch(signal_buffer signal) {
    spectrum fine = analyse_finely(signal);
    size_t peak = LOBE;
    for (size_t i = LOBE; i + LOBE < fine.bins; i++)
        if (fine.power[i] > fine.power[peak])
            peak = i;
    double power = 0;
    double moment = 0;
    for (size_t i = peak - LOBE; i <= peak + LOBE && i < fine.bins; i++) {
        power += fine.power[i];
        moment += fine.power[i] * (double)i;
    }
    free(fine.power);
    return moment / power * fine.bin_hz;
}

aliasing measure_aliasing(signal_buffer signal, double hz) {
    spectrum fine = analyse_finely(signal);
    double strongest[2] = {0}; // of the rest, and of the harmonics
    double sum[2] = {0};
    for (size_t i = (size_t)fmax(LOBE, 30 / fine.bin_hz); i < fine.bins; i++) {
        double at = (double)i * fine.bin_hz;
        double nearest = round(at / hz) * hz;
        bool harmonic = fabs(at - nearest) <= LOBE * fine.bin_hz && 2 * nearest <= signal.rate;
        strongest[harmonic] = fmax(strongest[harmonic], fine.power[i]);
        sum[harmonic] += fine.power[i];
    }
    free(fine.power);
    return (aliasing){measure_db(sqrt(strongest[1] / strongest[0])),
                      measure_db(sqrt(sum[1] / sum[0]))};
}

double third_octave_hz(int band) {
    return 1000 * pow(10, (band - 13) / 10.0);
}

void measure_third_octaves(signal_buffer signal, double db[THIRD_OCTAVES]) {
    const double half_band = pow(10, 0.05);
    spectrum coarse = analyse(signal, BAND_TRANSFORM, 2);
    for (int band = 0; band < THIRD_OCTAVES; band++) {
        double hz = third_octave_hz(band);
        db[band] = measure_db(sqrt(power_between(coarse, hz / half_band, hz * half_band) / 2));
    }
    free(coarse.power);
}

spectrum_gap measure_spectrum_gap(signal_buffer one, signal_buffer other, double low_hz,
                                  double high_hz) {
    double db[2][THIRD_OCTAVES];
    double floor[2] = {-INFINITY, -INFINITY};
    measure_third_octaves(one, db[0]);
    measure_third_octaves(other, db[1]);
    for (int i = 0; i < 2 * THIRD_OCTAVES; i++)
        floor[i % 2] = fmax(floor[i % 2], db[i % 2][i / 2] - 35);
    for (int i = 0; i < 2 * THIRD_OCTAVES; i++)
        db[i % 2][i / 2] = fmax(db[i % 2][i / 2], floor[i % 2]);

    int bands[THIRD_OCTAVES];
    int count = 0;
    for (int band = 0; band < THIRD_OCTAVES; band++)
        if (third_octave_hz(band) > low_hz * 0.98 && third_octave_hz(band) < high_hz * 1.02 &&
            (db[0][band] > floor[0] || db[1][band] > floor[1]))
            bands[count++] = band;
    spectrum_gap gap = {0};
    for (int i = 0; i < count; i++)
        gap.level += (db[0][bands[i]] - db[1][bands[i]]) / count;
    for (int i = 0; i < count; i++) {
        double size = fabs(db[0][bands[i]] - db[1][bands[i]] - gap.level);
        gap.mean += size / count;
        if (size > gap.worst) {
            gap.worst = size;
            gap.worst_hz = third_octave_hz(bands[i]);
        }
    }
    return gap;
}

double measure_loudness_match(signal_buffer one, signal_buffer other, double window) {
    double seconds = fmin((double)one.count / one.rate, (double)other.count / other.rate);
    int count = (int)(seconds / window);
    double sum_a = 0, sum_b = 0, sum_aa = 0, sum_bb = 0, sum_ab = 0;
    for (int i = 0; i < count; i++) {
        double a = measure_rms(signal_part(one, i * window, (i + 1) * window));
        double b = measure_rms(signal_part(other, i * window, (i + 1) * window));
        sum_a += a;
        sum_b += b;
        sum_aa += a * a;
        sum_bb += b * b;
        sum_ab += a * b;
    }
    double spread = (count * sum_aa - sum_a * sum_a) * (count * sum_bb - sum_b * sum_b);
    return spread > 0 ? (count * sum_ab - sum_a * sum_b) / sqrt(spread) : 0;
}
