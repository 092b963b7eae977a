#include "chips/sid/shapes.h"

static void table_ramps(sid_shapes *shapes, const sid_model *model) {
    shapes->ramp_depth = model->bit_ratio < 2 ? SID_RAMP_DEPTH : 0;
    for (uint32_t depth = 0; depth <= SID_RAMP_DEPTH; depth++) {
        uint32_t pieces = 1U << depth;
        uint32_t codes = 1U << (SID_WAVE_BITS - depth);
        for (uint32_t piece = 0; piece < pieces; piece++)
            shapes->ramp_starts[pieces + piece] = sid_dac(model, SID_WAVE_BITS, piece * codes);
        shapes->ramp_slopes[depth] =
            sid_dac(model, SID_WAVE_BITS, codes - 1) / (float)((codes - 1) << SID_WAVE_SHIFT);
    }
}

static void table_blend(sid_stair *stairs, const sid_model *model, uint32_t blend) {
    enum { FINEST = 1 << SID_BLEND_DEPTH, CODES = (SID_WAVE_TOP + 1) / FINEST };
    for (uint32_t piece = 0; piece < FINEST; piece++) {
        float sum = 0;
        for (uint32_t code = piece * CODES; code < (piece + 1) * CODES; code++) {
            uint32_t output = sid_blend_output(model, blend, code);
            sum += output ? sid_dac(model, SID_WAVE_BITS, output) : 0;
        }
        stairs[FINEST + piece].level = sum / CODES;
    }
    for (uint32_t i = FINEST - 1; i > 0; i--)
        stairs[i].level = (stairs[2 * i].level + stairs[2 * i + 1].level) / 2;

    for (uint32_t half = 1; half < FINEST; half *= 2) {
        for (uint32_t i = 4 * half; i-- > 2 * half;) {
            bool goes_on = (i + 1) % half != 0 && stairs[i + 1].level == stairs[i].level;
            stairs[i].run = goes_on ? stairs[i + 1].run + 1 : 1;
        }
    }
}

void sid_shapes_init(sid_shapes *shapes, const sid_model *model) {
    for (uint32_t code = 0; code < 256; code++) {
        shapes->envelope[code] = sid_dac(model, 8, code);
        shapes->noise[code] = sid_dac(model, SID_WAVE_BITS, code << (SID_WAVE_BITS - 8));
    }
    table_ramps(shapes, model);
    for (uint32_t blend = 0; blend < SID_BLENDS; blend++)
        table_blend(shapes->blends[blend], model, blend);
}
