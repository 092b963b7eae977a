#include "lib/dsp/filter.h"

#include "lib/dsp/kernel.h"

#include <math.h>

// Far below hearing, and far above the denormal numbers on which some processors crawl.
static const float SILENCE = 1e-12F;

static double pole_at(const core_setup *setup, double hz) {
    return exp(-2 * M_PI * hz / setup->rate);
}

static float power_of(double pole, int exponent) {
    float power = (float)pow(pole, exponent);
    return power < SILENCE ? 0 : power;
}

static void design(pole_filter *filter, const core_setup *setup, double pole, double now,
                   double before) {
    *filter = (pole_filter){.before = (float)before, .loops = setup->kernel->loops};
    for (int i = 0; i < 4; i++) {
        filter->first_powers[i] = power_of(pole, i);
        filter->weights[i] =
            (float)(now * power_of(pole, i) + (i ? before * power_of(pole, i - 1) : 0));
        filter->steady += (float)((now + before) * power_of(pole, i));
    }
    for (int i = 0; i < 3; i++)
        filter->powers[i] = power_of(pole, 4 << i);
}

// The zero is placed so that the gain is the circuit's both at DC and at a third of the rate.
void filter_low_pass(pole_filter *filter, const core_setup *setup, double hz) {
    double pole = pole_at(setup, hz);
    double sum = 1 - pole;
    double ratio = setup->rate / (3 * hz);
    double power = (1 + pole + pole * pole) / (1 + ratio * ratio);
    double difference = sqrt(fmax(0, (4 * power - sum * sum) / 3));
    design(filter, setup, pole, (sum + difference) / 2, (sum - difference) / 2);
}

void filter_high_pass(pole_filter *filter, const core_setup *setup, double hz) {
    double pole = pole_at(setup, hz);
    design(filter, setup, pole, (1 + pole) / 2, -(1 + pole) / 2);
}

void filter_leaky_sum(pole_filter *filter, const core_setup *setup, double hz) {
    design(filter, setup, pole_at(setup, hz), 1, 0);
}

void filter_run(pole_filter *filter, const float *in, float *out, uint32_t count) {
    if (count == 0)
        return;
    float input = in[count - 1];
    filter->loops->filter(filter, in, out, count);
    float carried = filter->before * input + filter->first_powers[1] * out[count - 1];
    filter->carried = fabsf(carried) < SILENCE ? 0 : carried;
}
