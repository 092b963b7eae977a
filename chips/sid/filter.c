#include "chips/sid/filter.h"

#include "chips/sid/registers.h"

#include <math.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { CUTOFF_BITS = 11, TOP_SETTING = 15 };
enum { SHUT_BELOW = 0x300 }; // the cutoff under which loud signals damp the 6581's resonance
enum { BAND, LOW };          // the integrators

static const double MAX_ANGLE = 0.9;  // a cutoff a little above half the output rate
static const double INAUDIBLE = 1e-7; // a charge that need no longer be followed
static const double VANISHING = 1e-30;
// A second. With fewer, high cutoffs are out of reach and the distortion feeds on itself.
static const double FEWEST_STEPS = 88200;

void sid_filter_init(sid_filter *filter, const sid_model *model, double ticks_per_second,
                     bool wide) {
    filter->wide = wide;
    filter->model = model;
    filter->steps = (uint32_t)ceil(FEWEST_STEPS / ticks_per_second);
    filter->radians_per_hz = M_PI / (ticks_per_second * filter->steps);
    sid_tuning *tuning = &filter->tuning;
    tuning->max_gain = tan(MAX_ANGLE);
    tuning->low_give = model->low_give;
    tuning->rail_give = model->rail_give;
    tuning->rail_start = (tuning->rail_give - tuning->low_give) * model->rail;
}

// `place` runs from 0 at the first knot to 1 at the last.
static double along(const float *knots, uint32_t count, double place) {
    double position = place * (count - 1);
    uint32_t knot = position < count - 1 ? (uint32_t)position : count - 2;
    return knots[knot] + (knots[knot + 1] - knots[knot]) * (position - knot);
}

static void tune_cutoff(sid_filter *filter, uint32_t cutoff) {
    const sid_model *model = filter->model;
    sid_tuning *tuning = &filter->tuning;
    double bias_hz = along(model->curve, SID_CURVE_KNOTS, sid_dac(model, CUTOFF_BITS, cutoff));
    double hz = model->floor_hz + (bias_hz > 0 ? bias_hz : 0);
    double angle = hz * filter->radians_per_hz;
    double per_hz = tan(angle < MAX_ANGLE ? angle : MAX_ANGLE) / hz;
    // A gain is the sum of two rectified halves.
    for (int i = BAND; i <= LOW; i++) {
        tuning->floor[i] = model->floor_hz * per_hz;
        tuning->bias[i] = bias_hz * per_hz / 2;
        tuning->rising[i] = model->drives[i].rising * per_hz / 2;
        tuning->falling[i] = -model->drives[i].falling * per_hz / 2;
        tuning->charge[i] = model->drives[i].charge * per_hz / 2;
    }
}

// Loading: the op-amps are weak, so each input that is switched in softens the others.
static double loaded_gain(const sid_model *model, uint32_t inputs, int usual) {
    return 1 / (1 + model->input_load * (double)(__builtin_popcount(inputs) - usual));
}

static void tune_mixer(sid_filter *filter, uint32_t routed, uint32_t mode) {
    const sid_model *model = filter->model;
    sid_tuning *tuning = &filter->tuning;
    uint32_t direct = ~routed & (mode & SID_VOICE_3_OFF ? SID_ROUTING >> 1 : SID_ROUTING);
    uint32_t outputs = mode & (SID_LOW_PASS | SID_BAND_PASS | SID_HIGH_PASS);
    double volume = mode & SID_VOLUME;
    double gain = volume * (1.0 / TOP_SETTING + model->volume_sag) /
                  (1 + model->volume_sag * volume) *
                  loaded_gain(model, direct | outputs, SID_VOICES);
    tuning->volume = gain;
    tuning->intake = loaded_gain(model, routed, 1);
    // The summer inverts, and so does each integrator.
    tuning->high = mode & SID_HIGH_PASS ? -model->high_gain * gain : 0;
    tuning->band = mode & SID_BAND_PASS ? model->band_gain * gain : 0;
    tuning->band += tuning->high * model->band_give;
    tuning->low = mode & SID_LOW_PASS ? -model->low_gain * gain : 0;
}

void sid_filter_tune(sid_filter *filter, const uint8_t *registers) {
    uint32_t cutoff = (uint32_t)registers[SID_CUTOFF_HIGH] << 3 | (registers[SID_CUTOFF_LOW] & 7);
    double resonance = registers[SID_RESONANCE_ROUTING] >> 4;
    uint32_t routed = registers[SID_RESONANCE_ROUTING] & SID_ROUTING;
    tune_cutoff(filter, cutoff);
    tune_mixer(filter, routed, registers[SID_MODE_VOLUME]);
    filter->tuning.damping =
        along(filter->model->damping, SID_DAMPING_KNOTS, resonance / TOP_SETTING);
    double shut = cutoff < SHUT_BELOW ? 1 - (double)cutoff / SHUT_BELOW : 0;
    for (int i = BAND; i <= LOW; i++)
        filter->tuning.squeeze[i] =
            filter->model->drives[i].squeeze * shut * resonance / TOP_SETTING;
    filter->fed = routed != 0;
    if (filter->fed)
        filter->draining = SID_SPLINE_TAPS;
}

// Three silent voices do not reach the rail.
void sid_filter_settle(sid_filter *filter, double direct, double routed) {
    const sid_tuning *tuning = &filter->tuning;
    double charge = routed / (1 + (tuning->damping - 1) * filter->model->low_give);
    double give = charge * filter->model->low_give;
    filter->direct.sum = (sid_pair){direct, 0};
    filter->routed.sum = (sid_pair){routed, 0};
    filter->loop = (sid_loop){.band_charge = give, .low_charge = charge};
    filter->rest = direct + tuning->band * give + tuning->low * (charge - give);
}

typedef int64_t pair_bits __attribute__((vector_size(sizeof(sid_pair))));

INLINE sid_pair magnitude(sid_pair x) {
    return (sid_pair)((pair_bits)x & INT64_MAX);
}

INLINE sid_pair rectify(sid_pair x) {
#ifdef __SSE2__
    return _mm_max_pd(x, _mm_setzero_pd());
#else
    return (sid_pair)((pair_bits)x & (x > 0));
#endif
}

// The 6581's distortion: its integrators' resistors are transistors that the signal itself opens,
// so the cutoff rises with the level, most of all where the register leaves them nearly shut.
INLINE sid_pair integrator_gains(const sid_tuning *tuning, sid_pair inputs, double low_charge) {
    sid_pair bias = tuning->bias + tuning->charge * low_charge;
    return tuning->floor + rectify(bias + tuning->rising * inputs) +
           rectify(bias + tuning->falling * inputs);
}

// What a step needs of its gains.
typedef struct {
    sid_pair shares; // of the drive, in the high-pass and in the band-pass's rise
    double feedback;
    double low_gain;
} step_weights;

INLINE step_weights weigh(const sid_tuning *tuning, sid_pair gains, double squeeze) {
    double low_gain = gains[LOW] < tuning->max_gain ? gains[LOW] : tuning->max_gain;
    double feedback = tuning->damping + squeeze + low_gain;
    return (step_weights){(sid_pair){1, gains[BAND]} / (1 + gains[BAND] * feedback), feedback,
                          low_gain};
}

// The loop, with `give` for how far the low-pass op-amp's input has moved:
//
//     high = input - low - damping band      band' = band_gain high
//     low = charge - give                    charge' = low_gain (band - give)
//
// The gains and the damping are worked out two steps ahead, and the weights one, so that the
// division need not be waited for. Gains that lag pump the resonance until it rings an octave below
// the note, so they follow where the signal is heading.
INLINE double step_distorting(const sid_tuning *tuning, sid_loop *loop, step_weights *next,
                              double input) {
    const step_weights now = *next;
    *next = weigh(tuning, loop->gains[1], loop->squeezes[1]);

    double gentle = loop->low_charge * tuning->low_give;
    double hard = loop->low_charge * tuning->rail_give - tuning->rail_start;
    double give = gentle > hard ? gentle : hard;
    double drive =
        input - loop->low_charge - now.feedback * loop->band_charge + (1 + now.low_gain) * give;
    double high = now.shares[0] * drive;
    double band_step = now.shares[1] * drive;
    double band = loop->band_charge + band_step;
    double across = loop->band_charge - give + band_step;
    double low_step = now.low_gain * across;
    double low = loop->low_charge - give + low_step;

    sid_pair inputs = {high, across};
    sid_pair squeeze = magnitude(inputs) * tuning->squeeze;
    loop->gains[0] = loop->gains[1];
    loop->gains[1] = integrator_gains(tuning, 2 * inputs - loop->inputs, loop->low_charge);
    loop->squeezes[0] = loop->squeezes[1];
    loop->squeezes[1] = squeeze[BAND] + squeeze[LOW];
    loop->inputs = inputs;
    loop->band_charge = band + band_step;
    loop->low_charge += 2 * now.low_gain * across;
    return tuning->high * high + tuning->band * band + tuning->low * low;
}

INLINE void run_distorting(sid_filter *filter, size_t from, size_t to, uint32_t steps, float *out) {
    const sid_tuning tuning = filter->tuning;
    const double rest = filter->rest;
    sid_pair direct = filter->direct.sum;
    sid_pair routed = filter->routed.sum;
    sid_loop loop = filter->loop;
    step_weights weights = weigh(&tuning, loop.gains[0], loop.squeezes[0]);
    for (size_t tick = from; tick < to; tick++) {
        double input = sid_bus_read(&filter->routed, &routed, tick);
        double sum = step_distorting(&tuning, &loop, &weights, input);
        for (uint32_t step = 1; step < steps; step++)
            sum += step_distorting(&tuning, &loop, &weights, input);
        out[tick] = (float)(sid_bus_read(&filter->direct, &direct, tick) - rest + sum / steps);
    }
    filter->direct.sum = direct;
    filter->routed.sum = routed;
    filter->loop = loop;
}

SID_WITH_AVX2 static void run_distorting_wide(sid_filter *filter, size_t from, size_t to,
                                              float *out) {
    run_distorting(filter, from, to, 1, out);
}

// With constant gains the same loop multiplies out into weights of the band-pass charge and of
// the input less the low-pass charge.
static void run_linear(sid_filter *filter, size_t from, size_t to, float *out) {
    const sid_tuning *tuning = &filter->tuning;
    const double gain = integrator_gains(tuning, (sid_pair){0, 0}, 0)[BAND];
    const double feedback = tuning->damping + gain;
    const sid_pair high = (sid_pair){-feedback, 1} / (1 + gain * feedback);
    const sid_pair band = (sid_pair){1, 0} + high * gain;
    const sid_pair band_next = band + high * gain;
    const sid_pair low_step = band * (2 * gain);
    const sid_pair heard = high * tuning->high + band * (tuning->band + gain * tuning->low);
    const double low_heard = tuning->low;
    const double rest = filter->rest;
    sid_pair direct = filter->direct.sum;
    sid_pair routed = filter->routed.sum;
    double band_charge = filter->loop.band_charge;
    double low_charge = filter->loop.low_charge;
    for (size_t tick = from; tick < to; tick++) {
        double error = sid_bus_read(&filter->routed, &routed, tick) - low_charge;
        out[tick] = (float)(sid_bus_read(&filter->direct, &direct, tick) - rest +
                            heard[0] * band_charge + heard[1] * error + low_heard * low_charge);
        low_charge = low_charge + low_step[0] * band_charge + low_step[1] * error;
        band_charge = band_next[0] * band_charge + band_next[1] * error;
    }
    filter->direct.sum = direct;
    filter->routed.sum = routed;
    filter->loop.band_charge = band_charge;
    filter->loop.low_charge = low_charge;
}

static void run_direct(sid_filter *filter, size_t from, size_t to, float *out) {
    const double rest = filter->rest;
    sid_pair direct = filter->direct.sum;
    for (size_t tick = from; tick < to; tick++)
        out[tick] = (float)(sid_bus_read(&filter->direct, &direct, tick) - rest);
    filter->direct.sum = direct;
}

// A charge that died away for ever would end up subnormal, and slow.
static double flushed(double charge) {
    return fabs(charge) < VANISHING ? 0 : charge;
}

void sid_filter_run(sid_filter *filter, uint32_t from, uint32_t to, float *out) {
    bool spent = fabs(filter->loop.band_charge) + fabs(filter->loop.low_charge) < INAUDIBLE;
    if (spent && filter->draining == 0)
        run_direct(filter, from, to, out);
    else if (filter->steps > 1) // without drives and gives it is linear
        run_distorting(filter, from, to, filter->steps, out);
    else if (filter->model->distorts && filter->wide)
        run_distorting_wide(filter, from, to, out);
    else if (filter->model->distorts)
        run_distorting(filter, from, to, 1, out);
    else
        run_linear(filter, from, to, out);
    filter->loop.band_charge = flushed(filter->loop.band_charge);
    filter->loop.low_charge = flushed(filter->loop.low_charge);
    if (!filter->fed)
        filter->draining -= to - from < filter->draining ? to - from : filter->draining;
}
