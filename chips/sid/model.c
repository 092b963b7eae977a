#include "chips/sid/model.h"

static const sid_model mos_6581 = {
    .saw_loses_top_bit = true,
    .float_time = 54000,
    .fade_time = 1400,
    .refill_time = 50000,
    .blends = {{0.60F, 0.63F, 1.70F, -1.96F},
               {1.20F, 0.88F, 0.96F, -0.77F},
               {1.04F, 0.88F, 0.29F, 1.82F},
               {1.03F, 0.93F, 0.12F, 2.24F}},

    .bit_ratio = 1.935F,
    .wave_zero = 0.216F,
    .voice_offset = 0.35F,
    .input_load = 0.092F,
    .volume_sag = 0.01F,

    .distorts = true,
    .floor_hz = 271,
    .curve = {-2930, -2090, -920, 200, 1930, 3760, 5590, 7390, 8660, 9720, 10730, 11600, 12410,
              13190, 13970, 14740, 15520},
    .damping = {1.16F, 0.915F, 0.698F, 0.31F},
    .low_gain = 0.933F,
    .band_gain = 0.716F,
    .high_gain = 0.499F,

    .drives = {{4240, 8670, 150, 0.3F}, {14730, 6580, -1660, 0.12F}},
    .band_give = 0.282F,
    .low_give = 0.185F,
    .rail = 1.88F,
    .rail_give = 0.693F,
};

static const sid_model mos_8580 = {
    .float_time = 800000,
    .fade_time = 50000,
    .refill_time = 986000,
    .blends = {{0.62F, 0.43F, 0.36F, -0.04F},
               {0.93F, 0.70F, 0.09F, 1.10F},
               {0.81F, 0.69F, 0.06F, 0.97F},
               {0.81F, 0.56F, 0.05F, 0.52F}},

    .bit_ratio = 2,
    .wave_zero = 0.6F,
    .voice_offset = -0.056F,
    .input_load = 0.015F,

    .floor_hz = 4,
    .curve = {0, 880, 1770, 2660, 3540, 4440, 5340, 6240, 7140, 8000, 8830, 9650, 10450, 11150,
              11800, 12400, 12920},
    .damping = {1.44F, 0.902F, 0.582F, 0.392F},
    .low_gain = 1.04F,
    .band_gain = 1.03F,
    .high_gain = 1.04F,
};

const sid_model *sid_model_at(uint32_t index) {
    return index == SID_8580 ? &mos_8580 : &mos_6581;
}

// Kinked DACs: in the 6581's ladders a bit weighs less than all those below it together, so the
// output falls back wherever a high bit comes on.
float sid_dac(const sid_model *model, uint32_t bits, uint32_t code) {
    float weight = 1;
    float sum = 0;
    float full = 0;
    for (uint32_t bit = 0; bit < bits; bit++) {
        sum += weight * (float)(code >> bit & 1);
        full += weight;
        weight *= model->bit_ratio;
    }
    return sum / full;
}
