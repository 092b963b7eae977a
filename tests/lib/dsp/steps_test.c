#include "lib/dsp/noise.h"
#include "lib/dsp/steps.h"
#include "tests/harness/measure.h"
#include "tests/harness/test.h"

enum { RATE = 44100, FINE = 1000 }; // cycles in a sample

// The gain at a frequency, from one step at each of many places between two samples: what they
// have in common is the signal, and the rest is aliasing.
static double gain_at(const step_kernel *kernel, double hz) {
    _Alignas(64) float out[CORE_MAX_SPAN];
    step_buffer buffer;
    double re = 0;
    double im = 0;
    for (uint32_t cycle = 0; cycle < FINE; cycle += 8) {
        steps_init(&buffer, &(core_setup){.rate = RATE, .kernel = kernel}, 0);
        steps_begin(&buffer, &(core_span){FINE, 40, 0, (UINT64_C(1) << 32) / FINE});
        steps_add(&buffer, cycle, 1);
        steps_finish(&buffer, out);
        CHECK_NEAR(out[39], 1, 1e-6);
        for (int i = 0; i < 40; i++) {
            double rise = out[i] - (i ? out[i - 1] : 0);
            double angle = 2 * M_PI * hz / RATE * (i - (double)cycle / FINE);
            re += rise * cos(angle) * 8 / FINE;
            im += rise * sin(angle) * 8 / FINE;
        }
    }
    double half_turn = M_PI * hz / RATE; // taking the rises of the samples was a filter too
    return measure_db(hypot(re, im) * half_turn / fabs(sin(half_turn)));
}

TEST(a_step_is_flat_to_16_khz_and_80_db_down_from_half_the_rate) {
    step_kernel kernel;
    step_kernel_init(&kernel, vector_loops_best());
    for (int hz = 1000; hz <= 16000; hz += 1500)
        CHECK_NEAR(gain_at(&kernel, hz), 0, 0.3);
    for (int hz = RATE / 2; hz < 43000; hz += hz < 25000 ? 150 : 1100)
        CHECK_THAT(gain_at(&kernel, hz) < -80, "%.1f dB at %d Hz", gain_at(&kernel, hz), hz);
}

TEST(noise_that_catches_up_in_long_strides_ends_where_single_shifts_do) {
    const shift_register kinds[] = {{1, 15, 1, 0}, {1, 15, 6, 0}, {1, 16, 3, 0}, {1, 16, 0, 0}};
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        shift_register stepped = kinds[kind];
        for (uint32_t owed = 0; owed < 600; owed++, noise_shift(&stepped, 1)) {
            shift_register late = kinds[kind];
            late.owed = owed;
            noise_catch_up(&late);
            CHECK_EQ(late.bits, stepped.bits);
        }
    }
}

TEST(a_filter_opened_sixteen_deep_is_the_plain_recursion_in_spans_of_any_length) {
    step_kernel kernel;
    step_kernel_init(&kernel, vector_loops_best());
    pole_filter filter;
    filter_high_pass(&filter, &(core_setup){.rate = RATE, .kernel = &kernel}, 440);
    const double pole = exp(-2 * M_PI * 440 / RATE);
    double input = 0;
    double output = 0;
    uint64_t seed = 1;
    for (uint32_t count = 0; count < 70; count++) {
        float in[CORE_MAX_SPAN] = {0};
        float out[CORE_MAX_SPAN];
        for (uint32_t i = 0; i < count; i++)
            in[i] = (float)test_random(&seed, 1000) / 1000;
        filter_run(&filter, in, out, count);
        for (uint32_t i = 0; i < count; i++) {
            output = pole * output + (1 + pole) / 2 * (in[i] - input);
            CHECK_NEAR(out[i], output, 1e-5);
            input = in[i];
        }
    }
}
