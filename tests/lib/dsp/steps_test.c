#include "lib/dsp/noise.h"
#include "lib/dsp/steps.h"
#include "tests/harness/measure.h"
#include "tests/harness/test.h"

enum { RATE = 44100, FINE = 1000 }; // cycles in a sample

// The gain at a frequency, from one step at each of many places between two samples: what they
// have in common is the signal, and the rest is aliasing.
static double gain_at(const step_kernel *kernel, bool crowded, double hz) {
    _Alignas(64) float out[CORE_MAX_SPAN];
    step_buffer buffer;
    double re = 0;
    double im = 0;
    for (uint32_t cycle = 0; cycle < FINE; cycle += 8) {
        steps_init(&buffer, &(core_setup){.rate = RATE, .kernel = kernel}, 0);
        steps_begin(&buffer, &(core_span){2 * FINE, 40, 0, (UINT64_C(1) << 32) / FINE});
        buffer.crowded = crowded;
        steps_add(&buffer, cycle + FINE, 1);
        steps_finish(&buffer, out);
        CHECK_NEAR(out[39], 1, 1e-6);
        for (int i = 0; i < 40; i++) {
            double rise = out[i] - (i ? out[i - 1] : 0);
            double angle = 2 * M_PI * hz / RATE * (i - (double)cycle / FINE - 1);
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
    for (int crowded = 0; crowded < 2; crowded++) {
        for (int hz = 1000; hz <= 16000; hz += 1500)
            CHECK_NEAR(gain_at(&kernel, crowded, hz), 0, 0.3);
        for (int hz = RATE / 2; hz < 2 * RATE - 1000; hz += hz < 25000 ? 150 : 1100) {
            double gain = gain_at(&kernel, crowded, hz);
            CHECK_THAT(gain < (hz < 31000 ? -80 : -90), "%.1f dB at %d Hz", gain, hz);
        }
    }
}

// The step lies anywhere in its span, and its tail runs on through short spans that are not
// crowded.
TEST(a_step_in_a_crowded_span_is_within_90_db_of_one_in_a_quiet_span) {
    step_kernel kernel;
    step_kernel_init(&kernel, vector_loops_best());
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 200; round++) {
        step_buffer buffers[2];
        float out[2][CORE_MAX_SPAN];
        uint32_t samples = round % 4 ? test_random(&seed, 70) : CORE_MAX_SPAN;
        uint32_t cycle =
            round % 3 ? test_random(&seed, (samples + 2) * FINE) : (samples + 2) * FINE - 1;
        for (uint32_t span = 0; span < 4; span++, samples = 13) {
            for (int crowded = 0; crowded < 2; crowded++) {
                step_buffer *buffer = &buffers[crowded];
                if (span == 0)
                    steps_init(buffer, &(core_setup){.rate = RATE, .kernel = &kernel}, 0);
                steps_begin(buffer, &(core_span){cycle, samples, 0, (UINT64_C(1) << 32) / FINE});
                buffer->crowded = crowded && span % 2 == 0;
                if (span == 0)
                    steps_add(buffer, cycle, 1);
                steps_finish(buffer, out[crowded]);
            }
            for (uint32_t i = 0; i < samples; i++)
                CHECK_NEAR(out[1][i], out[0][i], 3e-5);
        }
        CHECK_NEAR(out[1][samples - 1], 1, 1e-5);
    }
}

TEST(pulses_and_noise_are_listed_step_for_step_at_every_width) {
    step_kernel kernel;
    uint64_t seed = 1;
    for (uint32_t width = 0; vector_loops_at(width); width++) {
        step_kernel_init(&kernel, vector_loops_at(width));
        for (uint32_t count = 0; count < 700; count += 1 + count / 8) {
            step_buffer buffer = {.kernel = &kernel};
            const step_queue *queue = &buffer.queue;
            uint64_t firings =
                (uint64_t)test_random(&seed, INT32_MAX) << 32 | test_random(&seed, INT32_MAX);
            steps_add_pulse(&buffer, (step_pulse){5, 3, 11, count, 0.5F});
            steps_add_noise(&buffer, firings, (divider){9, 7}, -2);
            uint32_t at = 0;
            for (; at < count; at++)
                CHECK(queue->cycles[at] == 5 + at / 2 * 11 + at % 2 * 3 &&
                      queue->sizes[at] == (at % 2 ? -0.5F : 0.5F));
            for (uint32_t bit = 0; bit < NOISE_BATCH; at += (uint32_t)(firings >> bit++) & 1)
                CHECK(!(firings >> bit & 1) || (queue->cycles[at] == 9 + 7 * bit &&
                                                queue->sizes[at] == ((at - count) % 2 ? 2 : -2)));
            CHECK_EQ(queue->count, at);
        }
    }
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

TEST(a_high_pass_leaves_nothing_of_a_steady_level) {
    step_kernel kernel = {.loops = vector_loops_best()};
    pole_filter filter;
    filter_high_pass(&filter, &(core_setup){.rate = RATE, .kernel = &kernel}, 2);
    float samples[CORE_MAX_SPAN + VECTOR_BLOCK];
    for (uint32_t span = 0; span < 120; span++) {
        for (size_t i = 0; i < sizeof samples / sizeof *samples; i++)
            samples[i] = 0.9F;
        filter_run(&filter, samples, samples, 735);
    }
    CHECK_NEAR(samples[0], 0, 1e-6);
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
