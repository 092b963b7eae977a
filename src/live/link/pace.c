#include "src/live/link/pace.h"

// How long before it is needed even the slowest frame should arrive.
#define MARGIN (10 * MILLISECOND)
#define LISTENING_MARGIN (40 * MILLISECOND) // added when nobody is playing along
#define ROOM_FOR_SAMPLES (200 * MILLISECOND)

#define LARGEST_GUESS (100 * MILLISECOND)
#define QUEUE_WHILE_PLAYING (50 * MILLISECOND) // the delay that uploads may add
#define QUEUE_IN_SILENCE (100 * MILLISECOND)

enum {
    REPORTS_TO_TRUST = 30,
    LEAST_WINDOW = 2,
    MOST_WINDOW = 512,
    GENTLE_GROWTH = 4, // echoes for each chunk that the window grows while music plays
};

void pace_restart(link_pace *pace) {
    pace->reports = 0;
    pace->mean_slack = 0;
}

static nanoseconds worst_slack(const link_pace *pace) {
    nanoseconds worst = pace->reports > 0 ? NEVER : 0;
    for (uint32_t i = 0; i < pace->reports && i < PACE_HISTORY; i++)
        worst = time_min(worst, pace->least_slack[i]);
    return worst;
}

void pace_report(link_pace *pace, const link_timing *timing) {
    pace->least_slack[pace->reports++ % PACE_HISTORY] = timing->least_slack;
    pace->latency = timing->latency;
    pace->mean_slack += (timing->mean_slack - pace->mean_slack) / (pace->reports < 4 ? 1 : 4);
    if (pace->reports >= REPORTS_TO_TRUST)
        pace->jitter = time_min(time_max(pace->mean_slack - worst_slack(pace), 0), SECOND / 4);
}

void pace_shrink_window(link_pace *pace) {
    pace->window = LEAST_WINDOW;
}

void pace_echo(link_pace *pace, nanoseconds round_trip, bool playing) {
    if (pace->window == 0) {
        pace->round_trip = round_trip;
        pace->window = LEAST_WINDOW;
    }
    pace->round_trip = time_min(pace->round_trip, round_trip);
    nanoseconds allowed = (playing ? QUEUE_WHILE_PLAYING : QUEUE_IN_SILENCE) + pace->jitter;
    if (round_trip - pace->round_trip > allowed)
        pace->window -= pace->window > LEAST_WINDOW;
    else if (!playing || ++pace->good_echoes % GENTLE_GROWTH == 0)
        pace->window += pace->window < MOST_WINDOW;
}

nanoseconds pace_lead(const link_pace *pace, pace_mode mode) {
    nanoseconds worst = worst_slack(pace);
    if (mode == PACE_NO_SONG)
        return MARGIN - worst;
    // The desk's timing is set by the first frame, which may have been the quickest of all. Until
    // there are enough reports, assume jitter in proportion to the round trip.
    if (pace->reports < REPORTS_TO_TRUST) {
        nanoseconds guess = time_min(pace->round_trip / 2, LARGEST_GUESS);
        worst = time_min(worst, -time_max(guess, 2 * pace->jitter));
    }
    nanoseconds extra_buffer = time_max(pace->latency - LIVE_SHORT_BUFFER, 0) / 2;
    nanoseconds lead = MARGIN + extra_buffer + pace->jitter / 2 - worst;
    return lead + (mode == PACE_PLAYING_ALONG ? 0
                   : mode == PACE_LISTENING   ? LISTENING_MARGIN
                                              : ROOM_FOR_SAMPLES);
}

nanoseconds pace_delay(const link_pace *pace) {
    return pace->mean_slack + pace->latency;
}
