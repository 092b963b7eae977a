#include "src/live/link/pace.h"

// What the latest frame should have to spare.
#define MARGIN (10 * MILLISECOND)
#define COMFORT (40 * MILLISECOND) // more, when nobody is playing along
#define ROOM_FOR_SAMPLES (200 * MILLISECOND)

#define LARGEST_GUESS (100 * MILLISECOND)
#define QUEUE_WHILE_PLAYING (50 * MILLISECOND) // that samples may build up on the line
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

static moment worst_slack(const link_pace *pace) {
    moment worst = pace->reports > 0 ? NEVER : 0;
    for (uint32_t i = 0; i < pace->reports && i < PACE_MEMORY; i++)
        worst = moment_min(worst, pace->least_slack[i]);
    return worst;
}

void pace_report(link_pace *pace, const link_heard *heard) {
    pace->least_slack[pace->reports++ % PACE_MEMORY] = heard->least_slack;
    pace->latency = heard->latency;
    pace->mean_slack += (heard->mean_slack - pace->mean_slack) / (pace->reports < 4 ? 1 : 4);
    if (pace->reports >= REPORTS_TO_TRUST)
        pace->jitter = moment_min(moment_max(pace->mean_slack - worst_slack(pace), 0), SECOND / 4);
}

void pace_go_gently(link_pace *pace) {
    pace->window = LEAST_WINDOW;
}

void pace_echo(link_pace *pace, moment round_trip, bool playing) {
    if (pace->window == 0) {
        pace->round_trip = round_trip;
        pace->window = LEAST_WINDOW;
    }
    pace->round_trip = moment_min(pace->round_trip, round_trip);
    moment allowed = (playing ? QUEUE_WHILE_PLAYING : QUEUE_IN_SILENCE) + pace->jitter;
    if (round_trip - pace->round_trip > allowed)
        pace->window -= pace->window > LEAST_WINDOW;
    else if (!playing || ++pace->credit % GENTLE_GROWTH == 0)
        pace->window += pace->window < MOST_WINDOW;
}

moment pace_lead(const link_pace *pace, pace_mood mood) {
    moment worst = worst_slack(pace);
    if (mood == PACE_LOOSE)
        return MARGIN - worst;
    // The frame that set the desk going may have been the quickest of all. Until the reports
    // tell, suppose that a long way is also an uneven one.
    if (pace->reports < REPORTS_TO_TRUST) {
        moment guess = moment_min(pace->round_trip / 2, LARGEST_GUESS);
        worst = moment_min(worst, -moment_max(guess, 2 * pace->jitter));
    }
    moment gulp = moment_max(pace->latency - LIVE_SHORT_BUFFER, 0) / 2;
    moment lead = MARGIN + gulp + pace->jitter / 2 - worst;
    return lead + (mood == PACE_JAMMING ? 0 : mood == PACE_LISTENING ? COMFORT : ROOM_FOR_SAMPLES);
}

moment pace_delay(const link_pace *pace) {
    return pace->mean_slack + pace->latency;
}
