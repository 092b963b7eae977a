#include "src/live/monitor.h"

#include <stdlib.h>
#include <string.h>

enum {
    RATE = 22050, // high enough to hear every note's fundamental
    BLOCK = 512,
    AUDIBLE = 8, // the least sample that counts as sound
};

#define REDRAW_EVERY (30 * MILLISECOND)
#define WATCH_LASTS SECOND
// The end is shown this much late, since `chiptrq play` closes the device as soon as it sees it,
// and a device's latency is only an estimate.
#define LAST_SAMPLES (40 * MILLISECOND)

bool monitor_init(monitor *m) {
    m->chips = frame_queue_new();
    return m->chips != NULL;
}

void monitor_free(monitor *m) {
    frame_queue_free(m->chips);
}

static bool chips_are_loud(monitor *m) {
    int16_t samples[2 * BLOCK];
    bool loud = false;
    for (size_t got = BLOCK; got == BLOCK;) {
        got = frame_queue_drain(m->chips, samples, BLOCK);
        for (size_t i = 0; i < 2 * got && !loud; i++)
            loud = abs(samples[i]) >= AUDIBLE;
    }
    return loud;
}

// Publishes the oldest waiting frame. Its samples are mixed only if a scope is being drawn, or to
// learn when the last note has died away.
static bool show_next(monitor *m, nanoseconds now) {
    uint64_t at = m->shown++ % MONITOR_DEPTH;
    uint8_t flags = m->waiting[at].flags;
    if (m->waiting[at].on_chips)
        frame_queue_release_one(m->chips);
    bool loud = !(flags & (LIVE_NO_SONG | LIVE_SUSPEND));
    if (flags & LIVE_NO_SONG || now - m->watched_at < WATCH_LASTS)
        loud |= chips_are_loud(m);
    else
        frame_queue_skip(m->chips);
    if (loud)
        m->loud_at = now;

    const play_status *status = &m->waiting[at].status;
    bool news = status->position.row_started || status->state != m->heard.state ||
                status->count_in != m->heard.count_in || loud != m->sounding;
    m->heard = *status;
    m->sounding = loud;
    return news;
}

void monitor_add(monitor *m, const live_frame *live, const play_status *status,
                 nanoseconds heard_at, nanoseconds now) {
    if (m->added - m->shown == MONITOR_DEPTH)
        show_next(m, now);
    if (live->flags & LIVE_IMMEDIATE) {
        for (uint64_t i = m->shown; i < m->added; i++)
            m->waiting[i % MONITOR_DEPTH].heard_at = now;
        m->loud_at = heard_at;
    }
    if (!m->lost || live->flags & LIVE_RESET)
        m->lost = !frame_queue_push(m->chips, live, RATE, now);

    uint64_t at = m->added++ % MONITOR_DEPTH;
    m->waiting[at].status = *status;
    m->waiting[at].heard_at = heard_at + (status->state == ENGINE_ENDED ? LAST_SAMPLES : 0);
    m->waiting[at].flags = live->flags;
    m->waiting[at].on_chips = !m->lost;
}

bool monitor_advance(monitor *m, nanoseconds now, nanoseconds batch_time, wait_set *next) {
    bool news = false;
    while (m->shown < m->added && m->waiting[m->shown % MONITOR_DEPTH].heard_at <= now)
        news |= show_next(m, now) || (m->sounding && now - m->redrawn_at >= REDRAW_EVERY);
    if (m->shown < m->added)
        wait_set_deadline(
            next, time_max(m->waiting[m->shown % MONITOR_DEPTH].heard_at, now + batch_time));
    if (news)
        m->redrawn_at = now;
    return news;
}

void monitor_sketch(monitor *m, uint32_t chip, uint32_t voice, uint32_t time, float *points,
                    uint32_t count) {
    const ctq_mixer *mixer = frame_queue_mixer(m->chips);
    m->watched_at = clock_now();
    if (mixer && m->sounding)
        ctq_mixer_sketch(mixer, chip, voice, time, points, count);
    else
        memset(points, 0, count * sizeof *points);
}
