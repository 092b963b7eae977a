#include "src/ui/term/repeats.h"

#define MILLISECOND UINT64_C(1000000)
#define BURST (12 * MILLISECOND)  // keys this close come from a script, or from a line that stalled
#define QUICK (105 * MILLISECOND) // the slowest usual repeat is a Mac's, at 90 ms
#define SHORTEST_PAUSE (150 * MILLISECOND)
#define LONGEST_PAUSE (1100 * MILLISECOND)
#define STALL (150 * MILLISECOND) // repeats may be this far apart on an uneven line

enum { STEADY_GAPS = 3 }; // that show a held key, if no pause was seen before them

static bool about_equal(uint64_t a, uint64_t b) {
    return 4 * a > 3 * b && 4 * b > 3 * a;
}

void repeats_mark(repeat_guess *guess, input_event *event, uint64_t time) {
    uint64_t gap = time - guess->time;
    if (event->key != guess->key || gap > LONGEST_PAUSE) {
        *guess = (repeat_guess){.key = event->key, .time = time};
        return;
    }
    bool quick = gap >= BURST && gap <= QUICK;
    guess->steady = quick ? (uint8_t)(about_equal(gap, guess->gap) ? guess->steady + 1 : 1) : 0;
    event->repeat = guess->repeating
                        ? gap < STALL
                        : quick && (guess->after_pause || guess->steady >= STEADY_GAPS);
    if (event->repeat && !guess->repeating)
        event->mistaken = guess->after_pause ? 1 : STEADY_GAPS - 1;
    guess->repeating = event->repeat;
    guess->after_pause = gap >= SHORTEST_PAUSE;
    guess->gap = gap;
    guess->time = time;
}
