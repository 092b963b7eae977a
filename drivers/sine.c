#include "drivers/sine.h"

uint8_t sine_size(uint32_t step) {
    static const uint8_t quarter_wave[SINE_HALF_WAVE / 2 + 1] = {
        0, 24, 49, 74, 97, 120, 141, 161, 180, 197, 212, 224, 235, 244, 250, 253, 255,
    };
    step %= SINE_HALF_WAVE;
    return quarter_wave[step <= SINE_HALF_WAVE / 2 ? step : SINE_HALF_WAVE - step];
}
