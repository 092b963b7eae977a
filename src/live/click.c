#include "src/live/click.h"

#include <math.h>

enum { PLAIN_HZ = 1320, ACCENTED_HZ = 1760, LENGTHS_A_SECOND = 25, HEIGHT = 12000 };

void click_start(click *c, bool accented, uint32_t rate) {
    static const float TURN = 6.2831853F;
    *c = (click){.length = rate / LENGTHS_A_SECOND,
                 .step = TURN * (float)(accented ? ACCENTED_HZ : PLAIN_HZ) / (float)rate};
}

void click_add(click *c, int16_t *stereo, size_t count) {
    for (size_t i = 0; i < count && c->played < c->length; i++, c->played++) {
        float left = 1 - (float)c->played / (float)c->length;
        float sample = HEIGHT * left * left * sinf(c->step * (float)c->played);
        for (size_t at = 2 * i; at < 2 * i + 2; at++)
            stereo[at] = (int16_t)fmaxf(INT16_MIN, fminf(INT16_MAX, (float)stereo[at] + sample));
    }
}
