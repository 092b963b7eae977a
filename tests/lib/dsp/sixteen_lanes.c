#include "tests/lib/dsp/sixteen_lanes.h"

#define LOOPS sixteen_lanes
#define LOOPS_NAME "sixteen lanes"
#define LANES 16
#define TARGET
#include "lib/dsp/vector_basics.h"

INLINE floats slide(floats a, floats b, words lanes) {
    floats picked = {0};
    for (int i = 0; i < LANES; i++)
        picked[i] = (lanes[i] & LANES ? b : a)[lanes[i] % LANES];
    return picked;
}

#define SLIDE slide
#define WIDEN(b) ((eight_words){(b)[0], (b)[1], (b)[2], (b)[3], (b)[4], (b)[5], (b)[6], (b)[7]})
#include "lib/dsp/vector_loops.h"
