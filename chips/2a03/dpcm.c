#include "chips/2a03/dpcm.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The levels that steps from the centre can reach.
enum { LEVELS = 128 / DPCM_STEP, MIDDLE = DPCM_CENTRE / DPCM_STEP };

const uint16_t dpcm_bit_cycles[2][DPCM_TOP_RATE + 1] = {
    [CTQ_NTSC] = {428, 380, 340, 320, 286, 254, 226, 214, 190, 160, 142, 128, 106, 84, 72, 54},
    [CTQ_PAL] = {398, 354, 316, 298, 276, 236, 210, 198, 176, 148, 132, 118, 98, 78, 66, 50},
};

double dpcm_rate_hz(ctq_region region, uint32_t rate) {
    return (double)(region == CTQ_PAL ? APU_PAL_CLOCK : APU_NTSC_CLOCK) /
           dpcm_bit_cycles[region][rate];
}

size_t dpcm_encoded_size(size_t count) {
    return ((count + 7) / 8 + DPCM_UNPLAYED + DPCM_BLOCK - 1) / DPCM_BLOCK * DPCM_BLOCK;
}

// One step of a Viterbi search. `error` holds the least error of a path to each level; the result
// has a bit set for each level that is best reached from below.
static uint64_t extend_paths(double error[LEVELS], double wanted) {
    double next[LEVELS];
    uint64_t rose = 0;
    for (int level = 0; level < LEVELS; level++) {
        double below = level > 0 ? error[level - 1] : HUGE_VAL;
        double above = level < LEVELS - 1 ? error[level + 1] : HUGE_VAL;
        rose |= (uint64_t)(below < above) << level;
        next[level] = (below < above ? below : above) + (level - wanted) * (level - wanted);
    }
    memcpy(error, next, sizeof next);
    return rose;
}

bool dpcm_encode(const float *samples, size_t count, uint8_t *out) {
    size_t size = dpcm_encoded_size(count);
    size_t bits = (size - DPCM_UNPLAYED) * 8;
    uint64_t *rose = malloc(bits * sizeof *rose);
    if (!rose)
        return false;

    double error[LEVELS];
    for (int level = 0; level < LEVELS; level++)
        error[level] = level == MIDDLE ? 0 : HUGE_VAL;
    for (size_t bit = 0; bit < bits; bit++) {
        double sample = bit < count && isfinite(samples[bit]) ? samples[bit] : 0;
        rose[bit] = extend_paths(error, MIDDLE + sample * (MIDDLE - 1));
    }

    memset(out, DPCM_SILENCE, size);
    memset(out, 0, bits / 8);
    int level = MIDDLE;
    for (size_t bit = bits; bit-- > 0;) {
        bool up = rose[bit] >> (level & (LEVELS - 1)) & 1;
        out[bit / 8] |= (uint8_t)(up << bit % 8);
        level += up ? -1 : 1;
    }
    free(rose);
    return true;
}
