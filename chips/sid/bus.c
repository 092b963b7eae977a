#include "chips/sid/bus.h"

#include <string.h>

// By the Cox-de Boor recursion, for a corner that comes `late` ticks after the first tap.
static void spline_weights(double late, double weights[SID_SPLINE_TAPS]) {
    weights[0] = 1;
    for (int degree = 1; degree < SID_SPLINE_TAPS; degree++) {
        weights[degree] = 0;
        for (int tap = degree; tap >= 0; tap--) {
            double before = tap > 0 ? weights[tap - 1] : 0;
            weights[tap] =
                (weights[tap] * (tap + 1 - late) + before * (degree - tap + late)) / degree;
        }
    }
}

void sid_spline_init(sid_spline *spline) {
    for (int phase = 0; phase < SID_SPLINE_PHASES; phase++) {
        double now[SID_SPLINE_TAPS];
        double next[SID_SPLINE_TAPS];
        spline_weights((double)phase / SID_SPLINE_PHASES, now);
        spline_weights((double)(phase + 1) / SID_SPLINE_PHASES, next);
        for (int tap = 0; tap < SID_SPLINE_TAPS; tap++) {
            spline->taps[phase][tap].weight = (sid_pair){1, 1} * now[tap];
            spline->taps[phase][tap].change = (sid_pair){1, 1} * (next[tap] - now[tap]);
        }
    }
}

void sid_bus_rewind(sid_bus *bus, uint32_t ticks) {
    sid_pair tail[SID_BUS_TAIL];
    memcpy(tail, bus->corners + ticks, sizeof tail);
    memset(bus->corners + ticks, 0, sizeof tail);
    memcpy(bus->corners, tail, sizeof tail);
}
